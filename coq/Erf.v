(* The error function. *)
From Coquelicot Require Import Hierarchy Continuity Derive RInt RInt_analysis AutoDerive.
From GccGappa Require Export Functions.
From GccGappa Require Import Enclosure Derivatives.

Definition erf x := 2 / sqrt PI * RInt (fun t => exp (- (t * t))) 0 x.

Definition bell t := exp (- (t * t)).
Definition area x : R := RInt bell 0 x.
Lemma smooth_continuous (f : R -> R) x : ex_derive f x -> continuous f x.
Proof. apply (ex_derive_continuous f). Qed.
Lemma smooth_integrable (f : R -> R) a b : (forall x, ex_derive f x) -> ex_RInt f a b.
Proof. intros D. apply (ex_RInt_continuous f). auto using smooth_continuous. Qed.
Lemma area_derivative x : is_derive area x (bell x).
Proof.
  assert (D : forall t, ex_derive bell t) by (intros; unfold bell; now auto_derive).
  apply (is_derive_RInt bell area 0); [|now apply smooth_continuous].
  apply filter_forall. intros y. now apply (RInt_correct bell), smooth_integrable.
Qed.
Lemma area_0 : area 0 = 0. Proof. apply (RInt_point 0 bell). Qed.
Lemma mean_value (f g : R -> R) a b : (forall x, is_derive f x (g x)) ->
  exists c, Rmin a b <= c <= Rmax a b /\ f b - f a = g c * (b - a).
Proof.
  intros D. apply MVT_gen; intros; [apply D|].
  apply continuity_pt_filterlim, smooth_continuous. eexists. apply D.
Qed.
Lemma integral_of_derivative (f g : R -> R) a b : (forall x, is_derive f x (g x)) ->
  (forall x, ex_derive g x) -> RInt g a b = f b - f a :> R.
Proof. intros. apply is_RInt_unique, (is_RInt_derive f g); auto using smooth_continuous. Qed.

(* The Gaussian integral: the square of the area and the integral of this add up to PI / 4. *)
Definition complement x t := exp (- (x * x * (1 + t * t))) / (1 + t * t).
Lemma complement_integrable x : ex_RInt (complement x) 0 1.
Proof. apply smooth_integrable. intros t. unfold complement. auto_derive. nra. Qed.
Lemma complement_derivative x :
  is_derive (fun x => RInt (complement x) 0 1) x (-2 * bell x * area x).
Proof.
  set (g x t := -2 * x * exp (- (x * x * (1 + t * t)))).
  assert (D : forall x t, is_derive (fun u => complement u t) x (g x t))
    by (intros; unfold complement, g; derive; field; nra).
  replace (-2 * bell x * area x) with (RInt (fun t => Derive (fun u => complement u t) x) 0 1).
  - apply (is_derive_RInt_param complement).
    + apply filter_forall. intros y t _. eexists. apply D.
    + intros t _. apply (continuity_2d_pt_ext g); [intros; symmetry; apply is_derive_unique, D|].
      unfold g. apply continuity_2d_pt_mult;
        [|apply (continuity_1d_2d_pt_comp exp); [apply derivable_continuous, derivable_exp|]];
        auto 7 using continuity_2d_pt_mult, continuity_2d_pt_plus, continuity_2d_pt_opp,
          continuity_2d_pt_const, continuity_2d_pt_id1, continuity_2d_pt_id2.
    + apply filter_forall, complement_integrable.
  - rewrite (RInt_ext _ (g x)) by (intros; apply is_derive_unique, D).
    rewrite (integral_of_derivative (fun t => -2 * bell x * area (x * t))).
    + rewrite Rmult_0_r, Rmult_1_r, area_0. apply Rminus_diag_uniq. ring.
    + intros t. pose proof (area_derivative (x * t)). derive. unfold g, bell.
      replace (- (x * x * (1 + t * t))) with (- (x * x) + - (x * t * (x * t))) by ring.
      rewrite exp_plus. ring.
    + intros t. unfold g. now auto_derive.
Qed.
Lemma area_bounded x : area x * area x <= PI / 4.
Proof.
  pose (rest x := RInt (complement x) 0 1 : R).
  destruct (mean_value (fun x => area x * area x + rest x) (fun _ => 0) 0 x) as (_ & _ & E).
  { intros y. pose proof (area_derivative y).
    pose proof (complement_derivative y : is_derive rest y _). derive. ring. }
  assert (rest 0 = atan 1 - atan 0).
  { apply integral_of_derivative; intros t; unfold complement; [derive | auto_derive; nra].
    rewrite !Rmult_0_l, Ropp_0, exp_0. field. nra. }
  assert (0 <= rest x).
  { apply RInt_ge_0; [lra | apply complement_integrable |]. intros t _.
    apply Rlt_le, Rdiv_lt_0_compat; [apply exp_pos | nra]. }
  rewrite area_0, atan_1, atan_0 in *. lra.
Qed.
Lemma erf_bounded x : -1 <= erf x <= 1.
Proof.
  pose proof (area_bounded x) as B. pose proof (sqrt_lt_R0 _ PI_RGT_0).
  rewrite <- (sqrt_sqrt PI) in B by apply Rlt_le, PI_RGT_0.
  replace (area x) with (erf x * sqrt PI / 2) in B by (unfold erf; fold bell (area x); field; lra).
  assert (0 < sqrt PI * sqrt PI) by nra. assert (erf x * erf x <= 1) by nra. nra.
Qed.
Lemma erf_derivative x : is_derive erf x (2 / sqrt PI * bell x).
Proof. apply (is_derive_scal area), area_derivative. Qed.
Lemma erf_increasing : strict_increasing erf.
Proof.
  intros a b L. destruct (mean_value _ _ a b erf_derivative) as (c & _ & E).
  enough (0 < 2 / sqrt PI * bell c) by nra. apply Rmult_lt_0_compat; [|apply exp_pos].
  apply Rdiv_lt_0_compat; [lra | apply sqrt_lt_R0, PI_RGT_0].
Qed.

(* The integral of t^(2n) bell t. By parts, each follows from the next, with no cancellation. *)
Fixpoint moment n x :=
  match n with O => area x | S n => (INR (S (2 * n)) * moment n x - x ^ S (2 * n) * bell x) / 2 end.
Lemma moment_derivative n x : is_derive (moment n) x (x ^ (2 * n) * bell x).
Proof.
  induction n as [|n IH]; [rewrite Rmult_1_l; apply area_derivative|].
  replace (2 * S n)%nat with (S (S (2 * n))) by lia. cbn [moment]. unfold bell in *.
  remember (S (2 * n)) as m. derive. subst m. cbn [Init.Nat.pred pow]. field.
Qed.
Lemma moment_bounded n x : exists r, moment n x = x ^ S (2 * n) * r /\ -1 <= r <= 1.
Proof.
  destruct (mean_value _ _ 0 x (moment_derivative n)) as (c & C & E).
  assert (Z : moment n 0 = 0).
  { clear. induction n as [|n IH]; [apply area_0|]. cbn [moment pow]. rewrite IH. field. }
  assert (exists u, c = x * u /\ -1 <= u <= 1) as (u & -> & U).
  { revert C. unfold Rmin, Rmax. destruct (Req_dec x 0); [exists 0; destruct Rle_dec; lra|].
    exists (c / x). assert (Q : c = x * (c / x)) by now field. split; [exact Q|].
    destruct Rle_dec; nra. }
  exists (u ^ (2 * n) * bell (x * u)). split; [rewrite Z, Rpow_mult_distr in E; cbn [pow]; lra|].
  assert (0 <= u ^ (2 * n) <= 1).
  { rewrite pow_sqr. split; [apply pow_le | rewrite <- (pow1 n); apply pow_incr]; nra. }
  assert (0 < bell (x * u) <= 1); [|nra].
  split; [apply exp_pos | rewrite <- exp_0; apply Raux.exp_le; nra].
Qed.
(* Of moment n x / x^odd, where odd = 2n + 1. Its weight in the area is about top / bottom. *)
Fixpoint moments (fuel : nat) (odd : Z) p (step top bottom : dyadic) at_x :=
  match fuel, (dmag top + Zpos p <? dmag bottom)%Z with
  | S fuel, false =>
    let next := moments fuel (odd + 2) p step (dup 20 (dmul top step))
                        (dup 20 (dmul bottom (dy odd 0))) at_x in
    idiv p (iadd p at_x (imul p (iexact step) next)) (iinteger odd)
  | _, _ => to_interval up_to_one
  end.
Lemma moments_ok p x (step : dyadic) at_x fuel : real step = 2 * (x * x) -> inside (bell x) at_x ->
  forall n odd top bottom, odd = Z.of_nat (S (2 * n)) ->
  exists r, moment n x = x ^ S (2 * n) * r /\ inside r (moments fuel odd p step top bottom at_x).
Proof.
  intros E B.
  assert (Last : forall n,
    exists r, moment n x = x ^ S (2 * n) * r /\ inside r (to_interval up_to_one)).
  { intros n. destruct (moment_bounded n x) as (r & M & R).
    eauto using to_interval_ok, up_to_one_ok. }
  induction fuel as [|fuel IH]; intros; cbn [moments]; [apply Last|]. case Z.ltb; [apply Last|].
  edestruct (IH (S n) (odd + 2)%Z) as (r & M & R); [lia|]. eexists.
  split; [|exact (idiv_ok p (iadd_ok p B (imul_ok p (iexact_ok step) R)) (iinteger_ok odd))].
  subst odd. rewrite <- INR_IZR_INZ, E. replace (2 * S n)%nat with (S (S (2 * n))) in M by lia.
  cbn [moment pow] in *. pose proof (not_0_INR _ (Nat.neq_succ_0 (2 * n))) as N.
  apply (Rmult_eq_reg_l (INR (S (2 * n)))); [|exact N]. field_simplify; [lra | exact N].
Qed.

Definition normalised p i := imul p (idiv p (iinteger 2) (isqrt p (ipi p))) i.
Definition erf_at p d :=
  let square := dmul d d in
  normalised p (imul p (iexact d)
    (moments 4000 1 p (dadd square square) (dpow 0) (dpow 0) (exp_at p (dneg square)))).
Definition bounded_erf_at p d := I.meet (erf_at p d) (to_interval up_to_one).
Lemma erf_at_ok : evaluates erf bounded_erf_at.
Proof.
  intros p d. apply I.meet_correct; [|apply to_interval_ok, up_to_one_ok, erf_bounded].
  change (inside (erf d) (erf_at p d)). unfold erf_at, normalised. generalize 4000%nat. intros fuel.
  destruct (moments_ok p d (dadd (dmul d d) (dmul d d)) (exp_at p (dneg (dmul d d))) fuel)
    with (n := O) (odd := 1%Z) (top := dpow 0) (bottom := dpow 0) as (r & M & R); [| |easy|].
  - rewrite dadd_real, dmul_real. ring.
  - enclose. now rewrite dneg_real, dmul_real.
  - enclose. unfold erf. fold bell (area d). cbn [moment] in M. rewrite M.
    cbn [Nat.mul Nat.add pow]. ring.
Qed.

(* At 16, erf is closer to 1 than the prover can tell. *)
Definition erf_range s := keep_nonzero s (rising_capped 4 bounded_erf_at anywhere up_to_one s).
Lemma erf_range_ok {x s} : has x s -> has (erf x) (erf_range s).
Proof.
  intros X. apply (keep_nonzero_ok erf_increasing); [|exact X|].
  - change (2 / sqrt PI * area 0 = 0). rewrite area_0. ring.
  - exact (capped_anywhere_ok _ erf_at_ok erf_increasing X (up_to_one_ok (erf_bounded x))).
Qed.
Global Strategy opaque [erf_range].

Definition erf_slope p x := normalised p (iexp p (ineg (isquare p x))).
Definition erf_series := series_of always erf_range (second_order 0 (-2) erf_slope).
Lemma erf_is_series : is_series erf erf_series.
Proof.
  refine (series_of_ok always_ok (@erf_range_ok) _).
  apply (second_order_ok _ _ _ _ (fun x => 2 / sqrt PI * bell x)).
  - intros x _. split; [lra|]. split; [apply erf_derivative|]. unfold bell. derive.
    field. apply Rgt_not_eq, sqrt_lt_R0, PI_RGT_0.
  - intros. unfold erf_slope, normalised. enclose.
Qed.
Definition erf_of_form := expansion false erf_series.
Lemma erf_of_form_ok {env} e {x a s} :
  models env x a -> has x s -> models env (erf x) (erf_of_form e a s).
Proof. exact (apply_series_ok _ _ erf_is_series). Qed.
