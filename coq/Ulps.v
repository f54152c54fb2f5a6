(* Errors in units in the last place. *)
From GccGappa Require Export Binades.
Set Implicit Arguments.

Lemma ratio_of_bound a u (k : dyadic) : 0 <= u -> 0 <= k -> Rabs a <= k * u ->
  ratio a u (within (Le k)).
Proof.
  intros [U| <-] K B.
  - assert (E : a = u * (a / u)) by (field; lra). apply Ratio with (a / u); auto. apply within_ok.
    cbn [below].
    rewrite E, Rabs_mult, (Rabs_pos_eq u) in B; nra.
  - apply Ratio with 0; [apply within_ok; cbn [below]|]; absolute; lra.
Qed.
Lemma ulp_above f p x : precision f = Some p -> Rabs x <= two (Zpos p) * ulp radix2 (fexp f) x.
Proof.
  intros P. destruct (Req_dec x 0) as [->|N].
  - rewrite Rabs_R0. apply Rmult_le_pos; [apply bpow_ge_0 | apply ulp_ge_0].
  - rewrite ulp_neq_0, <- bpow_plus by easy.
    apply (Rle_trans _ _ _ (Rlt_le _ _ (bpow_mag_gt radix2 x))), bpow_le.
    unfold cexp. destruct f; try easy; injection P as ->; exponents.
Qed.
Definition ratio_to_ulp p s := mul (within (Le (dpow (Zpos p)))) s.
Lemma ratio_to_ulp_ok f p a x s : precision f = Some p -> ratio a x s ->
  ratio a (ulp radix2 (fexp f) x) (ratio_to_ulp p s).
Proof.
  intros P H. assert (R : ratio x (ulp radix2 (fexp f) x) (within (Le (dpow (Zpos p))))).
  { apply ratio_of_bound; rewrite ?dpow_real; auto using ulp_ge_0, bpow_ge_0, ulp_above. }
  destruct H as [r S ->], R as [q Q E]. apply (Ratio _ (mul_ok Q S)). rewrite E at 1. ring.
Qed.

(* Let y be within k ulps u of x. If y is in the binade of x or below, rounding it to nearest adds
   at most u / 2. In the next binade it adds at most u, or, if k < 1, it goes to the power of two
   between x and y, which is no farther from x than y is. *)
Lemma ulps_after_rounding f p c x y k : precision f = Some p -> (2 <= Zpos p)%Z ->
  let u := ulp radix2 (fexp f) x in 0 < u -> Rabs (y - x) <= k * u -> k <= two (Zpos p - 1) ->
  Rabs (rounded f (Near c) y - x) <= (k + 1) * u /\
    (k < 1 -> Rabs (rounded f (Near c) y - x) <= (k + / 2) * u).
Proof.
  intros P W u U B K. assert (exists e, u = two e /\ fexp f (e + Zpos p) = e /\
    Rabs x <= two (e + Zpos p)) as (e & E & F & X).
  { pose proof (@ulp_above f p x P) as A. fold u in A.
    enough (exists e, u = two e /\ fexp f (e + Zpos p) = e) as (e & E & F)
      by (exists e; rewrite bpow_plus, <- E; repeat split; auto; lra).
    clear A B. unfold u in *. destruct (Req_dec x 0) as [->|N].
    - destruct f; try easy; injection P as ->.
      + exists e. split; [now apply ulp_at_zero | exponents].
      + cbn [fexp] in U. rewrite ulp_FLX_0 in U; [lra | easy].
    - rewrite ulp_neq_0 by easy. eexists. split; [reflexivity|]. unfold cexp.
      destruct f; try easy; injection P as ->; exponents. }
  clearbody u. subst u. set (m := (e + Zpos p)%Z) in *.
  assert (G : (fexp f (m + 1) = e + 1)%Z) by (unfold m in *; destruct f; try easy;
    injection P as ->; exponents).
  assert (Half : forall j, two (j - 1) = two j / 2) by (intros; unfold Zminus;
    now rewrite bpow_plus).
  assert (Twice : forall j, two (j + 1) = 2 * two j) by (intros; rewrite bpow_plus;
    change (two 1) with 2; ring).
  assert (Step : forall j, Rabs y <= two j -> Rabs (rounded f (Near c) y - y) <= two (fexp f j) /
    2).
  { intros j J. rewrite <- Half. now apply (step_le (Near c) (fexp f j)), step_binade. }
  assert (T : Rabs (rounded f (Near c) y - x) <= Rabs (rounded f (Near c) y - y) + Rabs (y - x)).
  { eapply Rle_trans, Rabs_triang. right. f_equal. ring. }
  destruct (Rle_lt_dec (Rabs y) (two m)) as [L%Step|L]; [rewrite F in L; lra|].
  assert (Y : Rabs y <= two m + k * two e) by (pose proof (Rabs_triang_inv y x); lra). split.
  - assert (J : Rabs y <= two (m + 1)).
    { rewrite Twice. rewrite Half in K. pose proof (two_pos (Zpos p)). unfold m in *.
      rewrite bpow_plus in *. nra. }
    apply Step in J. rewrite G, Twice in J. lra.
  - intros One. assert (M : member f (two m)) by (apply generic_format_bpow; unfold m in *; lia).
    pose proof (rounded_close f (Near c) y) as C. clear T Step.
    assert (Pos : forall y z, close f true y z -> two m < y <= two m + k * two e -> z = two m).
    { intros y' z [Z D] I. destruct (D _ M) as (A & _ & N). specialize (N eq_refl).
      destruct (Req_dec z (two m)); auto. assert (Lt : two m < z) by lra.
      apply (succ_le_lt radix2 (fexp f) _ _ M Z) in Lt.
      rewrite succ_eq_pos, ulp_bpow, G, Twice in Lt by apply bpow_ge_0. clear - Lt N I One U.
      absolute; nra. }
    destruct (Rle_lt_dec 0 y).
    + rewrite Rabs_pos_eq in L, Y by easy. rewrite (Pos _ _ C) by lra. clear - L X B U.
      absolute; lra.
    + rewrite Rabs_left in L, Y by easy. apply close_opp, Pos in C; [|lra]. clear - C L X B U.
      absolute; lra.
Qed.

(* The rounding may be to a format g whose subnormals are not those of the ulp's format f. *)
Definition no_coarser g f s :=
  is_normal g s || match least g, least f with Some a, Some b => (a <=? b)%Z | _, _ => false end.
Lemma other_subnormals g f p c x y s : precision g = Some p -> precision f = Some p -> has y s ->
  no_coarser g f s = true ->
  rounded g (Near c) y = rounded f (Near c) y \/
  Rabs (rounded g (Near c) y - y) <= ulp radix2 (fexp f) x / 2.
Proof.
  intros G F Y C. set (m := mag radix2 y : Z).
  assert (L : (fexp g m <= fexp f m)%Z).
  { apply orb_prop in C as [C|C]; destruct g, f; try easy; injection G as ->; injection F as ->;
      try apply (is_normal_ok _ _ Y), (mag_ge_bpow radix2) in C; cbn [least] in C; exponents. }
  destruct (Z.eq_dec (fexp g m) (fexp f m)) as [E|N].
  { left. unfold round, scaled_mantissa, cexp. fold m. now rewrite E. }
  right. destruct f as [e q|q|]; try easy; injection F as ->.
  2: destruct g; try easy; injection G as ->; exponents.
  assert (U : two e <= ulp radix2 (fexp (Flt e p)) x).
  { rewrite <- (@ulp_at_zero (Flt e p) e eq_refl). apply ulp_ge_ulp_0; valid. }
  eapply Rle_trans; [apply (step_le (Near c) e), step_ok|].
  - right. fold m. destruct g; try easy; injection G as ->; exponents.
  - unfold Zminus. rewrite bpow_plus. change (two (- _)) with (/ 2). lra.
Qed.
Definition error_in_ulps s :=
  match most s with
  | Ub _ k => within (Le (dadd k (if dle (dpow 0) k then dpow 0 else dpow (-1))))
  | _ => top
  end.
Lemma error_in_ulps_ok g f p c x y s t v : precision g = Some p -> precision f = Some p ->
  ratio (y - x) (ulp radix2 (fexp f) x) s -> has x t -> has y v ->
  (2 <=? Zpos p)%Z && is_positive (ulp_range f t) && ble (most s) (Le (dpow (Zpos p - 1))) &&
    no_coarser g f v = true ->
  ratio (rounded g (Near c) y - x) (ulp radix2 (fexp f) x) (error_in_ulps s).
Proof.
  intros G P [r S%most_ok E] X Y. rewrite !andb_true_iff.
  intros [[[W%Z.leb_le U%(is_positive_ok (ulp_range_ok f X))] K] C].
  unfold error_in_ulps. destruct (most s) as [| |b k]; try easy. apply below_Ub in S.
  assert (L : k <= two (Zpos p - 1)).
  { revert K. unfold ble. case dcompare_spec; rewrite dpow_real; try easy; lra. }
  set (u := ulp radix2 (fexp f) x) in *.
  assert (D : Rabs (y - x) <= k * u) by (rewrite E, Rabs_mult, Rabs_pos_eq; nra).
  assert (Rabs (rounded g (Near c) y - x) <= (k + 1) * u /\
          (k < 1 -> Rabs (rounded g (Near c) y - x) <= (k + / 2) * u)) as [A B].
  { destruct (@other_subnormals g f p c x y v G P Y C) as [->|H].
    - now apply (@ulps_after_rounding f p c x y k P W U).
    - fold u in H. clear - H D U. absolute; lra. }
  apply ratio_of_bound; [lra | pose proof (Rabs_pos r) |]; rewrite dadd_real; case dle_spec;
    rewrite !dpow_real; change (two 0) with 1; change (two (-1)) with (/ 2); auto; lra.
Qed.
