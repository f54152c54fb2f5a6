(* Roundings that the machine chooses. Each is an unknown function whose result is always one of two
   known ones, so what is true of it is the hull of what is true of those. *)
From GccGappa Require Export Rounding.
Set Implicit Arguments.

Definition rounds_faithfully (exponents : Z -> Z) (op : R -> R) :=
  forall x, op x = round radix2 exponents Zfloor x \/ op x = round radix2 exponents Zceil x.
Definition rounds_optionally (rnd op : R -> R) := forall x, op x = x \/ op x = rnd x.
Definition may_flush (least : Z) (op : R -> R) :=
  forall x, op x = x \/ Rabs x <= two least /\ op x = 0.

Record rounder := Rounder
  { image : summary -> summary; preimage : summary -> summary; deviation : summary -> summary;
    relative_deviation : summary -> summary;
    deviation_over : summary -> summary -> summary -> summary }.

(* The rounder takes x to y. *)
Record takes (r : rounder) (x y : R) : Prop := Takes
  { image_ok : forall s, has x s -> has y (image r s);
    preimage_ok : forall s, has y s -> has x (preimage r s);
    deviation_ok : forall s, has x s -> has (y - x) (deviation r s);
    relative_deviation_ok : forall s, has x s -> relative y x (relative_deviation r s);
    deviation_over_ok : forall w s q t,
      has x s -> ratio x w q -> has w t -> has ((y - x) / w) (deviation_over r s q t) }.
Ltac rounder_parts :=
  constructor; cbn [image preimage deviation relative_deviation deviation_over].

Definition directed f d :=
  Rounder (rounds f d) (un_round f d) (error f d) (relative_error f d) (error_over f d).
Lemma directed_ok f d x : takes (directed f d) x (rounded f d x).
Proof.
  unfold directed. rounder_parts;
    auto using rounds_ok, un_round_ok, error_ok, relative_error_ok, error_over_ok.
Qed.

Definition unchanged :=
  Rounder (fun s => s) (fun s => s) (fun _ => zero) (fun _ => zero) (fun _ _ _ => zero).
Lemma unchanged_ok x : takes unchanged x x.
Proof.
  unfold unchanged. rounder_parts; auto using self_difference, relative_self.
  intros. apply (has_eq zero_ok). unfold Rdiv. ring.
Qed.

(* What follows for an operand that is at most 2^e, if there is one. *)
Definition when_tiny e s (consequence : summary -> summary) :=
  let tiny := meet s (within (Le (dpow e))) in if empty tiny then bottom else consequence tiny.
Lemma when_tiny_ok (P : summary -> Prop) e x s consequence : has x s -> Rabs x <= two e ->
  (forall tiny, has x tiny -> P (consequence tiny)) -> P (when_tiny e s consequence).
Proof.
  intros S L C. assert (T : has x (meet s (within (Le (dpow e))))).
  { apply (meet_ok S), within_ok. cbn [below]. now reals. }
  unfold when_tiny. destruct empty eqn:E; [elim (empty_ok T E) | now apply C].
Qed.
Definition flushed e := Rounder
  (fun s => when_tiny e s (fun _ => zero))
  (fun s => if empty (meet s zero) then bottom else within (Le (dpow e)))
  (fun s => when_tiny e s neg)
  (fun s => when_tiny e s (fun tiny => if is_zero tiny then zero else neg one))
  (fun s q t => when_tiny e s (fun tiny =>
     if is_zero tiny then zero else neg (meet (div tiny t) (quotient q t)))).
Lemma flushed_ok e x : Rabs x <= two e -> takes (flushed e) x 0.
Proof.
  intros L. unfold flushed. rounder_parts.
  - intros s S. apply (when_tiny_ok (has 0) _ _ S L). intros. apply zero_ok.
  - intros s S. destruct empty eqn:E; [elim (empty_ok (meet_ok S zero_ok) E)|].
    apply within_ok. cbn [below]. now reals.
  - intros s S. apply (when_tiny_ok (has _) _ _ S L). intros t T. apply (has_eq (neg_ok T)). ring.
  - intros s S. apply (when_tiny_ok (ratio _ _) _ _ S L). intros t T. destruct is_zero eqn:Z.
    + rewrite (is_zero_ok T Z). apply relative_self.
    + apply (Ratio _ (neg_ok one_ok)). ring.
  - intros w s q t S Q W. apply (when_tiny_ok (has _) _ _ S L). intros u U. destruct is_zero eqn:Z.
    + rewrite (is_zero_ok U Z). apply (has_eq zero_ok). unfold Rdiv. ring.
    + apply (has_eq (neg_ok (meet_ok (div_ok U W) (quotient_ok Q W)))). unfold Rdiv. ring.
Qed.

Definition one_of a b := Rounder
  (fun s => hull (image a s) (image b s)) (fun s => hull (preimage a s) (preimage b s))
  (fun s => hull (deviation a s) (deviation b s))
  (fun s => hull (relative_deviation a s) (relative_deviation b s))
  (fun s q t => hull (deviation_over a s q t) (deviation_over b s q t)).
Lemma one_of_ok a b x y : takes a x y \/ takes b x y -> takes (one_of a b) x y.
Proof.
  unfold one_of. intros [[]|[]]; rounder_parts; intros; apply hull_ok || apply ratio_hull; auto.
Qed.

Definition faithful f := one_of (directed f DN) (directed f UP).
Lemma faithful_ok f op x : rounds_faithfully (fexp f) op -> takes (faithful f) x (op x).
Proof.
  intros H. apply one_of_ok.
  destruct (H x) as [-> | ->]; [left; apply (directed_ok f DN) | right; apply (directed_ok f UP)].
Qed.
Definition optional f d := one_of unchanged (directed f d).
Lemma optional_ok f d op x : rounds_optionally (rounded f d) op -> takes (optional f d) x (op x).
Proof.
  intros H. apply one_of_ok. destruct (H x) as [-> | ->]; auto using unchanged_ok, directed_ok.
Qed.
Definition flushing e := one_of unchanged (flushed e).
Lemma flushing_ok e op x : may_flush e op -> takes (flushing e) x (op x).
Proof.
  intros H. apply one_of_ok. destruct (H x) as [-> | [L ->]]; auto using unchanged_ok, flushed_ok.
Qed.

(* The theorems that hold in every direction hold for a faithful rounding. *)
Lemma in_any_direction f op x (P : R -> Prop) :
  rounds_faithfully (fexp f) op -> (forall d, P (rounded f d x)) -> P (op x).
Proof. intros H D. destruct (H x) as [-> | ->]; [exact (D DN) | exact (D UP)]. Qed.

(* round(-x) = -round(x), where ties go to the mirrored side. *)
Definition mirrors (c c' : Z -> bool) := forall r exponents x,
  round r exponents (Znearest c) (- x) = - round r exponents (Znearest c') x.
Lemma mirrored_ties c c' : (forall n, negb (c (- (n + 1))%Z) = c' n) -> mirrors c c'.
Proof.
  intros M r exponents x. rewrite round_N_opp. f_equal. apply round_ext. intros y.
  unfold Znearest. now rewrite M.
Qed.
Lemma round_odd_ties_opp : mirrors Z.even Z.even.
Proof. apply mirrored_ties. intros n. rewrite Z.even_opp, Z.even_add. now case (Z.even n). Qed.
Lemma round_inward_ties_opp : mirrors (Z.gtb 0) (Z.gtb 0).
Proof. apply mirrored_ties. intros n. do 2 case Z.gtb_spec; cbn [negb]; auto; lia. Qed.
Lemma round_outward_ties_opp : mirrors (Z.leb 0) (Z.leb 0).
Proof. apply mirrored_ties. intros n. do 2 case Z.leb_spec; cbn [negb]; auto; lia. Qed.
Lemma round_downward_ties_opp : mirrors (fun _ => false) (fun _ => true).
Proof. now apply mirrored_ties. Qed.
Lemma round_upward_ties_opp : mirrors (fun _ => true) (fun _ => false).
Proof. now apply mirrored_ties. Qed.
