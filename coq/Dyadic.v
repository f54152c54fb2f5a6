(* Exact binary numbers, and upper bounds made of them. *)
From Coq Require Export Reals ZArith Lra Lia Psatz Bool List.
From Bignums Require Import BigZ.
From Flocq Require Export Core.
Open Scope R_scope.

Notation two e := (bpow radix2 e).

Record dyadic := Dy { mantissa : bigZ; exponent : Z }.
Coercion real (d : dyadic) : R := IZR (BigZ.to_Z (mantissa d)) * two (exponent d).

Definition dy (m e : Z) := Dy (BigZ.of_Z m) e.
Definition d0 := dy 0 0.
Definition dpow e := dy 1 e.
Definition dneg a := Dy (BigZ.opp (mantissa a)) (exponent a).
Definition dabs a := Dy (BigZ.abs (mantissa a)) (exponent a).
Definition dmul a b := Dy (BigZ.mul (mantissa a) (mantissa b)) (exponent a + exponent b).
Definition dsign a := BigZ.compare (mantissa a) BigZ.zero.
Definition dzero a := match dsign a with Eq => true | _ => false end.
Definition aligned a e := BigZ.shiftl (mantissa a) (BigZ.of_Z (exponent a - e)).
Definition dadd a b :=
  if dzero a then b else if dzero b then a else
  let e := Z.min (exponent a) (exponent b) in Dy (BigZ.add (aligned a e) (aligned b e)) e.
Definition dsub a b := dadd a (dneg b).
Definition dcompare a b := dsign (dsub a b).
Definition dle a b := match dcompare a b with Gt => false | _ => true end.
Definition dmax a b := if dle a b then b else a.
Definition dmag a := (BigZ.to_Z (BigZ.log2 (BigZ.abs (mantissa a))) + 1 + exponent a)%Z.
(* The greatest multiple of 2^e that is at most a. *)
Definition dfloor e a :=
  if (e <=? exponent a)%Z then a else Dy (BigZ.shiftr (mantissa a) (BigZ.of_Z (e - exponent a))) e.
Definition ddown p a := dfloor (dmag a - p) a.
Definition dup p a := dneg (ddown p (dneg a)).

(* More bits than the prover keeps, so that a step here says no less than it did there. *)
Definition working_bits := 300%Z.

Lemma two_pos e : 0 < two e. Proof. apply bpow_gt_0. Qed.
Lemma two_Z e : (0 <= e)%Z -> IZR (2 ^ e) = two e. Proof. apply (IZR_Zpower radix2). Qed.
Lemma two_split e f : two e = two (e - f) * two f.
Proof. rewrite <- bpow_plus. f_equal. lia. Qed.

Lemma dy_real m e : real (dy m e) = IZR m * two e.
Proof. unfold real, dy; cbn [mantissa exponent]. now rewrite BigZ.spec_of_Z. Qed.
Lemma d0_real : real d0 = 0. Proof. unfold d0. rewrite dy_real. ring. Qed.
Lemma dpow_real e : real (dpow e) = two e. Proof. unfold dpow. rewrite dy_real. ring. Qed.
Lemma dneg_real a : real (dneg a) = - a.
Proof. unfold real, dneg; cbn [mantissa exponent]. rewrite BigZ.spec_opp, opp_IZR. ring. Qed.
Lemma dabs_real a : real (dabs a) = Rabs a.
Proof.
  unfold real, dabs; cbn [mantissa exponent].
  now rewrite BigZ.spec_abs, abs_IZR, Rabs_mult, (Rabs_pos_eq (two _)) by apply bpow_ge_0.
Qed.
Lemma dmul_real a b : real (dmul a b) = a * b.
Proof.
  unfold real, dmul; cbn [mantissa exponent]. rewrite BigZ.spec_mul, mult_IZR, bpow_plus. ring.
Qed.
Lemma dsign_spec (a : dyadic) : CompareSpec (real a = 0) (a < 0) (0 < a) (dsign a).
Proof.
  unfold dsign, real. rewrite BigZ.spec_compare, BigZ.spec_0. pose proof (two_pos (exponent a)).
  case Z.compare_spec; intros E; constructor; [rewrite E | apply IZR_lt in E ..]; nra.
Qed.
Lemma dzero_spec (a : dyadic) : BoolSpec (real a = 0) (real a <> 0) (dzero a).
Proof. unfold dzero. case dsign_spec; constructor; lra. Qed.
Lemma aligned_real a e : (e <= exponent a)%Z -> IZR (BigZ.to_Z (aligned a e)) * two e = a.
Proof.
  intros. unfold aligned, real.
  rewrite BigZ.spec_shiftl, BigZ.spec_of_Z, Z.shiftl_mul_pow2, mult_IZR, two_Z by lia.
  rewrite (two_split (exponent a) e). ring.
Qed.
Lemma dadd_real a b : real (dadd a b) = a + b.
Proof.
  unfold dadd. case dzero_spec; [lra|]. case dzero_spec; [lra|]. intros _ _.
  unfold real at 1; cbn [mantissa exponent].
  now rewrite BigZ.spec_add, plus_IZR, Rmult_plus_distr_r, !aligned_real by lia.
Qed.
Lemma dsub_real a b : real (dsub a b) = a - b.
Proof. unfold dsub. now rewrite dadd_real, dneg_real. Qed.
#[export] Hint Rewrite d0_real dpow_real dneg_real dabs_real dmul_real dsub_real dadd_real
  dy_real : real.
Ltac reals := autorewrite with real in *.
Ltac absolute := unfold Rabs in *; repeat destruct Rcase_abs.

Lemma dcompare_spec (a b : dyadic) : CompareSpec (real a = b) (a < b) (b < a) (dcompare a b).
Proof. unfold dcompare. case dsign_spec; constructor; reals; lra. Qed.
Lemma dle_spec (a b : dyadic) : BoolSpec (a <= b) (b < a) (dle a b).
Proof. unfold dle. case dcompare_spec; constructor; lra. Qed.
Lemma dmag_spec (a : dyadic) : real a <> 0 -> two (dmag a - 1) <= Rabs a < two (dmag a).
Proof.
  intros N. rewrite <- dabs_real. unfold dmag, dabs, real in *; cbn [mantissa exponent].
  rewrite BigZ.spec_log2, BigZ.spec_abs. set (m := BigZ.to_Z _) in *.
  assert (P : (0 < Z.abs m)%Z) by (destruct m; [elim N; ring | lia ..]).
  destruct (Z.log2_spec _ P) as [L U]. pose proof (Z.log2_nonneg (Z.abs m)).
  apply IZR_le in L. apply IZR_lt in U. rewrite two_Z in L, U by lia. unfold Z.succ in U.
  replace (_ + 1 + exponent a - 1)%Z with (Z.log2 (Z.abs m) + exponent a)%Z by lia.
  rewrite !(bpow_plus _ _ (exponent a)). pose proof (two_pos (exponent a)). nra.
Qed.
Lemma dmag_mag (a : dyadic) : real a <> 0 -> mag radix2 a = dmag a :> Z.
Proof. intros. now apply mag_unique, dmag_spec. Qed.
Lemma dmag_above (a : dyadic) : Rabs a < two (dmag a).
Proof.
  destruct (Req_dec a 0) as [->|]; [rewrite Rabs_R0; apply two_pos | now apply dmag_spec].
Qed.

Definition multiple (e : Z) (x : R) := exists m, x = IZR m * two e.

Lemma multiple_le e f x : (f <= e)%Z -> multiple e x -> multiple f x.
Proof.
  intros L [m ->]. exists (m * 2 ^ (e - f))%Z. rewrite mult_IZR, two_Z, (two_split e f) by lia.
  ring.
Qed.
Lemma multiple_opp e x : multiple e x -> multiple e (- x).
Proof. intros [m ->]. exists (- m)%Z. rewrite opp_IZR. ring. Qed.
Lemma multiple_add e x y : multiple e x -> multiple e y -> multiple e (x + y).
Proof. intros [m ->] [n ->]. exists (m + n)%Z. rewrite plus_IZR. ring. Qed.
Lemma multiple_mul e f x y : multiple e x -> multiple f y -> multiple (e + f) (x * y).
Proof. intros [m ->] [n ->]. exists (m * n)%Z. rewrite mult_IZR, bpow_plus. ring. Qed.
Lemma multiple_0 e : multiple e 0. Proof. exists 0%Z. ring. Qed.
Lemma multiple_step e x y : multiple e x -> multiple e y -> x < y -> x + two e <= y.
Proof.
  intros [m ->] [n ->] L. pose proof (two_pos e).
  assert (IZR m + 1 <= IZR n); [|nra].
  rewrite <- plus_IZR. apply IZR_le. assert (m < n)%Z; [apply lt_IZR; nra | lia].
Qed.
Lemma dfloor_spec e (a : dyadic) : multiple e (dfloor e a) /\ dfloor e a <= a < dfloor e a + two e.
Proof.
  pose proof (two_pos e). unfold dfloor. case Z.leb_spec; intros L.
  - split; [|lra]. apply (multiple_le _ _ _ L). eexists. reflexivity.
  - split; [eexists; reflexivity|]. unfold real; cbn [mantissa exponent].
    rewrite BigZ.spec_shiftr, BigZ.spec_of_Z, Z.shiftr_div_pow2 by lia.
    set (m := BigZ.to_Z _). set (k := (2 ^ _)%Z).
    assert (K : (0 < k)%Z) by (apply Z.pow_pos_nonneg; lia).
    pose proof (IZR_le _ _ (Z.mul_div_le m k K)) as A.
    pose proof (IZR_lt _ _ (Z.mul_succ_div_gt m k K)) as B.
    rewrite mult_IZR in A, B. rewrite succ_IZR in B.
    rewrite (two_split e (exponent a)), <- (two_Z (e - _)) by lia. fold k.
    pose proof (two_pos (exponent a)). nra.
Qed.
Lemma dfloor_greatest e (a : dyadic) x : multiple e x -> x <= a -> x <= dfloor e a.
Proof.
  intros M L. destruct (dfloor_spec e a) as [F B]. apply Rnot_lt_le. intros C.
  pose proof (multiple_step _ _ _ F M C). lra.
Qed.
Lemma dup_ge p (a : dyadic) : a <= dup p a.
Proof.
  unfold dup, ddown. destruct (dfloor_spec (dmag (dneg a) - p) (dneg a)) as [_ B]. reals. lra.
Qed.

(* Guesses, which whoever uses them checks. *)
Definition guess_quotient_down a b :=
  let k := Z.max 0 (working_bits + (dmag b - exponent b) - (dmag a - exponent a)) in
  Dy (BigZ.div (BigZ.shiftl (mantissa a) (BigZ.of_Z k)) (mantissa b)) (exponent a - exponent b - k).
Definition guess_root_down a :=
  let e := Z.min (exponent a / 2) (dmag a / 2 - working_bits) in
    Dy (BigZ.sqrt (aligned a (2 * e))) e.
Definition guess_lowest_bit a :=
  (fix zeros p := match p with xO q => Z.succ (zeros q) | _ => exponent a end)
    (Z.to_pos (Z.abs (BigZ.to_Z (mantissa a)))).

(* An upper bound: none can hold, any does, or a number, excluded if strict. *)
Inductive bound := Bot | Top | Ub (strict : bool) (d : dyadic).
Notation Le := (Ub false).

Definition below x b :=
  match b with Bot => False | Top => True | Ub true d => x < d | Le d => x <= d end.

Definition ble a b :=
  match a, b with
  | Bot, _ | _, Top => true
  | Ub s x, Ub t y => match dcompare x y with Lt => true | Eq => implb t s | Gt => false end
  | _, _ => false
  end.
Definition bmin a b := if ble a b then a else b.
Definition bmax a b := if ble a b then b else a.
Definition badd a b :=
  match a, b with
  | Bot, _ | _, Bot => Bot
  | Ub s x, Ub t y => Ub (s || t) (dadd x y)
  | _, _ => Top
  end.
Definition negative b := ble b (Ub true d0).
Definition nonpositive b := ble b (Le d0).
(* A sum is exact, so a bound of an extreme size would make it millions of bits long. *)
Definition extreme := 131072%Z.
Definition tame s d :=
  if (Z.abs (exponent d) <=? extreme)%Z then Ub s d else
  match dsign d with
  | Eq => Ub s d0
  | Gt => if (dmag d <=? - extreme)%Z then Ub true (dpow (- extreme)) else
          if (dmag d <=? extreme)%Z then Ub s d else Top
  | Lt => if (extreme <? dmag d)%Z then Le (dneg (dpow extreme)) else
          if (- extreme <? dmag d)%Z then Ub s d else Ub true d0
  end.
Definition trim b :=
  match b with
  | Ub s d => let r := dup working_bits d in
              tame (if (exponent r =? exponent d)%Z then s else s || negb (dle r d)) r
  | _ => b
  end.

Lemma ble_ok a b x : ble a b = true -> below x a -> below x b.
Proof.
  destruct a as [| |[] a], b as [| |[] b]; cbn; try easy; case dcompare_spec; try easy; lra.
Qed.
Lemma ble_total a b x : ble a b = false -> below x b -> below x a.
Proof.
  destruct a as [| |[] a], b as [| |[] b]; cbn; try easy; case dcompare_spec; try easy; lra.
Qed.
Lemma below_le x y b : below y b -> x <= y -> below x b.
Proof. destruct b as [| |[] b]; cbn; auto; lra. Qed.
Lemma below_Ub x s d : below x (Ub s d) -> x <= d.
Proof. destruct s; cbn; lra. Qed.
Lemma bmin_ok x a b : below x a -> below x b -> below x (bmin a b).
Proof. unfold bmin. now case ble. Qed.
Lemma bmax_l x a b : below x a -> below x (bmax a b).
Proof. unfold bmax. destruct ble eqn:E; eauto using ble_ok. Qed.
Lemma bmax_r x a b : below x b -> below x (bmax a b).
Proof. unfold bmax. destruct ble eqn:E; eauto using ble_total. Qed.
Lemma badd_ok x y z a b : below x a -> below y b -> z <= x + y -> below z (badd a b).
Proof. destruct a as [| |[] a], b as [| |[] b]; cbn; try easy; reals; lra. Qed.
Lemma negative_ok x b : negative b = true -> below x b -> x < 0.
Proof. intros E B. rewrite <- d0_real. exact (ble_ok _ _ _ E B). Qed.
Lemma nonpositive_ok x b : nonpositive b = true -> below x b -> x <= 0.
Proof. intros E B. rewrite <- d0_real. exact (ble_ok _ _ _ E B). Qed.
Lemma tame_ok x s d : below x (Ub s d) -> below x (tame s d).
Proof.
  intros B. pose proof (below_Ub _ _ _ B) as L. unfold tame. generalize extreme. intros k.
  case Z.leb_spec; [easy|]. intros _. case dsign_spec; intros S.
  - destruct s; cbn [below] in *; reals; lra.
  - case Z.ltb_spec; intros K; [|case Z.ltb_spec; [easy|]]; cbn [below]; reals; [|lra].
    destruct (dmag_spec d) as [M _]; [lra|]. pose proof (bpow_le radix2 k (dmag d - 1) ltac:(lia)).
    absolute; lra.
  - case Z.leb_spec; intros K; [|now case Z.leb_spec]. apply (bpow_le radix2) in K.
    pose proof (dmag_above d). cbn [below]. reals. absolute; lra.
Qed.
Lemma trim_ok x b : below x b -> below x (trim b).
Proof.
  destruct b as [| |s d]; auto. intros B. apply tame_ok. pose proof (dup_ge working_bits d).
  case Z.eqb; [|case dle_spec]; destruct s; cbn [below orb negb] in *; lra.
Qed.

(* Of x * y, for positive x and y. *)
Definition bmul a b :=
  if nonpositive a || nonpositive b then Bot else
  match a, b with Ub s x, Ub t y => Ub (s || t) (dmul x y) | _, _ => Top end.
(* Of - (x * y), from bounds of - x and - y, for x and y that are not negative. *)
Definition bmul_gap a b :=
  match a, b with
  | Ub s x, Ub t y =>
    if negative a && negative b then Ub (s || t) (dneg (dmul x y)) else Le d0
  | _, _ => Le d0
  end.
Definition quotient_bound s a b :=
  let q := dneg (guess_quotient_down (dneg a) b) in
  if dle b d0 then Top else if dle a (dmul q b) then Ub s q else Top.
(* Of x / y, from bounds of x and - y, for positive x and y. *)
Definition bdiv a g :=
  if nonpositive a then Bot else
  match a, g with Ub s x, Ub t y => quotient_bound (s || t) x (dneg y) | _, _ => Top end.
(* Of - (x / y), from bounds of - x and y, for positive x and y. *)
Definition bdiv_gap g b :=
  match g, b with Ub s x, Ub t y => if dle d0 x then Top else quotient_bound (s || t) x y
  | _, _ => Top end.

Lemma bmul_ok x y z a b : below x a -> below y b -> 0 < x -> 0 < y -> z <= x * y ->
  below z (bmul a b).
Proof.
  intros A B X Y Z. unfold bmul.
  destruct (nonpositive a) eqn:E; [pose proof (nonpositive_ok _ _ E A); lra|].
  destruct (nonpositive b) eqn:F; [pose proof (nonpositive_ok _ _ F B); lra|]. clear E F.
  destruct a as [| |[] a], b as [| |[] b]; cbn in *; try easy; reals; nra.
Qed.
Lemma bmul_gap_ok x y a b :
  below (- x) a -> below (- y) b -> 0 <= x -> 0 <= y -> below (- (x * y)) (bmul_gap a b).
Proof.
  intros A B X Y. assert (Z : below (- (x * y)) (Le d0)) by (cbn [below]; reals; nra).
  destruct a as [| |s a], b as [| |t b]; try exact Z. unfold bmul_gap, negative, ble.
  do 2 case dcompare_spec; destruct s, t; try (intros; exact Z); clear Z;
    cbn [below implb andb orb] in *; reals; intros; try nra.
  all: assert (0 < x) by lra; assert (0 < y) by lra; nra.
Qed.
Lemma quotient_bound_ok s (a b : dyadic) z :
  (0 < b -> if s : bool then z * b < a else z * b <= a) -> below z (quotient_bound s a b).
Proof.
  unfold quotient_bound. generalize (dneg (guess_quotient_down (dneg a) b)). intros q H.
  case dle_spec; [easy|]. case dle_spec; [|easy]. reals. intros L P. specialize (H P).
  destruct s; cbn; nra.
Qed.
Lemma bdiv_ok x y z a g : below x a -> below (- y) g -> 0 < x -> 0 < y -> z * y = x ->
  below z (bdiv a g).
Proof.
  intros A B X Y Z. unfold bdiv.
  destruct (nonpositive a) eqn:E; [pose proof (nonpositive_ok _ _ E A); lra|]. clear E.
  assert (0 < z) by nra. destruct a as [| |s a], g as [| |t g]; try easy.
  apply quotient_bound_ok. reals. destruct s, t; cbn in *; nra.
Qed.
Lemma bdiv_gap_ok x y z g b :
  below (- x) g -> below y b -> 0 <= z -> 0 < y -> z * y = x -> below (- z) (bdiv_gap g b).
Proof.
  intros A B X Y Z. destruct g as [| |s g], b as [| |t b]; try easy. unfold bdiv_gap.
  case dle_spec; [easy|]. reals. intros. pose proof (below_Ub _ _ _ A). assert (0 < z) by nra.
  apply quotient_bound_ok. destruct s, t; cbn in *; nra.
Qed.

(* Of sqrt x from a bound of x, and of - sqrt x from a bound of - x. *)
Definition bsqrt b :=
  match b with
  | Ub s d =>
    let r := guess_root_down d in
    let r := dabs (if dle d (dmul r r) then r else dadd r (dpow (exponent r))) in
    if dle d (dmul r r) then Ub s r else Top
  | _ => b
  end.
Definition bsqrt_gap b :=
  match b with
  | Ub s d => let r := guess_root_down (dneg d) in
              if dle (dmul r r) (dneg d) then Ub s (dneg r) else Top
  | _ => b
  end.
Lemma bsqrt_ok x b : below (x * x) b -> below x (bsqrt b).
Proof.
  destruct b as [| |s d]; try easy. unfold bsqrt.
  set (r := if dle _ _ then guess_root_down d else _).
  clearbody r.
  case dle_spec; [|easy]. pose proof (Rabs_pos r). destruct s; cbn [below]; reals; nra.
Qed.
Lemma bsqrt_gap_ok x b : 0 <= x -> below (- (x * x)) b -> below (- x) (bsqrt_gap b).
Proof.
  destruct b as [| |s d]; try easy. unfold bsqrt_gap. generalize (guess_root_down (dneg d)).
  intros r.
  case dle_spec; [|easy]. destruct s; cbn [below]; reals; nra.
Qed.
