(* Real functions: their ranges by Coq Interval, and their forms by Taylor's theorem. *)
From Bignums Require Import BigZ.
From Interval Require Xreal Interval Taylor Specific_ops Specific_bigint Float_full.
From GccGappa Require Export FormRules.
Import ListNotations.
Set Implicit Arguments.

Definition exp2 x := Rpower 2 x.
Definition exp10 x := Rpower 10 x.
Definition expm1 x := exp x - 1.
Definition log2 x := ln x / ln 2.
Definition log10 x := ln x / ln 10.
Definition log1p x := ln (1 + x).

Module Enclosure.
Import Xreal Interval.Interval.Interval Specific_ops Specific_bigint Float_full.
Module F := SpecificFloat BigIntRadix2.
Module I := FloatIntervalFull F.

Definition to_end (sign : dyadic -> dyadic) b : F.type :=
  match b with
  | Ub _ d => Specific_ops.Float (mantissa (sign d)) (BigZ.of_Z (exponent (sign d))) | _ =>
    Specific_ops.Fnan
  end.
Definition of_end (sign : dyadic -> dyadic) (f : F.type) :=
  match f with Specific_ops.Float m e => Le (sign (Dy m (BigZ.to_Z e))) | _ => Top end.
Definition to_interval s : I.type := Float.Ibnd (to_end dneg (low s)) (to_end id (high s)).
Definition of_interval (i : I.type) :=
  match i with Float.Ibnd l h => range (of_end dneg l) (of_end id h) | _ => top end.

Lemma float_real m e : F.toX (Specific_ops.Float m e) = Xreal (Dy m (BigZ.to_Z e)).
Proof.
  unfold F.toX, F.toF, real. cbn [mantissa exponent].
  generalize (BigIntRadix2.mantissa_sign_correct m).
  change (BigIntRadix2.MtoZ m) with (BigZ.to_Z m). destruct BigIntRadix2.mantissa_sign as [|s p].
  - intros ->. cbn. f_equal. ring.
  - intros [-> _]. cbn [Basic.FtoX]. rewrite Basic.FtoR_split. now destruct s.
Qed.
Lemma to_interval_ok x s : has x s -> contains (I.convert (to_interval s)) (Xreal x).
Proof.
  intros [L H _ _ _]. change (contains (Ibnd (F.toX (to_end dneg (low s)))
    (F.toX (to_end id (high s)))) (Xreal x)).
  split; [destruct (low s) as [| |t d]; try easy; apply below_Ub in L
         | destruct (high s) as [| |t d]; try easy; apply below_Ub in H];
    unfold to_end; rewrite float_real, BigZ.spec_of_Z; [change (dneg d <= x); reals; lra | exact H].
Qed.
Lemma of_interval_ok x i : contains (I.convert i) (Xreal x) -> has x (of_interval i).
Proof.
  destruct i as [|l h]; [intros _; apply top_ok|].
  change (I.convert _) with (Ibnd (F.toX l) (F.toX h)).
  intros [L H]. apply range_ok; [destruct l | destruct h]; try easy; rewrite float_real in *;
    cbn [below of_end]; unfold id; reals; lra.
Qed.

(* A constant needs every bit; the range of a function over an interval needs fewer. *)
Definition bits_for s :=
  F.PtoP match badd (low s) (high s), most s with
         | Ub _ w, Ub _ m => if dle w (dmul m (dpow (-20))) then 272 else 100 | _, _ => 100 end.
Definition through f s := of_interval (f (bits_for s) (to_interval s)).
Definition exp := through I.exp.
Definition ln := through I.ln.
Definition sin := through I.sin.
Definition cos := through I.cos.
Definition atan := through I.atan.
Definition pi := of_interval (I.pi (F.PtoP 272)).

Lemma exp_ok x s : has x s -> has (Rtrigo_def.exp x) (exp s).
Proof. intros H. exact (of_interval_ok _ _ (I.exp_correct _ _ _ (to_interval_ok H))). Qed.
Lemma sin_ok x s : has x s -> has (Rtrigo_def.sin x) (sin s).
Proof. intros H. exact (of_interval_ok _ _ (I.sin_correct _ _ _ (to_interval_ok H))). Qed.
Lemma cos_ok x s : has x s -> has (Rtrigo_def.cos x) (cos s).
Proof. intros H. exact (of_interval_ok _ _ (I.cos_correct _ _ _ (to_interval_ok H))). Qed.
Lemma atan_ok x s : has x s -> has (Ratan.atan x) (atan s).
Proof. intros H. exact (of_interval_ok _ _ (I.atan_correct _ _ _ (to_interval_ok H))). Qed.
Lemma ln_ok x s : has x s -> 0 < x -> has (Rpower.ln x) (ln s).
Proof.
  intros H P. apply of_interval_ok. generalize (I.ln_correct (bits_for s) _ _ (to_interval_ok H)).
  unfold Xln, Xln'. cbn [Xbind]. now rewrite is_positive_true.
Qed.
Lemma pi_ok : has PI pi. Proof. apply of_interval_ok, I.pi_correct. Qed.
End Enclosure.

Definition pi_range := Enclosure.pi.
Definition pi_range_ok : has PI pi_range := Enclosure.pi_ok.
Definition sin_range := Enclosure.sin.
Lemma sin_range_ok x s : has x s -> has (sin x) (sin_range s). Proof. apply Enclosure.sin_ok. Qed.
Definition cos_range := Enclosure.cos.
Lemma cos_range_ok x s : has x s -> has (cos x) (cos_range s). Proof. apply Enclosure.cos_ok. Qed.
Definition exp_range s := meet (Enclosure.exp s) not_zero.
Lemma exp_range_ok x s : has x s -> has (exp x) (exp_range s).
Proof. intros H. apply (meet_ok (Enclosure.exp_ok H)), not_zero_ok, Rgt_not_eq, exp_pos. Qed.
Definition log_range s := guard (is_positive s) (Enclosure.ln s).
Lemma log_range_ok x s : has x s -> has (ln x) (log_range s).
Proof. intros H. apply guard_ok. intros P%(is_positive_ok H). now apply Enclosure.ln_ok. Qed.
Definition atan_range s := meet (Enclosure.atan s) (guard (nonzero s) not_zero).
Lemma atan_range_ok x s : has x s -> has (atan x) (atan_range s).
Proof.
  intros H. apply (meet_ok (Enclosure.atan_ok H)), guard_ok. intros N%(nonzero_ok H).
  apply not_zero_ok.
  contradict N. now rewrite <- (tan_atan x), N, tan_0.
Qed.
Definition log_of_2 := log_range (integer 2).
Definition log_of_2_ok : has (ln 2) log_of_2 := log_range_ok (integer_ok 2).
Definition log_of_10 := log_range (integer 10).
Definition log_of_10_ok : has (ln 10) log_of_10 := log_range_ok (integer_ok 10).

(* D k is the derivative of order k. *)
Definition factorial k := integer (fold_left (fun p n => p * Z.of_nat n)%Z (seq 1 k) 1%Z).
Lemma factorial_ok k : has (INR (fact k)) (factorial k).
Proof.
  apply (has_eq (integer_ok _)). rewrite INR_IZR_INZ. f_equal.
  induction k as [|k IH]; [easy|]. rewrite seq_S, fold_left_app, IH, fact_simpl. cbn [fold_left].
  lia.
Qed.
Definition taylor (defined : summary -> bool) (derivatives : summary -> nat -> summary) : series :=
  fun c x =>
  if defined x then
    let at_centre := derivatives (point c) in let beyond := derivatives x in
    Some (fun k => div (at_centre k) (factorial k), fun k => div (beyond k) (factorial k))
  else None.
Lemma expands_sum u (a : nat -> R) s r t n : (forall k, has (a k) (s k)) -> has r t -> forall k,
  expands u (sum_f_R0 (fun i => a (k + i)%nat * u ^ i) n + r * u ^ S n) (map s (seq k (S n)) ++
    [t]).
Proof.
  intros A T. induction n as [|n IH]; intros k.
  - apply (expands_eq (Expands_cons (A k) (expands_last u T))). cbn. rewrite Nat.add_0_r. ring.
  - apply (expands_eq (Expands_cons (A k) (IH (S k)))). rewrite (decomp_sum _ (S n)),
    Nat.add_0_r by lia.
    rewrite Rmult_plus_distr_l, scal_sum. cbn [Init.Nat.pred].
    rewrite (sum_eq _ (fun i => a (k + S i)%nat * u ^ S i)); [cbn [pow]; ring|].
    intros i _. rewrite Nat.add_succ_comm. cbn [pow]. ring.
Qed.
Lemma taylor_is_series (D : nat -> R -> R) (domain : R -> Prop) defined derivatives :
  (forall x s, has x s -> defined s = true -> domain x) ->
  (forall k x, domain x -> derivable_pt_lim (D k) x (D (S k) x)) ->
  (forall k x s, has x s -> has (D k x) (derivatives s k)) ->
    is_series (D O) (taylor defined derivatives).
Proof.
  intros Domain Derivable Has c l h x at_centre beyond E C X n. unfold taylor in E.
  assert (R : forall y, - l <= y <= h -> has y (range (Le l) (Le h))) by (intros; apply range_ok;
    cbn; lra).
  revert E R. generalize (range (Le l) (Le h)). intros s E R. destruct defined eqn:Y; [|easy].
  injection E as <- <-. destruct n as [|n].
  { apply expands_last, (has_eq (div_ok (Has _ _ _ (R _ X)) (factorial_ok 0))). cbn. field. }
  destruct (Taylor.Cor_Taylor_Lagrange (- l) h n D) with (x0 := real c) (x := x) as (z & T & Z);
    eauto.
  assert (exists z, - l <= z <= h /\ D O x = sum_f_R0 (fun i => D i c / INR (fact i) * (x - c) ^ i)
    n +
                                          D (S n) z / INR (fact (S n)) * (x - c) ^ S n) as
                                            (w & W & ->).
  { destruct (Req_dec c x) as [Q|Q]; [exists x | exists z; specialize (Z Q); lra]. split; auto.
    replace ((x - c) ^ S n) with 0 in * by (rewrite Q; cbn [pow]; ring). lra. }
  refine (@expands_sum _ (fun i => D i c / INR (fact i)) _ _ _ n _ _ O); intros;
    apply div_ok; auto using factorial_ok, point_ok.
Qed.

Strategy opaque [exp_range log_range sin_range cos_range root spower integer].

(* To find implicit arguments, Coq would evaluate the series. *)
Unset Implicit Arguments.

Definition constantly (s : summary) (k : nat) := s.
Definition exp_series := taylor (fun _ => true) (fun s => constantly (exp_range s)).
Lemma exp_is_series : is_series exp exp_series.
Proof.
  unfold exp_series. generalize exp_range_ok. generalize exp_range. intros r R.
  refine (@taylor_is_series (fun _ => exp) (fun _ => True) _ _ _ _ _);
    [easy | intros; apply derivable_pt_lim_exp | intros k x s H; exact (R _ _ H)].
Qed.

Fixpoint wave k x := match k with O => sin x | 1%nat => cos x | S (S k) => - wave k x end.
Fixpoint wave_range s c k := match k with O => s | 1%nat => c | S (S k) =>
  neg (wave_range s c k) end.
Definition wave_derivatives phase s c k := wave_range s c (phase + k).
Definition wave_series phase :=
  taylor (fun _ => true) (fun x => wave_derivatives phase (sin_range x) (cos_range x)).
Lemma two_steps (P : nat -> Prop) : P O -> P 1%nat -> (forall k, P k -> P (S (S k))) -> forall k,
  P k.
Proof. intros A B C k. enough (P k /\ P (S k)) by easy. induction k; intuition. Qed.
Lemma wave_derivatives_ok phase k x s c :
  has (sin x) s -> has (cos x) c -> has (wave (phase + k) x) (wave_derivatives phase s c k).
Proof.
  intros U V. unfold wave_derivatives.
  induction (phase + k)%nat as [| |n IH] using two_steps; [exact U | exact V | exact (neg_ok IH)].
Qed.
Lemma wave_is_series phase : is_series (wave (phase + 0)) (wave_series phase).
Proof.
  unfold wave_series. refine (@taylor_is_series (fun k => wave (phase + k)) (fun _ =>
    True) _ _ _ _ _).
  - easy.
  - intros k x _. rewrite Nat.add_succ_r. induction (phase + k)%nat as [| |n IH] using two_steps.
    + apply derivable_pt_lim_sin.
    + apply derivable_pt_lim_cos.
    + exact (derivable_pt_lim_opp _ _ _ IH).
  - intros k x s H. exact (@wave_derivatives_ok phase k x _ _ (sin_range_ok H) (cos_range_ok H)).
Qed.

(* After the first, the derivatives of ln and sqrt are c k times a power of 1 / x or 1 / sqrt x. *)
Lemma derivable_eq f x a b : derivable_pt_lim f x a -> a = b -> derivable_pt_lim f x b.
Proof. now intros H <-. Qed.
Lemma inverse_power c n f x d : derivable_pt_lim f x d -> f x <> 0 ->
  derivable_pt_lim (fun y => c * (1 / f y) ^ S n) x (- c * INR (S n) * d * (1 / f x) ^ S (S n)).
Proof.
  intros F N. apply (derivable_eq _ _ _ _ (derivable_pt_lim_scal _ c _ _ (derivable_pt_lim_comp _
    (fun y => y ^ S n) _ _ _
    (derivable_pt_lim_div _ _ _ _ _ (derivable_pt_lim_const 1 x) F N) (derivable_pt_lim_pow _ _)))).
  unfold div_fct, fct_cte, Rsqr. cbn [Init.Nat.pred pow]. now field.
Qed.
Fixpoint log_factor k := match k with O => 1 | S k => - log_factor k * Z.of_nat (S k) end%Z.
Definition powers (c : nat -> dyadic) (n : nat -> nat) (y i : summary) k :=
  match k with O => y | S k => mul (point (c k)) (spower i (S (n k))) end.
Definition power_derivative (f g : R -> R) (c : nat -> dyadic) (n : nat -> nat) k x :=
  match k with O => f x | S k => c k * (1 / g x) ^ S (n k) end.
Lemma powers_ok f g c n k x y i :
  has (f x) y -> has (1 / g x) i -> has (power_derivative f g c n k x) (powers c n y i k).
Proof.
  intros Y I. destruct k; unfold powers, power_derivative;
    [exact Y | exact (mul_ok (point_ok _) (spower_ok _ I))].
Qed.
Definition log_series :=
  taylor is_positive (fun s => powers (fun k => dy (log_factor k) 0) (fun k =>
    k) (log_range s) (div one s)).
Lemma log_is_series : is_series ln log_series.
Proof.
  unfold log_series. refine (@taylor_is_series (power_derivative ln id (fun k =>
    dy (log_factor k) 0) (fun k => k)) (fun x => 0 < x) _ _ _ _ _).
  - exact is_positive_ok.
  - intros [|k] x P.
    + apply (derivable_eq _ _ _ _ (derivable_pt_lim_ln _ P)). unfold power_derivative, id. reals.
      cbn. lra.
    + apply (derivable_eq _ _ _ _ (inverse_power _ k _ _ _ (derivable_pt_lim_id x) (Rgt_not_eq _ _
      P))).
      unfold power_derivative, id. reals. cbn [log_factor].
      rewrite mult_IZR, opp_IZR, <- INR_IZR_INZ. ring.
  - intros k x s H. exact (@powers_ok ln id _ _ k x _ _ (log_range_ok H) (div_ok one_ok H)).
Qed.
Fixpoint root_factor k :=
  dmul (dpow (-1)) match k with O => dpow 0 | S k =>
    dmul (root_factor k) (dy (- Z.of_nat (S (2 * k))) 0) end.
Definition root_series := taylor is_positive (fun s => powers root_factor (Nat.mul 2) (root s)
  (div one (root s))).
Lemma root_is_series : is_series sqrt root_series.
Proof.
  unfold root_series. refine (@taylor_is_series (power_derivative sqrt sqrt root_factor (Nat.mul 2))
    (fun x => 0 < x) _ _ _ _ _).
  - exact is_positive_ok.
  - intros k x P. pose proof (Rgt_not_eq _ _ (sqrt_lt_R0 _ P)) as N. destruct k as [|k].
    + apply (derivable_eq _ _ _ _ (derivable_pt_lim_sqrt _ P)). cbn [power_derivative root_factor].
      reals.
      change (two (-1)) with (/ 2). simpl. now field.
    + apply (derivable_eq _ _ _ _ (inverse_power _ (2 * k) _ _ _ (derivable_pt_lim_sqrt _ P) N)).
      unfold power_derivative. replace (2 * S k)%nat with (S (S (2 * k))) by lia.
      cbn [root_factor pow]. reals.
      rewrite opp_IZR, <- INR_IZR_INZ. change (two (-1)) with (/ 2). change (two 0) with 1.
      now field.
  - intros k x s H%root_ok. exact (@powers_ok sqrt sqrt _ _ k x _ _ H (div_ok one_ok H)).
Qed.

Set Implicit Arguments.

Definition exp_of_form := apply_series false exp_series.
Definition sin_of_form := apply_series false (wave_series 0).
Definition cos_of_form := apply_series false (wave_series 1).
Definition log_of_form := apply_series true log_series.
(* A scale that is the square of a monomial with no negative value comes out of the root. *)
Definition root_form e (a : form) s : form :=
  do f <- around_leading_term e a;
  let half := map (fun f => (fst f, (snd f / 2)%Z)) (scale f) in
  if meq (times (symbols f) half half) (scale f) && nonneg (scale_range (symbols f) half)
  then form_scaled half (apply_series true root_series e (unscaled f) (inner_of f s))
  else apply_series true root_series e a s.

(* The other functions, by their definitions. *)
Definition exp2_range s := exp_range (mul s log_of_2).
Definition exp10_range s := exp_range (mul s log_of_10).
Definition expm1_range s := meet (sub (exp_range s) one) (guard (nonzero s) not_zero).
Definition log2_range s := div (log_range s) log_of_2.
Definition log10_range s := div (log_range s) log_of_10.
Definition log1p_range s := log_range (add one s).
Definition tan_range s := div (sin_range s) (cos_range s).
Definition sinh_range s := div (sub (exp_range s) (exp_range (neg s))) (integer 2).
Definition cosh_range s := div (add (exp_range s) (exp_range (neg s))) (integer 2).
Definition form_over e a s := form_mul e a (form_constant (div one s)).
Definition exp2_of_form e a s :=
  exp_of_form e (form_mul e a (form_constant log_of_2)) (mul s log_of_2).
Definition exp10_of_form e a s := exp_of_form e (form_mul e a (form_constant log_of_10))
  (mul s log_of_10).
Definition expm1_of_form e a s := form_plus e (exp_of_form e a s) (form_constant (neg one)).
Definition log2_of_form e a s := form_over e (log_of_form e a s) log_of_2.
Definition log10_of_form e a s := form_over e (log_of_form e a s) log_of_10.
Definition log1p_of_form e a s := log_of_form e (form_plus e (form_constant one) a) (add one s).
Definition tan_of_form e a s := form_div e (sin_of_form e a s) (cos_of_form e a s) (cos_range s).
Definition sinh_of_form e a s :=
  form_over e (form_plus e (exp_of_form e a s) (form_neg (exp_of_form e (form_neg a) (neg s))))
    (integer 2).
Definition cosh_of_form e a s :=
  form_over e (form_plus e (exp_of_form e a s) (exp_of_form e (form_neg a) (neg s))) (integer 2).

Section Derived.
Variables (env : positive -> R) (e : effort) (x : R) (a : form) (s : summary).
Hypotheses (A : models env x a) (S : has x s).
Lemma exp_of_form_ok : models env (exp x) (exp_of_form e a s).
Proof. exact (apply_series_ok _ _ exp_is_series A S). Qed.
Lemma sin_of_form_ok : models env (sin x) (sin_of_form e a s).
Proof. exact (apply_series_ok _ _ (@wave_is_series 0) A S). Qed.
Lemma cos_of_form_ok : models env (cos x) (cos_of_form e a s).
Proof. exact (apply_series_ok _ _ (@wave_is_series 1) A S). Qed.
Lemma log_of_form_ok : models env (ln x) (log_of_form e a s).
Proof. exact (apply_series_ok _ _ log_is_series A S). Qed.
Lemma root_form_ok : models env (sqrt x) (root_form e a s).
Proof.
  unfold root_form. pose proof (around_leading_term_ok e A) as F.
  destruct around_leading_term as [f|]; [|apply models_none]. apply models_some in F.
  generalize (map (fun f => (fst f, (snd f / 2)%Z)) (scale f)). intros half. cbv zeta.
  destruct andb eqn:C; [|exact (apply_series_ok _ _ root_is_series A S)].
  apply andb_prop in C as [H%meq_ok P%(nonneg_ok (scale_range_ok _ (described F)))].
  destruct (inner_of_ok F S) as (y & E & Y & M).
  rewrite E, <- H, (times_ok _ (described F)), sqrt_mult_alt, sqrt_square by nra.
  exact (form_scaled_ok _ (apply_series_ok _ _ root_is_series M Y)).
Qed.
Lemma form_over_ok y t : has y t -> models env (x / y) (form_over e a t).
Proof.
  intros Y. apply (form_mul_ok e A), form_constant_ok, (has_eq (div_ok one_ok Y)), Rmult_1_l.
Qed.

Lemma exp2_range_ok : has (exp2 x) (exp2_range s). Proof.
  exact (exp_range_ok (mul_ok S log_of_2_ok)). Qed.
Lemma exp10_range_ok : has (exp10 x) (exp10_range s). Proof.
  exact (exp_range_ok (mul_ok S log_of_10_ok)). Qed.
Lemma expm1_range_ok : has (expm1 x) (expm1_range s).
Proof.
  apply (meet_ok (sub_ok (exp_range_ok S) one_ok)), guard_ok. intros N%(nonzero_ok S).
  apply not_zero_ok.
  contradict N. apply exp_inv. rewrite exp_0. lra.
Qed.
Lemma log2_range_ok : has (log2 x) (log2_range s). Proof.
  exact (div_ok (log_range_ok S) log_of_2_ok). Qed.
Lemma log10_range_ok : has (log10 x) (log10_range s). Proof.
  exact (div_ok (log_range_ok S) log_of_10_ok). Qed.
Lemma log1p_range_ok : has (log1p x) (log1p_range s). Proof. exact (log_range_ok (add_ok one_ok S)).
  Qed.
Lemma tan_range_ok : has (tan x) (tan_range s). Proof.
  exact (div_ok (sin_range_ok S) (cos_range_ok S)). Qed.
Lemma sinh_range_ok : has (sinh x) (sinh_range s).
Proof. exact (div_ok (sub_ok (exp_range_ok S) (exp_range_ok (neg_ok S))) (integer_ok 2)). Qed.
Lemma cosh_range_ok : has (cosh x) (cosh_range s).
Proof. exact (div_ok (add_ok (exp_range_ok S) (exp_range_ok (neg_ok S))) (integer_ok 2)). Qed.
End Derived.

Section Composed.
Variables (env : positive -> R) (e : effort) (x : R) (a : form) (s : summary).
Hypotheses (A : models env x a) (S : has x s).
Lemma exp2_of_form_ok : models env (exp2 x) (exp2_of_form e a s).
Proof.
  exact (exp_of_form_ok e (form_mul_ok e A (form_constant_ok env log_of_2_ok))
    (mul_ok S log_of_2_ok)).
Qed.
Lemma exp10_of_form_ok : models env (exp10 x) (exp10_of_form e a s).
Proof.
  exact (exp_of_form_ok e (form_mul_ok e A (form_constant_ok env log_of_10_ok))
    (mul_ok S log_of_10_ok)).
Qed.
Lemma expm1_of_form_ok : models env (expm1 x) (expm1_of_form e a s).
Proof. exact (form_plus_ok e (exp_of_form_ok e A S) (form_constant_ok env (neg_ok one_ok))). Qed.
Lemma log2_of_form_ok : models env (log2 x) (log2_of_form e a s).
Proof. exact (form_over_ok e (log_of_form_ok e A S) log_of_2_ok). Qed.
Lemma log10_of_form_ok : models env (log10 x) (log10_of_form e a s).
Proof. exact (form_over_ok e (log_of_form_ok e A S) log_of_10_ok). Qed.
Lemma log1p_of_form_ok : models env (log1p x) (log1p_of_form e a s).
Proof.
  exact (log_of_form_ok e (form_plus_ok e (form_constant_ok env one_ok) A) (add_ok one_ok S)).
Qed.
Lemma tan_of_form_ok : models env (tan x) (tan_of_form e a s).
Proof. exact (form_div_ok e (sin_of_form_ok e A S) (cos_of_form_ok e A S) (cos_range_ok S)). Qed.
Lemma sinh_of_form_ok : models env (sinh x) (sinh_of_form e a s).
Proof.
  exact (form_over_ok e (form_plus_ok e (exp_of_form_ok e A S)
           (form_neg_ok (exp_of_form_ok e (form_neg_ok A) (neg_ok S)))) (integer_ok 2)).
Qed.
Lemma cosh_of_form_ok : models env (cosh x) (cosh_of_form e a s).
Proof.
  exact (form_over_ok e (form_plus_ok e (exp_of_form_ok e A S) (exp_of_form_ok e (form_neg_ok A)
    (neg_ok S))) (integer_ok 2)).
Qed.
End Composed.

Definition un_exp := log_range.
Lemma un_exp_ok x s : has (exp x) s -> has x (un_exp s).
Proof. intros H. apply (has_eq (log_range_ok H)), ln_exp. Qed.
Definition un_log s own := guard (is_positive own) (exp_range s).
Lemma un_log_ok x s own : has (ln x) s -> has x own -> has x (un_log s own).
Proof.
  intros H X. apply guard_ok. intros P%(is_positive_ok X). now apply (has_eq (exp_range_ok H)),
    exp_ln.
Qed.
