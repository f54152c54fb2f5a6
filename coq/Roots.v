(* A power of two comes out of a cube root. *)
From GccGappa Require Export Functions Integers.

Lemma cbrt_of_power x {m n s} : m = 3 * n -> has n s -> is_integer s = true ->
  cbrt (x * pow2 m) = cbrt x * pow2 n.
Proof.
  intros -> N I. replace (3 * n) with (n + (n + n)) by ring. rewrite !(power_of_sum _ N I).
  rewrite <- (cbrt_of_cube (cbrt x * pow2 n)). f_equal. rewrite <- (cbrt_cubed x) at 1. ring.
Qed.
