(* Error forms: a value as scale * (c1 m1 + ... + cn mn + r), with |r| <= rest. What to keep and
   what to sweep into the rest is chosen by functions that need no proof. *)
From GccGappa Require Export Monomial.
Import ListNotations.
Set Implicit Arguments.

Definition polynomial := list (dyadic * monomial).
Record term := Term { coefficient : dyadic; power : monomial; reach : dyadic; rank : Z }.
Record shape := Shape { symbols : table; scale : monomial; terms : list term; rest : dyadic }.
(* None says nothing. *)
Definition form := option shape.
(* The bits, and the number of terms, to keep. *)
Record effort := Effort { kept_bits : Z; kept_terms : Z }.

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).

Definition total l := dup 96 (fold_right (fun t => dadd (reach t)) d0 l).

Inductive tree := Leaf | Node (l : tree) (c : dyadic) (m : monomial) (r : tree).
Fixpoint insert c m t :=
  match t with
  | Leaf => Node Leaf c m Leaf
  | Node l d n r =>
    match mcompare m n with
    | Eq => Node l (dadd c d) n r | Lt => Node (insert c m l) d n r | Gt =>
      Node l d n (insert c m r)
    end
  end.
Fixpoint flatten t (p : polynomial) :=
  match t with
  | Leaf => p
  | Node l c m r => flatten l (if dzero c then flatten r p else (c, m) :: flatten r p)
  end.
Definition collect (p : polynomial) := flatten (fold_right (fun t => insert (fst t) (snd t)) Leaf p)
  [].

(* The terms with their sizes, and what shortening their coefficients loses. *)
Fixpoint measure g (p : polynomial) :=
  match p with
  | [] => Some ([], d0)
  | (c, m) :: p =>
    do k <- monomial_size g m; do (l, lost) <- measure g p;
    let d := ddown 260 c in let r := dup 96 (dmul (dabs d) k) in
    Some (Term d m r (dmag r) :: l, dadd (dmul (dabs (dsub c d)) k) lost)
  end.

Definition top_rank l := match l with [] => 0%Z | t :: l => fold_left (fun k t =>
  Z.max k (rank t)) l (rank t) end.
Definition above k l := filter (fun t => (k <=? rank t)%Z) l.
Definition under k l := filter (fun t => negb (k <=? rank t)%Z) l.
Definition count (l : list term) := Z.of_nat (length l).
Fixpoint raise (fuel : nat) (enough : Z -> bool) (by_ k : Z) :=
  match fuel with O => k | S n => if enough k then k else raise n enough by_ (k + by_) end.
Definition sweep_rank e l r :=
  let top := top_rank l in
  let k := if dzero r then (top - 100000)%Z else (dmag r - 12)%Z in
  let k := if (count l <=? 6)%Z then k else Z.max k (top - kept_bits e - 1) in
  (raise 300 (fun k => (count (above k l) <=? kept_terms e)%Z) 1 (k + 1) - 1)%Z.
Definition assemble e g s p r : form :=
  do (l, lost) <- measure g p;
  let r := dadd r lost in let k := sweep_rank e l r in
  Some (Shape g s (above k l) (dup 96 (dadd r (total (under k l))))).

Definition expand g f : polynomial := map (fun t => (coefficient t, times g (scale f) (power t)))
  (terms f).
Fixpoint divide g s (p : polynomial) : option polynomial :=
  match p with
  | [] => Some []
  | (c, m) :: p => do q <- over g m s; do l <- divide g s p; Some ((c, q) :: l)
  end.
Definition rest_over g s f :=
  if dzero (rest f) then Some d0 else
  do q <- over g (scale f) s; do k <- monomial_size g q; Some (dmul (rest f) k).

Definition form_add e s (a b : form) : form :=
  do a <- a; do b <- b;
  let g := union (symbols a) (symbols b) in
  do p <- divide g s (collect (expand g a ++ expand g b));
  do u <- rest_over g s a; do v <- rest_over g s b; assemble e g s p (dadd u v).
Definition form_zero : form := Some (Shape [] [] [] d0).
Definition rescale e s (a : form) : form :=
  do f <- a; if meq s (scale f) then a else form_add e s a form_zero.
Definition form_neg (a : form) : form :=
  do a <- a;
  Some (Shape (symbols a) (scale a)
              (map (fun t => Term (dneg (coefficient t)) (power t) (reach t) (rank t)) (terms a))
                (rest a)).
Definition form_sub e s a b := form_add e s a (form_neg b).

Definition product_rank e a b :=
  let top := (top_rank a + top_rank b)%Z in
  if (count a * count b <=? 6)%Z then (top - 100000)%Z else
  (raise 70 (fun k => (fold_left (fun n t => n + count (above (k - rank t) b)) a 0 <=? 8 *
    kept_terms e)%Z)
         4 (top - kept_bits e - 2) - 1)%Z.
Fixpoint products g k a b : polynomial * dyadic :=
  match a with
  | [] => ([], d0)
  | t :: a =>
    let (p, r) := products g k a b in
    (map (fun u => (dmul (coefficient t) (coefficient u), times g (power t) (power u)))
      (above (k - rank t) b) ++ p,
     dadd (dmul (reach t) (total (under (k - rank t) b))) r)
  end.
Definition form_mul e (a b : form) : form :=
  do a <- a; do b <- b;
  let g := union (symbols a) (symbols b) in
  let (p, r) := products g (product_rank e (terms a) (terms b)) (terms a) (terms b) in
  assemble e g (times g (scale a) (scale b)) (collect p)
        (dadd r (dadd (dmul (rest a) (dadd (total (terms b)) (rest b))) (dmul (total (terms a))
          (rest b)))).

Definition form_constant s : form :=
  do l <- finite (low s); do h <- finite (high s);
  let c := dmul (dsub h l) (dpow (-1)) in
  assemble (Effort 8 8) [] [] (collect [(c, [])]) (dmul (dadd h l) (dpow (-1))).
(* The symbol i, known by s, times the monomial m. *)
Definition form_symbol g m i s : form :=
  let g := (i, symbol_of s) :: g in
  assemble (Effort 8 8) g (times g m [(i, 1%Z)]) [(dpow 0, [])] d0.
Definition symbols_of (a : form) := match a with Some f => symbols f | None => [] end.

Section Models.
Variable env : positive -> R.
Notation value := (value env).
Notation describes := (describes env).

Fixpoint sum (p : polynomial) := match p with [] => 0 | (c, m) :: p => real c * value m + sum p end.
Definition worth t := coefficient t * value (power t).
Fixpoint worths l := match l with [] => 0 | t :: l => worth t + worths l end.
Definition measured := Forall (fun t => Rabs (worth t) <= reach t).
Record encloses (x : R) (f : shape) : Prop := Encloses
  { described : describes (symbols f); sized : measured (terms f);
    composed : exists r, x = value (scale f) * (worths (terms f) + r) /\ Rabs r <= rest f }.
Inductive models (x : R) (a : form) : Prop := Models : (forall f, a = Some f -> encloses x f) ->
  models x a.

Lemma models_none x : models x None. Proof. now constructor. Qed.
Lemma models_some x f : models x (Some f) <-> encloses x f.
Proof. split; [intros []; auto | constructor; congruence]. Qed.
Lemma models_eq x y a : models x a -> x = y -> models y a. Proof. now intros H <-. Qed.
Lemma abs_add_le x y a b : Rabs x <= a -> Rabs y <= b -> Rabs (x + y) <= a + b.
Proof. pose proof (Rabs_triang x y). lra. Qed.
Lemma total_ok l : measured l -> Rabs (worths l) <= total l.
Proof.
  intros M. eapply Rle_trans; [|apply dup_ge].
  induction M; cbn [worths fold_right]; reals; [rewrite Rabs_R0; lra | now apply abs_add_le].
Qed.
Lemma measured_filter c l : measured l -> measured (filter c l).
Proof. unfold measured. rewrite !Forall_forall. now intros M t [I%M _]%filter_In. Qed.
Lemma worths_split c l : worths l = worths (filter c l) + worths (filter (fun t => negb (c t)) l).
Proof. induction l as [|t l]; cbn; [|case c; cbn]; lra. Qed.
Lemma sum_app p q : sum (p ++ q) = sum p + sum q.
Proof. induction p as [|[c m] p]; cbn [sum app]; lra. Qed.
Lemma collect_ok p : sum (collect p) = sum p.
Proof.
  pose (all := fix all t := match t with Leaf => 0 | Node l c m r =>
    all l + c * value m + all r end).
  assert (F : forall t p, sum (flatten t p) = all t + sum p).
  { induction t as [|l L c m r R]; intros q; cbn [flatten all]; [lra|]. fold all. rewrite L.
    case dzero_spec; [intros -> | intros _; cbn [sum]]; rewrite R; lra. }
  assert (I : forall c m t, all (insert c m t) = c * value m + all t).
  { induction t as [|l L d n r R]; cbn [insert]; [cbn [all]; lra|].
    destruct mcompare eqn:E; [apply mcompare_eq in E as ->|..]; cbn [all]; fold all; reals; lra. }
  unfold collect. rewrite F. induction p as [|[c m] p]; cbn [fold_right sum fst snd] in *;
    [cbn | rewrite I]; lra.
Qed.
Lemma measure_ok g p : describes g -> forall l lost, measure g p = Some (l, lost) ->
  measured l /\ Rabs (sum p - worths l) <= lost.
Proof.
  intros D. induction p as [|[c m] p IH]; cbn [measure]; intros l lost.
  { intros [= <- <-]. split; [constructor|]. rewrite d0_real. cbn. absolute; lra. }
  destruct monomial_size as [k|] eqn:K; [|easy]. apply (monomial_size_ok _ D) in K.
  destruct measure as [[l' r]|]; [|easy]. destruct (IH _ _ eq_refl) as [M B].
  generalize (ddown 260 c). intros d. cbv zeta. pose proof (dup_ge 96 (dmul (dabs d) k)) as U.
  revert U. generalize (dup 96 (dmul (dabs d) k)). intros u U [= <- <-]. split.
  - constructor; auto. refine (Rle_trans _ _ _ _ U). reals. apply abs_mul_le; auto. cbn. lra.
  - cbn [sum worths]. unfold worth at 1. cbn [coefficient power]. reals.
    replace (_ - _) with ((c - d) * value m + (sum p - worths l')) by ring.
    auto using abs_add_le, abs_mul_le, Rle_refl.
Qed.
Lemma assemble_ok e g s p (d : dyadic) x r :
  describes g -> Rabs r <= d -> x = value s * (sum p + r) -> models x (assemble e g s p d).
Proof.
  intros D R ->. unfold assemble. destruct measure as [[l lost]|] eqn:E; [|apply models_none].
  destruct (measure_ok _ D E) as [M B]. cbv zeta. generalize (sweep_rank e l (dadd d lost)).
  intros k.
  apply models_some. constructor; cbn [symbols terms scale rest];
    [easy | now apply measured_filter|].
  exists (r + (sum p - worths l) + worths (under k l)). split.
  - rewrite (worths_split (fun t => (k <=? rank t)%Z) l). unfold above, under. ring.
  - eapply Rle_trans; [|apply dup_ge]. reals. repeat apply abs_add_le; auto.
    now apply total_ok, measured_filter.
Qed.
Lemma expand_ok g f : describes g -> sum (expand g f) = value (scale f) * worths (terms f).
Proof.
  intros D. unfold expand. induction (terms f) as [|t l IH]; cbn [map sum worths]; [ring|].
  rewrite IH, times_ok by easy. unfold worth. ring.
Qed.
Lemma divide_ok g s p : describes g -> forall q, divide g s p = Some q -> sum p = value s * sum q.
Proof.
  intros D. induction p as [|[c m] p IH]; cbn [divide]; intros q; [intros [= <-]; cbn; ring|].
  destruct over eqn:E; [|easy]. destruct divide; [|easy]. intros [= <-]. cbn [sum].
  rewrite (IH _ eq_refl), (over_ok _ _ D E). ring.
Qed.
Lemma rest_over_ok g s f r d : describes g -> Rabs r <= rest f -> rest_over g s f = Some d ->
  exists q, value (scale f) * r = value s * q /\ Rabs q <= d.
Proof.
  intros D R. unfold rest_over. case dzero_spec; intros Z.
  - intros [= <-]. exists 0. rewrite d0_real. replace r with 0; absolute; lra.
  - destruct over as [q|] eqn:E; [|easy]. destruct monomial_size eqn:K; [|easy]. intros [= <-].
    exists (r * value q). rewrite (over_ok _ _ D E), dmul_real. split; [ring|].
    eauto using abs_mul_le, monomial_size_ok.
Qed.

Ltac open a H := destruct a as [a|]; [apply models_some in H | apply models_none].

Lemma form_add_ok e s x y a b : models x a -> models y b -> models (x + y) (form_add e s a b).
Proof.
  intros A B. unfold form_add. open a A. open b B.
  destruct A as [Da _ (u & -> & U)], B as [Db _ (v & -> & V)]. pose proof (union_ok Da Db) as D.
  cbv zeta.
  destruct divide as [p|] eqn:P; [|apply models_none]. apply (divide_ok _ _ D) in P.
  rewrite collect_ok, sum_app, !expand_ok in P by easy.
  destruct (rest_over _ s a) eqn:E; [|apply models_none]. destruct (rest_over _ s b) eqn:F;
    [|apply models_none].
  destruct (rest_over_ok _ _ _ D U E) as (u' & ? & ?), (rest_over_ok _ _ _ D V F) as (v' & ? & ?).
  apply assemble_ok with (u' + v'); [easy | reals; now apply abs_add_le | lra].
Qed.
Lemma describes_nil : describes []. Proof. now intros i v. Qed.
Lemma form_zero_ok : models 0 form_zero.
Proof.
  apply models_some. constructor; [apply describes_nil | constructor | exists 0].
  cbn [rest]. rewrite d0_real, Rabs_R0. cbn. lra.
Qed.
Lemma rescale_ok e s x a : models x a -> models x (rescale e s a).
Proof.
  intros A. unfold rescale. destruct a; auto. case meq; auto.
  apply (models_eq (form_add_ok e s A form_zero_ok)). ring.
Qed.
Lemma form_neg_ok x a : models x a -> models (- x) (form_neg a).
Proof.
  intros A. unfold form_neg. open a A. destruct A as [D M (r & -> & R)]. apply models_some.
  set (l := map _ _). assert (measured l /\ worths l = - worths (terms a)) as [N E].
  { unfold l. clear l. induction M as [|t l T _ [N E]]; cbn [map worths];
    [split; [constructor | ring]|].
    split; [constructor; auto | rewrite E]; unfold worth in *; cbn [coefficient power reach]; reals;
      [now rewrite <- Ropp_mult_distr_l, Rabs_Ropp | ring]. }
  constructor; auto. exists (- r). cbn [terms scale rest]. rewrite E, Rabs_Ropp.
  split; [ring | easy].
Qed.
Lemma form_sub_ok e s x y a b : models x a -> models y b -> models (x - y) (form_sub e s a b).
Proof. intros A B. exact (form_add_ok e s A (form_neg_ok B)). Qed.

Lemma products_ok g k a b : describes g -> measured a -> measured b ->
  Rabs (worths a * worths b - sum (fst (products g k a b))) <= snd (products g k a b).
Proof.
  intros D A B. induction A as [|t a T _ IH]; cbn [products].
  { cbn [snd]. rewrite d0_real. cbn. absolute; lra. }
  destruct products as [p r]. cbn [fst snd worths] in *. rewrite sum_app.
  replace (sum (map _ _)) with (worth t * worths (above (k - rank t) b)).
  2: { induction (above _ b) as [|u l L]; cbn [map sum worths]; [ring|].
       rewrite <- L, times_ok, dmul_real by easy. unfold worth. ring. }
  replace (_ * worths b - _) with (worth t * worths (under (k - rank t) b) + (worths a * worths b -
    sum p)).
  - reals. apply abs_add_le; auto. now apply abs_mul_le, total_ok, measured_filter.
  - rewrite (worths_split (fun u => (k - rank t <=? rank u)%Z) b). unfold above, under. ring.
Qed.
Lemma form_mul_ok e x y a b : models x a -> models y b -> models (x * y) (form_mul e a b).
Proof.
  intros A B. unfold form_mul. open a A. open b B.
  destruct A as [Da Ma (u & -> & U)], B as [Db Mb (v & -> & V)]. pose proof (union_ok Da Db) as D.
  cbv zeta.
  generalize (products_ok (product_rank e (terms a) (terms b)) D Ma Mb). destruct products as [p r].
  cbn [fst snd]. intros P. apply total_ok in Ma, Mb.
  apply assemble_ok with (worths (terms a) * worths (terms b) - sum p +
                       (u * (worths (terms b) + v) + worths (terms a) * v)); auto.
  - reals. auto 6 using abs_add_le, abs_mul_le.
  - rewrite collect_ok, times_ok by easy. ring.
Qed.
Lemma form_constant_ok x s : has x s -> models x (form_constant s).
Proof.
  intros [L H _ _ _]. unfold form_constant. destruct (low s) as [| |a l]; try apply models_none.
  destruct (high s) as [| |b h]; try apply models_none. apply below_Ub in L, H. cbn [finite].
  apply assemble_ok with (x - (h - l) / 2); [apply describes_nil | | rewrite collect_ok;
    cbn [sum Monomial.value]];
    reals; change (two (-1)) with (/ 2); absolute; lra.
Qed.
Lemma symbols_of_ok x a : models x a -> describes (symbols_of a).
Proof. destruct a; [now intros []%models_some | intros _; apply describes_nil]. Qed.
Lemma form_symbol_ok g m i s : describes g -> has (env i) s ->
  models (value m * env i) (form_symbol g m i s).
Proof.
  intros D H. assert (E : describes ((i, symbol_of s) :: g)).
  { intros j v [I|I]; auto. exists s. split; [congruence | now replace j with i by congruence]. }
  apply assemble_ok with 0; [easy | rewrite d0_real, Rabs_R0; lra|].
  rewrite times_ok by easy. cbn [sum]. rewrite dpow_real. simpl. ring.
Qed.
End Models.
