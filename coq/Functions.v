(* The real functions of error forms, by Taylor's theorem. *)
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From GccGappa Require Export FunctionRanges.
From GccGappa Require Import Enclosure Derivatives.
Import ListNotations.

Definition unit_rate (p : positive) := iinteger 1.
Lemma unit_rate_ok p : inside 1 (unit_rate p). Proof. apply iinteger_ok. Qed.
Definition the_argument (s y : summary) := s.
Definition the_value (s y : summary) := y.

Definition exp_series := series_of always exp_range (growth unit_rate the_value).
Definition exp2_series := series_of always exp2_range (growth log_of_2 the_value).
Definition exp10_series := series_of always exp10_range (growth log_of_10 the_value).
Definition expm1_series := series_of always expm1_range (growth unit_rate (fun s _ => exp_range s)).
Lemma exp_is_series : is_series exp exp_series.
Proof.
  refine (series_of_ok always_ok exp_range_ok _).
  apply (growth_ok exp exp 1 _ _ unit_rate_ok); [|easy].
  split; derive; ring.
Qed.
Lemma power_slopes base :
  are_slopes everywhere (Rpower (IZR base)) (growth (log_of base) the_value).
Proof.
  apply (growth_ok _ (Rpower (IZR base)) _ _ _ (log_of_ok base)); [|easy].
  unfold Rpower. split; derive; ring.
Qed.
Lemma exp2_is_series : is_series exp2 exp2_series.
Proof. exact (series_of_ok always_ok exp2_range_ok (power_slopes 2)). Qed.
Lemma exp10_is_series : is_series exp10 exp10_series.
Proof. exact (series_of_ok always_ok exp10_range_ok (power_slopes 10)). Qed.
Lemma expm1_is_series : is_series expm1 expm1_series.
Proof.
  refine (series_of_ok always_ok expm1_range_ok _).
  apply (growth_ok expm1 exp 1 _ _ unit_rate_ok).
  - unfold expm1. split; derive; ring.
  - intros x s y X _. exact (exp_range_ok X).
Qed.

Definition sin_series := series_of always sin_range (waves (-1) cos_range).
Definition cos_series := series_of always cos_range (waves (-1) (fun s => neg (sin_range s))).
Definition sinh_series := series_of always sinh_range (waves 1 cosh_range).
Definition cosh_series := series_of always cosh_range (waves 1 sinh_range).
Lemma sin_is_series : is_series sin sin_series.
Proof.
  refine (series_of_ok always_ok sin_range_ok (waves_ok sin cos _ _ _ cos_range_ok)).
  split; derive; ring.
Qed.
Lemma cos_is_series : is_series cos cos_series.
Proof.
  refine (series_of_ok always_ok cos_range_ok _).
  apply (waves_ok cos (fun x => - sin x)).
  - split; derive; ring.
  - intros x s X. exact (neg_ok (sin_range_ok X)).
Qed.
Lemma sinh_is_series : is_series sinh sinh_series.
Proof.
  refine (series_of_ok always_ok sinh_range_ok (waves_ok sinh cosh _ _ _ cosh_range_ok)).
  split; derive; ring.
Qed.
Lemma cosh_is_series : is_series cosh cosh_series.
Proof.
  refine (series_of_ok always_ok cosh_range_ok (waves_ok cosh sinh _ _ _ sinh_range_ok)).
  split; derive; ring.
Qed.

Definition over_log (rate : positive -> I.type) p := idiv p (iinteger 1) (rate p).
Definition log_series :=
  series_of is_positive log_range (inverse_powers unit_rate 0 0 the_argument).
Definition log2_series :=
  series_of is_positive log2_range (inverse_powers (over_log log_of_2) 0 0 the_argument).
Definition log10_series :=
  series_of is_positive log10_range (inverse_powers (over_log log_of_10) 0 0 the_argument).
Definition log1p_series :=
  series_of (fun s => is_positive (add one s)) log1p_range
            (inverse_powers unit_rate 0 0 (fun s _ => add one s)).
Lemma log_is_series : is_series ln log_series.
Proof.
  refine (series_of_ok is_positive_ok log_range_ok _).
  apply (inverse_powers_ok _ _ (fun x => x) _ _ _ _ _ unit_rate_ok); [|easy].
  intros x P. split; [lra|]. split; derive; cbn; lra.
Qed.
Lemma logarithm_slopes base : are_slopes (fun x => 0 < x) (fun x => ln x / ln (IZR base))
  (inverse_powers (over_log (log_of base)) 0 0 the_argument).
Proof.
  apply (inverse_powers_ok _ _ (fun x => x) (1 / ln (IZR base))); [| |easy].
  - intros p. pose proof (log_of_ok base p). unfold over_log. enclose.
  - intros x P. split; [lra|]. split; derive; cbn; lra.
Qed.
Lemma log2_is_series : is_series log2 log2_series.
Proof. exact (series_of_ok is_positive_ok log2_range_ok (logarithm_slopes 2)). Qed.
Lemma log10_is_series : is_series log10 log10_series.
Proof. exact (series_of_ok is_positive_ok log10_range_ok (logarithm_slopes 10)). Qed.
Lemma log1p_is_series : is_series log1p log1p_series.
Proof.
  refine (series_of_ok (fun x s X => is_positive_ok (add_ok one_ok X)) log1p_range_ok _).
  apply (inverse_powers_ok _ _ (fun x => 1 + x) _ _ _ _ _ unit_rate_ok).
  - intros x P. split; [lra|]. unfold log1p. split; derive; cbn; lra.
  - intros x s y X _. exact (add_ok one_ok X).
Qed.

Definition one_over n p := idiv p (iinteger 1) (iinteger n).
Lemma one_over_ok n p : inside (1 / IZR n) (one_over n p). Proof. unfold one_over. enclose. Qed.
Definition root_series := series_of is_positive root (inverse_powers (one_over 2) 0 1 the_value).
Definition cbrt_series := series_of nonzero cbrt_range (inverse_powers (one_over 3) 1 2 the_value).
Lemma root_is_series : is_series sqrt root_series.
Proof.
  refine (series_of_ok is_positive_ok root_ok _).
  apply (inverse_powers_ok _ _ sqrt _ _ _ _ _ (one_over_ok 2)); [|easy].
  intros x P. pose proof (Rgt_not_eq _ _ (sqrt_lt_R0 _ P)). split; [easy|].
  split; (derive; [easy | cbn; now field]).
Qed.
Lemma cbrt_derivative x : x <> 0 -> is_derive cbrt x (cbrt x / (3 * x)).
Proof.
  intros [N|P]%Rdichotomy; unfold cbrt at 2, Rpower; repeat case Rlt_dec; intros; try lra.
  - apply (is_derive_ext_loc (fun y => - exp (/ 3 * ln (- y)))); [|derive; [|field]; lra].
    apply (filter_imp (fun y => y < 0)); [|now apply open_lt].
    intros y Y. unfold cbrt. repeat case Rlt_dec; now try lra.
  - apply (is_derive_ext_loc (fun y => exp (/ 3 * ln y))); [|derive; [|field]; lra].
    apply (filter_imp (fun y => 0 < y)); [|now apply open_gt].
    intros y Y. unfold cbrt. now case Rlt_dec.
Qed.
Lemma cbrt_is_series : is_series cbrt cbrt_series.
Proof.
  refine (series_of_ok nonzero_ok cbrt_range_ok _).
  apply (inverse_powers_ok _ _ cbrt _ _ _ _ _ (one_over_ok 3)); [|easy].
  intros x N. pose proof (cbrt_derivative x N) as D. pose proof (cbrt_cubed x) as C.
  assert (cbrt x <> 0) by (intros Z; rewrite Z in C; lra). rewrite <- C in D at 3.
  split; [easy|]. split; derive; cbn; now field.
Qed.

Definition tan_series := series_of (fun s => nonzero (cos_range s)) tan_range (tangents 1).
Definition tanh_series := series_of always tanh_range (tangents (-1)).
Lemma tan_is_series : is_series tan tan_series.
Proof.
  refine (series_of_ok (fun x s X => nonzero_ok (cos_range_ok X)) tan_range_ok _).
  apply tangents_ok.
  intros x N. unfold tan. derive; [easy | now field].
Qed.
Lemma tanh_is_series : is_series tanh tanh_series.
Proof.
  refine (series_of_ok always_ok tanh_range_ok _).
  apply tangents_ok. intros x _.
  assert (cosh x <> 0) by (unfold cosh; generalize (exp_pos x) (exp_pos (- x)); lra).
  unfold tanh. derive; [easy | now field].
Qed.

Definition atan_slope p x := idiv p (iinteger 1) (iadd p (iinteger 1) (isquare p x)).
Definition arc_slope sign p x :=
  idiv p (iinteger sign) (isqrt p (isub p (iinteger 1) (isquare p x))).
Definition is_inner_sine s := is_positive (sub one (square s)).
Definition atan_series := series_of always atan_range (second_order 1 (-2) atan_slope).
Definition asin_series := series_of is_inner_sine asin_range (second_order (-1) 1 (arc_slope 1)).
Definition acos_series := series_of is_inner_sine acos_range (second_order (-1) 1 (arc_slope (-1))).
Lemma atan_is_series : is_series atan atan_series.
Proof.
  refine (series_of_ok always_ok atan_range_ok _).
  apply (second_order_ok _ _ _ _ (fun x => 1 / (1 + x * x))).
  - intros x _. split; [nra|]. split; derive; try field; nra.
  - intros. unfold atan_slope. enclose.
Qed.
Lemma is_inner_sine_ok x s : has x s -> is_inner_sine s = true -> -1 < x < 1.
Proof. intros X P%(is_positive_ok (sub_ok one_ok (square_ok X))). nra. Qed.
Lemma arc_slopes f sign : (forall x, -1 < x < 1 -> is_derive f x (IZR sign / sqrt (1 - x * x))) ->
  are_slopes (fun x => -1 < x < 1) f (second_order (-1) 1 (arc_slope sign)).
Proof.
  intros D. apply (second_order_ok _ _ _ _ (fun x => IZR sign / sqrt (1 - x * x))).
  - intros x X. assert (P : 0 < 1 - x * x) by nra. pose proof (sqrt_lt_R0 _ P).
    split; [lra|]. split; [auto|]. unfold Rminus in *. derive; try lra. rewrite sqrt_sqrt by lra.
    field. lra.
  - intros. unfold arc_slope. enclose.
Qed.
Lemma asin_is_series : is_series asin asin_series.
Proof.
  refine (series_of_ok is_inner_sine_ok asin_range_ok _).
  apply arc_slopes. intros x X.
  exact (proj2 (is_derive_Reals _ _ _) (derive_pt_eq_1 _ _ _ _ (derive_pt_asin x X))).
Qed.
Lemma acos_is_series : is_series acos acos_series.
Proof.
  refine (series_of_ok is_inner_sine_ok acos_range_ok _).
  apply arc_slopes. intros x X.
  exact (proj2 (is_derive_Reals _ _ _) (derive_pt_eq_1 _ _ _ _ (derive_pt_acos x X))).
Qed.

Set Implicit Arguments.

(* Tighter remainders than the prover's would stop a series at a lower degree, and say less. *)
Definition expansion singular t e :=
  apply_series singular t (Effort (kept_bits e + 6) (kept_terms e)).
Definition exp_of_form := expansion false exp_series.
Definition exp2_of_form := expansion false exp2_series.
Definition exp10_of_form := expansion false exp10_series.
Definition expm1_of_form := expansion false expm1_series.
Definition log_of_form := expansion true log_series.
Definition log2_of_form := expansion true log2_series.
Definition log10_of_form := expansion true log10_series.
Definition log1p_of_form := expansion false log1p_series.
Definition sin_of_form := expansion false sin_series.
Definition cos_of_form := expansion false cos_series.
Definition tan_of_form := expansion false tan_series.
Definition asin_of_form := expansion false asin_series.
Definition acos_of_form := expansion false acos_series.
Definition atan_of_form := expansion false atan_series.
Definition sinh_of_form := expansion false sinh_series.
Definition cosh_of_form := expansion false cosh_series.
Definition tanh_of_form := expansion false tanh_series.
Definition cbrt_of_form := expansion true cbrt_series.
(* A scale that is the square of a monomial of one sign comes out of the root. *)
Definition root_form e (a : form) s : form :=
  do f <- around_leading_term e a;
  let half := map (fun f => (fst f, (snd f / 2)%Z)) (scale f) in
  let factor := scale_range (symbols f) half in
  if meq (times (symbols f) half half) (scale f) && (nonneg factor || nonpos factor)
  then let r := form_scaled half (apply_series true root_series e (unscaled f) (inner_of f s)) in
       if nonneg factor then r else form_neg r
  else apply_series true root_series e a s.

Section Forms.
Variables (env : positive -> R) (e : effort) (x : R) (a : form) (s : summary).
Hypotheses (A : models env x a) (S : has x s).
Lemma exp_of_form_ok : models env (exp x) (exp_of_form e a s).
Proof. exact (apply_series_ok _ _ exp_is_series A S). Qed.
Lemma exp2_of_form_ok : models env (exp2 x) (exp2_of_form e a s).
Proof. exact (apply_series_ok _ _ exp2_is_series A S). Qed.
Lemma exp10_of_form_ok : models env (exp10 x) (exp10_of_form e a s).
Proof. exact (apply_series_ok _ _ exp10_is_series A S). Qed.
Lemma expm1_of_form_ok : models env (expm1 x) (expm1_of_form e a s).
Proof. exact (apply_series_ok _ _ expm1_is_series A S). Qed.
Lemma log_of_form_ok : models env (ln x) (log_of_form e a s).
Proof. exact (apply_series_ok _ _ log_is_series A S). Qed.
Lemma log2_of_form_ok : models env (log2 x) (log2_of_form e a s).
Proof. exact (apply_series_ok _ _ log2_is_series A S). Qed.
Lemma log10_of_form_ok : models env (log10 x) (log10_of_form e a s).
Proof. exact (apply_series_ok _ _ log10_is_series A S). Qed.
Lemma log1p_of_form_ok : models env (log1p x) (log1p_of_form e a s).
Proof. exact (apply_series_ok _ _ log1p_is_series A S). Qed.
Lemma sin_of_form_ok : models env (sin x) (sin_of_form e a s).
Proof. exact (apply_series_ok _ _ sin_is_series A S). Qed.
Lemma cos_of_form_ok : models env (cos x) (cos_of_form e a s).
Proof. exact (apply_series_ok _ _ cos_is_series A S). Qed.
Lemma tan_of_form_ok : models env (tan x) (tan_of_form e a s).
Proof. exact (apply_series_ok _ _ tan_is_series A S). Qed.
Lemma asin_of_form_ok : models env (asin x) (asin_of_form e a s).
Proof. exact (apply_series_ok _ _ asin_is_series A S). Qed.
Lemma acos_of_form_ok : models env (acos x) (acos_of_form e a s).
Proof. exact (apply_series_ok _ _ acos_is_series A S). Qed.
Lemma atan_of_form_ok : models env (atan x) (atan_of_form e a s).
Proof. exact (apply_series_ok _ _ atan_is_series A S). Qed.
Lemma sinh_of_form_ok : models env (sinh x) (sinh_of_form e a s).
Proof. exact (apply_series_ok _ _ sinh_is_series A S). Qed.
Lemma cosh_of_form_ok : models env (cosh x) (cosh_of_form e a s).
Proof. exact (apply_series_ok _ _ cosh_is_series A S). Qed.
Lemma tanh_of_form_ok : models env (tanh x) (tanh_of_form e a s).
Proof. exact (apply_series_ok _ _ tanh_is_series A S). Qed.
Lemma cbrt_of_form_ok : models env (cbrt x) (cbrt_of_form e a s).
Proof. exact (apply_series_ok _ _ cbrt_is_series A S). Qed.
Lemma root_form_ok : models env (sqrt x) (root_form e a s).
Proof.
  unfold root_form. pose proof (around_leading_term_ok e A) as F.
  destruct around_leading_term as [f|]; [|apply models_none]. apply models_some in F.
  generalize (map (fun f => (fst f, (snd f / 2)%Z)) (scale f)). intros half. cbv zeta.
  destruct andb eqn:C; [|exact (apply_series_ok _ _ root_is_series A S)].
  apply andb_prop in C as [H%meq_ok P]. pose proof (scale_range_ok half (described F)) as K.
  destruct (inner_of_ok F S) as (y & E & Y & M).
  rewrite E, <- H, (times_ok _ (described F)), sqrt_mult_alt by nra.
  pose proof (form_scaled_ok half (apply_series_ok true e root_is_series M Y)) as R.
  change (sqrt (?h * ?h)) with (sqrt (Rsqr h)). rewrite sqrt_Rsqr_abs.
  destruct (nonneg _) eqn:N; [rewrite (abs_nonneg K N); exact R|].
  rewrite (abs_nonpos K P), Ropp_mult_distr_l_reverse. exact (form_neg_ok R).
Qed.
End Forms.

Definition form_cube e a := form_mul e a (form_mul e a a).
Lemma undo_cbrt {env} e {x a} : models env (cbrt x) a -> models env x (form_cube e a).
Proof. intros A. exact (models_eq (form_mul_ok e A (form_mul_ok e A A)) (cbrt_cubed x)). Qed.
