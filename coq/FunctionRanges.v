(* The real functions that Coq lacks, and the ranges of all, from their monotonic pieces. *)
From GccGappa Require Export FormRules.
From GccGappa Require Import Enclosure.
Set Implicit Arguments.
Unset Strict Implicit.

Definition exp2 x := Rpower 2 x.
Definition exp10 x := Rpower 10 x.
Definition expm1 x := exp x - 1.
Definition log2 x := ln x / ln 2.
Definition log10 x := ln x / ln 10.
Definition log1p x := ln (1 + x).
Definition cbrt x :=
  if Rlt_dec 0 x then Rpower x (/ 3) else if Rlt_dec x 0 then - Rpower (- x) (/ 3) else 0.

Definition pi_range := of_interval (ipi (guarded 256)).
Lemma pi_range_ok : has PI pi_range. Proof. apply of_interval_ok, ipi_ok. Qed.
Definition positives := range (Ub true d0) Top.
Lemma positives_ok x : 0 < x -> has x positives.
Proof. intros. apply range_ok; cbn [below]; reals; [lra | easy]. Qed.
Definition up_to_one := within (Le (dpow 0)).
Lemma up_to_one_ok x : -1 <= x <= 1 -> has x up_to_one.
Proof. intros. apply within_ok. cbn [below]. reals. change (two 0) with 1. absolute; lra. Qed.

(* Exponentials and logarithms. A base comes with its logarithm, which is computed once. *)
Definition log_of (base : Z) :=
  let usual := log_at (guarded 256) (dy base 0) in
  fun p => if (p <=? guarded 256)%positive then usual else log_at p (dy base 0).
Lemma log_of_ok base p : inside (ln (IZR base)) (log_of base p).
Proof. unfold log_of. case Pos.leb; enclose; reals; f_equal; apply Rmult_1_r. Qed.
Definition log_of_2 := log_of 2.
Definition log_of_10 := log_of 10.
Lemma log_of_base_positive b : 1 < b -> 0 < ln b.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.

(* The prover's value is exact where the function's is a binary number. *)
Definition exact_power (base n : Z) :=
  if (base =? 2)%Z then Some (dpow n)
  else provided ((0 <=? n) && (n <=? 128))%Z (dy (base ^ Z.min n 128) 0).
Lemma exact_power_ok base n d : (1 < base)%Z -> exact_power base n = Some d ->
  real d = Rpower (IZR base) (IZR n).
Proof.
  intros B%IZR_lt. unfold exact_power, provided. case Z.eqb_spec.
  - intros -> [= <-]. now rewrite dpow_real, bpow_exp.
  - intros _. do 2 (case Z.leb_spec; [|easy]). intros H L [= <-].
    rewrite Z.min_l, dy_real, Rmult_1_r, <- (Z2Nat.id n), <- pow_IZR, <- INR_IZR_INZ by easy.
    symmetry. apply Rpower_pow. lra.
Qed.
Definition deq a b := dzero (dsub a b).
Lemma deq_spec (a b : dyadic) : BoolSpec (real a = b) (real a <> b) (deq a b).
Proof. unfold deq. case dzero_spec; rewrite dsub_real; constructor; lra. Qed.
Definition power_at base (rate : positive -> I.type) p d :=
  let n := dround_integer DN d in
  match (if deq d (dy n 0) then exact_power base n else None) with
  | Some y => iexact y
  | None => iexp p (imul p (iexact d) (rate p))
  end.
Lemma power_at_ok base : (1 < base)%Z ->
  evaluates (Rpower (IZR base)) (power_at base (log_of base)).
Proof.
  intros B p d. unfold power_at. generalize (dround_integer DN d). intros n.
  pose proof (log_of_ok base p). case deq_spec; intros E; [|enclose].
  destruct exact_power eqn:P; enclose. now rewrite (exact_power_ok B P), E, dy_real, Rmult_1_r.
Qed.
(* The lowest bit of 2^n, and of 10^n, is that of rank n. *)
Definition logarithm_at base (rate : positive -> I.type) p d :=
  let n := guess_lowest_bit d in
  if match exact_power base n with Some y => deq d y | None => false end then iinteger n
  else idiv p (log_at p d) (rate p).
Lemma logarithm_at_ok base : (1 < base)%Z ->
  evaluates (fun x => ln x / ln (IZR base)) (logarithm_at base (log_of base)).
Proof.
  intros B p d. unfold logarithm_at. generalize (guess_lowest_bit d). intros n.
  pose proof (log_of_ok base p). destruct exact_power eqn:P; [|enclose].
  case deq_spec; intros E; enclose. rewrite E, (exact_power_ok B P), ln_Rpower. field.
  now apply Rgt_not_eq, log_of_base_positive, IZR_lt.
Qed.

Definition exponential v := rising_capped 20 v anywhere positives.
Definition exp_range := exponential exp_at.
Definition exp2_range := exponential (power_at 2 log_of_2).
Definition exp10_range := exponential (power_at 10 log_of_10).
Lemma exp_range_ok x s : has x s -> has (exp x) (exp_range s).
Proof.
  intros X. exact (capped_anywhere_ok _ exp_at_ok exp_increasing X (positives_ok (exp_pos x))).
Qed.
Lemma power_range_ok base x s : (1 < base)%Z -> has x s ->
  has (Rpower (IZR base) x) (exponential (power_at base (log_of base)) s).
Proof.
  intros B X. refine (capped_anywhere_ok _ (power_at_ok B) _ X (positives_ok (exp_pos _))).
  intros a b. now apply Rpower_lt, IZR_lt.
Qed.
Lemma exp2_range_ok x s : has x s -> has (exp2 x) (exp2_range s).
Proof. exact (@power_range_ok 2 x s eq_refl). Qed.
Lemma exp10_range_ok x s : has x s -> has (exp10 x) (exp10_range s).
Proof. exact (@power_range_ok 10 x s eq_refl). Qed.

Definition expm1_at p d := isub p (exp_at p d) (iinteger 1).
Definition expm1_range s :=
  keep_nonzero s (rising_capped 20 expm1_at anywhere (sub positives one) s).
Lemma expm1_range_ok x s : has x s -> has (expm1 x) (expm1_range s).
Proof.
  intros X. assert (M : strict_increasing expm1)
    by (intros a b L%exp_increasing; unfold expm1; lra).
  apply keep_nonzero_ok; auto; [unfold expm1; rewrite exp_0; ring|].
  refine (capped_anywhere_ok _ _ M X (sub_ok (positives_ok (exp_pos x)) one_ok)).
  intros p d. unfold expm1_at. enclose.
Qed.

Definition exceeds n d := negb (dle d (dy n 0)).
Lemma exceeds_ok n d : exceeds n d = true -> IZR n < d.
Proof. unfold exceeds. case dle_spec; [easy|]. now rewrite dy_real, Rmult_1_r. Qed.
Definition logarithm v s := guard (is_positive s) (rising v (exceeds 0) top s).
Lemma logarithm_ok f v x s : evaluates f v -> (forall a b, ln a < ln b -> f a < f b) ->
  has x s -> has (f x) (logarithm v s).
Proof.
  intros V M X. apply guard_ok. intros P%(is_positive_ok X).
  refine (@rising_ok f v (Rlt 0) _ _ x s V (@exceeds_ok 0) _ X P (top_ok _)).
  auto using ln_increasing.
Qed.
Definition log_range := logarithm log_at.
Definition log2_range := logarithm (logarithm_at 2 log_of_2).
Definition log10_range := logarithm (logarithm_at 10 log_of_10).
Lemma log_range_ok x s : has x s -> has (ln x) (log_range s).
Proof. exact (logarithm_ok log_at_ok (fun _ _ L => L)). Qed.
Lemma base_logarithm_ok base x s : (1 < base)%Z -> has x s ->
  has (ln x / ln (IZR base)) (logarithm (logarithm_at base (log_of base)) s).
Proof.
  intros B. apply (logarithm_ok (logarithm_at_ok B)). intros a b.
  now apply Rmult_lt_compat_r, Rinv_0_lt_compat, log_of_base_positive, IZR_lt.
Qed.
Lemma log2_range_ok x s : has x s -> has (log2 x) (log2_range s).
Proof. exact (@base_logarithm_ok 2 x s eq_refl). Qed.
Lemma log10_range_ok x s : has x s -> has (log10 x) (log10_range s).
Proof. exact (@base_logarithm_ok 10 x s eq_refl). Qed.

Definition log1p_at p d := log_at p (dadd (dpow 0) d).
Definition log1p_range s := guard (is_positive (add one s)) (rising log1p_at (exceeds (-1)) top s).
Lemma log1p_range_ok x s : has x s -> has (log1p x) (log1p_range s).
Proof.
  intros X. unfold log1p_range. apply guard_ok. intros P%(is_positive_ok (add_ok one_ok X)).
  refine (@rising_ok log1p _ (Rlt (-1)) _ _ x s _ (@exceeds_ok (-1)) _ X _ (top_ok _)); [| |lra].
  - intros p d. unfold log1p_at. eapply inside_eq; [follow | now rewrite dadd_real, dpow_real].
  - intros. apply ln_increasing; lra.
Qed.

(* From a result back to an operand. *)
Definition un_exp := log_range.
Definition un_exp2 := log2_range.
Definition un_exp10 := log10_range.
Definition un_log s own := guard (is_positive own) (exp_range s).
Definition un_log2 s own := guard (is_positive own) (exp2_range s).
Definition un_log10 s own := guard (is_positive own) (exp10_range s).
Lemma un_exp_ok x s : has (exp x) s -> has x (un_exp s).
Proof. intros H. apply (has_eq (log_range_ok H)), ln_exp. Qed.
Lemma log_of_power b x : 1 < b -> ln (Rpower b x) / ln b = x.
Proof. intros P%log_of_base_positive. rewrite ln_Rpower. field. lra. Qed.
Lemma un_exp2_ok x s : has (exp2 x) s -> has x (un_exp2 s).
Proof. intros H. apply (has_eq (log2_range_ok H)), log_of_power. lra. Qed.
Lemma un_exp10_ok x s : has (exp10 x) s -> has x (un_exp10 s).
Proof. intros H. apply (has_eq (log10_range_ok H)), log_of_power. lra. Qed.
Lemma undo_logarithm y x s own : has y s -> has x own -> (0 < x -> y = x) ->
  has x (guard (is_positive own) s).
Proof. intros Y X E. apply guard_ok. intros P%(is_positive_ok X). exact (has_eq Y (E P)). Qed.
Lemma un_log_ok x s own : has (ln x) s -> has x own -> has x (un_log s own).
Proof. intros H X. exact (undo_logarithm (exp_range_ok H) X (exp_ln x)). Qed.
Lemma power_of_log b x : 1 < b -> 0 < x -> Rpower b (ln x / ln b) = x.
Proof.
  intros B%log_of_base_positive P. rewrite <- (exp_ln x P) at 2. unfold Rpower. f_equal. field. lra.
Qed.
Lemma un_log2_ok x s own : has (log2 x) s -> has x own -> has x (un_log2 s own).
Proof. intros H X. apply (undo_logarithm (exp2_range_ok H) X), power_of_log. lra. Qed.
Lemma un_log10_ok x s own : has (log10 x) s -> has x own -> has x (un_log10 s own).
Proof. intros H X. apply (undo_logarithm (exp10_range_ok H) X), power_of_log. lra. Qed.

(* Hyperbolic functions. *)
Definition hyperbolic_at (combine : positive -> I.type -> I.type -> I.type) p d :=
  let y := exp_at p d in idiv p (combine p y (idiv p (iinteger 1) y)) (iinteger 2).
Definition sinh_range s := keep_nonzero s (rising_capped 20 (hyperbolic_at isub) anywhere top s).
Lemma sinh_range_ok x s : has x s -> has (sinh x) (sinh_range s).
Proof.
  intros X. apply (keep_nonzero_ok sinh_lt sinh_0 X).
  refine (capped_anywhere_ok _ _ sinh_lt X (top_ok _)).
  intros p d. unfold hyperbolic_at. enclose. unfold sinh. rewrite exp_Ropp. lra.
Qed.
Definition cosh_range s := rising_capped 20 (hyperbolic_at iadd) (dle d0) top (abs s).
Lemma cosh_range_ok x s : has x s -> has (cosh x) (cosh_range s).
Proof.
  intros X%abs_ok. replace (cosh x) with (cosh (Rabs x))
    by (unfold cosh; absolute; rewrite ?Ropp_involutive; lra).
  refine (@rising_capped_ok 20 cosh _ (Rle 0) (dle d0) top _ _ _ _ _ X (Rabs_pos x) (top_ok _)).
  - intros p d. unfold hyperbolic_at. enclose. unfold cosh. rewrite exp_Ropp. lra.
  - intros d. case dle_spec; [now rewrite d0_real | easy].
  - intros a b A _ L. destruct (MVT_cor2 cosh sinh a b L) as (c & E & C & _).
    + intros. apply derivable_pt_lim_cosh.
    + assert (sinh 0 < sinh c) by (apply sinh_lt; lra). rewrite sinh_0 in *. nra.
Qed.
Lemma tanh_by_exp x : tanh x = 1 - 2 / (exp x * exp x + 1).
Proof. unfold tanh, sinh, cosh. rewrite exp_Ropp. pose proof (exp_pos x). field. nra. Qed.
Definition tanh_at p d :=
  isub p (iinteger 1) (idiv p (iinteger 2) (iadd p (isquare p (exp_at p d)) (iinteger 1))).
Definition tanh_range s := keep_nonzero s (rising_capped 8 tanh_at anywhere up_to_one s).
Lemma tanh_range_ok x s : has x s -> has (tanh x) (tanh_range s).
Proof.
  intros X. assert (M : strict_increasing tanh).
  { intros a b L%exp_increasing. rewrite !tanh_by_exp. pose proof (exp_pos a).
    enough (/ (exp b * exp b + 1) < / (exp a * exp a + 1)) by lra.
    apply Rinv_lt_contravar; [apply Rmult_lt_0_compat|]; nra. }
  apply keep_nonzero_ok; auto; [rewrite tanh_by_exp, exp_0; lra|].
  apply capped_anywhere_ok; auto.
  - intros p d. rewrite tanh_by_exp. unfold tanh_at. enclose.
  - apply up_to_one_ok. rewrite tanh_by_exp.
    enough (0 < / (exp x * exp x + 1) <= / 1) by lra.
    split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; nra.
Qed.

(* Circular functions. Angles count in quarters of a turn. *)
Definition quarter := div pi_range (integer 2).
Lemma quarter_ok : has (PI / 2) quarter. Proof. exact (div_ok pi_range_ok (integer_ok 2)). Qed.
Definition past n s := sub s (mul (integer n) quarter).
Lemma past_ok n x s : has x s -> has (x - IZR n * (PI / 2)) (past n s).
Proof. intros X. exact (sub_ok X (mul_ok (integer_ok n) quarter_ok)). Qed.
Definition guess_period first length s :=
  match low (div s quarter) with
  | Ub _ l => ((dround_integer DN (dneg l) - first) / length)%Z
  | _ => 0%Z
  end.
Lemma half_turns k : sin (IZR k * PI) = 0 /\ cos (IZR k * PI) * cos (IZR k * PI) = 1.
Proof.
  assert (Z : sin (IZR k * PI) = 0) by (apply sin_eq_0_1; now exists k).
  generalize (sin2_cos2 (IZR k * PI)). unfold Rsqr. rewrite Z. lra.
Qed.
Lemma whole_turns k : sin (IZR k * (2 * PI)) = 0 /\ cos (IZR k * (2 * PI)) = 1.
Proof.
  replace (IZR k * (2 * PI)) with (2 * (IZR k * PI)) by ring.
  rewrite sin_2a, cos_2a_sin, (proj1 (half_turns k)). lra.
Qed.

(* Whether s lies between two peaks of a wave that has one at the angle q. *)
Definition has_no_peak q s :=
  let k := guess_period q 4 s in nonneg (past (q + 4 * k) s) && nonpos (past (q + 4 * k + 4) s).
Lemma below_ends q (g : R -> R) (l h : dyadic) x a b :
  (forall y, g y = cos (y - IZR q * (PI / 2))) ->
  - l <= x <= h -> below (g (- l)) a -> below (g h) b ->
  below (g x) (if has_no_peak q (range (Le l) (Le h)) then bmax a b else Le (dpow 0)).
Proof.
  intros G X A B. unfold has_no_peak. generalize (guess_period q 4 (range (Le l) (Le h))). intros k.
  cbv zeta. destruct andb eqn:C; [|cbn [below]; rewrite G, dpow_real; apply COS_bound].
  apply andb_prop in C as [L H].
  apply (nonneg_ok (past_ok _ (@segment_ok l h (- l) ltac:(lra)))) in L.
  apply (nonpos_ok (past_ok _ (@segment_ok l h h ltac:(lra)))) in H.
  rewrite !plus_IZR, mult_IZR in *. set (peak := IZR q * (PI / 2) + IZR k * (2 * PI)).
  assert (E : forall y, g y = cos (y - peak)).
  { intros y. replace (y - peak) with (y - IZR q * (PI / 2) - IZR k * (2 * PI))
      by (unfold peak; ring).
    rewrite G, (cos_minus (_ - _)). destruct (whole_turns k) as [-> ->]. ring. }
  destruct (Rle_lt_dec (x - peak) PI).
  - apply bmax_l, (below_le _ _ _ A). rewrite !E. apply cos_decr_1; unfold peak in *; lra.
  - apply bmax_r, (below_le _ _ _ B). rewrite !E. apply cos_incr_1; unfold peak in *; lra.
Qed.
Definition wave_between q v s :=
  match low s, high s with
  | Ub _ l, Ub _ h =>
    let segment := range (Le l) (Le h) in
    let no_trough := has_no_peak (q + 2) segment in let no_peak := has_no_peak q segment in
    let at_end d := if no_trough || no_peak then value_at v (bits_for s) d else top in
    let a := at_end (dneg l) in let b := at_end h in
    range (if no_trough then bmax (low a) (low b) else Le (dpow 0))
          (if no_peak then bmax (high a) (high b) else Le (dpow 0))
  | _, _ => up_to_one
  end.
(* Like the prover, it does not reduce an angle beyond this. *)
Definition is_reducible s := ble (most s) (Le (dpow 32768)).
Definition wave_range q v s :=
  if is_reducible s then unless_point v (wave_between q v) s else up_to_one.
Lemma wave_range_ok q f v x s : evaluates f v -> (forall y, f y = cos (y - IZR q * (PI / 2))) ->
  has x s -> has (f x) (wave_range q v s).
Proof.
  intros V F X. assert (U : has (f x) up_to_one) by (rewrite F; apply up_to_one_ok, COS_bound).
  unfold wave_range. case is_reducible; [|exact U]. apply (unless_point_ok V X).
  unfold wave_between. destruct X as [L H _ _ _], (low s) as [| |t l], (high s) as [| |u h];
    try exact U. apply below_Ub in L, H. cbv zeta. set (needed := orb _ _).
  assert (E : forall d : dyadic, has (f d) (if needed then value_at v (bits_for s) d else top))
    by (intros; case needed; auto using value_at_ok, top_ok).
  destruct (E (dneg l)), (E h). rewrite dneg_real in *. apply range_ok.
  - apply (@below_ends _ (fun y => - f y)); [|lra | assumption ..].
    intros y. rewrite F, plus_IZR, <- (Ropp_involutive (cos (y - (_ + _) * _))),
      <- (neg_cos (y - (_ + _) * _)).
    apply f_equal, f_equal. field.
  - apply (@below_ends _ f); [exact F | lra | assumption ..].
Qed.
Definition sin_range := wave_range 1 sin_at.
Definition cos_range := wave_range 0 cos_at.
Lemma sin_range_ok x s : has x s -> has (sin x) (sin_range s).
Proof.
  refine (@wave_range_ok 1 _ _ x s sin_at_ok _). intros y. rewrite <- cos_shift, <- cos_neg.
  apply f_equal. ring.
Qed.
Lemma cos_range_ok x s : has x s -> has (cos x) (cos_range s).
Proof. refine (@wave_range_ok 0 _ _ x s cos_at_ok _). intros y. apply f_equal. ring. Qed.

Definition branch k x := - (PI / 2) < x - IZR k * PI < PI / 2.
Definition on_branch k s :=
  is_positive (past (2 * k - 1) s) && is_positive (neg (past (2 * k + 1) s)).
Lemma on_branch_ok k x s : has x s -> on_branch k s = true -> branch k x.
Proof.
  intros X [L%(is_positive_ok (past_ok _ X)) H%(is_positive_ok (neg_ok (past_ok _ X)))]%andb_prop.
  rewrite ?minus_IZR, ?plus_IZR, mult_IZR in *. unfold branch. lra.
Qed.
Lemma tan_period k x : tan x = tan (x - IZR k * PI).
Proof.
  unfold tan. rewrite sin_minus, cos_minus. destruct (half_turns k) as [-> C].
  rewrite !Rmult_0_r, Rplus_0_r, Rminus_0_r. unfold Rdiv. rewrite Rinv_mult.
  generalize (/ cos x). intros y. field. nra.
Qed.
Definition tan_between s :=
  let k := guess_period (-1) 2 s in
  if on_branch k s then between_ends tan_at (fun d => on_branch k (point d)) top (bits_for s) s
  else top.
Definition tan_range s := if is_reducible s then unless_point tan_at tan_between s else top.
Lemma tan_range_ok x s : has x s -> has (tan x) (tan_range s).
Proof.
  intros X. unfold tan_range. case is_reducible; [|apply top_ok].
  apply (unless_point_ok tan_at_ok X). unfold tan_between.
  generalize (guess_period (-1) 2 s). intros k. cbv zeta.
  destruct (on_branch k s) eqn:B; [|apply top_ok].
  refine (@between_ends_ok tan _ (branch k) (fun d => on_branch k (point d)) _ _ _ _
            tan_at_ok _ _ X (on_branch_ok X B) (top_ok _)).
  - intros d. apply on_branch_ok, point_ok.
  - intros a b [] [] L. rewrite (tan_period k a), (tan_period k b). apply tan_increasing; lra.
Qed.

Definition atan_range s := keep_nonzero s (rising atan_at anywhere (within (high quarter)) s).
Lemma atan_range_ok x s : has x s -> has (atan x) (atan_range s).
Proof.
  intros X. apply (keep_nonzero_ok atan_increasing atan_0 X).
  apply (rising_anywhere_ok atan_at_ok atan_increasing X).
  apply within_ok, (below_le _ _ _ (has_high quarter_ok)). pose proof (atan_bound x). absolute; lra.
Qed.
Definition asin_at p d :=
  let right := idiv p (ipi p) (iinteger 2) in
  if dle d (dy (-1) 0) then ineg right else if dle (dy 1 0) d then right else
  iatan p (idiv p (iexact d) (isqrt p (iexact (dsub (dy 1 0) (dmul d d))))).
Lemma asin_at_ok : evaluates asin asin_at.
Proof.
  intros p d. unfold asin_at, asin. cbv zeta.
  repeat case dle_spec; rewrite !dy_real, !Rmult_1_r; repeat case Rle_dec; intros; try lra; enclose.
  now rewrite dsub_real, dmul_real, dy_real, Rmult_1_r.
Qed.
Lemma asin_increasing a b : -1 <= a <= 1 -> -1 <= b <= 1 -> a < b -> asin a < asin b.
Proof. intros A B L. apply sin_increasing_0; try apply asin_bound. now rewrite !sin_asin. Qed.
Definition is_sine s := ble (most s) (Le (dpow 0)).
Lemma is_sine_ok x s : has x s -> is_sine s = true -> -1 <= x <= 1.
Proof.
  intros X%most_ok E. apply (ble_ok _ _ _ E), below_Ub in X. rewrite dpow_real in X.
  now apply Rabs_le_inv.
Qed.
Definition arc v s := if is_sine s then rising v (fun d => is_sine (point d)) top s else top.
Lemma arc_ok f v x s : evaluates f v ->
  (forall a b, -1 <= a <= 1 -> -1 <= b <= 1 -> a < b -> f a < f b) ->
  has x s -> has (f x) (arc v s).
Proof.
  intros V M X. unfold arc. destruct (is_sine s) eqn:E; [|apply top_ok].
  refine (@rising_ok f v (fun y => -1 <= y <= 1) (fun d => is_sine (point d)) top x s
            V _ M X (is_sine_ok X E) (top_ok _)).
  intros d. apply is_sine_ok, point_ok.
Qed.
Definition asin_range := arc asin_at.
Lemma asin_range_ok x s : has x s -> has (asin x) (asin_range s).
Proof. exact (arc_ok asin_at_ok asin_increasing). Qed.
Definition minus_acos_at p d :=
  if dle (dy 1 0) d then iinteger 0 else isub p (asin_at p d) (idiv p (ipi p) (iinteger 2)).
Definition acos_range s := neg (arc minus_acos_at s).
Lemma acos_by_asin x : acos x = PI / 2 - asin x.
Proof. unfold acos, asin. repeat case Rle_dec; lra. Qed.
Lemma acos_range_ok x s : has x s -> has (acos x) (acos_range s).
Proof.
  intros X. apply un_neg_ok, (@arc_ok (fun x => - acos x)); [| |exact X].
  - intros p d. unfold minus_acos_at. pose proof (asin_at_ok p d).
    case dle_spec; rewrite dy_real, Rmult_1_r; intros L; enclose; [|rewrite acos_by_asin; ring].
    unfold acos. repeat case Rle_dec; lra.
  - intros a b A B L%(asin_increasing A B). rewrite !acos_by_asin. lra.
Qed.

(* The cube root. *)
Lemma cbrt_cubed x : cbrt x * (cbrt x * cbrt x) = x.
Proof.
  assert (P : forall y, 0 < y -> Rpower y (/ 3) * (Rpower y (/ 3) * Rpower y (/ 3)) = y).
  { intros y Y. rewrite <- !Rpower_plus. rewrite <- (Rpower_1 y Y) at 2. f_equal. lra. }
  unfold cbrt. case Rlt_dec; [apply P|]. case Rlt_dec; intros; [generalize (P (- x))|]; lra.
Qed.
Lemma cube_increasing a b : a < b -> a * (a * a) < b * (b * b).
Proof. intros L. pose proof (Rle_0_sqr (a + b)). unfold Rsqr in *.
  assert (0 < (b - a) * (b - a)) by nra. nra. Qed.
Lemma cbrt_increasing : strict_increasing cbrt.
Proof.
  intros a b L. rewrite <- (cbrt_cubed a), <- (cbrt_cubed b) in L.
  destruct (Rtotal_order (cbrt a) (cbrt b)) as [|[E|G%cube_increasing]]; [|rewrite E in L|]; lra.
Qed.
Lemma cbrt_of_cube r : cbrt (r * (r * r)) = r.
Proof.
  pose proof (cbrt_cubed (r * (r * r))).
  destruct (Rtotal_order (cbrt (r * (r * r))) r) as [G%cube_increasing|[|G%cube_increasing]]; lra.
Qed.
Definition cbrt_at p d :=
  let i := iexp p (idiv p (log_at p (dabs d)) (iinteger 3)) in
  let i := match dsign d with Eq => iinteger 0 | Lt => ineg i | Gt => i end in
  match high (of_interval i) with
  | Ub _ h => let r := ddown (Zpos p - 20) h in if deq d (dmul r (dmul r r)) then iexact r else i
  | _ => i
  end.
Lemma cbrt_at_ok : evaluates cbrt cbrt_at.
Proof.
  intros p d. unfold cbrt_at. cbv zeta. set (i := match dsign d with Eq => _ | _ => _ end).
  assert (H : inside (cbrt d) i).
  { unfold i, cbrt, Rpower. case dsign_spec; repeat case Rlt_dec; intros; try lra; enclose;
      rewrite dabs_real, (Rmult_comm (/ 3));
      [now rewrite Rabs_left | now rewrite Rabs_pos_eq by lra]. }
  clearbody i. destruct high as [| |t h]; try exact H. case deq_spec; [|intros _; exact H].
  intros ->. rewrite !dmul_real, cbrt_of_cube. apply iexact_ok.
Qed.
Definition cbrt_range s := keep_nonzero s (rising cbrt_at anywhere top s).
Lemma cbrt_range_ok x s : has x s -> has (cbrt x) (cbrt_range s).
Proof.
  intros X. apply (keep_nonzero_ok cbrt_increasing); [unfold cbrt; case Rlt_dec; lra | exact X |].
  exact (rising_anywhere_ok cbrt_at_ok cbrt_increasing X (top_ok _)).
Qed.

Global Strategy opaque [pi_range exp_range exp2_range exp10_range expm1_range log_range log2_range
  log10_range log1p_range sin_range cos_range tan_range asin_range acos_range atan_range sinh_range
  cosh_range tanh_range cbrt_range].
