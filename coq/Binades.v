(* Units in the last place, and powers of two. *)
From GccGappa Require Export Rounding.
Set Implicit Arguments.

Definition pow2 x := two (Zfloor x).

(* The ends of a range of integers. None is no end. *)
Definition at_or_above (l : option Z) k := match l with Some l => (l <= k)%Z | None => True end.
Definition at_or_below (h : option Z) k := match h with Some h => (k <= h)%Z | None => True end.
Definition powers_between l h :=
  settle (Summary match l with Some l => Le (dneg (dpow l)) | None => Ub true d0 end
                  match h with Some h => Le (dpow h) | None => Top end Top (Some xH) None).
Lemma powers_between_ok l h k : at_or_above l k -> at_or_below h k ->
  has (two k) (powers_between l h).
Proof.
  intros L H. apply settle_ok. pose proof (two_pos k).
  parts; [destruct l | destruct h | apply short_two];
    cbn [below]; rewrite ?dneg_real, ?dpow_real, ?d0_real; auto using Ropp_le_contravar, bpow_le.
  lra.
Qed.
Definition least_mag s :=
  match gap s with Ub _ g => if dle d0 g then None else Some (dmag g) | _ => None end.
Definition most_mag s :=
  match most s with Ub t m => Some (if t then dceil_log m else dmag m) | _ => None end.
Lemma least_mag_ok x s : has x s ->
  at_or_above (least_mag s) (mag radix2 x) /\ (x = 0 -> least_mag s = None).
Proof.
  intros [_ _ G _ _]. unfold least_mag. destruct (gap s) as [| |t g]; try easy.
  case dle_spec; [easy|].
  rewrite d0_real. intros N. split; [exact (mag_ge_bpow _ _ _ (@gap_binade _ _ _ G N))|].
  intros ->. apply below_Ub in G. rewrite Rabs_R0 in G. lra.
Qed.
Lemma most_mag_ok x s : has x s -> x <> 0 -> at_or_below (most_mag s) (mag radix2 x).
Proof.
  intros M%most_ok N. unfold most_mag. destruct (most s) as [| |t m]; try easy.
  apply mag_le_bpow; auto.
  pose proof (dmag_above m). pose proof (dceil_log_ok m). pose proof (Rle_abs m).
  destruct t; cbn [below] in M; lra.
Qed.

(* A summary here may be empty where the prover's was not, and what follows must say no less. *)
Definition unless_empty s t := if empty s then bottom else t.
Lemma unless_empty_ok x y s t : has x s -> has y t -> has y (unless_empty s t).
Proof. intros S T. unfold unless_empty. destruct empty eqn:E; [elim (empty_ok S E) | easy]. Qed.

Definition most_unit f s :=
  match precision f with
  | Some _ => if is_zero s then least f else option_map (fexp f) (most_mag s)
  | None => least f
  end.
Definition spacings f s :=
  unless_empty s (guard (nonzero s || if least f then true else false)
    (powers_between (either Z.max (least f) (option_map (fexp f) (least_mag s))) (most_unit f s))).
Lemma least_fexp f k : at_or_above (least f) (fexp f k).
Proof. destruct f; cbn [least at_or_above]; try easy; exponents. Qed.
Lemma ulp_at_zero f e : least f = Some e -> ulp radix2 (fexp f) 0 = two e.
Proof. destruct f; try easy; intros [= ->]; [now apply ulp_FLT_0 | apply ulp_FIX]. Qed.
Lemma spacings_ok f x s : has x s -> has (ulp radix2 (fexp f) x) (spacings f s).
Proof.
  intros H. apply (unless_empty_ok H), guard_ok. intros C. destruct (least_mag_ok H) as [L Z].
  unfold most_unit. destruct (Req_dec x 0) as [E|N].
  - apply orb_prop in C as [C|C]; [elim (nonzero_ok H C E)|]. pose proof (least_fexp f) as F.
    destruct (least f) as [e|] eqn:U; [|easy]. rewrite (Z E), E, (@ulp_at_zero f e U).
    apply powers_between_ok; [cbn; lia|].
    destruct (precision f), (is_zero s), (most_mag s); try apply F; now cbn.
  - rewrite ulp_neq_0 by easy. unfold cexp. apply powers_between_ok.
    + generalize (least_fexp f (mag radix2 x)). destruct (least f), (least_mag s); cbn; auto;
        try apply (fexp_monotone f) in L; lia.
    + destruct (precision f) eqn:P; [|now destruct f; cbn].
      destruct (is_zero s) eqn:E; [elim N; exact (is_zero_ok H E)|].
      generalize (most_mag_ok H N). destruct (most_mag s); [apply fexp_monotone | easy].
Qed.

(* With no subnormals, the ulp of zero is zero. *)
Definition ulp_range f s :=
  if nonzero s || if least f then true else false then spacings f s
  else hull zero (spacings f (meet s not_zero)).
Lemma ulp_range_ok f x s : has x s -> has (ulp radix2 (fexp f) x) (ulp_range f s).
Proof.
  intros H. unfold ulp_range. destruct orb eqn:C; [now apply spacings_ok|].
  apply orb_false_elim in C as [_ C]. apply hull_ok. destruct (Req_dec x 0) as [->|N].
  - left. destruct f; try easy. cbn [fexp]. rewrite ulp_FLX_0 by easy. apply zero_ok.
  - right. exact (spacings_ok f (meet_ok H (not_zero_ok N))).
Qed.

(* A weaker bound within 2^k, for an exponent: sums of huge powers would fill the memory. *)
Definition moderate k b := if ble b (Le (dpow k)) then bmax b (Le (dneg (dpow k))) else Top.
Lemma moderate_ok k x b : below x b -> below x (moderate k b).
Proof. unfold moderate. case ble; [apply bmax_l | easy]. Qed.
Definition exponent_bits := 20%Z.

Definition floor_of (sign : dyadic -> dyadic) b :=
  match moderate exponent_bits b with Ub _ d => Some (dround_integer DN (sign d)) | _ => None end.
Lemma floor_of_ok x s : has x s ->
  at_or_above (floor_of dneg (low s)) (Zfloor x) /\
  at_or_below (floor_of (fun d => d) (high s)) (Zfloor x).
Proof.
  intros [L%(moderate_ok exponent_bits) H%(moderate_ok exponent_bits) _ _ _]. unfold floor_of.
  split; [destruct (moderate _ (low s)) | destruct (moderate _ (high s))]; try easy;
    rewrite dround_integer_ok; apply Zfloor_le;
    [apply below_Ub in L | apply below_Ub in H]; rewrite ?dneg_real; lra.
Qed.
Definition pow2_range s :=
  unless_empty s (powers_between (floor_of dneg (low s)) (floor_of (fun d => d) (high s))).
Lemma pow2_range_ok x s : has x s -> has (pow2 x) (pow2_range s).
Proof. intros H. destruct (floor_of_ok H). now apply (unless_empty_ok H), powers_between_ok. Qed.
