(* Veltkamp's splitting: the high part of x is a nearest number of p - k bits. *)
From Flocq Require Pff2Flocq.
From GccGappa Require Export Exact.
Set Implicit Arguments.

Definition shorter e p k := Flt e (Z.to_pos (Zpos p - k)).
Definition veltkamp_low e p k s :=
  meet (within (error_size (shorter e p k) ties_even s)) (on_grid (Some (Z.to_pos (k - 1))) (unit s)).
Definition veltkamp_high e p k s :=
  meet (sub s (veltkamp_low e p k s)) (hull (rounds (shorter e p k) DN s) (rounds (shorter e p k) UP s)).

Lemma high_part e p k x : (3 <= Zpos p /\ e <= 0 /\ 2 <= k <= Zpos p - 2)%Z -> member (Flt e p) x ->
  let scaled := rounded (Flt e p) ties_even (x * (two k + 1)) in
  exists c, rounded (Flt e p) ties_even (x - scaled) + scaled = rounded (shorter e p k) (Near c) x.
Proof.
  intros B X scaled. destruct (Pff2Flocq.Veltkamp radix2 e (Zpos p) (fun n => negb (Z.even n)) k) with (x := x) as [c C];
    try lia; auto.
  exists c. unfold shorter. cbn [fexp zround]. rewrite Z2Pos.id, <- C by lia. symmetry. apply round_generic; valid.
  change (member (Flt e p) (rounded (Flt e p) ties_even (x - scaled) + scaled)).
  replace (x - scaled) with (- scaled + x) by ring. rewrite <- (Ropp_involutive scaled) at 2.
  apply (@sum_ordered (Flt e p) p eq_refl); [apply generic_format_opp, rounded_member | easy|].
  rewrite Rabs_Ropp. apply abs_round_ge_generic; valid; [now apply generic_format_abs|].
  pose proof (two_pos k). clear - H. absolute; nra.
Qed.
Lemma low_part_short e p k c x : (2 <= k <= Zpos p - 2)%Z -> member (Flt e p) x ->
  short (Z.to_pos (k - 1)) (rounded (shorter e p k) (Near c) x - x).
Proof.
  intros B X%format_multiple. apply (multiple_short _ _ _ (error_unit (shorter e p k) (Near c) (Some _) _ X)).
  eapply Rle_trans; [apply (step_le (Near c) (fexp (shorter e p k) (mag radix2 x))), step_ok; lia | apply bpow_le].
  unfold shorter, nearest. exponents.
Qed.
Lemma veltkamp_ok e p k x factor product high s t : product = x * factor ->
  high = rounded (Flt e p) ties_even (x - rounded (Flt e p) ties_even product) + rounded (Flt e p) ties_even product ->
  has x s -> has factor t ->
  fits (Flt e p) s && is_zero (sub t (add (point (dpow k)) one)) && (e <=? 0)%Z && (2 <=? k)%Z && (k <=? Zpos p - 2)%Z = true ->
  has high (veltkamp_high e p k s) /\ has (x - high) (veltkamp_low e p k s).
Proof.
  intros -> -> X T. rewrite !andb_true_iff, !Z.leb_le. intros [[[[F%(fits_ok _ X) Z] E] L] H].
  apply (check_eq T (add_ok (point_ok _) one_ok)) in Z. rewrite dpow_real in Z. subst factor.
  destruct (@high_part e p k x) as [c ->]; [lia | easy|].
  assert (Low : has (x - rounded (shorter e p k) (Near c) x) (veltkamp_low e p k s)).
  { rewrite <- Ropp_minus_distr. apply meet_ok.
    - apply within_ok. rewrite Rabs_Ropp. replace (error_size _ _ s) with (error_size (shorter e p k) (Near c) s).
      + now apply error_size_ok.
      + unfold error_size, nearest_error, step, nearest, ties_even. reflexivity.
    - apply on_grid_ok; [now apply short_opp, low_part_short | apply unit_opp, error_unit, X]. }
  split; auto. apply meet_ok; [apply (has_eq (sub_ok X Low)); ring|]. apply hull_ok.
  destruct (round_DN_or_UP radix2 (fexp (shorter e p k)) (zround (Near c)) x) as [-> | ->];
    [left; exact (rounds_ok _ DN X) | right; exact (rounds_ok _ UP X)].
Qed.
