(* What is known of one real number, and its arithmetic. Each operation f comes with a lemma f_ok.
   An operation whose conditions fail says nothing, so only a proposition needs a check. *)
From GccGappa Require Export Grid.
Set Implicit Arguments.

Record summary := Summary
  { low : bound; high : bound; gap : bound; bits : option positive; unit : option Z }.

Record has (x : R) (s : summary) : Prop := Has
  { has_low : below (- x) (low s); has_high : below x (high s); has_gap : below (- Rabs x) (gap s);
    has_bits : maybe short (bits s) x; has_unit : maybe multiple (unit s) x }.

Ltac parts := constructor; cbn [low high gap bits unit]; try exact I; auto.

Definition top := Summary Top Top (Le d0) None None.
Definition bottom := Summary Bot Bot Bot None None.
Definition most s := bmax (low s) (high s).
Definition empty s := negative (badd (low s) (high s)).
Definition nonzero s := negative (gap s).
Definition nonneg s := nonpositive (low s).
Definition nonpos s := nonpositive (high s).
Definition is_positive s := negative (low s).
Definition is_zero s := nonneg s && nonpos s.

Lemma gap_trivial x : below (- Rabs x) (Le d0).
Proof. cbn [below]. reals. pose proof (Rabs_pos x). lra. Qed.
Lemma top_ok x : has x top. Proof. parts. apply gap_trivial. Qed.
Lemma most_ok x s : has x s -> below (Rabs x) (most s).
Proof. intros [L H _ _ _]. unfold most. absolute; auto using bmax_l, bmax_r. Qed.
Lemma empty_ok x s : has x s -> empty s = true -> False.
Proof.
  intros [L H _ _ _] E. apply (Rlt_irrefl 0), (negative_ok _ _ E), (badd_ok _ _ _ _ _ L H). lra.
Qed.
Lemma nonzero_ok x s : has x s -> nonzero s = true -> x <> 0.
Proof. intros H E. pose proof (negative_ok _ _ E (has_gap H)). absolute; lra. Qed.
Lemma nonneg_ok x s : has x s -> nonneg s = true -> 0 <= x.
Proof. intros H E. pose proof (nonpositive_ok _ _ E (has_low H)). lra. Qed.
Lemma nonpos_ok x s : has x s -> nonpos s = true -> x <= 0.
Proof. intros H E. exact (nonpositive_ok _ _ E (has_high H)). Qed.
Lemma is_positive_ok x s : has x s -> is_positive s = true -> 0 < x.
Proof. intros H E. pose proof (negative_ok _ _ E (has_low H)). lra. Qed.
Lemma is_zero_ok x s : has x s -> is_zero s = true -> x = 0.
Proof.
  intros H [A B]%andb_prop. pose proof (nonneg_ok H A). pose proof (nonpos_ok H B). lra.
Qed.
Lemma has_eq x y s : has x s -> x = y -> has y s. Proof. now intros H <-. Qed.

Definition guard (c : bool) s := if c then s else top.
Lemma guard_ok c x s : (c = true -> has x s) -> has x (guard c s).
Proof. destruct c; cbn; auto using top_ok. Qed.

(* An end that lies in the gap around zero moves across it. *)
Definition skip_gap b g := if negative (badd b g) then bmin b g else b.
Lemma skip_gap_ok x b g : below x b -> below (- Rabs x) g -> below x (skip_gap b g).
Proof.
  intros B G. unfold skip_gap. destruct negative eqn:E; auto. apply bmin_ok; auto.
  pose proof (negative_ok _ _ E (badd_ok _ _ _ _ _ B G (Rle_refl _))).
  apply (below_le _ _ _ G). absolute; lra.
Qed.

Definition settle_range s :=
  let fit := restrict (bits s) (unit s) in
  let l := fit (low s) in let h := fit (high s) in
  let g := fit (bmin (bmin (gap s) (Le d0)) (bmin l h)) in
  Summary (skip_gap l g) (skip_gap h g) g (bits s) (unit s).
Lemma settle_range_ok x s : has x s -> has x (settle_range s).
Proof.
  intros [L H G P U]. unfold settle_range.
  apply (restrict_ok _ _ _ _ (bits_opp _ _ P) (unit_opp _ _ U)) in L.
  apply (restrict_ok _ _ _ _ P U) in H.
  set (g := restrict _ _ (bmin _ _)). assert (below (- Rabs x) g).
  { apply restrict_ok; auto using bits_opp, bits_abs, unit_opp, unit_abs.
    repeat apply bmin_ok; auto using gap_trivial;
      [apply (below_le _ _ _ L) | apply (below_le _ _ _ H)]; absolute; lra. }
  parts; apply skip_gap_ok; now rewrite ?Rabs_Ropp.
Qed.

Definition unit_of_gap s :=
  match gap s, bits s with
  | Ub _ g, Some p => if dle d0 g then None else Some (dmag g - Zpos p)%Z
  | _, _ => None
  end.
Definition unit_of_point s :=
  match low s, high s with
  | Le l, Le h =>
    if dle (dadd l h) d0 then
      let e := guess_lowest_bit h in if dle h (dfloor e h) then Some e else None
    else None
  | _, _ => None
  end.
Definition bits_of_unit s u :=
  match most s, u with Ub _ m, Some e => Some (Z.to_pos (dceil_log m - e)) | _, _ => None end.
Lemma gap_binade x s (g : dyadic) : below (- Rabs x) (Ub s g) -> g < 0 ->
  two (dmag g - 1) <= Rabs x.
Proof.
  intros G%below_Ub N. destruct (dmag_spec g) as [L _]; [lra|]. rewrite Rabs_left in L; lra.
Qed.
Lemma most_binade x s t m : has x s -> most s = Ub t m -> Rabs x <= two (dceil_log m).
Proof.
  intros H%most_ok E. rewrite E in H. apply below_Ub in H.
  pose proof (dceil_log_ok m). pose proof (Rle_abs m). lra.
Qed.
Lemma unit_of_gap_ok x s : has x s -> maybe multiple (unit_of_gap s) x.
Proof.
  intros [_ _ G P _]. unfold unit_of_gap. destruct (gap s), (bits s); try easy.
  case dle_spec; [easy|]. reals. intros. apply short_multiple; eauto using gap_binade.
Qed.
Lemma unit_of_point_ok x s : has x s -> maybe multiple (unit_of_point s) x.
Proof.
  intros [L H _ _ _]. unfold unit_of_point. destruct (low s) as [| |[] l], (high s) as [| |[] h];
    try easy.
  case dle_spec; [|easy]. case dle_spec; [|easy].
  destruct (dfloor_spec (guess_lowest_bit h) h) as [M B].
  cbn [below maybe] in *. reals. intros.
  now replace x with (real (dfloor (guess_lowest_bit h) h)) by lra.
Qed.
Lemma bits_of_unit_ok x s u : has x s -> maybe multiple u x -> maybe short (bits_of_unit s u) x.
Proof.
  intros H U. unfold bits_of_unit. destruct (most s) eqn:E, u as [e|]; try easy.
  apply (multiple_short _ _ _ U), (Rle_trans _ _ _ (most_binade H E)), bpow_le. lia.
Qed.

(* Zero is a multiple of any power of two; this one is beyond every format. *)
Definition zero := Summary (Le d0) (Le d0) (Le d0) (Some 1%positive) (Some 65536%Z).
Lemma zero_ok : has 0 zero.
Proof.
  parts; [| | apply gap_trivial | apply short_0 | apply multiple_0]; cbn [zero low high below];
    reals; lra.
Qed.

Definition settle s :=
  let s := settle_range s in
  if empty s then bottom else if is_zero s then zero else
  let u := either Z.max (unit s) (either Z.max (unit_of_gap s) (unit_of_point s)) in
  Summary (low s) (high s) (gap s) (either Pos.min (bits s) (bits_of_unit s u)) u.
Lemma settle_ok x s : has x s -> has x (settle s).
Proof.
  intros H%settle_range_ok. unfold settle. revert H. generalize (settle_range s). clear s.
  intros s H.
  destruct empty eqn:E; [elim (empty_ok H E)|].
  destruct is_zero eqn:Z; [rewrite (is_zero_ok H Z); apply zero_ok|].
  pose proof H as []. parts;
    auto 6 using either_unit, either_bits, bits_of_unit_ok, unit_of_gap_ok, unit_of_point_ok.
Qed.

Definition range l h := settle (Summary l h Top None None).
Lemma range_ok x l h : below (- x) l -> below x h -> has x (range l h).
Proof. intros. apply settle_ok. parts. Qed.
Definition within b := range b b.
Lemma within_ok x b : below (Rabs x) b -> has x (within b).
Proof. intros B. apply range_ok; apply (below_le _ _ _ B); absolute; lra. Qed.
Definition point d := range (Le (dneg d)) (Le d).
Lemma point_ok (d : dyadic) : has d (point d).
Proof. apply range_ok; cbn [below]; reals; lra. Qed.
Definition on_grid p e := settle (Summary Top Top Top p e).
Lemma on_grid_ok p e x : maybe short p x -> maybe multiple e x -> has x (on_grid p e).
Proof. intros. apply settle_ok. parts. Qed.
Definition not_zero := Summary Top Top (Ub true d0) None None.
Lemma not_zero_ok x : x <> 0 -> has x not_zero.
Proof. intros N%Rabs_pos_lt. parts. cbn [not_zero gap below]. reals. lra. Qed.

Definition meet a b :=
  settle (Summary (bmin (low a) (low b)) (bmin (high a) (high b)) (bmin (gap a) (gap b))
                  (either Pos.min (bits a) (bits b)) (either Z.max (unit a) (unit b))).
Lemma meet_ok x a b : has x a -> has x b -> has x (meet a b).
Proof. intros [] []. apply settle_ok. parts; auto using bmin_ok, either_bits, either_unit. Qed.

Definition hull a b :=
  if empty a then b else if empty b then a else
  Summary (bmax (low a) (low b)) (bmax (high a) (high b)) (bmax (gap a) (gap b))
          (both Pos.max (bits a) (bits b)) (both Z.min (unit a) (unit b)).
Lemma hull_ok x a b : has x a \/ has x b -> has x (hull a b).
Proof.
  intros H. unfold hull.
  destruct (empty a) eqn:A; [destruct H as [H|H]; [elim (empty_ok H A) | easy]|].
  destruct (empty b) eqn:B; [destruct H as [H|H]; [easy | elim (empty_ok H B)]|].
  destruct H as [[? ? ? P U]|[? ? ? P U]]; parts; auto using bmax_l, bmax_r.
  1, 3: destruct (bits a), (bits b); try easy; revert P; apply short_le; lia.
  all: destruct (unit a), (unit b); try easy; revert U; apply multiple_le; lia.
Qed.

Definition neg s := Summary (high s) (low s) (gap s) (bits s) (unit s).
Lemma neg_ok x s : has x s -> has (- x) (neg s).
Proof.
  intros []. unfold neg. parts; rewrite ?Ropp_involutive, ?Rabs_Ropp; auto using bits_opp, unit_opp.
Qed.

Definition abs s := Summary (gap s) (most s) (gap s) (bits s) (unit s).
Lemma abs_ok x s : has x s -> has (Rabs x) (abs s).
Proof.
  intros H. pose proof H as []. unfold abs. parts; rewrite ?Rabs_Rabsolu; auto using bits_abs,
    unit_abs, most_ok.
Qed.

Definition unabs s := hull (meet s (range (Le d0) Top)) (neg (meet s (range (Le d0) Top))).
Lemma unabs_ok x s : has (Rabs x) s -> has x (unabs s).
Proof.
  intros H. assert (M := meet_ok H (range_ok _ (Le d0) Top (gap_trivial x) I)). apply hull_ok.
  absolute; [right; apply (has_eq (neg_ok M)); ring | now left].
Qed.

Definition add a b :=
  if is_zero a then (if empty a then a else b) else
  if is_zero b then (if empty b then b else a) else
  settle (Summary (badd (low a) (low b)) (badd (high a) (high b))
                  (bmin (badd (gap a) (most b)) (badd (gap b) (most a))) None
                  (both Z.min (unit a) (unit b))).
Lemma add_ok x y a b : has x a -> has y b -> has (x + y) (add a b).
Proof.
  intros A B. unfold add.
  rewrite (not_true_is_false _ (empty_ok A)), (not_true_is_false _ (empty_ok B)).
  destruct (is_zero a) eqn:E; [now rewrite (is_zero_ok A E), Rplus_0_l|].
  destruct (is_zero b) eqn:F; [now rewrite (is_zero_ok B F), Rplus_0_r|].
  apply settle_ok. parts.
  - apply (badd_ok _ _ _ _ _ (has_low A) (has_low B)). lra.
  - apply (badd_ok _ _ _ _ _ (has_high A) (has_high B)). lra.
  - apply bmin_ok; [apply (badd_ok _ _ _ _ _ (has_gap A) (most_ok B))
                   | apply (badd_ok _ _ _ _ _ (has_gap B) (most_ok A))]; absolute; lra.
  - generalize (has_unit A) (has_unit B). destruct (unit a), (unit b); try easy. cbn. intros U V.
    apply multiple_add; [revert U | revert V]; apply multiple_le; lia.
Qed.
Definition sub a b := add a (neg b).
Lemma sub_ok x y a b : has x a -> has y b -> has (x - y) (sub a b).
Proof. intros A B. exact (add_ok A (neg_ok B)). Qed.

Definition product_high a b g := bmax g (bmax (bmul (high a) (high b)) (bmul (low a) (low b))).
Lemma product_high_ok x y a b g :
  has x a -> has y b -> below (- Rabs (x * y)) g -> below (x * y) (product_high a b g).
Proof.
  intros [La Ha _ _ _] [Lb Hb _ _ _] G. destruct (Rle_lt_dec (x * y) 0).
  - apply bmax_l, (below_le _ _ _ G). absolute; lra.
  - apply bmax_r. destruct (Rlt_le_dec 0 x).
    + apply bmax_l, (bmul_ok _ _ _ _ _ Ha Hb); nra.
    + assert (x < 0) by (destruct (Req_dec x 0); nra). apply bmax_r, (bmul_ok _ _ _ _ _ La Lb); nra.
Qed.
Definition mul a b :=
  let g := bmul_gap (gap a) (gap b) in
  settle (Summary (product_high (neg a) b g) (product_high a b g) g
                  (both product_bits (bits a) (bits b)) (both Z.add (unit a) (unit b))).
Lemma mul_ok x y a b : has x a -> has y b -> has (x * y) (mul a b).
Proof.
  intros A B. pose proof (bmul_gap_ok _ _ _ _ (has_gap A) (has_gap B) (Rabs_pos _) (Rabs_pos _)) as
    G.
  rewrite <- Rabs_mult in G. apply settle_ok. parts.
  - rewrite Ropp_mult_distr_l. apply product_high_ok; auto using neg_ok.
    now rewrite <- Ropp_mult_distr_l, Rabs_Ropp.
  - now apply product_high_ok.
  - generalize (has_bits A) (has_bits B). destruct (bits a), (bits b); try easy. apply short_mul.
  - generalize (has_unit A) (has_unit B). destruct (unit a), (unit b); try easy. apply multiple_mul.
Qed.
Definition square s := mul (abs s) (abs s).
Lemma square_ok x s : has x s -> has (x * x) (square s).
Proof. intros H%abs_ok. apply (has_eq (mul_ok H H)). absolute; ring. Qed.

Definition quotient_high a b g :=
  bmax g (bmax (if nonpos b then Bot else bdiv (high a) (gap b))
               (if nonneg b then Bot else bdiv (low a) (gap b))).
Lemma quotient_high_ok x y z a b g : has x a -> has y b -> y <> 0 -> z * y = x ->
  below (- Rabs z) g -> below z (quotient_high a b g).
Proof.
  intros A B N E G. destruct (Rle_lt_dec z 0).
  - apply bmax_l, (below_le _ _ _ G). absolute; lra.
  - apply bmax_r. destruct (Rlt_le_dec 0 y); [apply bmax_l | apply bmax_r].
    + destruct nonpos eqn:S; [pose proof (nonpos_ok B S); lra|].
      apply (bdiv_ok _ _ _ _ _ (has_high A) (has_gap B)); absolute; nra.
    + destruct nonneg eqn:S; [pose proof (nonneg_ok B S); lra|]. assert (y < 0) by lra.
      apply (bdiv_ok _ _ _ _ _ (has_low A) (has_gap B)); absolute; nra.
Qed.
Definition quotient_grid a b :=
  match bits b with
  | Some xH => on_grid (bits a) match most b, unit a with
                                | Ub _ m, Some e => Some (e - dmag m + 1)%Z | _, _ => None end
  | _ => top
  end.
Lemma quotient_grid_ok x y a b : has x a -> has y b -> y <> 0 -> has (x / y) (quotient_grid a b).
Proof.
  intros A B N. unfold quotient_grid. generalize (has_bits B).
  destruct (bits b) as [[]|]; intros S; try apply top_ok. destruct (one_bit _ S N) as [k K].
  pose proof (two_pos k).
  assert (E : x / y = x * two (- k) \/ x / y = - (x * two (- k)))
    by (rewrite bpow_opp; destruct K as [-> | ->]; [left | right]; field; lra).
  apply on_grid_ok.
  - assert (maybe short (bits a) (x * two (- k))); [|destruct E as [-> | ->]; auto using bits_opp].
    generalize (has_bits A). destruct (bits a) as [p|]; [|easy]. intros P.
    generalize (short_mul _ _ _ _ P (short_two (- k))). now destruct p.
  - generalize (most_ok B) (has_unit A). destruct (most b) as [| |t m], (unit a) as [e|]; try easy.
    intros M%below_Ub U. assert (k < dmag m)%Z.
    { apply (lt_bpow radix2). pose proof (dmag_above m). absolute; lra. }
    apply (multiple_le (e + - k)); [lia|].
    destruct E as [-> | ->]; auto using multiple_opp, multiple_mul, multiple_two.
Qed.
Definition div a b :=
  let g := bmin (Ub (nonzero a) d0) (bdiv_gap (gap a) (most b)) in
  guard (nonzero b)
    (meet (Summary (quotient_high (neg a) b g) (quotient_high a b g) g None None) (quotient_grid a
      b)).
Lemma div_ok x y a b : has x a -> has y b -> has (x / y) (div a b).
Proof.
  intros A B. apply guard_ok. intros N%(nonzero_ok B). apply meet_ok; [|now apply quotient_grid_ok].
  assert (E : x / y * y = x) by now field. revert E. generalize (x / y). intros z E.
  set (g := bmin _ _). assert (G : below (- Rabs z) g).
  { apply bmin_ok.
    - destruct (nonzero a) eqn:Z; [|apply gap_trivial]. apply (has_gap (x := z) (s := not_zero)),
      not_zero_ok.
      pose proof (nonzero_ok A Z). nra.
    - apply (bdiv_gap_ok _ _ _ _ _ (has_gap A) (most_ok B)); auto using Rabs_pos, Rabs_pos_lt.
      now rewrite <- Rabs_mult, E. }
  parts.
  - apply (@quotient_high_ok _ _ (- z) _ _ g (neg_ok A) B N); [lra | now rewrite Rabs_Ropp].
  - now apply (@quotient_high_ok _ _ z _ _ g A B).
Qed.

Definition roots s := range (bmin (Le d0) (bsqrt_gap (low s))) (bsqrt (high s)).
Lemma roots_ok x s : has (x * x) s -> has (Rabs x) (roots s).
Proof.
  replace (x * x) with (Rabs x * Rabs x) by (absolute; ring). intros []. apply range_ok.
  - apply bmin_ok; auto using gap_trivial, bsqrt_gap_ok, Rabs_pos.
  - now apply bsqrt_ok.
Qed.
Definition root s := guard (nonneg s) (roots s).
Lemma root_ok x s : has x s -> has (sqrt x) (root s).
Proof.
  intros H. apply guard_ok. intros P%(nonneg_ok H). rewrite <- (Rabs_pos_eq _ (sqrt_pos x)).
  apply roots_ok. now rewrite sqrt_sqrt.
Qed.

(* Constants, in the shapes that certificates write them. *)
Definition integer n := point (dy n 0).
Lemma integer_ok n : has (IZR n) (integer n).
Proof. apply (has_eq (point_ok _)). reals. cbn. ring. Qed.
Definition one := integer 1.
Lemma one_ok : has 1 one. Proof. apply integer_ok. Qed.
Definition power_of_two k := point (dpow (Z.of_nat k)).
Lemma power_of_two_ok k : has (2 ^ k) (power_of_two k).
Proof. apply (has_eq (point_ok _)). reals. now rewrite <- two_Z, <- pow_IZR by lia. Qed.
Definition large_power_of_two thousands k := power_of_two (1000 * thousands + k).
Lemma large_power_of_two_ok thousands k :
  has ((2 ^ 1000) ^ thousands * 2 ^ k) (large_power_of_two thousands k).
Proof. rewrite <- pow_mult, <- pow_add. apply power_of_two_ok. Qed.

(* From a result back to an operand. *)
Definition un_neg s := neg s.
Lemma un_neg_ok x s : has (- x) s -> has x (un_neg s).
Proof. intros H. apply (has_eq (neg_ok H)). ring. Qed.
Definition un_add_left := sub.
Lemma un_add_left_ok x y s o : has (x + y) s -> has y o -> has x (un_add_left s o).
Proof. intros H O. apply (has_eq (sub_ok H O)). ring. Qed.
Definition un_add_right := sub.
Lemma un_add_right_ok x y s o : has (x + y) s -> has x o -> has y (un_add_right s o).
Proof. intros H O. apply (has_eq (sub_ok H O)). ring. Qed.
Definition un_sub_left := add.
Lemma un_sub_left_ok x y s o : has (x - y) s -> has y o -> has x (un_sub_left s o).
Proof. intros H O. apply (has_eq (add_ok H O)). ring. Qed.
Definition un_sub_right s o := sub o s.
Lemma un_sub_right_ok x y s o : has (x - y) s -> has x o -> has y (un_sub_right s o).
Proof. intros H O. apply (has_eq (sub_ok O H)). ring. Qed.
Definition un_mul_left s o :=
  let o := if nonzero s then meet o not_zero else o in guard (nonzero o) (div s o).
Lemma un_mul_left_ok x y s o : has (x * y) s -> has y o -> has x (un_mul_left s o).
Proof.
  intros H O. unfold un_mul_left. set (f := if nonzero s then _ else _). assert (F : has y f).
  { unfold f. destruct nonzero eqn:E; auto. apply (meet_ok O), not_zero_ok.
    pose proof (nonzero_ok H E). nra. }
  apply guard_ok. intros N%(nonzero_ok F). apply (has_eq (div_ok H F)). now field.
Qed.
Definition un_mul_right := un_mul_left.
Lemma un_mul_right_ok x y s o : has (x * y) s -> has x o -> has y (un_mul_right s o).
Proof. rewrite Rmult_comm. apply un_mul_left_ok. Qed.
Definition un_square s := unabs (roots s).
Lemma un_square_ok x s : has (x * x) s -> has x (un_square s).
Proof. intros. now apply unabs_ok, roots_ok. Qed.
Definition un_div_left s o := guard (nonzero o) (mul s o).
Lemma un_div_left_ok x y s o : has (x / y) s -> has y o -> has x (un_div_left s o).
Proof.
  intros H O. apply guard_ok. intros N%(nonzero_ok O). apply (has_eq (mul_ok H O)). now field.
Qed.
Definition un_div_right s o own := guard (nonzero own) (un_mul_right o s).
Lemma un_div_right_ok x y s o own : has (x / y) s -> has x o -> has y own ->
  has y (un_div_right s o own).
Proof.
  intros H O Y. apply guard_ok. intros N%(nonzero_ok Y). refine (@un_mul_right_ok _ y _ _ _ H).
  apply (has_eq O). now field.
Qed.
Definition un_root s own := guard (nonneg own) (square s).
Lemma un_root_ok x s own : has (sqrt x) s -> has x own -> has x (un_root s own).
Proof.
  intros H X. apply guard_ok. intros P%(nonneg_ok X). apply (has_eq (square_ok H)).
  now apply sqrt_sqrt.
Qed.

Lemma self_difference x : has (x - x) zero.
Proof. apply (has_eq zero_ok). ring. Qed.
Lemma quotient_by_zero x y s : has y s -> is_zero s = true -> has (x / y) zero.
Proof. intros H ->%(is_zero_ok H). apply (has_eq zero_ok). unfold Rdiv. rewrite Rinv_0. ring. Qed.
