(* Exponents, significands, and scaling by a power of two. *)
From GccGappa Require Export Integers.

(* floor (log2 |x|), for x <> 0. *)
Definition binary_exponent x := IZR (mag radix2 x - 1).

Lemma exponent_of_power k : binary_exponent (two k) = IZR k.
Proof. unfold binary_exponent. rewrite mag_bpow. f_equal. lia. Qed.
Lemma exponent_opp x : binary_exponent (- x) = binary_exponent x.
Proof. unfold binary_exponent. now rewrite mag_opp. Qed.
Lemma exponent_abs x : binary_exponent (Rabs x) = binary_exponent x.
Proof. unfold binary_exponent. now rewrite mag_abs. Qed.

Definition exponent_range s :=
  unless_empty s (guard (nonzero s)
    (integers_between (option_map Z.pred (least_mag s)) (option_map Z.pred (most_mag s)))).
Lemma exponent_range_ok {x s} : has x s -> has (binary_exponent x) (exponent_range s).
Proof.
  intros H. apply (unless_empty_ok H), guard_ok. intros N%(nonzero_ok H).
  apply integers_between_ok.
  - generalize (proj1 (least_mag_ok H)). destruct least_mag; cbn; lia.
  - generalize (most_mag_ok H N). destruct most_mag; cbn; lia.
Qed.

Definition un_exponent s own :=
  unless_empty s (guard (nonzero own) (unabs (range
    match floor_of dneg (low s) with Some l => Le (dneg (dpow l)) | None => Top end
    match floor_of (fun d => d) (high s) with Some h => Ub true (dpow (h + 1)) | None => Top end))).
Lemma un_exponent_ok {x s own} : has (binary_exponent x) s -> has x own ->
  has x (un_exponent s own).
Proof.
  intros H X. apply (unless_empty_ok H), guard_ok. intros N%(nonzero_ok X).
  destruct (floor_of_ok H) as [L U]. unfold binary_exponent in L, U. rewrite Zfloor_IZR in L, U.
  apply unabs_ok, range_ok.
  - destruct (floor_of dneg); [|easy]. cbn [below]. rewrite dneg_real, dpow_real.
    apply Ropp_le_contravar, (Rle_trans _ _ _ (bpow_le _ _ _ L)), bpow_mag_le, N.
  - destruct (floor_of _ (high s)); [|easy]. cbn [below at_or_below] in *. rewrite dpow_real.
    apply (Rlt_le_trans _ _ _ (bpow_mag_gt radix2 x)), bpow_le. lia.
Qed.

Lemma pow2_of_exponent x : pow2 (- binary_exponent x) = two (- (mag radix2 x - 1)).
Proof. unfold pow2, binary_exponent. now rewrite <- opp_IZR, Zfloor_IZR. Qed.
Lemma significand_bounds x : x <> 0 -> 1 <= Rabs x * pow2 (- binary_exponent x) < 2.
Proof.
  intros L%(bpow_mag_le radix2). pose proof (bpow_mag_gt radix2 x) as U. rewrite two_twice in U.
  rewrite pow2_of_exponent. pose proof (two_inverse (mag radix2 x - 1)).
  pose proof (two_pos (- (mag radix2 x - 1))). nra.
Qed.
Definition significands := unabs (range (Le (dneg (dpow 0))) (Ub true (dpow 1))).
Definition significand_range s := guard (nonzero s) significands.
Lemma significand_range_ok {x y s} : Rabs y = Rabs x -> has y s ->
  has (y * pow2 (- binary_exponent x)) (significand_range s).
Proof.
  intros E H. apply guard_ok. intros N%(nonzero_ok H). apply unabs_ok.
  rewrite Rabs_mult, E, (Rabs_pos_eq (pow2 _)) by apply bpow_ge_0.
  destruct (significand_bounds x); [absolute; lra|].
  apply range_ok; cbn [below]; rewrite ?dneg_real, dpow_real; cbn; lra.
Qed.

Definition is_scale s := is_positive s && has_bits_of 1 s.
Lemma is_scale_ok {p s} : has p s -> is_scale s = true -> exists k, p = two k.
Proof.
  intros H [P%(is_positive_ok H) B%(check_short _ H)]%andb_prop.
  destruct (one_bit p B) as [k [E|E]]; [lra | eauto | pose proof (two_pos k); lra].
Qed.

Lemma scale_abs x {p s} : has p s -> is_positive s = true -> Rabs (x * p) = Rabs x * p.
Proof. intros H P%(is_positive_ok H). rewrite Rabs_mult, (Rabs_pos_eq p); lra. Qed.
Lemma scale_exponent x {p s t} : has p s -> has (x * p) t -> is_scale s && nonzero t = true ->
  binary_exponent (x * p) = binary_exponent x + binary_exponent p.
Proof.
  intros P H [[k ->]%(is_scale_ok P) N%(nonzero_ok H)]%andb_prop. rewrite exponent_of_power.
  unfold binary_exponent. rewrite <- plus_IZR, mag_mult_bpow by nra. f_equal. lia.
Qed.
Lemma scale_exponent_by_pow2 {x} y :
  binary_exponent (x * pow2 y) = binary_exponent x + binary_exponent (pow2 y) ->
  binary_exponent (x * pow2 y) = binary_exponent x + floored y.
Proof. intros ->. unfold pow2. now rewrite exponent_of_power, floored_IZR. Qed.

Lemma scale_cexp f q x k t : precision f = Some q -> has (x * two k) t -> is_normal f t = true ->
  x <> 0 -> cexp radix2 (fexp f) (x * two k) = (cexp radix2 (FLX_exp (Zpos q)) x + k)%Z.
Proof.
  intros Q H M N. unfold cexp. pose proof (mag_mult_bpow radix2 x k N).
  destruct f; try easy; injection Q as ->; [|exponents].
  apply (is_normal_ok _ _ H), (mag_ge_bpow radix2) in M. exponents.
Qed.
Lemma scale_ulp f q x {p s t} : precision f = Some q -> has p s -> has (x * p) t ->
  is_scale s && nonzero t && is_normal f t = true ->
  ulp radix2 (fexp f) (x * p) = ulp radix2 (FLX_exp (Zpos q)) x * p.
Proof.
  intros Q P H [[[k ->]%(is_scale_ok P) N%(nonzero_ok H)]%andb_prop M]%andb_prop.
  assert (x <> 0) by nra. now rewrite !ulp_neq_0, (scale_cexp f q x k t), bpow_plus.
Qed.
Lemma scale_rounding f d q x {p s t} : precision f = Some q -> has p s -> has (x * p) t ->
  is_scale s && is_normal f t = true ->
  rounded f d (x * p) = round radix2 (FLX_exp (Zpos q)) (zround d) x * p.
Proof.
  intros Q P H [[k ->]%(is_scale_ok P) M]%andb_prop.
  destruct (Req_dec x 0) as [->|N]; [rewrite Rmult_0_l, !round_0; valid; ring|].
  unfold round, F2R, scaled_mantissa. cbn [Fnum Fexp]. rewrite (scale_cexp f q x k t) by easy.
  set (e := cexp _ _ x). rewrite (Rmult_assoc x), <- bpow_plus.
  replace (k + - (e + k))%Z with (- e)%Z by lia. rewrite bpow_plus. ring.
Qed.
