(* Ratios, and the errors between terms of like structure. *)
From GccGappa Require Export Summary.
Set Implicit Arguments.

Inductive ratio (a b : R) (s : summary) : Prop := Ratio r : has r s -> a = b * r -> ratio a b s.
Arguments Ratio [a b s] r _ _.
Notation relative a b := (ratio (a - b) b).

Lemma ratio_eq a b s c d : ratio a b s -> a = c -> b = d -> ratio c d s.
Proof. now intros H <- <-. Qed.
Lemma ratio_self a : ratio a a one. Proof. apply (Ratio _ one_ok). ring. Qed.
Lemma ratio_zero b a s : has a s -> is_zero s = true -> ratio a b zero.
Proof. intros H ->%(is_zero_ok H). apply (Ratio _ zero_ok). ring. Qed.
Lemma relative_self a : relative a a zero. Proof. apply (Ratio _ zero_ok). ring. Qed.
Lemma ratio_of_quotient a b s t : has (a / b) s -> has b t -> nonzero t = true -> ratio a b s.
Proof. intros H B N%(nonzero_ok B). apply (Ratio _ H). now field. Qed.
Lemma quotient_of_ratio a b s t : ratio a b s -> has b t -> nonzero t = true -> has (a / b) s.
Proof. intros [r H ->] B N%(nonzero_ok B). apply (has_eq H). now field. Qed.

(* Where b is zero any number is a ratio, so the two need only have one in common. *)
Definition ratio_meet s t :=
  let l := bmin (low s) (low t) in let h := bmin (high s) (high t) in
  let w := match l, h with
           | Ub _ x, Ub _ y => dmul (dsub y x) (dpow (-1))
           | Ub _ x, _ => dsub (dpow 0) x | _, Ub _ y => dsub y (dpow 0) | _, _ => d0 end in
  if ble (Le (dneg w)) l && ble (Le w) h then range l h else s.
Lemma ratio_meet_ok a b s t : ratio a b s -> ratio a b t -> ratio a b (ratio_meet s t).
Proof.
  intros [r S E] [q T F]. unfold ratio_meet. set (w := match bmin _ _ with Bot => _ | _ => _ end).
  clearbody w. destruct andb eqn:C; [|now apply (Ratio _ S)]. apply andb_prop in C as [L H].
  destruct (Req_dec b 0) as [Z|N].
  - apply Ratio with w; [|nra].
    apply range_ok; [apply (ble_ok _ _ _ L) | apply (ble_ok _ _ _ H)]; cbn [below]; reals; lra.
  - replace q with r in T by nra. apply Ratio with r; auto. destruct S, T.
    auto using range_ok, bmin_ok.
Qed.
Lemma ratio_disjoint a b s t : ratio a b s -> ratio a b t -> empty (meet s t) = true -> has b zero.
Proof.
  intros [r S E] [q T F] M. destruct (Req_dec b 0) as [->|N]; [apply zero_ok|].
  replace q with r in T by nra. elim (empty_ok (meet_ok S T) M).
Qed.
Lemma ratio_empty a b s : ratio a b s -> empty s = true -> False.
Proof. intros [r H _]. apply (empty_ok H). Qed.
Lemma ratio_hull a b s t : ratio a b s \/ ratio a b t -> ratio a b (hull s t).
Proof. intros [[r H E]|[r H E]]; apply Ratio with r; auto using hull_ok. Qed.

Lemma ratio_times c a b s : ratio a b s -> ratio (a * c) (b * c) s.
Proof. intros [r H ->]. apply (Ratio _ H). ring. Qed.
Lemma ratio_neg_left a b s : ratio a b s -> ratio (- a) b (neg s).
Proof. intros [r H ->]. apply (Ratio _ (neg_ok H)). ring. Qed.
Lemma ratio_neg_right a b s : ratio a b s -> ratio a (- b) (neg s).
Proof. intros [r H ->]. apply (Ratio _ (neg_ok H)). ring. Qed.
Lemma ratio_abs a b s : ratio a b s -> ratio (Rabs a) (Rabs b) (abs s).
Proof. intros [r H ->]. apply (Ratio _ (abs_ok H)), Rabs_mult. Qed.
Lemma ratio_trans a b c s t : ratio a b s -> ratio b c t -> ratio a c (mul s t).
Proof. intros [r H ->] [q K ->]. apply (Ratio _ (mul_ok H K)). ring. Qed.
Definition plus_one := add one.
Lemma plus_one_ok a b s : relative a b s -> ratio a b (plus_one s).
Proof. intros [r H E]. apply (Ratio _ (add_ok one_ok H)). lra. Qed.
Definition minus_one s := sub s one.
Lemma minus_one_ok a b s : ratio a b s -> relative a b (minus_one s).
Proof. intros [r H E]. apply (Ratio _ (sub_ok H one_ok)). lra. Qed.
Definition of_ratio := mul.
Lemma of_ratio_ok a b s t : ratio a b s -> has b t -> has a (of_ratio s t).
Proof. intros [r H ->] B. apply (has_eq (mul_ok H B)). ring. Qed.
Definition un_ratio s t := un_mul_left t s.
Lemma un_ratio_ok a b s t : ratio a b s -> has a t -> has b (un_ratio s t).
Proof. intros [r H ->] A. exact (@un_mul_left_ok _ _ _ _ A H). Qed.

Lemma ratio_sum_left b c s : ratio c b s -> relative (b + c) b s.
Proof. intros H. apply (ratio_eq H); ring. Qed.
Lemma ratio_sum_right b c s : ratio c b s -> relative (c + b) b s.
Proof. intros H. apply (ratio_eq H); ring. Qed.
Lemma ratio_sum_minus b c s : ratio c b s -> relative (b - c) b (neg s).
Proof. intros H. apply (ratio_eq (ratio_neg_left H)); ring. Qed.

Definition relative_inverse s := minus_one (div one (plus_one s)).
Lemma relative_inverse_ok a b s :
  relative a b s -> nonzero (plus_one s) = true -> relative b a (relative_inverse s).
Proof.
  intros [r H ->]%plus_one_ok N%(nonzero_ok H). apply minus_one_ok, (Ratio _ (div_ok one_ok H)).
  now field.
Qed.
Definition compose s t :=
  if is_zero s then t else if is_zero t then s else minus_one (mul (plus_one s) (plus_one t)).
Lemma compose_has r q s t : has r s -> has q t -> has ((1 + r) * (1 + q) - 1) (compose s t).
Proof.
  intros S T. unfold compose.
  destruct (is_zero s) eqn:E; [rewrite (is_zero_ok S E); apply (has_eq T); ring|].
  destruct (is_zero t) eqn:F; [rewrite (is_zero_ok T F); apply (has_eq S); ring|].
  exact (sub_ok (mul_ok (add_ok one_ok S) (add_ok one_ok T)) one_ok).
Qed.
Lemma relative_is a b r : a - b = b * r -> a = b * (1 + r). Proof. lra. Qed.
Lemma compose_ok a b c s t : relative a c s -> relative c b t -> relative a b (compose s t).
Proof.
  intros [r S ->%relative_is] [q T ->%relative_is]. apply (Ratio _ (compose_has S T)). ring.
Qed.

Lemma relative_neg a b s : relative a b s -> relative (- a) (- b) s.
Proof. intros [r S E]. apply (Ratio _ S). lra. Qed.
Lemma relative_abs a b s : relative a b s -> nonneg (plus_one s) = true ->
  relative (Rabs a) (Rabs b) s.
Proof.
  intros [r S ->%relative_is] P%(nonneg_ok (add_ok one_ok S)). apply (Ratio _ S).
  rewrite Rabs_mult, (Rabs_pos_eq _ P). ring.
Qed.
Lemma relative_mul a b c d s t : relative a b s -> relative c d t ->
  relative (a * c) (b * d) (compose s t).
Proof.
  intros [r S ->%relative_is] [q T ->%relative_is]. apply (Ratio _ (compose_has S T)). ring.
Qed.
Definition relative_div s t := div (sub s t) (plus_one t).
Lemma relative_div_ok a b c d s t u : relative a b s -> relative c d t -> has d u ->
  nonzero (plus_one t) && nonzero u = true -> relative (a / c) (b / d) (relative_div s t).
Proof.
  intros [r S ->%relative_is] [q T ->%relative_is] D [N%(nonzero_ok (add_ok one_ok T)) M%(nonzero_ok
    D)]%andb_prop.
  apply (Ratio _ (div_ok (sub_ok S T) (add_ok one_ok T))). now field.
Qed.
Definition relative_root s := minus_one (root (plus_one s)).
Lemma relative_root_ok a b s u : relative a b s -> has b u ->
  nonneg (plus_one s) && nonneg u = true -> relative (sqrt a) (sqrt b) (relative_root s).
Proof.
  intros [r S ->]%plus_one_ok B [P%(nonneg_ok S) Q%(nonneg_ok B)]%andb_prop.
  now apply minus_one_ok, (Ratio _ (root_ok S)), sqrt_mult.
Qed.

(* The error of a sum is w r + (1 - w) q, linear in the weight w of the first summand. *)
Definition one_sign u v := nonneg u && nonneg v || nonpos u && nonpos v.
Definition weight u v whole :=
  meet (guard (nonzero whole) (meet (div u whole) (sub one (div v whole))))
       (guard (one_sign u v) (range (Le d0) (Le (dpow 0)))).
Lemma weight_ok b d u v whole : has b u -> has d v -> has (b + d) whole ->
  nonzero whole || one_sign u v = true -> exists w, has w (weight u v whole) /\ b = w * (b + d).
Proof.
  intros B D W C. assert (S : one_sign u v = true -> 0 <= b /\ 0 <= d \/ b <= 0 /\ d <= 0).
  { intros [[]%andb_prop|[]%andb_prop]%orb_prop; eauto using nonneg_ok, nonpos_ok. }
  assert (U : forall w, 0 <= w <= 1 -> has w (range (Le d0) (Le (dpow 0))))
    by (intros; apply range_ok; cbn [below]; reals; cbn; lra).
  destruct (Req_dec (b + d) 0) as [Z|N].
  - exists 0. apply orb_prop in C as [C|C]; [elim (nonzero_ok W C Z)|]. specialize (S C).
    split; [|lra].
    apply meet_ok; apply guard_ok; intros E; [elim (nonzero_ok W E Z) | apply U; lra].
  - exists (b / (b + d)). assert (E : b = b / (b + d) * (b + d)) by now field. split; auto.
    apply meet_ok; apply guard_ok; intros F.
    + apply (meet_ok (div_ok B W)), (has_eq (sub_ok one_ok (div_ok D W))). now field.
    + apply U. revert E. generalize (b / (b + d)). intros w E.
      destruct (S F); [assert (0 < b + d) by lra | assert (b + d < 0) by lra]; nra.
Qed.
Definition blend s t w := add (mul (point w) s) (mul (sub one (point w)) t).
Definition relative_sum s t u v whole :=
  let w := weight u v whole in
  match low w, high w with
  | Ub _ l, Ub _ h => let a := blend s t (dneg l) in let b := blend s t h in
                      range (bmax (low a) (low b)) (bmax (high a) (high b))
  | _, _ => top
  end.
Lemma relative_sum_ok a b c d s t u v whole : relative a b s -> relative c d t ->
  has b u -> has d v -> has (b + d) whole -> nonzero whole || one_sign u v = true ->
  relative (a + c) (b + d) (relative_sum s t u v whole).
Proof.
  intros [r S E] [q T F] B D W C. destruct (weight_ok B D W C) as (w & [L H _ _ _] & G).
  apply Ratio with (w * r + (1 - w) * q).
  2: { replace (a + c - (b + d)) with (b * (r - q) + (b + d) * q) by lra. rewrite G at 1. ring. }
  unfold relative_sum. destruct (low _) as [| |x l]; try apply top_ok.
  destruct (high _) as [| |y h]; try apply top_ok. apply below_Ub in L, H.
  assert (K : forall w : dyadic, has (w * r + (1 - w) * q) (blend s t w))
    by (intros e; exact (add_ok (mul_ok (point_ok e) S) (mul_ok (sub_ok one_ok (point_ok e)) T))).
  destruct (K (dneg l)) as [L1 H1 _ _ _], (K h) as [L2 H2 _ _ _]. rewrite dneg_real in L1, H1.
  destruct (Rle_lt_dec r q); apply range_ok.
  - apply bmax_r, (below_le _ _ _ L2). nra.
  - apply bmax_l, (below_le _ _ _ H1). nra.
  - apply bmax_l, (below_le _ _ _ L1). nra.
  - apply bmax_r, (below_le _ _ _ H2). nra.
Qed.

Lemma difference_chain a b c s t : has (a - c) s -> has (c - b) t -> has (a - b) (add s t).
Proof. intros S T. apply (has_eq (add_ok S T)). ring. Qed.
Lemma difference_reversed a b s : has (b - a) s -> has (a - b) (neg s).
Proof. intros S. apply (has_eq (neg_ok S)). ring. Qed.
Lemma difference_neg a b s : has (a - b) s -> has (- a - - b) (neg s).
Proof. intros S. apply (has_eq (neg_ok S)). ring. Qed.
Definition difference_abs s := within (most s).
Lemma difference_abs_ok a b s : has (a - b) s -> has (Rabs a - Rabs b) (difference_abs s).
Proof. intros S. apply within_ok, (below_le _ _ _ (most_ok S)), Rabs_triang_inv2. Qed.
Lemma difference_add a b c d s t : has (a - b) s -> has (c - d) t ->
  has (a + c - (b + d)) (add s t).
Proof. intros S T. apply (has_eq (add_ok S T)). ring. Qed.
Lemma difference_sub a b c d s t : has (a - b) s -> has (c - d) t ->
  has (a - c - (b - d)) (sub s t).
Proof. intros S T. apply (has_eq (sub_ok S T)). ring. Qed.
Definition difference_mul s t sa sb sc sd :=
  meet (add (mul s sc) (mul sb t)) (add (mul s sd) (mul sa t)).
Lemma difference_mul_ok a b c d s t sa sb sc sd : has (a - b) s -> has (c - d) t ->
  has a sa -> has b sb -> has c sc -> has d sd ->
    has (a * c - b * d) (difference_mul s t sa sb sc sd).
Proof.
  intros S T A B C D. apply meet_ok;
    [apply (has_eq (add_ok (mul_ok S C) (mul_ok B T))) | apply (has_eq (add_ok (mul_ok S D)
      (mul_ok A T)))]; ring.
Qed.
Definition difference_div s t sq sc sd :=
  guard (nonzero sc && nonzero sd) (div (sub s (mul sq t)) sc).
Lemma difference_div_ok a b c d s t sq sc sd : has (a - b) s -> has (c - d) t ->
  has (b / d) sq -> has c sc -> has d sd -> has (a / c - b / d) (difference_div s t sq sc sd).
Proof.
  intros S T Q C D. apply guard_ok. intros [N%(nonzero_ok C) M%(nonzero_ok D)]%andb_prop.
  apply (has_eq (div_ok (sub_ok S (mul_ok Q T)) C)). now field.
Qed.
Definition difference_root s sa sb ra rb :=
  guard (nonneg sa && nonneg sb && nonzero (add ra rb)) (div s (add ra rb)).
Lemma difference_root_ok a b s sa sb ra rb : has (a - b) s -> has a sa -> has b sb ->
  has (sqrt a) ra -> has (sqrt b) rb -> has (sqrt a - sqrt b) (difference_root s sa sb ra rb).
Proof.
  intros S A B P Q. apply guard_ok.
  intros [[X%(nonneg_ok A) Y%(nonneg_ok B)]%andb_prop N%(nonzero_ok (add_ok P Q))]%andb_prop.
  apply (has_eq (div_ok S (add_ok P Q))). rewrite <- (sqrt_sqrt a X), <- (sqrt_sqrt b Y) at 1.
  now field.
Qed.
