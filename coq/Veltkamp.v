(* Veltkamp's splitting, whose high part is a nearest number of p - k bits, and Dekker's product. *)
From Flocq Require Pff2Flocq.
From GccGappa Require Export Exact.
Set Implicit Arguments.

Definition shorter p k := Flx (Z.to_pos (Zpos p - k)).
Definition veltkamp_low p k s :=
  meet (within (error_size (shorter p k) ties_even s))
       (on_grid (Some (Z.to_pos (k - 1))) (unit s)).
Definition veltkamp_high p k s :=
  meet (sub s (veltkamp_low p k s))
       (hull (rounds (shorter p k) DN s) (rounds (shorter p k) UP s)).

(* Subnormals make no difference to a multiple of the least of them. *)
Lemma without_underflow f p d x : precision f = Some p -> maybe multiple (least f) x ->
  rounded f d x = rounded (Flx p) d x.
Proof.
  intros P M. destruct (regime f x) as [(q & Q & E)|(e & L & E & _)].
  - unfold round, scaled_mantissa, cexp. rewrite E. now replace q with p by congruence.
  - pose proof (@subnormal_member f e x L E M) as X. rewrite !round_generic; valid; auto.
    apply member_iff in X as [S _]. now rewrite P in S.
Qed.
Definition split_high (rnd : R -> R) k x := rnd (x - rnd (x * (two k + 1))) + rnd (x * (two k + 1)).
Lemma split_without_underflow f p k x : precision f = Some p -> (0 <= k)%Z ->
  maybe multiple (least f) x ->
  split_high (rounded f ties_even) k x = split_high (rounded (Flx p) ties_even) k x.
Proof.
  intros P K X. unfold split_high. assert (S : maybe multiple (least f) (x * (two k + 1))).
  { destruct least as [e|]; [|easy]. rewrite Rmult_plus_distr_l, Rmult_1_r.
    apply multiple_add; [|easy]. apply (multiple_le (e + k)), multiple_mul, multiple_two; [lia | easy]. }
  rewrite (@without_underflow f p _ (x * _)), (@without_underflow f p); auto.
  pose proof (rounded_unit (Flx p) ties_even _ _ S). destruct least; [|easy].
  now apply multiple_add, multiple_opp.
Qed.
Lemma high_part f p k x : precision f = Some p -> (2 <= k <= Zpos p - 2)%Z -> member f x ->
  exists c, split_high (rounded f ties_even) k x = rounded (shorter p k) (Near c) x.
Proof.
  intros P K [S M]%member_iff. rewrite P in S.
  (* Flocq's theorem is for a format with subnormals. *)
  set (e := Z.min 0 (mag radix2 x - Zpos p)).
  assert (E : multiple e x) by (apply (multiple_le _ _ _ (Z.le_min_r _ _) (format_multiple _ _ S))).
  assert (X : member (Flt e p) x) by now apply member_iff.
  rewrite (@split_without_underflow f p), <- (@split_without_underflow (Flt e p) p); auto; try lia.
  destruct (Pff2Flocq.Veltkamp radix2 e (Zpos p) (fun n => negb (Z.even n)) k) with (x := x)
    as [c C]; try lia; auto.
  exists c. unfold shorter. rewrite <- (@without_underflow (Flt e (Z.to_pos (Zpos p - k)))) by easy.
  unfold split_high. set (scaled := rounded _ _ (x * _)).
  cbn [fexp zround]. rewrite Z2Pos.id, <- C by lia. symmetry. apply round_generic; valid.
  change (member (Flt e p) (rounded (Flt e p) ties_even (x - scaled) + scaled)).
  replace (x - scaled) with (- scaled + x) by ring. rewrite <- (Ropp_involutive scaled) at 2.
  apply (@sum_ordered (Flt e p) p eq_refl); [apply generic_format_opp, rounded_member | easy|].
  rewrite Rabs_Ropp. apply abs_round_ge_generic; valid; [now apply generic_format_abs|].
  pose proof (two_pos k) as T. clear - T. absolute; nra.
Qed.
Lemma member_short f p x : precision f = Some p -> member f x -> short p x.
Proof. intros P [S _]%member_iff. now rewrite P in S. Qed.
Lemma low_part_short p k c x : (2 <= k <= Zpos p - 2)%Z -> short p x ->
  short (Z.to_pos (k - 1)) (rounded (shorter p k) (Near c) x - x).
Proof.
  intros B X%format_multiple.
  apply (multiple_short _ _ _ (error_unit (shorter p k) (Near c) (Some _) _ X)).
  eapply Rle_trans; [apply (step_le (Near c) (fexp (shorter p k) (mag radix2 x))), step_ok; lia|].
  apply bpow_le. unfold shorter, nearest. exponents.
Qed.
Lemma veltkamp_ok f p k x factor product high s t : precision f = Some p -> product = x * factor ->
  high = rounded f ties_even (x - rounded f ties_even product) + rounded f ties_even product ->
  has x s -> has factor t ->
  fits f s && is_zero (sub t (add (point (dpow k)) one)) && (2 <=? k)%Z && (k <=? Zpos p - 2)%Z =
    true ->
  has high (veltkamp_high p k s) /\ has (x - high) (veltkamp_low p k s).
Proof.
  intros P -> -> X T. rewrite !andb_true_iff, !Z.leb_le. intros [[[F%(fits_ok _ X) Z] L] H].
  apply (check_eq T (add_ok (point_ok _) one_ok)) in Z. rewrite dpow_real in Z. subst factor.
  destruct (@high_part f p k x P (conj L H) F) as [c C]. unfold split_high in C. rewrite C.
  assert (Low : has (x - rounded (shorter p k) (Near c) x) (veltkamp_low p k s)).
  { rewrite <- Ropp_minus_distr. apply meet_ok.
    - apply within_ok. rewrite Rabs_Ropp.
      replace (error_size _ _ s) with (error_size (shorter p k) (Near c) s).
      + now apply error_size_ok.
      + unfold error_size, nearest_error, step, nearest, ties_even. reflexivity.
    - apply on_grid_ok; [|apply unit_opp, error_unit, X].
      now apply short_opp, low_part_short, (@member_short f). }
  split; auto. apply meet_ok; [apply (has_eq (sub_ok X Low)); ring|]. apply hull_ok.
  destruct (round_DN_or_UP radix2 (fexp (shorter p k)) (zround (Near c)) x) as [-> | ->];
    [left; exact (rounds_ok _ DN X) | right; exact (rounds_ok _ UP X)].
Qed.

(* Dekker's product. In units of 2^u, x has p bits, its high part is a multiple of 2^k, and its low
   part is at most half of that. *)
Definition splits p k u x h :=
  multiple u x /\ multiple (u + k) h /\ Rabs x <= two (u + p) /\ Rabs h <= two (u + p) /\
    Rabs (x - h) <= two (u + k - 1).
Lemma high_splits p k c x : (2 <= k <= Zpos p - 2)%Z -> short p x ->
  splits (Zpos p) k (mag radix2 x - Zpos p) x (rounded (shorter p k) (Near c) x).
Proof.
  intros K S. pose proof (Rlt_le _ _ (bpow_mag_gt radix2 x)) as B. unfold splits.
  replace (mag radix2 x - Zpos p + Zpos p)%Z with (mag radix2 x : Z) by lia.
  split; [exact (format_multiple _ _ S)|]. repeat apply conj; auto.
  - apply (multiple_le (fexp (shorter p k) (mag radix2 x))); [unfold shorter; exponents|].
    eexists. reflexivity.
  - apply abs_round_le_generic; valid; auto. apply generic_format_bpow. unfold shorter. exponents.
  - rewrite Rabs_minus_sym. apply (step_le (Near c)), step_ok. right. unfold shorter. exponents.
Qed.
Lemma product_rounding p x y :
  let r := rounded (Flx p) ties_even (x * y) in
  let w := (mag radix2 x - Zpos p + (mag radix2 y - Zpos p) + Zpos p - 1)%Z in
  multiple w r /\ Rabs (x * y - r) <= two w.
Proof.
  intros r w. destruct (Req_dec (x * y) 0) as [Z|[X Y]%Rmult_neq_0_reg].
  { unfold r. rewrite Z, round_0, Rminus_0_r, Rabs_R0; valid. auto using multiple_0, bpow_ge_0. }
  pose proof (mag_mult radix2 _ _ X Y) as G. split.
  - apply (multiple_le (fexp (Flx p) (mag radix2 (x * y)))); [unfold w; exponents|].
    eexists. reflexivity.
  - rewrite Rabs_minus_sym. apply (step_le ties_even), step_ok. right. exponents.
Qed.
Definition partial_sums (P : R -> Prop) x y xh yh r :=
  P (xh * yh - r) /\ P (xh * yh - r + xh * (y - yh)) /\ P (xh * yh - r + (x - xh) * yh) /\
  P (xh * yh - r + xh * (y - yh) + (x - xh) * yh) /\ P (xh * (y - yh) + (x - xh) * yh).
Lemma multiple_sub e x y : multiple e x -> multiple e y -> multiple e (x - y).
Proof. intros. now apply multiple_add, multiple_opp. Qed.
Lemma multiple_product e f g x y : multiple e x -> multiple f y -> (g <= e + f)%Z ->
  multiple g (x * y).
Proof. intros X Y L. now apply (multiple_le _ _ _ L), multiple_mul. Qed.
Lemma small_product e f g x y : Rabs x <= two e -> Rabs y <= two f -> (e + f <= g)%Z ->
  Rabs (x * y) <= two g.
Proof.
  intros X Y L%(bpow_le radix2). refine (Rle_trans _ _ _ _ L). rewrite Rabs_mult, bpow_plus.
  apply Rmult_le_compat; auto using Rabs_pos.
Qed.
Lemma small_sum e x y : Rabs x <= two (e - 1) -> Rabs y <= two (e - 1) -> Rabs (x + y) <= two e.
Proof.
  unfold Zminus. rewrite bpow_plus. change (two (- (1))) with (/ 2). pose proof (Rabs_triang x y).
  lra.
Qed.
Lemma partial_sums_short p k u v x y xh yh r : (2 <= k <= Zpos p - 3 /\ Zpos p <= 2 * k)%Z ->
  splits (Zpos p) k u x xh -> splits (Zpos p) k v y yh ->
  multiple (u + v + Zpos p - 1) r -> Rabs (x * y - r) <= two (u + v + Zpos p - 1) ->
    partial_sums (short p) x y xh yh r.
Proof.
  intros K (X & Xh & Bx & Bxh & Bxl) (Y & Yh & By & Byh & Byl) R E. set (w := (u + v + k)%Z).
  assert (Xl : multiple u (x - xh)) by (apply (multiple_sub X); revert Xh; apply multiple_le; lia).
  assert (Yl : multiple v (y - yh)) by (apply (multiple_sub Y); revert Yh; apply multiple_le; lia).
  assert (T : multiple (u + v + Zpos p - 1) (xh * yh - r)) by (apply multiple_sub; auto;
    apply (multiple_product Xh Yh); lia).
  assert (T' : multiple w (xh * yh - r)) by (revert T; apply multiple_le; lia).
  assert (A : multiple w (xh * (y - yh))) by (apply (multiple_product Xh Yl); lia).
  assert (B : multiple w ((x - xh) * yh)) by (apply (multiple_product Xl Yh); lia).
  assert (Near : forall g z t, t = x * y - r + - z -> (u + v + Zpos p <= g)%Z ->
    Rabs z <= two (g - 1) -> Rabs t <= two g).
  { intros g z t -> G Z. apply small_sum; [apply (Rle_trans _ _ _ E), bpow_le;
    lia | now rewrite Rabs_Ropp]. }
  split; [|repeat split; apply (multiple_short _ w); auto using multiple_add].
  - apply (multiple_short _ _ _ T), (Near _ (xh * (y - yh) + (x - xh) * y)); [ring | lia|].
    apply small_sum; [apply (@small_product _ _ _ _ _ Bxh Byl) | apply (@small_product _ _ _ _ _ Bxl
      By)]; lia.
  - apply (Near _ ((x - xh) * y)); [ring | lia | apply (@small_product _ _ _ _ _ Bxl By); lia].
  - apply (Near _ (x * (y - yh))); [ring | lia | apply (@small_product _ _ _ _ _ Bx Byl); lia].
  - apply (Near _ ((x - xh) * (y - yh))); [ring | lia | apply (@small_product _ _ _ _ _ Bxl Byl);
    lia].
  - apply small_sum; [apply (@small_product _ _ _ _ _ Bxh Byl) | apply (@small_product _ _ _ _ _ Bxl
    Byh)]; lia.
Qed.
Definition dekker p s t := on_grid (Some p) (both Z.add (unit s) (unit t)).
Lemma dekker_ok f p k x y factor xh yh s t c : precision f = Some p ->
  let rnd := rounded f ties_even in
  xh = rnd (x - rnd (x * factor)) + rnd (x * factor) ->
  yh = rnd (y - rnd (y * factor)) + rnd (y * factor) ->
  has x s -> has y t -> has factor c ->
  fits f s && fits f t && is_zero (sub c (add (point (dpow k)) one)) && no_underflow f (mul s t) &&
    ((2 <=? k) && (k <=? Zpos p - 3) && (Zpos p <=? 2 * k))%Z = true ->
  partial_sums (fun z => has z (dekker p s t)) x y xh yh (rnd (x * y)).
Proof.
  intros P rnd -> -> X Y C. unfold rnd. rewrite !andb_true_iff, !Z.leb_le.
  intros [[[[F%(fits_ok _ X) G%(fits_ok _ Y)] Z] U%(no_underflow_ok _ (mul_ok X Y))] K].
  apply (check_eq C (add_ok (point_ok _) one_ok)) in Z. rewrite dpow_real in Z. subst factor.
  assert (K' : (2 <= k <= Zpos p - 2)%Z) by lia.
  destruct (@high_part f p k x P K' F) as [a A], (@high_part f p k y P K' G) as [b B].
  unfold split_high in A, B. rewrite A, B, (@without_underflow f p _ (x * y) P U).
  destruct (product_rounding p x y) as [R E].
  assert (K2 : (2 <= k <= Zpos p - 3 /\ Zpos p <= 2 * k)%Z) by lia.
  destruct (@partial_sums_short p k _ _ _ _ _ _ _ K2
              (@high_splits p k a x K' (@member_short f p x P F))
              (@high_splits p k b y K' (@member_short f p y P G)) R E) as (S0 & S1 & S2 & S3 & S4).
  pose proof (has_unit X) as Ux. pose proof (has_unit Y) as Uy.
  pose proof (rounded_unit (shorter p k) (Near a) _ _ Ux).
  pose proof (rounded_unit (shorter p k) (Near b) _ _ Uy).
  unfold partial_sums, dekker. repeat apply conj; (apply on_grid_ok; [assumption|]);
    destruct (unit s) as [i|], (unit t) as [j|]; try exact I;
    pose proof (rounded_unit (Flx p) ties_even (Some _) _ (multiple_mul _ _ _ _ Ux Uy));
    cbn [maybe both] in *;
    repeat first [assumption | apply multiple_mul | apply multiple_sub | apply multiple_add].
Qed.
