(* Error-free transforms, each as a theorem that an expression is representable. *)
From Flocq Require Import Plus_error Sterbenz Div_sqrt_error.
From GccGappa Require Export Rounders.
Set Implicit Arguments.

Definition inside s l h := ble (low s) (Le (dneg l)) && ble (high s) (Le h).
Lemma inside_ok r s (l h : dyadic) : has r s -> inside s l h = true -> l <= r <= h.
Proof.
  intros [L H _ _ _] [A B]%andb_prop. apply (ble_ok _ _ _ A) in L. apply (ble_ok _ _ _ B) in H.
  cbn [below] in *. reals. lra.
Qed.
Ltac numerals := reals; change (two (-1)) with (/ 2) in *; change (two 0) with 1 in *;
  change (two 1) with 2 in *.

Lemma close_difference f x r : member f x -> member f (x * r) -> / 2 <= r <= 2 ->
  member f (x * r - x).
Proof.
  intros X Y R. destruct (Rle_lt_dec 0 x); [apply sterbenz; valid; auto; nra|].
  replace (x * r - x) with (- (- (x * r) - - x)) by ring.
  apply generic_format_opp, sterbenz; valid; auto using generic_format_opp. nra.
Qed.
Definition by_sterbenz r u v :=
  guard (inside r (dpow (-1)) (dpow 1)) (on_grid (bits (hull u v)) None).
Lemma by_sterbenz_ok t x y r u v : t = x - y -> ratio x y r -> has x u -> has y v ->
  has t (by_sterbenz r u v).
Proof.
  intros -> [q Q ->] X Y. apply guard_ok. intros B%(inside_ok _ _ Q). numerals.
  apply on_grid_ok; [|easy].
  generalize (has_bits (@hull_ok _ u v (or_introl X))) (has_bits (@hull_ok _ u v (or_intror Y))).
  destruct (bits _) as [p|]; [|easy]. intros. now apply (@close_difference (Flx p)).
Qed.

(* Either the product is zero, or it is large, and then so is x, which puts it on a coarse grid. *)
Definition cody_waite own s u v :=
  let p := mul (meet u not_zero) (meet v not_zero) in
    hull s (meet own (add (meet s (sub own p)) p)).
Lemma cody_waite_ok t x c n own s u v :
  t = x + c * n -> has t own -> has x s -> has c u -> has n v -> has t (cody_waite own s u v).
Proof.
  intros -> T X C N. apply hull_ok. destruct (Req_dec (c * n) 0) as [->|[A B]%Rmult_neq_0_reg].
  - left. now rewrite Rplus_0_r.
  - right. pose proof (mul_ok (meet_ok C (not_zero_ok A)) (meet_ok N (not_zero_ok B))) as P.
    refine (meet_ok T (add_ok (meet_ok X (has_eq (sub_ok T P) _)) P)). ring.
Qed.

Section Sums.
Variables (f : format) (p : positive).
Hypothesis floating : precision f = Some p.

Lemma member_scaled x e : member f x -> short p (x * two e).
Proof.
  intros [S _]%member_iff. rewrite floating in S. generalize (short_mul _ _ _ _ S (short_two e)).
  now destruct p.
Qed.
Lemma member_unit x : member f x -> maybe multiple (least f) x. Proof. now intros []%member_iff.
  Qed.
Lemma member_of x : short p x -> maybe multiple (least f) x -> member f x.
Proof. intros. apply member_iff. now rewrite floating. Qed.

Lemma sum_near_positive n a x y : close f n x y -> member f a -> 0 < a -> a / 2 <= x <= 2 * a ->
  member f (y - a).
Proof.
  intros [Y C] A P B. pose proof (member_unit A) as U. pose proof (member_unit Y) as V.
  assert (D : member f (a * two 1)).
  { apply member_of; [now apply member_scaled|]. destruct least; [|easy]. numerals.
    replace (a * 2) with (a + a) by ring. now apply multiple_add. }
  apply C in D as (_ & D & _). destruct (C 0 (generic_format_0 _ _)) as [Z _].
  assert (member f (a * two (-1)) \/ member f (y - a)) as [(H & _)%C|]; auto.
  2: { numerals. apply sterbenz; valid; auto. lra. }
  pose proof (member_scaled (-1) A) as S. destruct (least f) as [e|] eqn:E; [|left; apply member_of;
    now rewrite ?E].
  destruct (Rle_lt_dec a (two (e + Zpos p))) as [L|L]; [right | left]; apply member_of; rewrite ?E;
    auto.
  - apply multiple_short with e; [now apply multiple_add, multiple_opp | numerals; absolute; lra].
  - now apply multiple_add, multiple_opp.
  - replace e with (e + Zpos p - Zpos p)%Z by lia. apply short_multiple; auto.
    unfold Zminus. rewrite bpow_plus. change (two (- (1))) with (/ 2). numerals. absolute; lra.
Qed.
Lemma sum_near d a r : member f a -> - / 2 <= r <= 1 -> member f (rounded f d (a + a * r) - a).
Proof.
  intros A R. pose proof (rounded_close f d (a + a * r)) as C.
  destruct (Rtotal_order a 0) as [N|[->|P]].
  - apply generic_format_opp in A. apply close_opp in C. rewrite <- (Ropp_involutive (_ - a)).
    apply generic_format_opp. rewrite Ropp_minus_distr.
    replace (a - _) with (- rounded f d (a + a * r) - - a) by ring.
    apply (sum_near_positive C A); nra.
  - rewrite Rminus_0_r. apply rounded_member.
  - apply (sum_near_positive C A); nra.
Qed.
Lemma sum_exact d a b : member f (a + b) -> member f b -> member f (rounded f d (a + b) - a).
Proof. intros S B. rewrite round_generic; valid; auto. now replace (a + b - a) with b by ring. Qed.
Lemma sum_ordered d a b : member f a -> member f b -> Rabs b <= Rabs a ->
  member f (rounded f d (a + b) - a).
Proof.
  intros A B L. assert (exists r, b = a * r /\ -1 <= r <= 1) as (r & -> & R).
  { destruct (Req_dec a 0) as [->|N]; [exists 0; absolute; lra|]. exists (b / a).
    assert (E : b = a * (b / a)) by now field. split; auto. revert E. generalize (b / a).
    intros r ->.
    rewrite Rabs_mult in L. apply Rabs_pos_lt in N. assert (Rabs r <= 1) by nra. clear L N.
    absolute; lra. }
  destruct (Rle_lt_dec (- / 2) r); [apply sum_near; auto; lra|]. apply sum_exact; auto.
  replace (a + a * r) with (- a * - r - - a) by ring.
  apply close_difference; [now apply generic_format_opp | now replace (- a * - r) with (a * r) by
    ring | lra].
Qed.
Lemma sum_coarse c a b : member f a -> member f b -> (b <> 0 -> multiple (fexp f (mag radix2 b)) a)
  ->
  member f (rounded f (Near c) (a + b) - a).
Proof.
  intros A B M. destruct (Rle_lt_dec (Rabs b) (Rabs a)) as [|L]; [now apply sum_ordered|].
  assert (N : b <> 0) by (absolute; lra). specialize (M N). pose proof (bpow_mag_gt radix2 b) as G.
  pose proof (format_multiple _ _ B) as K. set (m := mag radix2 b : Z) in *.
  set (e := fexp f m) in *.
  assert (E : (m <= e + Zpos p /\ fexp f (m + 1) - 1 <= e)%Z).
  { unfold e. destruct f; try easy; injection floating as ->; exponents. }
  pose proof (rounded_unit f (Near c) (Some e) _ (multiple_add _ _ _ M K)) as S.
  apply member_of.
  2: { generalize (member_unit A) (member_unit (rounded_member f (Near c) (a + b))).
  destruct least; [|easy].
       intros. now apply multiple_add, multiple_opp. }
  apply multiple_short with e; [now apply multiple_add, multiple_opp|].
  assert (T : Rabs b + two e <= two (e + Zpos p)).
  { apply multiple_step; [exact (unit_abs (Some e) _ K) | apply (multiple_le (e + Zpos p)),
    multiple_two; lia|].
    apply (Rlt_le_trans _ _ _ G), bpow_le, E. }
  assert (R : Rabs (rounded f (Near c) (a + b) - (a + b)) <= two e).
  { eapply Rle_trans; [apply (step_le (Near c) (fexp f (m + 1))), step_binade | apply bpow_le, E].
    rewrite bpow_plus. pose proof (Rabs_triang a b). numerals. lra. }
  clear L G. absolute; lra.
Qed.

(* Knuth's 2Sum: v stands for b, and s - v for a. *)
Lemma two_sum_parts c a b : member f a -> member f b ->
  let s := rounded f (Near c) (a + b) in let v := rounded f (Near c) (s - a) in
  member f (s - v) /\ member f (b - v) /\ member f (a - (s - v)).
Proof.
  intros A B s v. assert (S : member f s) by apply rounded_member.
  assert (E : member f (s - (a + b))) by (now apply plus_error; valid).
  assert (Opp : forall x y, member f x -> y = - x -> member f y) by (intros x y X ->;
    now apply generic_format_opp).
  assert (member f (s - a) \/ Rabs a <= Rabs b /\ Rabs a <= Rabs s) as [X|[L K]].
  { destruct (Rle_lt_dec (Rabs b) (Rabs a)); [left; now apply sum_ordered|].
    destruct (Rle_lt_dec (Rabs a) (Rabs (a + b))).
    - right. split; [lra|]. apply abs_round_ge_generic; valid; auto using generic_format_abs.
    - left. apply sum_exact; auto. apply generic_format_plus_weak; valid; auto. apply Rmin_glb; lra.
      }
  - unfold v. rewrite round_generic; valid; auto. repeat split;
      [now replace (s - (s - a)) with a by ring | apply (Opp _ _ E); ring
      | apply (Opp 0); [apply generic_format_0 | ring]].
  - assert (V : v = rounded f (Near c) (b + (s - (a + b)))) by (unfold v; f_equal; ring).
    repeat split.
    + apply (Opp (v - s)); [|ring]. apply sum_ordered; rewrite ?Rabs_Ropp;
      auto using generic_format_opp.
    + apply (Opp (v - b)); [|ring]. rewrite V. apply sum_ordered; auto.
      destruct (proj2 (rounded_close f (Near c) (a + b)) _ B) as (_ & _ & N).
      apply (Rle_trans _ _ _ (N eq_refl)).
      clear N K. absolute; lra.
    + replace (a - (s - v)) with (v - (b + (s - (a + b)))) by ring. rewrite V.
      now apply plus_error; valid.
Qed.
End Sums.

Definition is_float f := if precision f then true else false.
Definition is_coarser f u v :=
  match most v with Ub _ m => has_unit_of (fexp f (dmag m)) u | _ => false end.
Definition fast_two_sum_coarse f d u v :=
  guard (is_float f && fits f u && fits f v && nearest d && is_coarser f u v) (of_format f).
Lemma fast_two_sum_coarse_ok f d t a b u v :
  t = a + b -> has a u -> has b v -> has (rounded f d t - a) (fast_two_sum_coarse f d u v).
Proof.
  intros -> A B. apply guard_ok. rewrite !andb_true_iff. unfold is_float, is_coarser.
  intros [[[[F U] V] N] C].
  destruct precision eqn:P; [|easy]. destruct d; try easy. pose proof (most_ok B) as M.
  destruct (most v) as [| |t m]; try easy. apply below_Ub in M.
  apply of_format_ok, (@sum_coarse f _ P); eauto using fits_ok. intros Z.
  apply (check_multiple _ A), multiple_format in C. revert C. apply multiple_le, fexp_monotone,
    mag_le_bpow; auto.
  pose proof (dmag_above m). pose proof (Rle_abs m). lra.
Qed.
Definition fast_two_sum f u v r :=
  guard (is_float f && fits f u &&
         (inside r (dneg (dpow (-1))) (dpow 0) || inside r (dneg (dpow 0)) (dpow 0) &&
           fits f v)) (of_format f).
Lemma fast_two_sum_ok f d t a b u v r :
  t = a + b -> has a u -> has b v -> ratio b a r -> has (rounded f d t - a) (fast_two_sum f u v r).
Proof.
  intros -> A B [q Q ->]. apply guard_ok. unfold is_float.
  intros [[F U%(fits_ok _ A)]%andb_prop C]%andb_prop.
  destruct precision eqn:P; [|easy]. apply of_format_ok.
  apply orb_prop in C as [C%(inside_ok _ _ Q)|[C%(inside_ok _ _ Q) V%(fits_ok _ B)]%andb_prop];
    numerals.
  - now apply (@sum_near f _ P).
  - apply (@sum_ordered f _ P); auto. rewrite Rabs_mult. absolute; nra.
Qed.
Definition two_sum f u v := guard (is_float f && fits f u && fits f v) (of_format f).
Lemma two_sum_ok f t a b w u v :
  t = a + b -> w = rounded f ties_even (rounded f ties_even t - a) -> has a u -> has b v ->
  let s := rounded f ties_even t in
  has (s - w) (two_sum f u v) /\ has (b - w) (two_sum f u v) /\ has (a - (s - w)) (two_sum f u v).
Proof.
  intros -> -> A B. split; [|split]; apply guard_ok; unfold is_float;
    intros [[F U%(fits_ok _ A)]%andb_prop V%(fits_ok _ B)]%andb_prop; (destruct precision eqn:P;
      [|easy]);
    apply of_format_ok, (@two_sum_parts f _ P _ _ _ U V).
Qed.

(* The shifter: in a binade whose unit is 2^e, an even multiple of 2^e comes out of the rounding. *)
Definition in_binade f e s :=
  match gap s, most s with
  | Ub _ g, Ub _ m => negb (dle d0 g) && (e <=? fexp f (dmag g))%Z && (fexp f (dmag m) <=? e)%Z
  | _, _ => false
  end.
Definition ignores_evens d := forall k y, zround d (IZR (2 * k) + y) = (2 * k + zround d y)%Z.
Lemma floor_shift n y : Zfloor (IZR n + y) = (n + Zfloor y)%Z.
Proof.
  apply Zfloor_imp. rewrite !plus_IZR. pose proof (Zfloor_lb y). pose proof (Zfloor_ub y). lra.
Qed.
Lemma ceil_shift n y : Zceil (IZR n + y) = (n + Zceil y)%Z.
Proof. unfold Zceil. rewrite Ropp_plus_distr, <- opp_IZR, floor_shift. lia. Qed.
Lemma DN_ignores_evens : ignores_evens DN. Proof. intros k y. apply floor_shift. Qed.
Lemma UP_ignores_evens : ignores_evens UP. Proof. intros k y. apply ceil_shift. Qed.
Lemma even_shift k n : Z.even (2 * k + n) = Z.even n.
Proof. now rewrite Z.add_comm, Z.even_add_mul_2. Qed.
Lemma OD_ignores_evens : ignores_evens OD.
Proof.
  intros k y. cbn [zround]. unfold Zrnd_odd. rewrite floor_shift, ceil_shift, plus_IZR, even_shift.
  do 2 destruct Req_EM_T; try lra; now case (Z.even (Zfloor y)).
Qed.
(* To nearest, with ties that depend on the parity at most. *)
Lemma ties_ignore_evens (side : bool -> bool) : ignores_evens (Near (fun n => side (Z.even n))).
Proof.
  intros k y. cbn [zround]. unfold Znearest. rewrite floor_shift, ceil_shift, plus_IZR, even_shift.
  replace (_ + y - _) with (y - IZR (Zfloor y)) by ring.
  destruct (Rcompare _ _); try destruct (side _); lia.
Qed.
Lemma shifter f d e c x s t : ignores_evens d -> has (c + x) s -> has c t ->
  in_binade f e s && has_unit_of (e + 1) t = true -> rounded f d (c + x) = rounded (Fixed e) d x +
    c.
Proof.
  intros I S C [B [k K]%(check_multiple _ C)%multiple_format]%andb_prop. unfold in_binade in B.
  generalize (has_gap S) (most_ok S). destruct (gap s) as [| |a g], (most s) as [| |b m]; try easy.
  intros G M%below_Ub. rewrite !andb_true_iff, !Z.leb_le in B. destruct B as [[N L] H].
  revert N. case dle_spec; [easy|]. rewrite d0_real. intros N _.
  pose proof (@gap_binade _ _ _ G N) as Low.
  assert (E : cexp radix2 (fexp f) (c + x) = e).
  { unfold cexp. apply Z.le_antisymm; [eapply Z.le_trans, H | apply (Z.le_trans _ _ _ L)];
    apply fexp_monotone.
    - apply mag_le_bpow; [pose proof (two_pos (dmag g - 1)); absolute; lra|].
      pose proof (dmag_above m). pose proof (Rle_abs m). lra.
    - now apply mag_ge_bpow. }
  unfold round, scaled_mantissa, F2R. cbn [Fnum Fexp]. rewrite E. change (cexp _ _ x) with e.
  assert (Q : c = IZR (2 * k) * two e) by (rewrite K, mult_IZR, bpow_plus; numerals; ring).
  replace ((c + x) * _) with (IZR (2 * k) + x * two (- e)).
  - rewrite I, plus_IZR, Q. ring.
  - rewrite Q, bpow_opp. field. apply Rgt_not_eq, two_pos.
Qed.

(* With no underflow, the remainder of a quotient or of a root has as many bits as its operands. *)
Lemma normal_rounding f d p x s : precision f = Some p -> has x s -> is_normal f s = true ->
  rounded f d x = rounded (Flx p) d x.
Proof.
  destruct f; try easy; intros [= ->] H N; [apply round_FLT_FLX, (is_normal_ok _ _ H N) | easy].
Qed.
(* Subnormals make no difference to a multiple of the least of them. *)
Lemma without_underflow f p d x : precision f = Some p -> maybe multiple (least f) x ->
  rounded f d x = rounded (Flx p) d x.
Proof.
  intros P M. destruct (regime f x) as [(q & Q & E)|(e & L & E & _)].
  - unfold round, scaled_mantissa, cexp. rewrite E. now replace q with p by congruence.
  - pose proof (@subnormal_member f e x L E M) as X. rewrite !round_generic; valid; auto.
    apply member_iff in X as [S _]. now rewrite P in S.
Qed.
Definition remainder f p u v s := guard (is_normal f s && has_bits_of p u &&
  has_bits_of p v) (of_short p).
Lemma remainder_of_quotient f d p a b u v s : precision f = Some p -> has a u -> has b v ->
  has (a / b) s ->
  has (a - rounded f d (a / b) * b) (remainder f p u v s).
Proof.
  intros P A B S. apply guard_ok. intros [[N U]%andb_prop V]%andb_prop.
  rewrite (normal_rounding _ d P S N).
  apply of_short_ok, div_error_FLX; valid; eauto using check_short.
Qed.
Lemma remainder_of_root f c p a u v s : precision f = Some p -> has a u -> has a v ->
  has (sqrt a) s ->
  (1 <? Zpos p)%Z = true ->
  has (a - rounded f (Near c) (sqrt a) * rounded f (Near c) (sqrt a)) (remainder f p u v s).
Proof.
  intros P A _ S L. apply guard_ok. intros [[N U]%andb_prop _]%andb_prop.
  rewrite (normal_rounding _ _ P S N).
  apply of_short_ok, sqrt_error_FLX_N; valid; eauto using check_short. lia.
Qed.

(* To nearest, the rounding of x is at least as close to x as the member b of the format is. *)
Definition nearest_candidate s := within (most s).
Lemma nearest_candidate_ok f d x b s t : relative x b s -> has b t -> nearest d &&
  fits f t = true ->
  ratio (rounded f d x - x) b (nearest_candidate s).
Proof.
  intros [r S%most_ok E] B [N F%(fits_ok _ B)]%andb_prop.
  destruct (proj2 (rounded_close f d x) _ F) as (_ & _ & L). specialize (L N).
  rewrite (Rabs_minus_sym b), E, Rabs_mult in L. revert L. generalize (rounded f d x - x).
  intros z L.
  destruct (Req_dec b 0) as [->|Z].
  - rewrite Rabs_R0 in L. apply Ratio with r; [now apply within_ok | clear S; absolute; lra].
  - assert (Q : z = b * (z / b)) by now field. apply Ratio with (z / b); auto.
    apply within_ok, (below_le _ _ _ S). rewrite Q, Rabs_mult in L. apply Rabs_pos_lt in Z. nra.
Qed.
