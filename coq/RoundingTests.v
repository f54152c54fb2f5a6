(* Tests by which a program knows that it holds a correct rounding. *)
From GccGappa Require Export Exact.
Set Implicit Arguments.

(* No two members of a format are closer than these bounds. *)
Lemma distinct_multiples e h k : multiple e h -> multiple e k -> k <> h -> two e <= Rabs (k - h).
Proof.
  intros H K N. pose proof (multiple_step _ _ _ H K). pose proof (multiple_step _ _ _ K H).
  absolute; lra.
Qed.
Lemma least_spacing f e h k : least f = Some e -> member f h -> member f k -> k <> h ->
  two e <= Rabs (k - h).
Proof.
  intros E [_ H]%member_iff [_ K]%member_iff. rewrite E in H, K. now apply distinct_multiples.
Qed.
Lemma spacing_above f e h k : two (e - 1) < Rabs h -> member f h -> member f k -> k <> h ->
  two (fexp f e) <= Rabs (k - h).
Proof.
  intros L H K N.
  assert (M : forall x, member f x -> two (e - 1) <= Rabs x -> multiple (fexp f e) x).
  { intros x X%format_multiple B%mag_ge_bpow. revert X. now apply multiple_le, fexp_monotone. }
  destruct (Rle_lt_dec (two (e - 1)) (Rabs k)) as [B|B].
  { apply distinct_multiples; auto. apply M; [easy | lra]. }
  destruct (Z_le_gt_dec (fexp f e) (e - 1)) as [F|F].
  - pose proof (multiple_step _ _ _ (multiple_le _ _ _ F (multiple_two _))
                  (unit_abs (Some _) _ (M h H (Rlt_le _ _ L))) L).
    clear M. absolute; lra.
  - apply (@least_spacing f); auto. destruct f; cbn [least]; f_equal; exponents.
Qed.
Lemma relative_spacing f p h k : precision f = Some p -> member f h -> member f k -> k <> h ->
  two (- Zpos p) * Rabs h <= Rabs (k - h).
Proof.
  intros P H K N. destruct (Req_dec h 0) as [->|Z]; [rewrite Rabs_R0, Rmult_0_r; apply Rabs_pos|].
  assert (exists e, two (e - 1) < Rabs h <= two e) as (e & L & U).
  { pose proof (bpow_mag_gt radix2 h). destruct (bpow_mag_le radix2 h Z) as [L|<-].
    - exists (mag radix2 h). lra.
    - exists (mag radix2 h - 1)%Z. split; [apply bpow_lt; lia | lra]. }
  apply Rle_trans with (two (- Zpos p + e)).
  - rewrite bpow_plus. pose proof (two_pos (- Zpos p)). nra.
  - eapply Rle_trans, (spacing_above f e L H K N). apply bpow_le.
    destruct f; try easy; injection P as ->; exponents.
Qed.

(* x is less than `slack` times half the way from h to any other member. *)
Definition well_within f h slack x :=
  forall k, member f k -> k <> h -> 2 * Rabs x < slack * Rabs (k - h).
Definition under_half s slack e :=
  is_positive slack && is_positive (sub (mul slack (point (dpow (e - 1)))) (abs s)).
Lemma under_half_ok x y s slack e : has x s -> has y slack -> under_half s slack e = true ->
  0 < y /\ 2 * Rabs x < y * two e.
Proof.
  intros X Y [P%(is_positive_ok Y) L]%andb_prop.
  apply (check_lt (abs_ok X) (mul_ok Y (point_ok _))) in L.
  rewrite dpow_real in L. unfold Zminus in L. rewrite bpow_plus in L.
  change (two (- _)) with (/ 2) in L. lra.
Qed.
Definition spacing_beside f s :=
  match gap s with
  | Ub _ g => let e := dceil_log g in
              if ble (gap s) (Ub true (dneg (dpow (e - 1)))) then Some (fexp f e) else least f
  | _ => least f
  end.
Lemma spacing_beside_ok f s e h k : has h s -> spacing_beside f s = Some e ->
  member f h -> member f k -> k <> h -> two e <= Rabs (k - h).
Proof.
  intros G%has_gap. unfold spacing_beside. destruct (gap s); try apply least_spacing.
  cbv zeta. destruct ble eqn:B; [|apply least_spacing]. intros [= <-]. apply spacing_above.
  apply (ble_ok _ _ _ B) in G. cbn [below] in G. reals. lra.
Qed.
Lemma within_absolutely f h y x t slack s : has h t -> has y slack -> has x s ->
  fits f t &&
    match spacing_beside f t with Some e => under_half s slack e | _ => false end = true ->
  member f h /\ 0 < y /\ well_within f h y x.
Proof.
  intros H Y X [M%(fits_ok _ H) C]%andb_prop. destruct spacing_beside as [e|] eqn:E; [|easy].
  destruct (under_half_ok _ X Y C) as [P L]. repeat split; auto. intros k K N.
  pose proof (spacing_beside_ok _ H E M K N). nra.
Qed.
Lemma within_relatively f h y x t slack s : has h t -> has y slack -> ratio x h s ->
  fits f t &&
    match precision f with Some p => under_half s slack (- Zpos p) | _ => false end = true ->
  member f h /\ 0 < y /\ well_within f h y x.
Proof.
  intros H Y [r X ->] [M%(fits_ok _ H) C]%andb_prop. destruct precision as [p|] eqn:E; [|easy].
  destruct (under_half_ok _ X Y C) as [P L]. repeat split; auto. intros k K N.
  pose proof (relative_spacing _ E M K N) as S. rewrite Rabs_mult.
  assert (0 < Rabs (k - h)) by (apply Rabs_pos_lt; lra).
  apply (Rmult_le_compat_l y) in S; [|lra]. destruct (Rabs_pos h) as [|<-]; nra.
Qed.

Definition nearest_to f x h := forall k, member f k -> Rabs (h - x) <= Rabs (k - x).
Lemma nearest_by_test f c x h : rounded f (Near c) x = h -> nearest_to f x h.
Proof. intros <- k K. now apply (rounded_close f (Near c) x). Qed.
(* A test with subnormals says the same with finer ones, if h is normal and not the least such. *)
Lemma nearest_by_normal_test f e p c x h t : precision f = Some p ->
  rounded (Flt e p) (Near c) x = h -> has h t ->
  ble (gap t) (Ub true (dneg (dpow (e + Zpos p - 1)))) = true -> nearest_to f x h.
Proof.
  intros P T%nearest_by_test H B k [K _]%member_iff. rewrite P in K.
  pose proof (ble_ok _ _ _ B (has_gap H)) as G. cbn [below] in G. reals.
  destruct (Rle_lt_dec (two (e + Zpos p - 1)) (Rabs k)) as [L|L].
  { apply T, generic_format_FLT_FLX; auto. }
  assert (M : member (Flt e p) (two (e + Zpos p - 1))) by (apply generic_format_bpow; exponents).
  pose proof (T _ M). pose proof (T _ (generic_format_opp _ _ _ M)). clear T. absolute; lra.
Qed.

(* Ziv's test. The numbers nearest to h form an interval. It holds x, and z is a point between h and
   x, moved by less than that point's distance to the ends. *)
Lemma ziv_test f c z h x l u : nearest_to f x h -> has l u -> nonneg u = true ->
  member f h /\ 0 < 1 - l /\ well_within f h (1 - l) (z - h - l * (x - h)) ->
  rounded f (Near c) z = h.
Proof.
  intros X U L%(nonneg_ok U) (H & P & W). pose proof (rounded_member f (Near c) z) as K.
  pose proof (@nearest_by_test f c z _ eq_refl h H) as Z.
  revert K Z. generalize (rounded f (Near c) z).
  intros k K Z. destruct (Req_dec k h) as [|N]; [easy|]. exfalso.
  specialize (X k K). specialize (W k K N).
  pose proof (Rle_abs (z - h - l * (x - h))) as A.
  pose proof (Rle_abs (- (z - h - l * (x - h)))) as B. rewrite Rabs_Ropp in B.
  destruct (Rlt_le_dec h k).
  - assert (2 * (x - h) <= k - h /\ k - h <= 2 * (z - h)) by (clear W A B; absolute; lra).
    rewrite (Rabs_pos_eq (k - h)) in W by lra. nra.
  - assert (k - h <= 2 * (x - h) /\ 2 * (z - h) <= k - h) by (clear W A B; absolute; lra).
    rewrite (Rabs_left1 (k - h)) in W by lra. nra.
Qed.
Lemma close_to_member f c z h : member f h /\ 0 < 1 /\ well_within f h 1 (z - h) ->
  rounded f (Near c) z = h.
Proof.
  intros H. apply (@ziv_test f c z h h 0 zero); [|apply zero_ok | easy|].
  - intros k _. rewrite Rminus_diag_eq, Rabs_R0 by easy. apply Rabs_pos.
  - now rewrite Rmult_0_l, !Rminus_0_r.
Qed.

Lemma two_ended_test f d z x y s : rounded f d x = rounded f d y -> ratio (z - x) (y - x) s ->
  inside s d0 (dpow 0) = true -> rounded f d z = rounded f d x.
Proof.
  intros E [r R Z] B%(inside_ok _ _ R). numerals.
  assert (M : forall a b, a <= b -> rounded f d a <= rounded f d b) by (apply round_le; valid).
  destruct (Rle_lt_dec x y); apply Rle_antisym; [rewrite E | | | rewrite E]; apply M; nra.
Qed.
