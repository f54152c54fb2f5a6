(* Multiples of a power of two, and numbers of few bits: FIX and FLT. *)
From GccGappa Require Export Dyadic.

Definition short (p : positive) := generic_format radix2 (FLX_exp (Zpos p)).
#[export] Instance positive_precision p : Prec_gt_0 (Zpos p) := eq_refl.

Lemma multiple_format e x : multiple e x <-> generic_format radix2 (FIX_exp e) x.
Proof.
  split.
  - intros [m ->]. apply generic_format_FIX. now exists (Float radix2 m e).
  - intros H. eexists. exact H.
Qed.
Lemma format_multiple fexp x : generic_format radix2 fexp x -> multiple (fexp (mag radix2 x)) x.
Proof. intros H. eexists. exact H. Qed.
Lemma short_multiple p e x : short p x -> two (e - 1) <= Rabs x -> multiple (e - Zpos p) x.
Proof.
  intros S L. apply (mag_ge_bpow radix2) in L. refine (multiple_le _ _ _ _ (format_multiple _ _ S)).
  unfold FLX_exp. lia.
Qed.
Lemma multiple_short p e x : multiple e x -> Rabs x <= two (e + Zpos p) -> short p x.
Proof.
  intros M L. apply multiple_format in M. revert L M.
  apply generic_inclusion_le; try typeclasses eauto.
  unfold FLX_exp, FIX_exp. lia.
Qed.
Lemma short_le p q x : (p <= q)%positive -> short p x -> short q x.
Proof. intros L. apply generic_inclusion_mag. unfold FLX_exp. lia. Qed.
Lemma short_opp p x : short p x -> short p (- x). Proof. apply generic_format_opp. Qed.
Lemma short_0 p : short p 0. Proof. apply generic_format_0. Qed.
Lemma short_iff p x :
  short p x <-> exists m e, x = IZR m * two e /\ (Z.abs m < 2 ^ Zpos p)%Z.
Proof.
  split.
  - intros H. apply FLX_format_generic in H; [|easy]. destruct H as [[m e] E B]. now exists m, e.
  - intros (m & e & E & B). apply generic_format_FLX. now exists (Float radix2 m e).
Qed.

(* A factor of one bit is a power of two, and adds none. *)
Definition product_bits p q := match p, q with xH, r | r, xH => r | _, _ => (p + q)%positive end.
Lemma short_mul p q x y : short p x -> short q y -> short (product_bits p q) (x * y).
Proof.
  rewrite !short_iff. intros (m & e & -> & M) (n & f & -> & N). exists (m * n)%Z, (e + f)%Z.
  split; [rewrite mult_IZR, bpow_plus; ring|]. rewrite Z.abs_mul.
  pose proof (Z.abs_nonneg m). pose proof (Z.abs_nonneg n). revert M N H H0.
  generalize (Z.abs m) (Z.abs n). intros a b.
  assert (p = 1 /\ product_bits p q = q \/ q = 1 /\ product_bits p q = p \/
          product_bits p q = p + q)%positive as [[-> ->]|[[-> ->]| ->]] by (destruct p, q; auto).
  1, 2: change (2 ^ 1)%Z with 2%Z; nia.
  rewrite Pos2Z.inj_add, Z.pow_add_r by lia. nia.
Qed.
Lemma one_bit x : short 1 x -> x <> 0 -> exists e, x = two e \/ x = - two e.
Proof.
  rewrite short_iff. intros (m & e & -> & M) N. exists e. change (2 ^ 1)%Z with 2%Z in M.
  assert (m = 0 \/ m = 1 \/ m = -1)%Z as [->|[->| ->]] by lia; lra.
Qed.
Lemma short_two e : short 1 (two e).
Proof. apply short_iff. exists 1%Z, e. split; [ring | easy]. Qed.
Lemma multiple_two e : multiple e (two e). Proof. exists 1%Z. ring. Qed.

(* The least e with |a| <= 2^e. *)
Definition dceil_log a := let e := dmag a in if dle (dabs a) (dpow (e - 1)) then (e - 1)%Z else e.
Lemma dceil_log_ok (a : dyadic) : Rabs a <= two (dceil_log a).
Proof. unfold dceil_log. case dle_spec; reals; auto. left. apply dmag_above. Qed.

(* Bounds move inward to the next member of a grid. *)
Definition to_multiple e b :=
  match b with
  | Ub s d => let f := dfloor e d in Le (if s && dle d f then dsub f (dpow e) else f)
  | _ => b
  end.
Lemma to_multiple_ok e b x : multiple e x -> below x b -> below x (to_multiple e b).
Proof.
  destruct b as [| |s d]; try easy. intros M B.
  pose proof (dfloor_greatest _ _ _ M (below_Ub _ _ _ B)). destruct s; [|easy].
  cbn [to_multiple below andb] in *. case dle_spec; [|easy]. intros. reals.
  pose proof (multiple_step _ _ _ M (proj1 (dfloor_spec e d))). lra.
Qed.

(* Numbers of at least 2^(e - 1) are multiples of 2^(e - p), and the others are below that. *)
Definition to_short_from p e b :=
  match b with
  | Ub _ d =>
    if dle d (dneg (dpow (e - 1))) then to_multiple (e - Zpos p) b
    else bmin b (bmax (to_multiple (e - Zpos p) b) (Le (dpow (e - 1))))
  | _ => b
  end.
Definition to_short p b :=
  match b with
  | Ub _ d => if dzero d then b else to_short_from p (if dle d d0 then dmag d else dceil_log d) b
  | _ => b
  end.
Lemma to_short_ok p b x : short p x -> below x b -> below x (to_short p b).
Proof.
  destruct b as [| |s d]; try easy. intros S B. unfold to_short. case dzero; [easy|].
  generalize (if dle d d0 then dmag d else dceil_log d). intros e. unfold to_short_from.
  pose proof (below_Ub _ _ _ B). pose proof (short_multiple p e x S) as M.
  case dle_spec; reals; intros.
  - apply to_multiple_ok; auto. apply M. absolute; pose proof (two_pos (e - 1)); lra.
  - apply bmin_ok; auto. destruct (Rle_lt_dec (two (e - 1)) x).
    + apply bmax_l, to_multiple_ok; auto. apply M. absolute; lra.
    + apply bmax_r. cbn [below]. reals. lra.
Qed.

(* What is known of a number's grid. None says nothing. *)
Definition maybe {A} (P : A -> R -> Prop) (o : option A) x :=
  match o with Some a => P a x | None => True end.
Definition either {A} (f : A -> A -> A) a b :=
  match a, b with Some x, Some y => Some (f x y) | None, c | c, None => c end.
Definition both {A} (f : A -> A -> A) a b :=
  match a, b with Some x, Some y => Some (f x y) | _, _ => None end.

Lemma either_unit a b x : maybe multiple a x -> maybe multiple b x ->
  maybe multiple (either Z.max a b) x.
Proof. destruct a, b; cbn; auto. now apply Z.max_case. Qed.
Lemma either_bits a b x : maybe short a x -> maybe short b x -> maybe short (either Pos.min a b) x.
Proof. destruct a, b; cbn; auto. now apply Pos.min_case. Qed.
Lemma unit_opp a x : maybe multiple a x -> maybe multiple a (- x).
Proof. destruct a; cbn; auto using multiple_opp. Qed.
Lemma bits_opp a x : maybe short a x -> maybe short a (- x).
Proof. destruct a; cbn; auto using short_opp. Qed.
Lemma unit_abs a x : maybe multiple a x -> maybe multiple a (Rabs x).
Proof. absolute; auto using unit_opp. Qed.
Lemma bits_abs a x : maybe short a x -> maybe short a (Rabs x).
Proof. absolute; auto using bits_opp. Qed.

Definition restrict bits unit b :=
  let b := match unit with Some e => to_multiple e b | None => b end in
  trim match bits with Some p => to_short p b | None => b end.
Lemma restrict_ok p e b x : maybe short p x -> maybe multiple e x -> below x b ->
  below x (restrict p e b).
Proof. intros. apply trim_ok. destruct p, e; auto using to_short_ok, to_multiple_ok. Qed.
