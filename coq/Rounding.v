(* Flocq's roundings: their values, their operands and their errors. *)
From Flocq Require Import Plus_error.
From Flocq Require Export Round_odd.
From Bignums Require Import BigZ.
From GccGappa Require Export Logic.
Set Implicit Arguments.

Inductive format := Flt (e : Z) (p : positive) | Flx (p : positive) | Fixed (e : Z).
Inductive direction := ZR | AW | DN | UP | OD | Near (choice : Z -> bool).

Definition fexp f :=
  match f with Flt e p => FLT_exp e (Zpos p) | Flx p => FLX_exp (Zpos p) | Fixed e => FIX_exp e end.
Definition zround d :=
  match d with
  | ZR => Ztrunc | AW => Zaway | DN => Zfloor | UP => Zceil | OD => Zrnd_odd | Near c => Znearest c
  end.
Notation rounded f d := (round radix2 (fexp f) (zround d)).
Notation member f := (generic_format radix2 (fexp f)).
Definition precision f := match f with Flt _ p | Flx p => Some p | _ => None end.
Definition least f := match f with Flt e _ | Fixed e => Some e | _ => None end.
Definition nearest d := match d with Near _ => true | _ => false end.
Definition ties_even := Near (fun n => negb (Z.even n)).

#[export] Instance fexp_valid f : Valid_exp (fexp f).
Proof. destruct f; cbn; typeclasses eauto. Qed.
#[export] Instance fexp_monotone f : Monotone_exp (fexp f).
Proof. destruct f; cbn; typeclasses eauto. Qed.
#[export] Instance zround_valid d : Valid_rnd (zround d).
Proof. destruct d; cbn; typeclasses eauto. Qed.
Ltac valid := try typeclasses eauto.
Ltac exponents := unfold fexp, FLT_exp, FLX_exp, FIX_exp in *; lia.

Lemma member_iff f x : member f x <-> maybe short (precision f) x /\ maybe multiple (least f) x.
Proof.
  destruct f; cbn; rewrite ?multiple_format; unfold short; try tauto. split.
  - split; [eapply generic_format_FLX_FLT | eapply generic_format_FIX_FLT]; eauto.
  - intros [A B]. destruct (Z_le_gt_dec e (mag radix2 x - Zpos p)); [revert A | revert B];
      apply generic_inclusion_mag; exponents.
Qed.
Lemma rounded_member f d x : member f (rounded f d x).
Proof. apply generic_format_round; valid. Qed.
Definition of_format f := on_grid (precision f) (least f).
Lemma of_format_ok f x : member f x -> has x (of_format f).
Proof. intros []%member_iff. now apply on_grid_ok. Qed.
Definition no_underflow f s := match least f with Some e => has_unit_of e s | None => true end.
Lemma no_underflow_ok f x s : has x s -> no_underflow f s = true -> maybe multiple (least f) x.
Proof.
  unfold no_underflow. destruct least; [|easy]. intros H E. eapply multiple_format, check_multiple;
    eauto.
Qed.
Definition fits f s :=
  match precision f with Some p => has_bits_of p s | None => true end && no_underflow f s.
Lemma fits_ok f x s : has x s -> fits f s = true -> member f x.
Proof.
  intros H [P E]%andb_prop. apply member_iff. split; [|eapply no_underflow_ok; eauto].
  destruct precision; [|easy]. eapply check_short; eauto.
Qed.
Lemma exact_rounding f d x s : has x s -> fits f s = true -> rounded f d x = x.
Proof. intros H E. apply round_generic; valid. eapply fits_ok; eauto. Qed.

Definition dround_integer d (y : dyadic) : Z :=
  let f := dfloor 0 y in let n := BigZ.to_Z (aligned f 0) in
  let up := if dle y f then n else (n + 1)%Z in
  match d with
  | DN => n | UP => up
  | ZR => if dle d0 y then n else up
  | AW => if dle d0 y then up else n
  | OD => if Z.even n then up else n
  | Near c => match dcompare (dsub y f) (dpow (-1)) with Lt => n | Gt => up | Eq =>
    if c n then up else n end
  end.
Lemma dround_integer_ok d (y : dyadic) : dround_integer d y = zround d y.
Proof.
  unfold dround_integer. set (n := BigZ.to_Z _). destruct (dfloor_spec 0 y) as [_ B].
  assert (N : real (dfloor 0 y) = IZR n).
  { rewrite <- (aligned_real _ 0); [apply Rmult_1_r|]. unfold dfloor. now case Z.leb_spec. }
  clearbody n. change (two 0) with 1 in B.
  assert (F : Zfloor y = n) by (apply Zfloor_imp; rewrite plus_IZR; lra).
  replace (if dle y _ then n else _) with (Zceil y).
  2: { case dle_spec; intros; apply Zceil_imp; rewrite minus_IZR, ?plus_IZR; lra. }
  destruct d; cbn [zround]; unfold Ztrunc, Zaway, Zrnd_odd, Znearest; rewrite ?F; auto.
  1, 2: case dle_spec; case Rlt_bool_spec; reals; auto; lra.
  - destruct Req_EM_T as [E|]; auto. rewrite E, Zceil_IZR. now case Z.even.
  - case dcompare_spec; case Rcompare_spec; reals; change (two (-1)) with (/ 2); auto; lra.
Qed.
Definition dround f d a :=
  if dzero a then d0 else let e := fexp f (dmag a) in dy (dround_integer d (dmul a (dpow (- e)))) e.
Lemma dround_real f d a : real (dround f d a) = rounded f d a.
Proof.
  unfold dround. case dzero_spec; intros Z; [rewrite Z, round_0, d0_real; valid; easy|].
  rewrite dround_integer_ok. reals. unfold round, scaled_mantissa, cexp. now rewrite (dmag_mag _ Z).
Qed.
#[export] Hint Rewrite dround_real : real.

(* y is a rounding of x, to nearest if n. Unlike the rounding itself, this is symmetric. *)
Definition close f (n : bool) x y := member f y /\ forall g, member f g ->
  (g <= x -> g <= y) /\ (x <= g -> y <= g) /\ (n = true -> Rabs (y - x) <= Rabs (g - x)).
Lemma rounded_close f d x : close f (nearest d) x (rounded f d x).
Proof.
  split; [apply rounded_member|]. intros g G. repeat split.
  - now apply round_ge_generic; valid.
  - now apply round_le_generic; valid.
  - destruct d; try easy. intros _. now apply round_N_pt; valid.
Qed.
Lemma close_opp f n x y : close f n x y -> close f n (- x) (- y).
Proof.
  intros [Y C]. split; [now apply generic_format_opp|]. intros g G%generic_format_opp.
  destruct (C _ G) as (A & B & N). repeat split; try lra. intros E%N. absolute; lra.
Qed.
Lemma close_abs f n x y : close f n x y -> close f n (Rabs x) (Rabs y).
Proof.
  intros C. destruct (proj2 C 0 (generic_format_0 _ _)) as (A & B & _). destruct (Rle_lt_dec 0 x).
  - now rewrite !Rabs_pos_eq by lra.
  - rewrite !Rabs_left1 by lra. now apply close_opp.
Qed.

Definition error_side d s :=
  let down := range Top (Le d0) in let up := range (Le d0) Top in
  match d with
  | DN => down | UP => up
  | ZR => if nonneg s then down else guard (nonpos s) up
  | AW => if nonneg s then up else guard (nonpos s) down
  | _ => top
  end.
Lemma error_side_ok f d x s : has x s -> has (rounded f d x - x) (error_side d s).
Proof.
  intros H. pose proof (proj1 (proj2 (round_DN_pt radix2 (fexp f) x))) as D.
  pose proof (proj1 (proj2 (round_UP_pt radix2 (fexp f) x))) as U.
  destruct d; cbn [error_side zround]; try apply top_ok.
  1, 2: destruct nonneg eqn:E; [apply (nonneg_ok H) in E | apply guard_ok; intros F%(nonpos_ok H)].
  all: rewrite ?round_ZR_DN, ?round_AW_UP by easy; rewrite ?round_ZR_UP, ?round_AW_DN by easy.
  all: apply range_ok; cbn [below]; rewrite ?d0_real; auto; lra.
Qed.

Definition round_up_to f d b := match b with Ub _ h => Le (dround f d h) | _ => b end.
Definition round_down_to f d b := match b with Ub _ l => Le (dneg (dround f d (dneg l))) | _ =>
  b end.
Definition rounds f d s :=
  if fits f s then s else
  meet (meet (Summary (round_down_to f d (low s)) (round_up_to f d (high s))
                      (round_down_to f DN (gap s)) (bits s) (unit s))
             (if nonzero s && no_underflow f s then meet (of_format f) not_zero else of_format f))
       (add s (error_side d s)).
Lemma rounded_unit f d u x : maybe multiple u x -> maybe multiple u (rounded f d x).
Proof. destruct u; [|easy]. cbn. rewrite !multiple_format. apply generic_round_generic; valid. Qed.
Lemma rounded_nonzero f d x : x <> 0 -> maybe multiple (least f) x -> rounded f d x <> 0.
Proof.
  intros N U. assert (M : member f (two (mag radix2 x - 1))).
  { apply member_iff. split.
    - destruct precision; [|easy]. apply (short_le 1), short_two. lia.
    - destruct least as [e|]; [|easy]. apply (multiple_le (mag radix2 x - 1)), multiple_two.
      enough (e + 1 <= mag radix2 x)%Z by lia. apply mag_ge_bpow. rewrite Z.add_simpl_r.
      pose proof (multiple_step _ _ _ (multiple_0 e) (unit_abs (Some e) _ U) (Rabs_pos_lt _ N)).
      lra. }
  pose proof (abs_round_ge_generic radix2 (fexp f) (zround d) _ _ M (bpow_mag_le radix2 x N)).
  pose proof (two_pos (mag radix2 x - 1)). absolute; lra.
Qed.
Lemma rounds_ok f d x s : has x s -> has (rounded f d x) (rounds f d s).
Proof.
  intros S. unfold rounds. destruct fits eqn:E; [now rewrite (exact_rounding _ _ S E)|].
  apply meet_ok; [|apply (has_eq (add_ok S (error_side_ok f d S))); ring].
  pose proof (of_format_ok _ (rounded_member f d x)) as M. apply meet_ok.
  2: { destruct andb eqn:C; [|easy]. apply andb_prop in C as [N U].
       apply (meet_ok M), not_zero_ok, rounded_nonzero; eauto using nonzero_ok, no_underflow_ok. }
  clear M. destruct S as [L H G P U]. parts.
  - destruct (low s); try easy. apply below_Ub in L. cbn [below round_down_to]. reals.
    apply Ropp_le_contravar, round_le; valid. lra.
  - destruct (high s); try easy. apply below_Ub in H. cbn [below round_up_to]. reals.
    now apply round_le; valid.
  - destruct (gap s) as [| |t g]; try easy. apply below_Ub in G. cbn [below round_down_to]. reals.
    apply Ropp_le_contravar, abs_round_ge_generic; valid; [apply rounded_member|].
    pose proof (proj1 (proj2 (round_DN_pt radix2 (fexp f) (- g)))). cbn [zround]. lra.
  - destruct (bits s); [|easy]. now apply generic_round_generic; valid.
  - now apply rounded_unit.
Qed.

(* An operand lies below the member that follows its rounding, and to nearest, below the midpoint.
   *)
Definition operand_bound f (n : bool) b :=
  match b with
  | Ub _ h =>
    let tiny := match least f with Some e => if dzero h then e else fexp f (dmag h) | _ =>
      fexp f (dmag h) end in
    let next := dround f UP (dadd h (dpow (tiny - 2))) in
    if dle next h then Top else if n then Le (dmul (dadd h next) (dpow (-1))) else Ub true next
  | _ => b
  end.
Lemma operand_bound_ok f n x y b : close f n x y -> below y b -> below x (operand_bound f n b).
Proof.
  intros [_ C]. destruct b as [| |t h]; try easy. intros B%below_Ub. unfold operand_bound.
  set (next := dround _ _ _). destruct (C next) as (A & _ & N).
  { unfold next. rewrite dround_real. apply rounded_member. }
  clearbody next. case dle_spec; [easy|]. intros L. destruct n; cbn [below]; [|lra].
  specialize (N eq_refl). reals. change (two (-1)) with (/ 2). absolute; lra.
Qed.
(* Only underflow takes a positive number to zero, and nothing takes it below. *)
Definition operand_sign f b :=
  if negative b then Ub true d0 else if least f then Top else if nonpositive b then Le d0 else Top.
Lemma operand_sign_ok f n x y b : close f n x y -> (least f = None -> y = 0 -> x = 0) ->
  below y b -> below x (operand_sign f b).
Proof.
  intros [_ C] Z B. destruct (C 0 (generic_format_0 _ _)) as [P _]. unfold operand_sign.
  destruct negative eqn:N; [apply (negative_ok _ _ N) in B; cbn [below]; reals; lra|].
  destruct least; [easy|]. destruct nonpositive eqn:M; [|easy]. apply (nonpositive_ok _ _ M) in B.
  specialize (Z eq_refl). cbn [below]. reals. lra.
Qed.
Definition un_round f d s :=
  let at_most := operand_bound f (nearest d) in
  let signed b := bmin (at_most b) (operand_sign f b) in
  let x := meet (Summary (signed (low s)) (signed (high s)) (at_most (gap s)) None None)
                (guard (nonzero s) not_zero) in
  meet x (sub s (error_side d x)).
Lemma un_round_ok f d x s : has (rounded f d x) s -> has x (un_round f d s).
Proof.
  intros S. unfold un_round. set (t := meet (Summary _ _ _ _ _) _). assert (T : has x t).
  { pose proof (rounded_close f d x) as C. apply meet_ok.
    - assert (Z : least f = None -> rounded f d x = 0 -> x = 0).
      { intros L E. apply NNPP. intros N. revert E. apply rounded_nonzero; [|rewrite L]; easy. }
      destruct S as [L H G _ _]. parts; [apply bmin_ok .. |];
        eauto using operand_bound_ok, operand_sign_ok, close_opp, close_abs.
      apply (operand_sign_ok _ (close_opp C)); [intros E; specialize (Z E); lra | easy].
    - apply guard_ok. intros N%(nonzero_ok S). apply not_zero_ok. intros ->.
      apply N, round_0; valid. }
  apply (meet_ok T), (has_eq (sub_ok S (error_side_ok f d T))). ring.
Qed.

(* Half of 2^e to nearest, and less than 2^e otherwise. *)
Definition step d e := if nearest d then Le (dpow (e - 1)) else Ub true (dpow e).
Lemma step_ok f d x e :
  (x <> 0 -> member f x \/ (fexp f (mag radix2 x) <= e)%Z) ->
    below (Rabs (rounded f d x - x)) (step d e).
Proof.
  intros H. pose proof (two_pos e) as P.
  assert (E : two (e - 1) = two e / 2) by (unfold Zminus; now rewrite bpow_plus).
  assert (K : member f x \/ x <> 0 /\ ulp radix2 (fexp f) x <= two e).
  { destruct (Req_dec x 0) as [->|N]; [left; apply generic_format_0|]. destruct (H N); auto.
    right. rewrite ulp_neq_0; auto using bpow_le. }
  unfold step. destruct K as [K|[N K]].
  - rewrite round_generic, Rminus_diag_eq, Rabs_R0; valid; auto. case nearest; cbn [below]; reals;
    lra.
  - pose proof (error_lt_ulp radix2 (fexp f) (zround d) x N).
    destruct d; cbn [below nearest]; reals; try lra.
    pose proof (error_le_half_ulp radix2 (fexp f) choice x). cbn [zround]. lra.
Qed.
Lemma step_binade f d x k : Rabs x <= two k -> below (Rabs (rounded f d x - x)) (step d (fexp f k)).
Proof.
  intros L. apply step_ok. intros N. destruct L as [L|L].
  - right. now apply fexp_monotone, mag_le_bpow.
  - destruct (Z_le_gt_dec (fexp f (k + 1)) k).
    + left. apply generic_format_abs_inv. rewrite L. now apply generic_format_bpow.
    + right. rewrite <- mag_abs, L, mag_bpow. destruct f; exponents.
Qed.
Definition nearest_error f d m :=
  let k := (dceil_log m - 1)%Z in
  bmin (Le m) (if (fexp f (k + 1) <=? k)%Z then bmax (step d (fexp f k)) (Le (dsub m (dpow k))) else
    Top).
Lemma nearest_error_ok f d x (m : dyadic) :
  nearest d = true -> Rabs x <= m -> below (Rabs (rounded f d x - x)) (nearest_error f d m).
Proof.
  intros N L. unfold nearest_error. generalize (dceil_log m - 1)%Z. intros k.
  destruct (rounded_close f d x) as [_ C]. apply bmin_ok.
  - destruct (C 0 (generic_format_0 _ _)) as (_ & _ & B). specialize (B N). cbn [below].
    absolute; lra.
  - case Z.leb_spec; [|easy]. intros G%(generic_format_bpow radix2).
    destruct (Rle_lt_dec (Rabs x) (two k)); [now apply bmax_l, step_binade|]. apply bmax_r.
    pose proof (proj2 (proj2 (C _ G)) N) as A. pose proof (two_pos k).
    pose proof (proj2 (proj2 (C _ (generic_format_opp _ _ _ G))) N) as B.
    cbn [below]. reals. revert A B. generalize (Rabs (rounded f d x - x)). intros. absolute; lra.
Qed.
Definition error_size f d s :=
  match most s, f with
  | Ub _ m, _ => bmin (step d (fexp f (dceil_log m))) (if nearest d then nearest_error f d m else
    Top)
  | _, Fixed e => step d e
  | _, _ => Top
  end.
Lemma error_size_ok f d x s : has x s -> below (Rabs (rounded f d x - x)) (error_size f d s).
Proof.
  intros H. unfold error_size. pose proof (most_ok H) as M. destruct (most s) eqn:E; try easy.
  - destruct f; try easy. apply step_ok. right. exponents.
  - apply bmin_ok; [apply step_binade, (most_binade H E)|].
    destruct nearest eqn:N; [|easy]. apply nearest_error_ok; eauto using below_Ub.
Qed.

Lemma step_le d e x : below x (step d e) -> x <= two (e - if nearest d then 1 else 0).
Proof. unfold step. case nearest; intros H%below_Ub; reals; now rewrite ?Z.sub_0_r. Qed.
(* Above the subnormals the unit is set by the precision, and below them by the least exponent. *)
Lemma regime f x :
  (exists p, precision f = Some p /\ fexp f (mag radix2 x) = (mag radix2 x - Zpos p)%Z) \/
  (exists e, least f = Some e /\ fexp f (mag radix2 x) = e /\
             forall p, precision f = Some p -> (mag radix2 x < e + Zpos p)%Z).
Proof.
  destruct f as [e p|p|e]; [destruct (Z_le_gt_dec e (mag radix2 x - Zpos p)) | |];
    [left | right | left | right]; eexists; (split; [reflexivity|]); try split; try easy;
    try intros q [= <-]; exponents.
Qed.
Lemma subnormal_member f e x :
  least f = Some e -> fexp f (mag radix2 x) = e -> maybe multiple (least f) x -> member f x.
Proof.
  intros -> E M%multiple_format. revert M. apply generic_inclusion_mag. unfold FIX_exp. lia.
Qed.

(* Without underflow, the error is made of the bits that were dropped. *)
Definition error_bits f d s :=
  match bits s, precision f with
  | Some q, Some p =>
    if no_underflow f s then Some (Z.to_pos (Zpos q - Zpos p - if nearest d then 1 else 0)) else None
  | _, _ => None
  end.
Lemma error_unit f d u x : maybe multiple u x -> maybe multiple u (rounded f d x - x).
Proof.
  intros U. generalize (rounded_unit f d _ _ U). destruct u; [|easy]. intros.
  now apply multiple_add, multiple_opp.
Qed.
Lemma error_bits_ok f d x s : has x s -> maybe short (error_bits f d s) (rounded f d x - x).
Proof.
  intros H. unfold error_bits. generalize (has_bits H). destruct (bits s) as [q|]; [|easy].
  intros Q.
  destruct (regime f x) as [(p & -> & E)|(e & L & E & _)].
  - case no_underflow; [|easy].
    apply (multiple_short _ _ _ (error_unit f d (Some _) _ (format_multiple _ _ Q))).
    eapply Rle_trans; [apply (step_le d (fexp f (mag radix2 x))), step_ok; lia | apply bpow_le].
    unfold FLX_exp. case nearest; lia.
  - destruct precision; [|easy]. destruct no_underflow eqn:U; [|easy].
    rewrite round_generic, Rminus_diag_eq; valid; eauto using subnormal_member, no_underflow_ok.
    apply short_0.
Qed.
Definition error f d s :=
  if fits f s then zero else
  let b := error_size f d s in meet (Summary b b Top (error_bits f d s) (unit s)) (error_side d s).
Lemma error_ok f d x s : has x s -> has (rounded f d x - x) (error f d s).
Proof.
  intros H. unfold error. destruct fits eqn:E; [rewrite (exact_rounding _ _ H E);
    apply self_difference|].
  apply meet_ok; [|now apply error_side_ok]. pose proof (error_size_ok f d H) as B.
  parts; [apply (below_le _ _ _ B); absolute; lra .. | now apply error_bits_ok | apply error_unit,
    H].
Qed.

Definition error_of_sum f d u v :=
  guard (nearest d) (meet (meet (guard (fits f u) (within (most v))) (guard (fits f v)
    (within (most u))))
                          (guard (fits f u && fits f v) (of_format f))).
Lemma error_of_sum_ok f d x y u v :
  has x u -> has y v -> has (rounded f d (x + y) - (x + y)) (error_of_sum f d u v).
Proof.
  intros X Y. apply guard_ok. intros N. destruct (rounded_close f d (x + y)) as [_ C].
  apply meet_ok; [apply meet_ok|]; apply guard_ok.
  - intros (_ & _ & B)%(fits_ok _ X)%C. apply within_ok, (below_le _ _ _ (most_ok Y)),
    (Rle_trans _ _ _ (B N)).
    absolute; lra.
  - intros (_ & _ & B)%(fits_ok _ Y)%C. apply within_ok, (below_le _ _ _ (most_ok X)),
    (Rle_trans _ _ _ (B N)).
    absolute; lra.
  - intros [A%(fits_ok _ X) B%(fits_ok _ Y)]%andb_prop. destruct d; try easy.
    now apply of_format_ok, plus_error; valid.
Qed.
Lemma operand_plus_error x y s t : has x s -> has (y - x) t -> has y (add s t).
Proof. intros S T. apply (has_eq (add_ok S T)). ring. Qed.

(* The error is small either relative to the operand, or absolutely, where that may underflow. *)
Definition is_normal f s :=
  match f with
  | Flt e p => ble (gap s) (Le (dneg (dpow (e + Zpos p - 1)))) | Flx _ => true | Fixed _ => false
  end.
Lemma is_normal_ok e p x s : has x s -> is_normal (Flt e p) s = true ->
  two (e + Zpos p - 1) <= Rabs x.
Proof. intros H E. pose proof (ble_ok _ _ _ E (has_gap H)) as B. cbn [below] in B. reals. lra. Qed.
Definition relative_part f d :=
  match precision f with
  | Some p => within (Le (dpow (1 - Zpos p - if nearest d then 1 else 0))) | None => zero
  end.
Definition absolute_part f d s :=
  match least f with
  | Some e => if is_normal f s || no_underflow f s then None else Some (within (step d e)) | None =>
    None
  end.
Lemma error_model f d x s : has x s ->
  relative (rounded f d x) x (relative_part f d) \/
  match absolute_part f d s with Some t => x <> 0 /\ has (rounded f d x - x) t | None => False end.
Proof.
  intros H. assert (Z : member f x -> relative (rounded f d x) x (relative_part f d)).
  { intros M. rewrite round_generic; valid; auto. apply Ratio with 0; [|ring]. unfold relative_part.
    destruct precision; [|apply zero_ok]. apply within_ok. cbn [below]. rewrite Rabs_R0, dpow_real.
    apply bpow_ge_0. }
  destruct (Req_dec x 0) as [->|N]; [left; apply Z, generic_format_0|].
  assert (B : below (Rabs (rounded f d x - x)) (step d (fexp f (mag radix2 x)))) by (apply step_ok;
    lia).
  destruct (regime f x) as [(p & P & E)|(e & L & E & S)].
  - left. unfold relative_part. rewrite P. apply Ratio with ((rounded f d x - x) / x); [|now field].
    apply within_ok. cbn [below]. reals. apply step_le in B. rewrite E in B.
    apply (Rmult_le_reg_r (Rabs x)); [now apply Rabs_pos_lt|]. rewrite <- Rabs_mult.
    replace (_ / x * x) with (rounded f d x - x) by now field. apply (Rle_trans _ _ _ B).
    rewrite (two_split _ (mag radix2 x - 1)). apply Rmult_le_compat; try apply bpow_ge_0.
    + apply bpow_le. lia.
    + now apply bpow_mag_le.
  - unfold absolute_part. rewrite L. destruct is_normal eqn:M.
    { exfalso. destruct f; try easy. injection L as ->. specialize (S _ eq_refl).
      apply (is_normal_ok _ _ H), (mag_ge_bpow radix2) in M. lia. }
    destruct no_underflow eqn:U; [left; eauto using subnormal_member, no_underflow_ok|].
    right. split; auto. apply within_ok. now rewrite <- E.
Qed.

(* No rounding crosses zero, and to nearest none doubles its operand. *)
Definition possible_ratios d :=
  range (match d with AW => Le d0 | _ => Le (dpow 0) end)
        (match d with ZR => Le d0 | Near _ => Le (dpow 0) | _ => Top end).
Lemma possible_ratios_ok f d x : has ((rounded f d x - x) / x) (possible_ratios d).
Proof.
  destruct (Req_dec x 0) as [->|N].
  { unfold Rdiv. rewrite Rinv_0. apply range_ok; destruct d; cbn [below]; reals; cbn; auto; lra. }
  assert (E : rounded f d x = x + x * ((rounded f d x - x) / x)) by now field.
  revert E. generalize ((rounded f d x - x) / x). intros r E.
  destruct (proj2 (rounded_close f d x) 0 (generic_format_0 _ _)) as (A & B & C).
  pose proof (proj1 (proj2 (round_DN_pt radix2 (fexp f) x))) as D.
  pose proof (proj1 (proj2 (round_UP_pt radix2 (fexp f) x))) as U.
  assert (S : x < 0 /\ rounded f d x <= 0 \/ 0 < x /\ 0 <= rounded f d x) by lra. clear A B.
  apply range_ok; destruct d; cbn [below zround] in *; rewrite ?d0_real, ?dpow_real;
    change (two 0) with 1;
    auto; destruct S as [[]|[]]; try (clear C D U; nra).
  - rewrite round_AW_DN in E; nra.
  - rewrite round_AW_UP in E; nra.
  - rewrite round_ZR_UP in E; nra.
  - rewrite round_ZR_DN in E; nra.
  - specialize (C eq_refl). absolute; nra.
  - specialize (C eq_refl). absolute; nra.
Qed.

(* The quotient of a by b, which is zero where b is. *)
Definition quotient s t := if nonzero t then s else hull s zero.
Lemma quotient_ok a b s t : ratio a b s -> has b t -> has (a / b) (quotient s t).
Proof.
  intros H B. unfold quotient. destruct nonzero eqn:E; [eapply quotient_of_ratio; eauto|].
  apply hull_ok.
  destruct (Req_dec b 0) as [->|N]; [right; now apply (quotient_by_zero _ zero_ok)|].
  left. now apply (quotient_of_ratio H (not_zero_ok N)).
Qed.

Definition relative_error f d s :=
  if fits f s then zero else
  let x := meet s not_zero in
  meet (meet (possible_ratios d) (hull (div (error_side d s) x) zero))
       (hull (quotient (relative_part f d) top)
             match absolute_part f d s with Some t => div t x | None => bottom end).
Lemma relative_error_ok f d x s : has x s -> relative (rounded f d x) x (relative_error f d s).
Proof.
  intros H. unfold relative_error.
  destruct fits eqn:E; [rewrite (exact_rounding _ _ H E); apply relative_self|].
  apply Ratio with ((rounded f d x - x) / x).
  2: { destruct (Req_dec x 0) as [->|]; [rewrite round_0; valid; ring | now field]. }
  apply meet_ok; [apply meet_ok; [apply possible_ratios_ok|]|]; apply hull_ok.
  - destruct (Req_dec x 0) as [->|N]; [right; now apply (quotient_by_zero _ zero_ok)|].
    left. exact (div_ok (error_side_ok f d H) (meet_ok H (not_zero_ok N))).
  - destruct (error_model f d H) as [R|A]; [left; exact (quotient_ok R (top_ok _)) | right].
    destruct absolute_part; [|easy]. destruct A as [N A].
    exact (div_ok A (meet_ok H (not_zero_ok N))).
Qed.

(* The error over a scale w of the operand: q holds x / w, and t holds w. *)
Definition error_over f d s q t :=
  guard (nonzero t) (hull (mul (relative_part f d) q)
                          match absolute_part f d s with Some a => div a t | None => bottom end).
Lemma error_over_ok f d x w s q t :
  has x s -> ratio x w q -> has w t -> has ((rounded f d x - x) / w) (error_over f d s q t).
Proof.
  intros H Q W. apply guard_ok. intros N. apply hull_ok. destruct (error_model f d H) as [R|A].
  - left. exact (quotient_of_ratio (ratio_trans R Q) W N).
  - right. destruct absolute_part; [|easy]. exact (div_ok (proj2 A) W).
Qed.

(* add_rel and its kin: any function with this property. *)
Definition rounds_relatively (p : Z) (op : R -> R) :=
  forall x, exists e, Rabs e <= two (- p) /\ op x = x * (1 + e).
Definition rounds_relatively_above (p least : Z) (op : R -> R) :=
  forall x, two least < Rabs x -> exists e, Rabs e <= two (- p) /\ op x = x * (1 + e).
Definition relatively p := within (Le (dpow (- p))).
Lemma relatively_ok p op x : rounds_relatively p op -> relative (op x) x (relatively p).
Proof.
  intros H. destruct (H x) as (e & B & ->). apply Ratio with e; [|ring]. apply within_ok.
  cbn [below]. now reals.
Qed.
Lemma relatively_above_ok p e op x s : rounds_relatively_above p e op -> has x s ->
  ble (gap s) (Ub true (dneg (dpow e))) = true -> relative (op x) x (relatively p).
Proof.
  intros H X E. pose proof (ble_ok _ _ _ E (has_gap X)) as G. cbn [below] in G. reals.
  destruct (H x) as (r & B & ->); [lra|]. apply Ratio with r; [|ring]. apply within_ok. cbn [below].
  now reals.
Qed.
