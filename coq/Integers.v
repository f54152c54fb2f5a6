(* Reals that are integers or known powers of two, and floors. *)
From GccGappa Require Export Binades.

Notation floored := (round radix2 (FIX_exp 0) Zfloor).

Lemma floored_IZR x : floored x = IZR (Zfloor x).
Proof. unfold round, scaled_mantissa, cexp, FIX_exp, F2R. cbn. now rewrite !Rmult_1_r. Qed.
Lemma integer_multiple n : multiple 0 (IZR n).
Proof. exists n. cbn. ring. Qed.
Lemma two_twice e : two e = 2 * two (e - 1).
Proof. rewrite (two_split e 1). change (two 1) with 2. ring. Qed.
Lemma two_inverse e : two e * two (- e) = 1.
Proof. now rewrite <- bpow_plus, Z.add_opp_diag_r. Qed.

Definition is_integer := has_unit_of 0.
Lemma is_integer_ok {x s} : has x s -> is_integer s = true -> exists n, x = IZR n.
Proof. intros H [n ->]%(check_multiple _ H)%multiple_format. exists n. cbn. ring. Qed.

(* How many low bits of an integer are known to be clear. *)
Definition clear_bits s := match unit s with Some u => Z.max 0 u | None => 0%Z end.
Lemma clear_bits_nonneg s : (0 <= clear_bits s)%Z.
Proof. unfold clear_bits. destruct (unit s); lia. Qed.
Lemma clear_bits_ok {n s} : has (IZR n) s -> multiple (clear_bits s) (IZR n).
Proof.
  intros U%has_unit. unfold clear_bits.
  destruct (unit s); [apply Z.max_case|]; auto using integer_multiple.
Qed.

(* A certificate spells a constant in several ways, so a lemma takes its summary and checks it. *)
Definition is_exactly d s := is_zero (sub s (point d)).
Definition is_number n := is_exactly (dy n 0).
Definition is_power k := is_exactly (dpow k).
Lemma is_number_ok {n x s} : has x s -> is_number n s = true -> x = IZR n.
Proof. intros H ->%(check_eq H (point_ok _)). rewrite dy_real. cbn. ring. Qed.
Lemma is_power_ok {k x s} : has x s -> is_power k s = true -> x = two k.
Proof. intros H ->%(check_eq H (point_ok _)). apply dpow_real. Qed.

Definition integers_between l h :=
  settle (Summary match l with Some l => Le (dy (- l) 0) | None => Top end
                  match h with Some h => Le (dy h 0) | None => Top end Top None (Some 0%Z)).
Lemma integers_between_ok l h n : at_or_above l n -> at_or_below h n ->
  has (IZR n) (integers_between l h).
Proof.
  intros L H. apply settle_ok. parts; [destruct l | destruct h | apply integer_multiple];
    try easy; cbn [below]; rewrite dy_real, ?opp_IZR; [apply IZR_le in L | apply IZR_le in H];
    cbn [bpow]; lra.
Qed.

Lemma Zfloor_bounds x : IZR (Zfloor x) <= x < IZR (Zfloor x) + 1.
Proof. split; [apply Zfloor_lb | apply Zfloor_ub]. Qed.
Lemma Zfloor_shift n x : Zfloor (IZR n + x) = (n + Zfloor x)%Z.
Proof. apply Zfloor_imp. rewrite !plus_IZR. pose proof (Zfloor_bounds x). lra. Qed.
Lemma Zfloor_quotient x n : (0 < n)%Z -> Zfloor (x / IZR n) = (Zfloor x / n)%Z.
Proof.
  intros N. apply Zfloor_imp. pose proof (Zfloor_bounds x) as B. set (m := Zfloor x) in *.
  pose proof (IZR_le _ _ (Z.mul_div_le m n N)) as L.
  pose proof (IZR_le _ _ (Zlt_le_succ _ _ (Z.mul_succ_div_gt m n N))) as U.
  rewrite mult_IZR in L, U. rewrite !succ_IZR in U. rewrite plus_IZR. apply IZR_lt in N.
  assert (x / IZR n * IZR n = x) by (field; lra). nra.
Qed.

Lemma shift_floor x {n s} : has n s -> is_integer s = true -> floored (n + x) = n + floored x.
Proof. intros H [k ->]%(is_integer_ok H). now rewrite !floored_IZR, Zfloor_shift, plus_IZR. Qed.
Lemma nested_floor x {m n s t} : has m s -> has n t ->
  is_integer s && is_integer t && is_positive t = true ->
  floored ((m + floored x) / n) = floored ((m + x) / n).
Proof.
  intros M N [[[i ->]%(is_integer_ok M) [j ->]%(is_integer_ok N)]%andb_prop
              P%(is_positive_ok N)%lt_IZR]%andb_prop.
  now rewrite !floored_IZR, !Zfloor_quotient, !Zfloor_shift, Zfloor_IZR.
Qed.
Lemma power_of_sum x {n s} : has n s -> is_integer s = true -> pow2 (n + x) = pow2 n * pow2 x.
Proof.
  intros H [k ->]%(is_integer_ok H). unfold pow2. now rewrite Zfloor_shift, Zfloor_IZR, bpow_plus.
Qed.

(* Let v - u lie in [-b, b). The floor of its quotient by b tells which is the larger. *)
Definition reaches s t := is_positive t && nonneg (add s t) && is_positive (sub t s).
Lemma sign_by_floor {d b s t} : has d s -> has b t -> reaches s t = true ->
  0 <= d /\ floored (d / b) = 0 \/ d < 0 /\ floored (d / b) = -1.
Proof.
  intros D B [[P%(is_positive_ok B) L%(nonneg_ok (add_ok D B))]%andb_prop
              H%(is_positive_ok (sub_ok B D))]%andb_prop.
  assert (d / b * b = d) by (field; lra). rewrite floored_IZR.
  destruct (Rle_lt_dec 0 d); [left | right]; split; auto; f_equal; apply Zfloor_imp; cbn; nra.
Qed.
Lemma comparison_as_floor {u v b s t} (c : decided (u <= v)) y z :
  has (v - u) s -> has b t -> reaches s t = true ->
  select c y z = y + (y - z) * floored ((v - u) / b).
Proof. intros D B [[? ->]|[? ->]]%(sign_by_floor D B); unfold select; destruct c; lra. Qed.
Lemma negated_comparison_as_floor {u v b s t} (c : decided (~ u <= v)) z y :
  has (v - u) s -> has b t -> reaches s t = true ->
  select c z y = y + (y - z) * floored ((v - u) / b).
Proof. intros D B [[? ->]|[? ->]]%(sign_by_floor D B); unfold select; destruct c; lra. Qed.

(* What is known of a number's sign. *)
Definition signs s :=
  meet (meet (guard (nonneg s) (range (Le d0) Top)) (guard (nonpos s) (range Top (Le d0))))
       (guard (nonzero s) not_zero).
Lemma signs_ok {x y s} : (0 <= x <-> 0 <= y) -> (x <= 0 <-> y <= 0) -> has x s -> has y (signs s).
Proof.
  intros P N H. apply meet_ok; [apply meet_ok|]; apply guard_ok.
  - intros L%(nonneg_ok H). apply range_ok; [cbn [below]; rewrite d0_real; lra | easy].
  - intros L%(nonpos_ok H). apply range_ok; [easy | cbn [below]; rewrite d0_real; lra].
  - intros Z%(nonzero_ok H). apply not_zero_ok. lra.
Qed.

Lemma sqrt_of_power {x m n s t} : m = 2 * n -> has n s -> has x t -> is_integer s && nonneg t = true ->
  sqrt (x * pow2 m) = sqrt x * pow2 n.
Proof.
  intros -> N X [I P%(nonneg_ok X)]%andb_prop. replace (2 * n) with (n + n) by ring.
  rewrite (power_of_sum n N I), sqrt_mult_alt, sqrt_square; auto. apply bpow_ge_0.
Qed.
