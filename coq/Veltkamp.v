(* Veltkamp's splitting, whose high part is the nearest number of p - k bits, with ties to even. *)
From Flocq Require Pff2Flocq.
From GccGappa Require Export Exact.
Set Implicit Arguments.

Definition shorter p k := Flx (Z.to_pos (Zpos p - k)).
Definition split_high (rnd : R -> R) k x := rnd (x - rnd (x * (two k + 1))) + rnd (x * (two k + 1)).
Lemma split_without_underflow f p k x : precision f = Some p -> (0 <= k)%Z ->
  maybe multiple (least f) x ->
  split_high (rounded f ties_even) k x = split_high (rounded (Flx p) ties_even) k x.
Proof.
  intros P K X. unfold split_high. assert (S : maybe multiple (least f) (x * (two k + 1))).
  { destruct least as [e|]; [|easy]. rewrite Rmult_plus_distr_l, Rmult_1_r.
    apply multiple_add; [|easy].
    apply (multiple_le (e + k)), multiple_mul, multiple_two; [lia | easy]. }
  rewrite (@without_underflow f p _ (x * _)), (@without_underflow f p); auto.
  pose proof (rounded_unit (Flx p) ties_even _ _ S). destruct least; [|easy].
  now apply multiple_add, multiple_opp.
Qed.
Lemma high_part f p k x : precision f = Some p -> (2 <= k <= Zpos p - 2)%Z -> member f x ->
  split_high (rounded f ties_even) k x = rounded (shorter p k) ties_even x.
Proof.
  intros P K [S M]%member_iff. rewrite P in S.
  (* Flocq's theorem is for a format with subnormals. *)
  set (e := Z.min 0 (mag radix2 x - Zpos p)).
  assert (E : multiple e x) by (apply (multiple_le _ _ _ (Z.le_min_r _ _) (format_multiple _ _ S))).
  assert (X : member (Flt e p) x) by now apply member_iff.
  rewrite (@split_without_underflow f p), <- (@split_without_underflow (Flt e p) p); auto; try lia.
  unshelve epose proof
    (Pff2Flocq.Veltkamp_Even radix2 e (Zpos p) (fun n => negb (Z.even n)) k _ _ _ _ x X eq_refl) as C;
    try lia.
  unfold shorter. rewrite <- (@without_underflow (Flt e (Z.to_pos (Zpos p - k)))) by easy.
  unfold split_high. set (scaled := rounded _ _ (x * _)).
  cbn [fexp zround ties_even]. rewrite Z2Pos.id, <- C by lia. symmetry. apply round_generic; valid.
  change (member (Flt e p) (rounded (Flt e p) ties_even (x - scaled) + scaled)).
  replace (x - scaled) with (- scaled + x) by ring. rewrite <- (Ropp_involutive scaled) at 2.
  apply (@sum_ordered (Flt e p) p eq_refl); [apply generic_format_opp, rounded_member | easy|].
  rewrite Rabs_Ropp. apply abs_round_ge_generic; valid; [now apply generic_format_abs|].
  pose proof (two_pos k) as T. clear - T. absolute; nra.
Qed.
Lemma veltkamp f p k x factor product s t : precision f = Some p -> product = x * factor + x ->
  has x s -> has factor t ->
  fits f s && is_zero (sub t (point (dpow k))) && (2 <=? k)%Z && (k <=? Zpos p - 2)%Z = true ->
  rounded f ties_even (x - rounded f ties_even product) =
    rounded (shorter p k) ties_even x - rounded f ties_even product.
Proof.
  intros P -> X T. rewrite !andb_true_iff, !Z.leb_le. intros [[[F%(fits_ok _ X) Z] L] H].
  apply (check_eq T (point_ok _)) in Z. rewrite dpow_real in Z. subst factor.
  rewrite <- (@high_part f p k x P (conj L H) F). unfold split_high.
  replace (x * two k + x) with (x * (two k + 1)) by ring. ring.
Qed.
