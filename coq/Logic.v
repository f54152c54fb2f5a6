(* From comparisons to summaries and back. *)
From Coq Require Export Classical_Prop.
From GccGappa Require Export Ratio.
Set Implicit Arguments.

(* The kernel evaluates the check when it reads the proof. *)
Notation checked := ltac:(vm_cast_no_check (eq_refl true)) (only parsing).

Definition relative_error_in (a b low high : R) := exists e, low <= e <= high /\ a = b * (1 + e).

Definition strictly b := match b with Ub _ d => Ub true d | _ => b end.
Lemma strictly_ok x y b : below y b -> x < y -> below x (strictly b).
Proof. destruct b as [| |[] d]; cbn; auto; lra. Qed.
Definition at_most s := range Top (high s).
Lemma at_most_ok x y s : x <= y -> has y s -> has x (at_most s).
Proof. intros L []. apply range_ok; [easy | eapply below_le; eauto]. Qed.
Definition at_least s := range (low s) Top.
Lemma at_least_ok x y s : y <= x -> has y s -> has x (at_least s).
Proof. intros L [H]. apply range_ok; [apply (below_le _ _ _ H); lra | easy]. Qed.
Definition less_than s := range Top (strictly (high s)).
Lemma less_than_ok x y s : ~ y <= x -> has y s -> has x (less_than s).
Proof. intros L [_ H]. apply range_ok; [easy | apply (strictly_ok _ H); lra]. Qed.
Definition more_than s := range (strictly (low s)) Top.
Lemma more_than_ok x y s : ~ x <= y -> has y s -> has x (more_than s).
Proof. intros L [H]. apply range_ok; [apply (strictly_ok _ H); lra | easy]. Qed.
Definition between l h := range (low l) (high h).
Lemma between_ok x a b l h : a <= x <= b -> has a l -> has b h -> has x (between l h).
Proof.
  intros L [A] [_ B]. apply range_ok; [apply (below_le _ _ _ A) | apply (below_le _ _ _ B)]; lra.
Qed.
Definition apart s own := hull (meet own (less_than s)) (meet own (more_than s)).
Lemma apart_ok x y s own : x <> y -> has y s -> has x own -> has x (apart s own).
Proof.
  intros N Y X. apply hull_ok. destruct (Rlt_le_dec x y); [left | right]; apply (meet_ok X);
    [apply less_than_ok with y | apply more_than_ok with y]; auto; lra.
Qed.
Definition of_multiple e := on_grid None (Some e).
Lemma of_multiple_ok e x : generic_format radix2 (FIX_exp e) x -> has x (of_multiple e).
Proof. intros H%multiple_format. now apply on_grid_ok. Qed.
Definition of_short p := on_grid (Some p) None.
Lemma of_short_ok p x : generic_format radix2 (FLX_exp (Zpos p)) x -> has x (of_short p).
Proof. intros H. now apply on_grid_ok. Qed.

(* A comparison of two terms is one of their difference with zero. *)
Lemma le_difference a b : a <= b <-> a - b <= 0. Proof. lra. Qed.
Lemma lt_difference a b : ~ b <= a <-> ~ 0 <= a - b. Proof. lra. Qed.
Lemma eq_difference a b : a = b <-> a - b = 0. Proof. lra. Qed.
Lemma ne_difference a b : a <> b <-> a - b <> 0. Proof. lra. Qed.
Lemma outside a l h : ~ l <= a <= h -> ~ l <= a \/ ~ a <= h. Proof. lra. Qed.

Lemma check_le x y s t : has x s -> has y t -> nonpos (sub s t) = true -> x <= y.
Proof. intros X Y L%(nonpos_ok (sub_ok X Y)). lra. Qed.
Lemma check_lt x y s t : has x s -> has y t -> is_positive (sub t s) = true -> ~ y <= x.
Proof. intros X Y L%(is_positive_ok (sub_ok Y X)). lra. Qed.
Lemma check_eq x y s t : has x s -> has y t -> is_zero (sub s t) = true -> x = y.
Proof. intros X Y L%(is_zero_ok (sub_ok X Y)). lra. Qed.
Lemma check_ne x y s t : has x s -> has y t -> empty (meet s t) = true -> x <> y.
Proof. intros X Y E ->. exact (empty_ok (meet_ok X Y) E). Qed.
Lemma check_outside x a b s l h :
  has x s -> has a l -> has b h -> empty (meet s (between l h)) = true -> ~ a <= x <= b.
Proof. intros X A B E L. exact (empty_ok (meet_ok X (between_ok L A B)) E). Qed.
Definition has_unit_of e s := is_zero s || match unit s with Some u => (e <=? u)%Z | None =>
  false end.
Lemma check_multiple e x s : has x s -> has_unit_of e s = true ->
  generic_format radix2 (FIX_exp e) x.
Proof.
  intros H [->%(is_zero_ok H)|E]%orb_prop; [apply generic_format_0|]. generalize (has_unit H).
  destruct (unit s); [|easy]. intros M. apply multiple_format. revert M. apply multiple_le. lia.
Qed.
Definition has_bits_of p s :=
  is_zero s || match bits s with Some q => (q <=? p)%positive | None => false end.
Lemma check_short p x s : has x s -> has_bits_of p s = true ->
  generic_format radix2 (FLX_exp (Zpos p)) x.
Proof.
  intros H [->%(is_zero_ok H)|E]%orb_prop; [apply generic_format_0|]. generalize (has_bits H).
  destruct (bits s); [|easy]. apply short_le. now apply Pos.leb_le.
Qed.
Lemma of_no_bits p x : generic_format radix2 (FLX_exp p) x -> (p <=? 0)%Z = true -> has x zero.
Proof.
  intros M%format_multiple P%Z.leb_le. apply (has_eq zero_ok).
  pose proof (multiple_step _ _ _ (multiple_0 _) (unit_abs (Some _) _ M)).
  pose proof (bpow_mag_gt radix2 x).
  pose proof (bpow_le radix2 (mag radix2 x) (FLX_exp p (mag radix2 x)) ltac:(unfold FLX_exp; lia)).
  absolute; lra.
Qed.
Lemma check_no_bits p x s : has x s -> is_zero s = true -> generic_format radix2 (FLX_exp p) x.
Proof. intros H ->%(is_zero_ok H). apply generic_format_0. Qed.
Lemma lt_weaken a b : ~ b <= a -> a <= b. Proof. lra. Qed.

Lemma of_relative_error a b x y l h :
  relative_error_in a b x y -> has x l -> has y h -> relative a b (between l h).
Proof. intros (e & B & E) X Y. apply (Ratio _ (between_ok B X Y)). lra. Qed.
Lemma check_relative_error a b x y s l h : relative a b s -> has x l -> has y h ->
  nonpos (sub l s) && nonpos (sub s h) = true -> relative_error_in a b x y.
Proof. intros [r S E] X Y [A B]%andb_prop. exists r. repeat split; eauto using check_le. lra. Qed.
Lemma weaken_relative_error a b l h x y :
  relative_error_in a b l h -> x <= l -> h <= y -> relative_error_in a b x y.
Proof. intros (e & B & E) X Y. exists e. lra. Qed.
Lemma check_not_relative_error a b x y s t l h : relative a b s -> has b t -> has x l -> has y h ->
  nonzero t && empty (meet s (between l h)) = true -> ~ relative_error_in a b x y.
Proof.
  intros S B X Y [N%(nonzero_ok B) E]%andb_prop H. apply N.
  exact (is_zero_ok (ratio_disjoint S (of_relative_error H X Y) E) eq_refl).
Qed.

(* |a| <= c * m, where m is b or |b|. The certificate proves that `big` is that product. *)
Definition up_to s := within (high s).
Lemma of_magnitudes a b c big s : Rabs a <= big -> big = c * b \/ big = c * Rabs b -> has c s ->
  is_positive s = true -> ratio a b (up_to s).
Proof.
  intros L E C P%(is_positive_ok C). assert (K : Rabs a <= c * Rabs b) by (destruct E; absolute;
    nra).
  destruct (Req_dec b 0) as [->|N].
  - apply Ratio with 0; [apply within_ok, (below_le _ _ _ (has_high C))|]; absolute; nra.
  - assert (F : a = b * (a / b)) by now field. apply Ratio with (a / b); auto.
    apply within_ok, (below_le _ _ _ (has_high C)). rewrite F, Rabs_mult in K.
    apply Rabs_pos_lt in N. nra.
Qed.
Lemma check_magnitudes a b c big s t : ratio a b s -> has c t -> big = c * Rabs b ->
  nonpos (sub (abs s) t) = true -> Rabs a <= big.
Proof.
  intros [r S ->] C -> L%(check_le (abs_ok S) C). rewrite Rabs_mult. pose proof (Rabs_pos b). nra.
Qed.
Lemma check_magnitudes_strictly a b c big s t u : ratio a b s -> has c t -> big = c * Rabs b ->
  has b u -> is_positive (sub t (abs s)) && nonzero u = true -> ~ big <= Rabs a.
Proof.
  intros [r S ->] C -> B [L%(check_lt (abs_ok S) C) N%(nonzero_ok B)%Rabs_pos_lt]%andb_prop.
  rewrite Rabs_mult. nra.
Qed.
Lemma abs_nonneg x s : has x s -> nonneg s = true -> Rabs x = x.
Proof. eauto using Rabs_pos_eq, nonneg_ok. Qed.
Lemma abs_nonpos x s : has x s -> nonpos s = true -> Rabs x = - x.
Proof. eauto using Rabs_left1, nonpos_ok. Qed.
Lemma root_square x s : has x s -> nonneg s = true -> sqrt x * sqrt x = x.
Proof. eauto using sqrt_sqrt, nonneg_ok. Qed.
Lemma abs_square x : Rabs x * Rabs x = x * x. Proof. absolute; ring. Qed.

(* Selections. *)
Definition decided (P : Prop) := {P} + {~ P}.
Definition select (P : Prop) (d : decided P) (a b : R) := if d then a else b.
Definition decide_le a b : decided (a <= b) := Rle_dec a b.
Definition decide_eq a b : decided (a = b) := Req_EM_T a b.
Lemma decide_not P : decided P -> decided (~ P). Proof. unfold decided. tauto. Qed.
Lemma decide_and P Q : decided P -> decided Q -> decided (P /\ Q). Proof. unfold decided. tauto.
  Qed.
Lemma decide_or P Q : decided P -> decided Q -> decided (P \/ Q). Proof. unfold decided. tauto. Qed.
Lemma decide_implies (P Q : Prop) : decided P -> decided Q -> decided (P -> Q).
Proof. unfold decided. tauto. Qed.
Lemma select_hull P (d : decided P) a b s t : has a s -> has b t -> has (select d a b) (hull s t).
Proof. intros. apply hull_ok. destruct d; auto. Qed.
Lemma select_left P (d : decided P) a b : P -> select d a b = a. Proof. now destruct d. Qed.
Lemma select_right P (d : decided P) a b : ~ P -> select d a b = b. Proof. now destruct d. Qed.
Lemma select_same P (d : decided P) a : select d a a = a. Proof. now destruct d. Qed.
Lemma selected_left P (d : decided P) a b : select d a b <> b -> P. Proof. now destruct d. Qed.
Lemma selected_right P (d : decided P) a b : select d a b <> a -> ~ P. Proof. now destruct d. Qed.
Lemma select_linear P (d : decided P) a b : b + (a - b) * select d 1 0 = select d a b.
Proof. destruct d; cbn; ring. Qed.
Lemma difference_select P (d : decided P) a b c e s t :
  has (a - b) s -> has (c - e) t -> has (select d a c - select d b e) (hull s t).
Proof. intros. apply hull_ok. destruct d; auto. Qed.
Lemma relative_select P (d : decided P) a b c e s t :
  relative a b s -> relative c e t -> relative (select d a c) (select d b e) (hull s t).
Proof. intros. apply ratio_hull. destruct d; auto. Qed.
Lemma select_abs P (d : decided P) a b x : (P -> a = Rabs x) -> (~ P -> b = Rabs x) ->
  select d a b = Rabs x.
Proof. destruct d; auto. Qed.
