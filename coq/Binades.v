(* Units in the last place, and powers of two. *)
From GccGappa Require Export Rounding.
Set Implicit Arguments.

Definition pow2 x := two (Zfloor x).

(* The ends of a range of integers. None is no end. *)
Definition at_or_above (l : option Z) k := match l with Some l => (l <= k)%Z | None => True end.
Definition at_or_below (h : option Z) k := match h with Some h => (k <= h)%Z | None => True end.
Definition powers_between l h :=
  settle (Summary match l with Some l => Le (dneg (dpow l)) | None => Ub true d0 end
                  match h with Some h => Le (dpow h) | None => Top end Top (Some xH) None).
Lemma powers_between_ok l h k : at_or_above l k -> at_or_below h k ->
  has (two k) (powers_between l h).
Proof.
  intros L H. apply settle_ok. pose proof (two_pos k).
  parts; [destruct l | destruct h | apply short_two];
    cbn [below]; rewrite ?dneg_real, ?dpow_real, ?d0_real; auto using Ropp_le_contravar, bpow_le.
    lra.
Qed.
Definition least_mag s := match gap s with Ub _ g => if dle d0 g then None else Some (dmag g) | _ =>
  None end.
Definition most_mag s :=
  match most s with Ub t m => Some (if t then dceil_log m else dmag m) | _ => None end.
Lemma least_mag_ok x s : has x s -> at_or_above (least_mag s) (mag radix2 x) /\
  (x = 0 -> least_mag s = None).
Proof.
  intros [_ _ G _ _]. unfold least_mag. destruct (gap s) as [| |t g]; try easy.
  case dle_spec; [easy|].
  rewrite d0_real. intros N. split; [exact (mag_ge_bpow _ _ _ (@gap_binade _ _ _ G N))|].
  intros ->. apply below_Ub in G. rewrite Rabs_R0 in G. lra.
Qed.
Lemma most_mag_ok x s : has x s -> x <> 0 -> at_or_below (most_mag s) (mag radix2 x).
Proof.
  intros M%most_ok N. unfold most_mag. destruct (most s) as [| |t m]; try easy.
  apply mag_le_bpow; auto.
  pose proof (dmag_above m). pose proof (dceil_log_ok m). pose proof (Rle_abs m).
  destruct t; cbn [below] in M; lra.
Qed.

(* A summary here may be empty where the prover's was not, and what follows must say no less. *)
Definition unless_empty s t := if empty s then bottom else t.
Lemma unless_empty_ok x y s t : has x s -> has y t -> has y (unless_empty s t).
Proof. intros S T. unfold unless_empty. destruct empty eqn:E; [elim (empty_ok S E) | easy]. Qed.

Definition most_unit f s :=
  match precision f with
  | Some _ => if is_zero s then least f else option_map (fexp f) (most_mag s)
  | None => least f
  end.
Definition ulp_range f s :=
  unless_empty s (guard (nonzero s || if least f then true else false)
    (powers_between (either Z.max (least f) (option_map (fexp f) (least_mag s))) (most_unit f s))).
Lemma least_fexp f k : at_or_above (least f) (fexp f k).
Proof. destruct f; cbn [least at_or_above]; try easy; exponents. Qed.
Lemma ulp_at_zero f e : least f = Some e -> ulp radix2 (fexp f) 0 = two e.
Proof. destruct f; try easy; intros [= ->]; [now apply ulp_FLT_0 | apply ulp_FIX]. Qed.
Lemma ulp_range_ok f x s : has x s -> has (ulp radix2 (fexp f) x) (ulp_range f s).
Proof.
  intros H. apply (unless_empty_ok H), guard_ok. intros C. destruct (least_mag_ok H) as [L Z].
  unfold most_unit. destruct (Req_dec x 0) as [E|N].
  - apply orb_prop in C as [C|C]; [elim (nonzero_ok H C E)|]. pose proof (least_fexp f) as F.
    destruct (least f) as [e|] eqn:U; [|easy]. rewrite (Z E), E, (@ulp_at_zero f e U).
    apply powers_between_ok; [cbn; lia|].
    destruct (precision f), (is_zero s), (most_mag s); try apply F; now cbn.
  - rewrite ulp_neq_0 by easy. unfold cexp. apply powers_between_ok.
    + generalize (least_fexp f (mag radix2 x)). destruct (least f), (least_mag s); cbn; auto;
        try apply (fexp_monotone f) in L; lia.
    + destruct (precision f) eqn:P; [|now destruct f; cbn].
      destruct (is_zero s) eqn:E; [elim N; exact (is_zero_ok H E)|].
      generalize (most_mag_ok H N). destruct (most_mag s); [apply fexp_monotone | easy].
Qed.

(* A weaker bound within 2^k, for an exponent: sums of huge powers would fill the memory. *)
Definition moderate k b := if ble b (Le (dpow k)) then bmax b (Le (dneg (dpow k))) else Top.
Lemma moderate_ok k x b : below x b -> below x (moderate k b).
Proof. unfold moderate. case ble; [apply bmax_l | easy]. Qed.
Definition exponent_bits := 20%Z.

Definition floor_of (sign : dyadic -> dyadic) b :=
  match moderate exponent_bits b with Ub _ d => Some (dround_integer DN (sign d)) | _ => None end.
Lemma floor_of_ok x s : has x s ->
  at_or_above (floor_of dneg (low s)) (Zfloor x) /\
  at_or_below (floor_of (fun d => d) (high s)) (Zfloor x).
Proof.
  intros [L%(moderate_ok exponent_bits) H%(moderate_ok exponent_bits) _ _ _]. unfold floor_of.
  split; [destruct (moderate _ (low s)) | destruct (moderate _ (high s))]; try easy;
    rewrite dround_integer_ok; apply Zfloor_le;
    [apply below_Ub in L | apply below_Ub in H]; rewrite ?dneg_real; lra.
Qed.
Definition pow2_range s :=
  unless_empty s (powers_between (floor_of dneg (low s)) (floor_of (fun d => d) (high s))).
Lemma pow2_range_ok x s : has x s -> has (pow2 x) (pow2_range s).
Proof. intros H. destruct (floor_of_ok H). now apply (unless_empty_ok H), powers_between_ok. Qed.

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

(* Let y be within k ulps u of x. If y is in the binade of x or below,
   rounding it to nearest adds at
   most u / 2. In the next binade it adds at most u, or, if k < 1,
     it goes to the power of two between
   x and y, which is no farther from x than y is. *)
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
Definition error_in_ulps s :=
  match most s with
  | Ub _ k => within (Le (dadd k (if dle (dpow 0) k then dpow 0 else dpow (-1))))
  | _ => top
  end.
Lemma error_in_ulps_ok f p c x y s t : precision f = Some p ->
  ratio (y - x) (ulp radix2 (fexp f) x) s -> has x t ->
  (2 <=? Zpos p)%Z && is_positive (ulp_range f t) && ble (most s) (Le (dpow (Zpos p - 1))) = true ->
  ratio (rounded f (Near c) y - x) (ulp radix2 (fexp f) x) (error_in_ulps s).
Proof.
  intros P [r S%most_ok E] X [[W%Z.leb_le U%(is_positive_ok (ulp_range_ok f X))]%andb_prop
    K]%andb_prop.
  unfold error_in_ulps. destruct (most s) as [| |b k]; try easy. apply below_Ub in S.
  assert (L : k <= two (Zpos p - 1)) by (revert K; unfold ble; case dcompare_spec;
    rewrite dpow_real; try easy; lra).
  destruct (@ulps_after_rounding f p c x y k P W U) as [A B]; auto.
  { rewrite E, Rabs_mult, Rabs_pos_eq; nra. }
  apply ratio_of_bound; [lra | pose proof (Rabs_pos r) |]; rewrite dadd_real; case dle_spec;
    rewrite !dpow_real;
    change (two 0) with 1; change (two (-1)) with (/ 2); auto; lra.
Qed.
