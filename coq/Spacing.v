(* How close a multiple of a constant can come to an integer. *)
From Bignums Require Import BigZ.
From GccGappa Require Export Tables.

Section Euclid.
Open Scope Z_scope.
Notation "[ x ]" := (BigZ.to_Z x).

(* Two convergents of a / b, with denominators q and remainders r, are a basis of the pairs n, k. *)
Definition is_basis a b q0 r0 q1 r1 :=
  0 <= q0 /\ 0 <= q1 /\ 0 <= r0 /\ 0 <= r1 /\ forall n k, exists i j,
  n = i * q0 + j * q1 /\ Z.abs (k * b - a * n) = Z.abs (i * r0 - j * r1).

Lemma first_basis a b : 0 < b -> is_basis a b 0 b 1 (a mod b).
Proof.
  intros B. pose proof (Z.mod_pos_bound a b B). repeat split; try lia.
  intros n k. exists (k - n * (a / b)), n. rewrite Z.mod_eq by lia. split; [|f_equal]; ring.
Qed.
Lemma next_basis a b q0 r0 q1 r1 : is_basis a b q0 r0 q1 r1 -> r1 <> 0 ->
  is_basis a b q1 r1 (q0 + r0 / r1 * q1) (r0 - r0 / r1 * r1).
Proof.
  intros (Q0 & Q1 & R0 & R1 & S) N. assert (P : 0 < r1) by lia.
  pose proof (Z.div_pos r0 r1 R0 P). pose proof (Z.mul_div_le r0 r1 P).
  repeat split; try lia. intros n k. destruct (S n k) as (i & j & E & ->).
  exists (j - r0 / r1 * i), i. split; [lia|]. rewrite <- Z.abs_opp. f_equal. ring.
Qed.
(* Below the second denominator, the coordinates have opposite signs, so the remainders add up. *)
Lemma best_approximation a b q0 r0 q1 r1 n k : is_basis a b q0 r0 q1 r1 -> 0 < Z.abs n < q1 ->
  r0 <= Z.abs (k * b - a * n).
Proof.
  intros (Q0 & Q1 & R0 & R1 & S) N. destruct (S n k) as (i & j & E & ->). clear S.
  assert (0 < i /\ j <= 0 \/ i < 0 /\ 0 <= j) as [[]|[]]; [|nia ..].
  assert (- q1 < n < q1 /\ n <> 0) as [B Z] by lia. clear N R0 R1.
  destruct (Z.lt_total j 0) as [|[|]]; nia.
Qed.

Fixpoint least_remainder fuel (limit q0 r0 q1 r1 : bigZ) :=
  match fuel with
  | O => 0
  | S fuel =>
    if BigZ.ltb limit q1 then [r0] else if BigZ.eqb r1 BigZ.zero then 0 else
    let t := BigZ.div r0 r1 in
    least_remainder fuel limit q1 r1 (BigZ.add q0 (BigZ.mul t q1)) (BigZ.sub r0 (BigZ.mul t r1))
  end.
Lemma least_remainder_ok a b n k limit fuel : 0 < Z.abs n <= [limit] -> forall q0 r0 q1 r1,
  is_basis a b [q0] [r0] [q1] [r1] ->
  least_remainder fuel limit q0 r0 q1 r1 <= Z.abs (k * b - a * n).
Proof.
  intros N. induction fuel as [|fuel IH]; intros q0 r0 q1 r1 B; cbn [least_remainder]; [lia|].
  rewrite BigZ.spec_ltb, BigZ.spec_eqb, BigZ.spec_0. case Z.ltb_spec; intros L.
  - apply (best_approximation _ _ _ _ _ _ _ _ B). lia.
  - case Z.eqb_spec; [lia|]. intros Z. apply IH.
    rewrite BigZ.spec_add, BigZ.spec_sub, !BigZ.spec_mul, BigZ.spec_div. now apply next_basis.
Qed.

(* Denominators double at least every second step. *)
Definition least_distance a b limit :=
  let b := BigZ.of_Z b in
  least_remainder (Z.to_nat (2 * Z.log2 limit + 5)) (BigZ.of_Z limit)
                  BigZ.zero b BigZ.one (BigZ.modulo (BigZ.of_Z a) b).
Lemma least_distance_ok a b limit n k : 0 < b -> 0 < Z.abs n <= limit ->
  least_distance a b limit <= Z.abs (k * b - a * n).
Proof.
  intros B N. apply least_remainder_ok; rewrite ?BigZ.spec_modulo, !BigZ.spec_of_Z; [easy|].
  now apply first_basis.
Qed.
End Euclid.

(* c * 2^e, as a numerator and a denominator. *)
Definition scaled_fraction c e :=
  let '(n, d, e) :=
    match c with
    | Whole n => (n, 1, e)
    | Doubled n k => (n, 1, Z.of_nat k + e)
    | Halved n k => (n, 1, - Z.of_nat k + e)
    | Fraction n d => (n, d, e)
    end%Z in
  (Z.shiftl n (Z.max 0 e), Z.shiftl d (Z.max 0 (- e))).
Lemma scaled_fraction_ok c e :
  let (a, b) := scaled_fraction c e in literal_value c * two e = IZR a / IZR b.
Proof.
  assert (S : forall n d e, IZR n / IZR d * two e =
                            IZR (Z.shiftl n (Z.max 0 e)) / IZR (Z.shiftl d (Z.max 0 (- e)))).
  { intros n d k. rewrite !Z.shiftl_mul_pow2, !mult_IZR, !two_Z by lia. unfold Rdiv.
    replace k with (Z.max 0 k + - Z.max 0 (- k))%Z at 1 by lia.
    rewrite Rinv_mult, bpow_plus, bpow_opp. ring. }
  destruct c; cbn [scaled_fraction literal_value]; rewrite <- S, ?pow_two, ?bpow_plus, ?bpow_opp;
    unfold Rdiv; rewrite ?Rinv_1; ring.
Qed.

Definition distance_to_integers c s t :=
  unless_empty t
    match most t, unit t with
    | Ub _ m, Some e =>
      let (a, b) := scaled_fraction c e in
      let distance := least_distance a b (dround_integer DN (dmul m (dpow (- e)))) in
      guard (is_integer s && nonzero t && (0 <? b)%Z)
            (unabs (at_least (div (integer distance) (integer b))))
    | _, _ => top
    end.
Lemma distance_to_integers_ok c {k x s t} : has k s -> has x t ->
  has (k - literal_value c * x) (distance_to_integers c s t).
Proof.
  intros K X. apply (unless_empty_ok X). generalize (most_ok X) (has_unit X).
  destruct (most t) as [| |strict m], (unit t) as [e|]; try (intros; apply top_ok).
  intros M%below_Ub [n E]. generalize (scaled_fraction_ok c e). destruct scaled_fraction as [a b].
  intros F. apply guard_ok.
  intros [[[i ->]%(is_integer_ok K) N%(nonzero_ok X)]%andb_prop B%Z.ltb_lt]%andb_prop.
  apply unabs_ok. refine (at_least_ok _ (div_ok (integer_ok _) (integer_ok _))).
  pose proof (IZR_lt _ _ B) as P.
  replace (IZR i - _) with (IZR (i * b - a * n) / IZR b).
  2: { rewrite E, (Rmult_comm (IZR n)), <- Rmult_assoc, F, minus_IZR, !mult_IZR. field. lra. }
  apply Rinv_0_lt_compat, Rlt_le in P. unfold Rdiv.
  rewrite Rabs_mult, (Rabs_pos_eq _ P), <- abs_IZR.
  apply Rmult_le_compat_r, IZR_le, least_distance_ok; auto. split.
  - destruct n; [elim N; lra | easy ..].
  - rewrite dround_integer_ok, dmul_real, dpow_real. apply Zfloor_lub.
    rewrite E, Rabs_mult, (Rabs_pos_eq (two e)), <- abs_IZR in M by apply bpow_ge_0.
    apply (Rmult_le_reg_r _ _ _ (two_pos e)).
    now rewrite Rmult_assoc, (Rmult_comm (two _)), two_inverse, Rmult_1_r.
Qed.
