(* The range of a form. *)
From GccGappa Require Export Form.
Import ListNotations.
Set Implicit Arguments.

Definition is_symmetric s := ble (low s) (high s) && ble (high s) (low s).
Definition term_range g t :=
  match power t with
  | [] => quick_point (coefficient t)
  | m => if existsb (fun f => if Z.odd (snd f) then is_symmetric (direct (find g (fst f))) else
    false) m
         then quick_within (reach t) else quick_mul (quick_point (coefficient t)) (monomial_range g
           m)
  end.
Definition plain_range g l := fold_right (fun t => quick_add (term_range g t)) zero l.

(* A fine range goes piece by piece along the main symbol. The terms with one cofactor make a
   polynomial in it, which is shifted to the middle of the piece, where its terms no longer cancel.
   *)
Fixpoint padd (p q : list dyadic) :=
  match p, q with [], r | r, [] => r | a :: p, b :: q => dadd a b :: padd p q end.
Fixpoint shift c p :=
  match p with [] => [] | a :: p => let q := shift c p in padd (a :: q) (map (dmul c) q) end.
Fixpoint powers_range u k p :=
  match p with
  | [] => zero
  | a :: p => quick_add (quick_mul (quick_point a) (quick_power u k)) (powers_range u (Pos.succ k)
    p)
  end.
Definition polynomial_range u p :=
  match p with [] => zero | a :: p => quick_add (quick_point a) (powers_range u 1 p) end.
Fixpoint take_out i (m : monomial) : nat * monomial :=
  match m with
  | [] => (O, [])
  | (j, k) :: n => if Pos.eqb i j && (0 <? k)%Z then (Z.to_nat k, n)
                   else let (d, r) := take_out i n in (d, (j, k) :: r)
  end.
Definition slices := list (monomial * list dyadic).
Fixpoint add_slice m p (l : slices) :=
  match l with
  | [] => [(m, p)]
  | (n, q) :: l => if meq m n then (n, padd p q) :: l else (n, q) :: add_slice m p l
  end.
Definition slice i l : slices :=
  fold_right (fun t => let (d, m) := take_out i (power t) in
    add_slice m (repeat d0 d ++ [coefficient t])) [] l.
Fixpoint pieces (depth : nat) g (l : slices) a b :=
  let c := dmul (dadd a b) (dpow (-1)) in
  match depth with
  | O => let u := range (Le (dsub c a)) (Le (dsub b c)) in
         fold_right (fun s => quick_add (quick_mul (settle (polynomial_range u (shift c (snd s))))
           (monomial_range g (fst s))))
                    zero l
  | S n => hull (pieces n g l a c) (pieces n g l c b)
  end.
Definition largest l :=
  match l with
  | [] => None
  | t :: l => Some (fold_left (fun t u => if dle (reach u) (reach t) then t else u) l t)
  end.
Definition main_symbol l :=
  let squared (f : positive * Z) := (2 <=? snd f)%Z in
  do t <- largest (filter (fun t => existsb squared (power t)) (above (top_rank l - 9) l));
  do f <- List.find squared (power t); Some (fst f).
Definition fine_range g l :=
  match main_symbol l with
  | Some i =>
    match coarse (low (direct (find g i))), coarse (high (direct (find g i))) with
    | Ub _ a, Ub _ b => let k := (top_rank l - 25)%Z in
                        quick_add (pieces 3 g (slice i (above k l)) (dneg a) b) (plain_range g
                          (under k l))
    | _, _ => top
    end
  | None => top
  end.
Definition inner_range (fine : bool) f :=
  let plain := plain_range (symbols f) (terms f) in
  settle (quick_add (if fine then meet plain (fine_range (symbols f) (terms f)) else plain)
    (quick_within (rest f))).

(* A lone symbol keeps all the bits of its ends. *)
Definition scale_range g (m : monomial) :=
  match m with [(i, 1%Z)] => direct (find g i) | _ => settle (monomial_range g m) end.
Definition form_range fine (a : form) :=
  match a with Some f => mul (scale_range (symbols f) (scale f)) (inner_range fine f) | None =>
    top end.
Definition unscaled f : form := Some (Shape (symbols f) [] (terms f) (rest f)).
Definition form_scaled m (a : form) : form :=
  do f <- a; Some (Shape (symbols f) (times (symbols f) m (scale f)) (terms f) (rest f)).

Section Ranges.
Variable env : positive -> R.
Notation value := (value env).
Notation describes := (describes env).
Notation models := (models env).

Lemma plain_range_ok g l : describes g -> measured env l -> has (worths env l) (plain_range g l).
Proof.
  intros D M. induction M as [|t l T _ IH]; [apply zero_ok|]. apply quick_add_ok; auto.
  unfold term_range, worth in *. destruct (power t).
  - cbn [Monomial.value]. rewrite Rmult_1_r. apply quick_point_ok.
  - case existsb; auto using quick_within_ok, quick_mul_ok, quick_point_ok, monomial_range_ok.
Qed.

Fixpoint horner (p : list dyadic) x := match p with [] => 0 | a :: p => real a + x * horner p x end.
Lemma padd_ok x p : forall q, horner (padd p q) x = horner p x + horner q x.
Proof.
  induction p as [|a p IH]; intros [|b q]; cbn [padd horner]; rewrite ?IH, ?dadd_real; ring.
Qed.
Lemma shift_ok (c : dyadic) u p : horner (shift c p) u = horner p (c + u).
Proof.
  assert (M : forall q, horner (map (dmul c) q) u = c * horner q u)
    by (induction q as [|a q IH]; cbn [map horner]; rewrite ?IH, ?dmul_real; ring).
  induction p as [|a p IH]; [easy|]. cbn [shift]. rewrite padd_ok, M. cbn [horner]. rewrite IH.
  ring.
Qed.
Lemma polynomial_range_ok x u p : has x u -> has (horner p x) (polynomial_range u p).
Proof.
  intros H. assert (P : forall q k, has (x ^ Pos.to_nat k * horner q x) (powers_range u k q)).
  { induction q as [|a q IH]; intros k; cbn [horner powers_range]; [apply (has_eq zero_ok); ring|].
    apply (has_eq (quick_add_ok (quick_mul_ok (quick_point_ok a) (quick_power_ok k H)) (IH _))).
    rewrite Pos2Nat.inj_succ. cbn [pow]. ring. }
  destruct p as [|a p]; [apply zero_ok|].
  apply (has_eq (quick_add_ok (quick_point_ok a) (P p 1%positive))).
  now rewrite pow_1.
Qed.
Fixpoint sliced x (l : slices) := match l with [] => 0 | s :: l =>
  horner (snd s) x * value (fst s) + sliced x l end.
Lemma take_out_ok i m : value m = env i ^ fst (take_out i m) * value (snd (take_out i m)).
Proof.
  induction m as [|[j k] m IH]; cbn [take_out]; [cbn; ring|]. destruct andb eqn:E.
  - apply andb_prop in E as [<-%Pos.eqb_eq K]. now destruct k.
  - destruct take_out. cbn [fst snd Monomial.value] in *. rewrite IH. ring.
Qed.
Lemma slice_ok i l : sliced (env i) (slice i l) = worths env l.
Proof.
  assert (A : forall m p s, sliced (env i) (add_slice m p s) = horner p (env i) * value m + sliced
    (env i) s).
  { induction s as [|[n q] s IH]; [easy|]. cbn [add_slice].
    destruct meq eqn:E; [apply meq_ok in E as ->|]; cbn [sliced fst snd]; rewrite ?padd_ok, ?IH;
      ring. }
  assert (P : forall c d, horner (repeat d0 d ++ [c]) (env i) = c * env i ^ d)
    by (induction d as [|d IH]; cbn [repeat app horner pow]; rewrite ?IH, ?d0_real; ring).
  induction l as [|t l IH]; [easy|]. cbn [slice fold_right worths]. unfold worth.
  rewrite (take_out_ok i (power t)).
  destruct take_out. rewrite A, P, <- IH. unfold slice. cbn [fst snd]. ring.
Qed.
Lemma pieces_ok g l x n : describes g -> forall a b : dyadic, a <= x <= b ->
  has (sliced x l) (pieces n g l a b).
Proof.
  intros D. induction n as [|n IH]; intros a b B; cbn [pieces];
    generalize (dmul (dadd a b) (dpow (-1))); intros c.
  - induction l as [|s l IH]; [apply zero_ok|]. apply quick_add_ok; auto.
    apply quick_mul_ok; [|now apply monomial_range_ok].
    replace x with (c + (x - c)) by ring. rewrite <- shift_ok.
    apply settle_ok, polynomial_range_ok, range_ok; cbn [below]; reals; lra.
  - apply hull_ok. destruct (Rle_lt_dec x c); [left | right]; apply IH; lra.
Qed.
Lemma fine_range_ok g l : describes g -> measured env l -> has (worths env l) (fine_range g l).
Proof.
  intros D M. unfold fine_range. destruct main_symbol as [i|]; [|apply top_ok].
  destruct (direct_ok i D) as [L%coarse_ok H%coarse_ok _ _ _].
  destruct (coarse (low _)); try apply top_ok. destruct (coarse (high _)); try apply top_ok.
  apply below_Ub in L, H. rewrite (worths_split env (fun t => (top_rank l - 25 <=? rank t)%Z)).
  apply quick_add_ok; [|now apply plain_range_ok, measured_filter].
  rewrite <- (slice_ok i). apply pieces_ok; auto. reals. lra.
Qed.
Lemma inner_range_ok fine x f : encloses env x f ->
  exists y, x = value (scale f) * y /\ has y (inner_range fine f) /\ models y (unscaled f).
Proof.
  intros [D M (r & E & R)]. eexists. split; [exact E|]. split.
  - apply settle_ok, quick_add_ok; [|now apply quick_within_ok].
    case fine; auto using meet_ok, plain_range_ok, fine_range_ok.
  - apply models_some. constructor; auto. exists r. split; [cbn; ring | easy].
Qed.
Lemma scale_range_ok g m : describes g -> has (value m) (scale_range g m).
Proof.
  intros D. pose proof (settle_ok (monomial_range_ok m D)) as H.
  destruct m as [|[i [|[]|]] []]; try exact H. apply (has_eq (direct_ok i D)). simpl. ring.
Qed.
Lemma form_range_ok fine x a : models x a -> has x (form_range fine a).
Proof.
  destruct a as [f|]; [|intros _; apply top_ok]. intros E%models_some.
  destruct (inner_range_ok fine E) as (y & -> & Y & _).
  exact (mul_ok (scale_range_ok _ (described E)) Y).
Qed.
Lemma form_scaled_ok m x a : models x a -> models (value m * x) (form_scaled m a).
Proof.
  destruct a as [f|]; [|intros _; apply models_none]. intros [D M (r & -> & R)]%models_some.
  apply models_some. constructor; auto. exists r. cbn [scale terms rest]. rewrite times_ok by easy.
  split; [ring | easy].
Qed.
End Ranges.
