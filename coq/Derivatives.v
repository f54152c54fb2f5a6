(* Taylor's theorem, and the derivatives of every order of a few families of functions. *)
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Interval Require Taylor.
From GccGappa Require Import FormRules Enclosure.
Import ListNotations.
Set Implicit Arguments.

(* D k is the derivative of order k. *)
Definition factorial k := integer (fold_left (fun p n => p * Z.of_nat n)%Z (seq 1 k) 1%Z).
Lemma factorial_ok k : has (INR (fact k)) (factorial k).
Proof.
  apply (has_eq (integer_ok _)). rewrite INR_IZR_INZ. f_equal.
  induction k as [|k IH]; [easy|]. rewrite seq_S, fold_left_app, IH, fact_simpl. cbn [fold_left].
  lia.
Qed.
Definition taylor (defined : summary -> bool) (derivatives : summary -> nat -> summary) : series :=
  fun c x =>
  if defined x then
    let at_centre := derivatives (point c) in let beyond := derivatives x in
    Some (fun k => div (at_centre k) (factorial k), fun k => div (beyond k) (factorial k))
  else None.
Lemma expands_sum u (a : nat -> R) s r t n : (forall k, has (a k) (s k)) -> has r t -> forall k,
  expands u (sum_f_R0 (fun i => a (k + i)%nat * u ^ i) n + r * u ^ S n) (map s (seq k (S n)) ++
    [t]).
Proof.
  intros A T. induction n as [|n IH]; intros k.
  - apply (expands_eq (Expands_cons (A k) (expands_last u T))). cbn. rewrite Nat.add_0_r. ring.
  - apply (expands_eq (Expands_cons (A k) (IH (S k)))). rewrite (decomp_sum _ (S n)),
    Nat.add_0_r by lia.
    rewrite Rmult_plus_distr_l, scal_sum. cbn [Init.Nat.pred].
    rewrite (sum_eq _ (fun i => a (k + S i)%nat * u ^ S i)); [cbn [pow]; ring|].
    intros i _. rewrite Nat.add_succ_comm. cbn [pow]. ring.
Qed.
Lemma taylor_is_series (D : nat -> R -> R) (domain : R -> Prop) defined derivatives :
  (forall x s, has x s -> defined s = true -> domain x) ->
  (forall k x, domain x -> derivable_pt_lim (D k) x (D (S k) x)) ->
  (forall k x s, has x s -> has (D k x) (derivatives s k)) ->
    is_series (D O) (taylor defined derivatives).
Proof.
  intros Domain Derivable Has c l h x at_centre beyond E C X n. unfold taylor in E.
  assert (R : forall y, - l <= y <= h -> has y (range (Le l) (Le h))) by (intros; apply range_ok;
    cbn; lra).
  revert E R. generalize (range (Le l) (Le h)). intros s E R. destruct defined eqn:Y; [|easy].
  injection E as <- <-. destruct n as [|n].
  { apply expands_last, (has_eq (div_ok (Has _ _ _ (R _ X)) (factorial_ok 0))). cbn. field. }
  destruct (Taylor.Cor_Taylor_Lagrange (- l) h n D) with (x0 := real c) (x := x) as (z & T & Z);
    eauto.
  assert (exists z, - l <= z <= h /\ D O x = sum_f_R0 (fun i => D i c / INR (fact i) * (x - c) ^ i)
    n +
                                          D (S n) z / INR (fact (S n)) * (x - c) ^ S n) as
                                            (w & W & ->).
  { destruct (Req_dec c x) as [Q|Q]; [exists x | exists z; specialize (Z Q); lra]. split; auto.
    replace ((x - c) ^ S n) with 0 in * by (rewrite Q; cbn [pow]; ring). lra. }
  refine (@expands_sum _ (fun i => D i c / INR (fact i)) _ _ _ n _ _ O); intros;
    apply div_ok; auto using factorial_ok, point_ok.
Qed.

(* To find implicit arguments, Coq would evaluate the series. *)
Unset Implicit Arguments.

(* From a precision and the ranges of x and of f x: for each k, the derivative of order k + 1. *)
Definition slopes := positive -> summary -> summary -> nat -> I.type.
Definition are_slopes (domain : R -> Prop) (f : R -> R) (e : slopes) := exists E : nat -> R -> R,
  (forall x, domain x -> is_derive f x (E O x)) /\
  (forall k x, domain x -> is_derive (E k) x (E (S k) x)) /\
  (forall k p x s y, has x s -> has (f x) y -> inside (E k x) (e p s y k)).
Definition series_of defined (value : summary -> summary) (e : slopes) :=
  taylor defined (fun s =>
    let y := value s in let higher := e (guarded (bits_for s)) s y in
    fun k => match k with O => y | S k => of_interval (higher k) end).
Lemma series_of_ok {domain : R -> Prop} {f defined value e} :
  (forall x s, has x s -> defined s = true -> domain x) ->
  (forall x s, has x s -> has (f x) (value s)) ->
  are_slopes domain f e -> is_series f (series_of defined value e).
Proof.
  intros Domain Value (E & First & Next & Inside).
  refine (@taylor_is_series (fun k => match k with O => f | S k => E k end) domain _ _ Domain _ _).
  - intros [|k] x X; apply is_derive_Reals; auto.
  - intros [|k] x s X; cbv zeta; [now apply Value | apply of_interval_ok, Inside; auto].
Qed.
Definition always (s : summary) := true.
Definition everywhere (x : R) := True.
Lemma always_ok x s : has x s -> always s = true -> everywhere x. Proof. easy. Qed.

(* Differentiates, with the hypotheses for the functions that are unknown. *)
Ltac derive :=
  auto_derive;
  [ repeat split; try (eexists; eassumption)
  | repeat match goal with
    | H : is_derive ?g ?x ?d |- context [Derive ?h ?x] =>
      rewrite (is_derive_unique h x d H)
    end ].

(* f' = r g and g' = r g. *)
Definition growth (rate : positive -> I.type) (of_g : summary -> summary -> summary) : slopes :=
  fun p s y => let g := to_interval (of_g s y) in fun k => imul p (ipower p (rate p) (S k)) g.
Lemma growth_ok f g r rate of_g : (forall p, inside r (rate p)) ->
  (forall x, is_derive f x (r * g x) /\ is_derive g x (r * g x)) ->
  (forall x s y, has x s -> has (f x) y -> has (g x) (of_g s y)) ->
  are_slopes everywhere f (growth rate of_g).
Proof.
  intros R D G. exists (fun k x => r ^ S k * g x). split; [|split].
  - intros x _. rewrite pow_1. apply D.
  - intros k x _. destruct (D x) as [_ H]. derive. cbn [pow]. ring.
  - intros k p x s y X Y. specialize (G _ _ _ X Y). specialize (R p). unfold growth. enclose.
Qed.

(* f' = g and g' = sign f. *)
Fixpoint alternate {A} (times : A -> A) (f g : A) k :=
  match k with O => g | S k => alternate times g (times f) k end.
Definition waves sign (of_g : summary -> summary) : slopes := fun p s y =>
  alternate (imul p (iinteger sign)) (to_interval y) (to_interval (of_g s)).
Lemma waves_ok f g sign of_g : (forall x, is_derive f x (g x) /\ is_derive g x (IZR sign * f x)) ->
  (forall x s, has x s -> has (g x) (of_g s)) -> are_slopes everywhere f (waves sign of_g).
Proof.
  intros D G. exists (alternate (fun h x => IZR sign * h x) f g). split; [|split].
  - intros x _. apply D.
  - intros k x _. specialize (D x). clear G. revert f g D.
    induction k as [|k IH]; intros f g [F H]; [exact H|]. apply IH. split; [exact H|]. derive. ring.
  - intros k p x s y X%G%to_interval_ok Y%to_interval_ok. unfold waves. clear D G. revert f g X Y.
    generalize (to_interval y) (to_interval (of_g s)).
    induction k as [|k IH]; intros i j f g X Y; [exact X|]. apply IH; [enclose | exact X].
Qed.

(* f' = c / g^m, where g is a root of order n + 1: logarithms and roots. *)
Fixpoint falling m n k : Z :=
  match k with O => 1 | S k => - falling m n k * Z.of_nat (m + k * S n) end.
Definition inverse_powers (c : positive -> I.type) m n
    (of_g : summary -> summary -> summary) : slopes :=
  fun p s y =>
  let inverse := idiv p (iinteger 1) (to_interval (of_g s y)) in
  let share := idiv p (iinteger 1) (iinteger (Z.of_nat (S n))) in
  fun k => imul p (imul p (imul p (c p) (iinteger (falling (S m) n k))) (ipower p share k))
                (ipower p inverse (S m + k * S n)).
Lemma inverse_powers_ok (domain : R -> Prop) f g c of_c m n of_g : (forall p, inside c (of_c p)) ->
  (forall x, domain x -> g x <> 0 /\ is_derive f x (c * (1 / g x) ^ S m) /\
                         is_derive g x ((1 / g x) ^ n / INR (S n))) ->
  (forall x s y, has x s -> has (f x) y -> has (g x) (of_g s y)) ->
  are_slopes domain f (inverse_powers of_c m n of_g).
Proof.
  intros C D G.
  exists (fun k x =>
    c * IZR (falling (S m) n k) * (1 / INR (S n)) ^ k * (1 / g x) ^ (S m + k * S n)).
  split; [|split].
  - intros x (_ & F & _)%D. rewrite Nat.add_0_r. cbn [falling]. now rewrite pow_O, !Rmult_1_r.
  - intros k x (N & _ & H)%D. cbn [falling]. rewrite mult_IZR, opp_IZR, <- INR_IZR_INZ.
    replace (S m + S k * S n)%nat with (S (S (m + k * S n)) + n)%nat by lia.
    change (S m + k * S n)%nat with (S (m + k * S n)). generalize (m + k * S n)%nat. intros j.
    pose proof (not_0_INR (S n) (Nat.neq_succ_0 n)) as Q. revert H Q. generalize (INR (S n)).
    intros q H Q. remember (S j) as i. derive; [exact N|]. rewrite pow_add. subst i.
    cbn [Init.Nat.pred pow]. unfold Rdiv. now field.
  - intros k p x s y X Y. specialize (G _ _ _ X Y). specialize (C p).
    unfold inverse_powers. enclose.
    now rewrite <- INR_IZR_INZ.
Qed.

(* f' = 1 + sign f^2, so that each derivative is a polynomial in f: the tangents. *)
Fixpoint horner l t := match l with [] => 0 | a :: l => IZR a + t * horner l t end.
Fixpoint ihorner p l t :=
  match l with [] => iinteger 0 | a :: l => iadd p (iinteger a) (imul p t (ihorner p l t)) end.
(* (1 + sign t^2) P', from the coefficients of P of degree n on, and the last two of P' before. *)
Fixpoint chain sign n before last l : list Z :=
  match l with
  | [] => [sign * before; sign * last]
  | a :: l => let d := n * a in d + sign * before :: chain sign (n + 1) last d l
  end%Z.
Fixpoint tangent_polynomial sign k :=
  match k with O => [1; 0; sign] | S k => chain sign 1 0 0 (tl (tangent_polynomial sign k)) end%Z.
Fixpoint weighted (n : Z) l t :=
  match l with [] => 0 | a :: l => IZR (n * a) + t * weighted (n + 1) l t end.
Lemma weighted_next l t : forall n, weighted (n + 1) l t = weighted n l t + horner l t.
Proof.
  induction l as [|a l IH]; intros n; cbn [weighted horner]; [ring|].
  rewrite (IH (n + 1)%Z), !mult_IZR, plus_IZR. ring.
Qed.
Lemma horner_derivative l t : is_derive (horner l) t (weighted 1 (tl l) t).
Proof.
  induction l as [|a l IH]; cbn [horner tl]; derive; [easy|].
  destruct l as [|b l]; cbn [horner weighted tl]; [ring|]. rewrite weighted_next, mult_IZR. ring.
Qed.
Lemma chain_ok sign l t : forall n before last, horner (chain sign n before last l) t =
  (1 + IZR sign * (t * t)) * weighted n l t + IZR sign * (IZR before + t * IZR last).
Proof.
  induction l as [|a l IH]; intros; cbn [chain horner weighted]; rewrite ?IH, ?plus_IZR, !mult_IZR;
    ring.
Qed.
Definition tangents sign : slopes :=
  fun p s y k => ihorner p (tangent_polynomial sign k) (to_interval y).
Lemma tangents_ok (domain : R -> Prop) f sign :
  (forall x, domain x -> is_derive f x (1 + IZR sign * (f x * f x))) ->
  are_slopes domain f (tangents sign).
Proof.
  intros D. exists (fun k x => horner (tangent_polynomial sign k) (f x)). split; [|split].
  - intros x F%D. derive. cbn. ring.
  - intros k x F%D. pose proof (horner_derivative (tangent_polynomial sign k) (f x)). derive.
    cbn [tangent_polynomial]. rewrite chain_ok. ring.
  - intros k p x s y _ Y. unfold tangents.
    induction tangent_polynomial; cbn [horner ihorner]; enclose.
Qed.

(* (1 + sign x^2) f'' = a x f', which gives each derivative from the two before: the inverse
   circular functions, and the error function. *)
Section SecondOrder.
Variables sign a : Z.
Definition last_weight k := (a - 2 * sign * Z.of_nat k)%Z.
Definition earlier_weight k := (Z.of_nat k * (a - sign * (Z.of_nat k - 1)))%Z.
Fixpoint consecutive (f g : R -> R) k :=
  match k with
  | O => (f, g)
  | S k => let d := consecutive f g k in
           (snd d, fun x => (IZR (last_weight k) * x * snd d x + IZR (earlier_weight k) * fst d x) /
                            (1 + IZR sign * (x * x)))
  end.
Fixpoint iconsecutive p x inverse f g k :=
  match k with
  | O => (f, g)
  | S k => let d := iconsecutive p x inverse f g k in
           (snd d, imul p (iadd p (imul p (imul p (iinteger (last_weight k)) x) (snd d))
                                  (imul p (iinteger (earlier_weight k)) (fst d))) inverse)
  end.
Definition second_order (first : positive -> I.type -> I.type) : slopes := fun p s y =>
  let x := to_interval s in let g := first p x in
  let inverse := idiv p (iinteger 1) (iadd p (iinteger 1) (imul p (iinteger sign) (isquare p x))) in
  fun k => snd (iconsecutive p x inverse (to_interval y) g k).
Lemma second_order_ok (domain : R -> Prop) f g first :
  (forall x, domain x -> 1 + IZR sign * (x * x) <> 0 /\ is_derive f x (g x) /\
                         is_derive g x (IZR a * x * g x / (1 + IZR sign * (x * x)))) ->
  (forall p x i, inside x i -> inside (g x) (first p i)) ->
  are_slopes domain f (second_order first).
Proof.
  intros D G. exists (fun k => snd (consecutive f g k)). split; [|split].
  - intros x X. now apply D.
  - intros k x (N & F & H)%D.
    enough (is_derive (fst (consecutive f g k)) x (snd (consecutive f g k) x) /\
            is_derive (snd (consecutive f g k)) x (snd (consecutive f g (S k)) x)) by easy.
    induction k as [|k [A B]]; (split; [assumption|]); cbn [consecutive fst snd] in *.
    + derive. unfold last_weight. cbn [Z.of_nat]. rewrite Z.mul_0_r, Z.sub_0_r. cbn. now field.
    + revert A B. generalize (fst (consecutive f g k)) (snd (consecutive f g k)). intros u v A B.
      derive; [exact N|]. unfold last_weight, earlier_weight. rewrite Nat2Z.inj_succ. unfold Z.succ.
      repeat rewrite ?minus_IZR, ?mult_IZR, ?plus_IZR. now field.
  - intros k p x s y X%to_interval_ok Y. unfold second_order. cbv zeta.
    set (inverse := idiv _ _ _). set (d := iconsecutive _ _ _ _ _).
    assert (V : inside (1 / (1 + IZR sign * (x * x))) inverse) by (unfold inverse; enclose).
    clearbody inverse.
    enough (inside (fst (consecutive f g k) x) (fst (d k)) /\
            inside (snd (consecutive f g k) x) (snd (d k))) by easy.
    unfold d. induction k as [|k [A B]]; cbn [consecutive iconsecutive fst snd].
    + auto using to_interval_ok.
    + split; [exact B|]. enclose. unfold Rdiv. ring.
Qed.
End SecondOrder.
