(* New symbols, power series, and ratios of forms. *)
From GccGappa Require Export FormRange.
Import ListNotations.
Set Implicit Arguments.

(* The factors that two monomials share. *)
Definition common (m n : monomial) : monomial :=
  flat_map (fun f => match List.find (fun h => Pos.eqb (fst f) (fst h)) n with
                     | Some h => if (0 <? snd f * snd h)%Z
                                 then [(fst f, if (0 <? snd f)%Z then Z.min (snd f) (snd h) else
                                   Z.max (snd f) (snd h))]
                                 else []
                     | None => [] end) m.
Definition is_null f := match terms f with [] => dzero (rest f) | _ => false end.
(* A sum for which the certificate gives no scale. With no rest, a shared factor joins the scale. *)
Definition promote e (a : form) : form :=
  do f <- a;
  match terms f with
  | t :: l => if dzero (rest f)
              then rescale e (times (symbols f) (scale f) (fold_left (fun m t =>
                common m (power t)) l (power t))) a
              else a
  | [] => a
  end.
Definition sum_scale (a b : form) :=
  match a, b with
  | Some a, Some b => if is_null a then scale b else if is_null b then scale a else common (scale a)
    (scale b)
  | _, _ => []
  end.
Definition form_plus e a b := promote e (form_add e (sum_scale a b) a b).

(* The range of x over the monomial m, if m divides the scale of x. *)
Definition range_over m (a : form) :=
  do f <- a; do q <- over (symbols f) (scale f) m;
    Some (mul (scale_range (symbols f) q) (inner_range false f)).
Definition new_symbol i s := form_symbol [] [] i s.
(* The error of a rounding as m times the symbol i. w holds its relative error, and `own` itself. *)
Definition error_symbol m i (extra : summary -> summary -> summary) a w own : form :=
  let g := symbols_of a in let t := scale_range g m in
  do q <- range_over m a;
  form_symbol g m i (meet (meet (quotient (mul w q) t) (div own t)) (extra q t)).
Definition rounding_symbol m i r s := error_symbol m i (deviation_over r s).
Definition relative_symbol m i := error_symbol m i (fun _ _ => top).
(* x = y (c + v), where the symbol v is x / y - c, or zero if y is. *)
Definition ratio_offset x y c := (x - y * c) / y.
Definition form_of_ratio e i r b c :=
  form_mul e b (form_plus e (form_constant c) (new_symbol i (quotient (sub r c) (form_range false
    b)))).
Definition form_of_factor e r b := form_mul e b (form_constant r).
(* m times the symbol i stands for all that the form a has beyond m times the polynomial p. *)
Definition condense e s m p i (a : form) : form :=
  let g := symbols_of a in let all := Effort 400 100000 in
  let head := assemble all g m p d0 in
  do q <- range_over m (form_sub all m a head);
  form_add e s head (form_symbol g m i (quotient q (scale_range g m))).

(* y = c0 + u (c1 + u (... cn)), with each c in its summary. *)
Inductive expands (u : R) : R -> list summary -> Prop :=
| Expands_nil : expands u 0 []
| Expands_cons c y s l : has c s -> expands u y l -> expands u (c + u * y) (s :: l).
Fixpoint evaluate e (u : form) (l : list summary) : form :=
  match l with
  | [] => form_zero
  | s :: l => form_plus e (form_mul e (evaluate e u l) u) (form_constant s)
  end.

(* A series gives, for a centre and a segment, the coefficient of degree k and the one that stands
   for all from degree k on. *)
Definition series := dyadic -> summary -> option ((nat -> summary) * (nat -> summary)).
Definition is_series (f : R -> R) (t : series) := forall (c : dyadic) l h x at_centre beyond,
  t c (range (Le l) (Le h)) = Some (at_centre, beyond) -> - l <= c <= h -> - l <= x <= h ->
  forall n, expands (x - c) (f x) (map at_centre (seq 0 n) ++ [beyond n]).

Definition choose_centre (singular : bool) (a : form) l h :=
  let c := match a with
           | Some (Shape _ [] ts _) =>
             match List.find (fun t => meq (power t) []) ts with Some t => coefficient t | None =>
               d0 end
           | _ => d0 end in
  let reach := dmax (dabs (dsub h c)) (dabs (dadd l c)) in
  if dle reach (dmul (dpow 1) (dadd l h)) && (negb singular || dle (dmul (dpow 1) reach) (dabs c))
  then c else dmul (dsub h l) (dpow (-1)).
(* The lowest degree whose remainder is negligible, or else the one with the smallest remainder. *)
Fixpoint choose_degree (fuel k best : nat) (beyond : nat -> summary) reach power least enough :=
  match fuel, finite (most (beyond k)) with
  | S fuel, Some m =>
    let size := dmul m power in
    if (2 <=? k)%nat && dle size enough then k else
    let better := (k =? 1)%nat || dle size least in
    choose_degree fuel (S k) (if better then k else best) beyond reach (dup 32 (dmul power reach))
                  (if better then size else least) enough
  | _, _ => best
  end.
(* A series that has not converged says less than the function's range. *)
Definition better (a plain : form) :=
  match a, plain with
  | Some (Shape _ [] _ r), Some f => if dle r (rest f) then a else plain
  | Some _, _ => a
  | None, _ => plain
  end.
Definition apply_series (singular : bool) (t : series) e (a : form) s : form :=
  let s := meet s (form_range false a) in
  do l <- finite (low s); do h <- finite (high s);
  let c := choose_centre singular a l h in
  let l := dmax l (dneg c) in let h := dmax h c in
  do (at_centre, beyond) <- t c (range (Le l) (Le h));
  let reach := dup 32 (dmax (dsub h c) (dadd l c)) in
  do first <- finite (most (beyond O));
  let n := choose_degree 39 1 1 beyond reach reach d0 (dmul first (dpow (- kept_bits e - 1))) in
  let offset := form_plus e a (form_constant (point (dneg c))) in
  better (evaluate e offset (map at_centre (seq 0 n) ++ [beyond n])) (evaluate e offset [beyond O]).

Definition spower s n := match n with O => one | _ => settle (Pos.iter (mul s) one (Pos.of_nat n))
  end.
Definition geometric_term i j k := mul (spower (neg i) k) j.
Definition provided {A} (c : bool) (x : A) := if c then Some x else None.
Definition inverse_series : series := fun c x =>
  provided (nonzero x) (geometric_term (div one (point c)) (div one (point c)),
                        geometric_term (div one (point c)) (div one x)).

(* Moves the largest term's monomial into the scale, so that what is left is a constant and less. *)
Definition around_leading_term e (a : form) : form :=
  do f <- a;
  match largest (terms f) with
  | Some t => match rescale e (times (symbols f) (scale f) (power t)) a with
              | Some h => if meq (power t) [] || negb (nonzero (inner_range false h)) then a else
                Some h
              | None => a end
  | None => a
  end.
Definition inner_of f s := match scale f with [] => meet s (inner_range false f) | _ =>
  inner_range false f end.
Definition form_inverse e (a : form) s : form :=
  do f <- around_leading_term e a;
  form_scaled (minv (scale f)) (apply_series true inverse_series e (unscaled f) (inner_of f s)).
Definition form_div e a b s := form_mul e a (form_inverse e b s).

Definition forms_ratio e fine (a b : form) :=
  do f <- a;
  if is_null f then Some zero else
  do h <- around_leading_term e b;
  do q <- over (symbols h ++ symbols f) (scale f) (scale h);
  let divisor := inner_range false h in
  let numerator := form_scaled q (Some (Shape (symbols h ++ symbols f) [] (terms f) (rest f))) in
  if nonzero divisor then
    Some (meet (div (form_range fine numerator) divisor)
               (form_range fine (form_mul (Effort 14 (kept_terms e)) numerator
                                          (apply_series true inverse_series (Effort 14 64)
                                            (unscaled h) divisor))))
  else None.
Definition or_top (o : option summary) := match o with Some s => s | None => top end.
Definition is_some (o : option summary) := if o then true else false.

Global Strategy opaque [settle range point add mul div meet hull].
Strategy expand [inverse_series].

Lemma spower_ok x s n : has x s -> has (x ^ n) (spower s n).
Proof.
  intros H. destruct n; [apply one_ok|]. apply settle_ok.
  rewrite <- (Nat2Pos.id (S n)) at 1 by easy.
  induction (Pos.of_nat (S n)) as [|p IH] using Pos.peano_ind; [exact (mul_ok H one_ok)|].
  rewrite Pos2Nat.inj_succ, Pos.iter_succ. exact (mul_ok H IH).
Qed.
Lemma expands_eq u y z l : expands u y l -> y = z -> expands u z l. Proof. now intros H <-. Qed.
Lemma expands_last u y s : has y s -> expands u y [s].
Proof. intros H. apply (expands_eq (Expands_cons H (Expands_nil u))). ring. Qed.
Lemma geometric c x (s t : nat -> summary) : c <> 0 -> x <> 0 ->
  (forall k, has ((- (1 / c)) ^ k * (1 / c)) (s k)) ->
    (forall k, has ((- (1 / c)) ^ k * (1 / x)) (t k)) ->
  forall n k, expands (x - c) ((- (1 / c)) ^ k * (1 / x)) (map s (seq k n) ++ [t (k + n)%nat]).
Proof.
  intros C X A B. induction n as [|n IH]; intros k; cbn [seq map app].
  - rewrite Nat.add_0_r. now apply expands_last.
  - rewrite <- Nat.add_succ_comm. apply (expands_eq (Expands_cons (A k) (IH (S k)))). cbn [pow].
    now field.
Qed.
Lemma provided_pair A (c : bool) (a b x y : A) : provided c (a, b) = Some (x, y) -> c = true /\
  x = a /\ y = b.
Proof. destruct c; [now intros [= <- <-] | easy]. Qed.
Lemma geometric_term_ok x y i j k : has x i -> has y j ->
  has ((- x) ^ k * y) (geometric_term i j k).
Proof. intros I J. exact (mul_ok (spower_ok k (neg_ok I)) J). Qed.
Lemma segment_ok (l h : dyadic) y : - l <= y <= h -> has y (range (Le l) (Le h)).
Proof. intros. apply range_ok; cbn [below]; lra. Qed.
Lemma inverse_is_series : is_series Rinv inverse_series.
Proof.
  intros c l h x at_centre beyond E C%segment_ok X%segment_ok n. revert E C X.
  generalize (range (Le l) (Le h)). intros s. unfold inverse_series. intros E C X.
  destruct (provided_pair _ _ _ E) as (N & -> & ->). pose proof (div_ok one_ok (point_ok c)) as I.
  refine (expands_eq (@geometric c x _ _ (nonzero_ok C N) (nonzero_ok X N) (fun k =>
    geometric_term_ok k I I)
                                 (fun k => geometric_term_ok k I (div_ok one_ok X)) n O) _).
  cbn [pow]. unfold Rdiv. ring.
Qed.

Section Rules.
Variable env : positive -> R.
Notation value := (value env).
Notation models := (models env).

Lemma promote_ok e x a : models x a -> models x (promote e a).
Proof.
  intros A. unfold promote. destruct a as [f|]; auto. destruct terms; auto.
  case dzero; auto using rescale_ok.
Qed.
Lemma form_plus_ok e x y a b : models x a -> models y b -> models (x + y) (form_plus e a b).
Proof. intros. now apply promote_ok, form_add_ok. Qed.
Lemma new_symbol_ok i s : has (env i) s -> models (env i) (new_symbol i s).
Proof. intros H. apply (models_eq (form_symbol_ok [] i (describes_nil env) H)). cbn. ring. Qed.
Lemma centred x c a : models (c + (x - c)) a -> models x a.
Proof. intros H. apply (models_eq H). ring. Qed.
Lemma range_over_ok m x a q : models x a -> range_over m a = Some q -> ratio x (value m) q.
Proof.
  destruct a as [f|]; [|easy]. intros E%models_some. unfold range_over.
  destruct over as [n|] eqn:O; [|easy].
  destruct (inner_range_ok false E) as (y & -> & Y & _). intros Q.
  replace q with (mul (scale_range (symbols f) n) (inner_range false f)) by congruence.
  apply (Ratio _ (mul_ok (scale_range_ok n (described E)) Y)).
  rewrite (over_ok _ _ (described E) O). ring.
Qed.
Lemma symbol_of_ratio g m i x r s : describes env g -> ratio x (value m) r -> env i = x / value m ->
  has (x / value m) s -> models x (form_symbol g m i s).
Proof.
  intros D [q _ Q] E H. rewrite <- E in H. apply (models_eq (form_symbol_ok m i D H)). rewrite E, Q.
  destruct (Req_dec (value m) 0) as [->|]; [ring | now field].
Qed.
Lemma error_symbol_ok m i extra x z a w own : models x a -> ratio z x w -> has z own ->
  env i = z / value m ->
  (forall q t, ratio x (value m) q -> has (value m) t -> has (z / value m) (extra q t)) ->
  models z (error_symbol m i extra a w own).
Proof.
  intros A W Z E X. unfold error_symbol. destruct range_over as [q|] eqn:Q; [|apply models_none].
  apply (range_over_ok _ A) in Q. pose proof (symbols_of_ok A) as D.
  pose proof (scale_range_ok m D) as T.
  apply (symbol_of_ratio m D (ratio_trans W Q) E).
  exact (meet_ok (meet_ok (quotient_ok (ratio_trans W Q) T) (div_ok Z T)) (X _ _ Q T)).
Qed.
Lemma rounding_symbol_ok m i r x y s a w own : takes r x y -> has x s -> models x a ->
  relative y x w -> has (y - x) own -> env i = (y - x) / value m ->
  models (y - x) (rounding_symbol m i r s a w own).
Proof. intros [] X A W Z E. apply error_symbol_ok with x; auto. Qed.
Lemma relative_symbol_ok m i x z a w own : models x a -> ratio z x w -> has z own ->
  env i = z / value m ->
  models z (relative_symbol m i a w own).
Proof. intros A W Z E. apply error_symbol_ok with x; auto using top_ok. Qed.
Lemma form_of_ratio_ok e i x y z r b c : ratio x y r -> models y b -> has z c ->
  env i = ratio_offset x y z -> models x (form_of_ratio e i r b c).
Proof.
  intros [q Q ->] B C E. assert (V : has (env i) (quotient (sub r c) (form_range false b))).
  { rewrite E. apply quotient_ok; [|exact (form_range_ok false B)]. apply (Ratio _ (sub_ok Q C)).
    ring. }
  apply (models_eq (form_mul_ok e B (form_plus_ok e (form_constant_ok env C) (new_symbol_ok V)))).
  rewrite E. unfold ratio_offset. destruct (Req_dec y 0) as [->|]; [ring | now field].
Qed.
Lemma form_of_factor_ok e x y r b : ratio x y r -> models y b -> models x (form_of_factor e r b).
Proof. intros [q Q ->] B. exact (form_mul_ok e B (form_constant_ok env Q)). Qed.
Lemma condense_ok e s m p i x a : models x a -> env i = (x - value m * sum env p) / value m ->
  models x (condense e s m p i a).
Proof.
  intros A E. unfold condense. pose proof (symbols_of_ok A) as D. set (head := assemble _ _ _ _ _).
  assert (H : models (value m * sum env p) head)
    by (apply assemble_ok with 0; [easy | rewrite d0_real, Rabs_R0; lra | ring]).
  destruct range_over as [q|] eqn:Q; [|apply models_none].
  apply (range_over_ok _ (form_sub_ok _ _ A H)) in Q.
  apply centred with (value m * sum env p). apply (form_add_ok _ _ H).
  exact (symbol_of_ratio m D Q E (quotient_ok Q (scale_range_ok _ D))).
Qed.

Lemma evaluate_ok e u a y l : models u a -> expands u y l -> models y (evaluate e a l).
Proof.
  intros A E. induction E as [|c y s l C _ IH]; [apply form_zero_ok|].
  apply (models_eq (form_plus_ok e (form_mul_ok e IH A) (form_constant_ok env C))). ring.
Qed.
Lemma dmax_ge (a b : dyadic) : a <= dmax a b /\ b <= dmax a b.
Proof. unfold dmax. case dle_spec; lra. Qed.
Lemma better_ok x a b : models x a -> models x b -> models x (better a b).
Proof. intros A B. unfold better. destruct a as [[g [] l r]|], b; auto. now case dle. Qed.
Lemma apply_series_ok singular f t e x a s :
  is_series f t -> models x a -> has x s -> models (f x) (apply_series singular t e a s).
Proof.
  intros T A S. unfold apply_series. destruct (meet_ok S (form_range_ok false A)) as [L H _ _ _].
  destruct (low _) as [| |u l]; try apply models_none. destruct (high _) as [| |v h];
    try apply models_none.
  apply below_Ub in L, H. cbn [finite]. generalize (choose_centre singular a l h). intros c.
  destruct (t _ _) as [[at_centre beyond]|] eqn:E; [|apply models_none].
  destruct finite; [|apply models_none].
  pose proof (dmax_ge l (dneg c)). pose proof (dmax_ge h c).
  assert (K : forall n, expands (x + dneg c) (f x) (map at_centre (seq 0 n) ++ [beyond n]))
    by (reals; apply (T _ _ _ _ _ _ E); lra).
  apply better_ok; apply (evaluate_ok _ (form_plus_ok e A (form_constant_ok env
    (point_ok (dneg c)))));
    [apply K | exact (K O)].
Qed.
Lemma around_leading_term_ok e x a : models x a -> models x (around_leading_term e a).
Proof.
  intros A. unfold around_leading_term. destruct a as [f|]; auto. destruct largest as [t|]; auto.
  generalize (rescale_ok e (times (symbols f) (scale f) (power t)) A). destruct rescale; auto.
  now case orb.
Qed.
Lemma inner_of_ok x f s : encloses env x f -> has x s ->
  exists y, x = value (scale f) * y /\ has y (inner_of f s) /\ models y (unscaled f).
Proof.
  intros F S. destruct (inner_range_ok false F) as (y & E & Y & M). exists y. do 2 (split; auto).
  unfold inner_of. destruct scale; auto. apply meet_ok; auto. apply (has_eq S). cbn in E. lra.
Qed.
Lemma form_inverse_ok e x a s : models x a -> has x s -> models (/ x) (form_inverse e a s).
Proof.
  intros A%(around_leading_term_ok e) S. unfold form_inverse.
  destruct around_leading_term as [f|]; [|apply models_none]. apply models_some in A.
  destruct (inner_of_ok A S) as (y & -> & Y & M). rewrite Rinv_mult, <- minv_ok.
  exact (form_scaled_ok _ (apply_series_ok _ _ inverse_is_series M Y)).
Qed.
Lemma form_div_ok e x y a b s : models x a -> models y b -> has y s ->
  models (x / y) (form_div e a b s).
Proof. intros A B S. exact (form_mul_ok e A (form_inverse_ok e B S)). Qed.

Lemma is_null_ok x f : encloses env x f -> is_null f = true -> x = 0.
Proof.
  intros [_ _ (r & -> & R)]. unfold is_null. destruct terms; [|easy]. case dzero_spec; [|easy].
  intros Z _. replace r with 0 by (absolute; lra). cbn. ring.
Qed.
Lemma forms_ratio_some e fine x y a b s : models x a -> models y b ->
  forms_ratio e fine a b = Some s -> ratio x y s.
Proof.
  intros A B%(around_leading_term_ok e). unfold forms_ratio. destruct a as [f|]; [|easy].
  apply models_some in A.
  destruct is_null eqn:Z; [intros [= <-]; rewrite (is_null_ok A Z); apply (Ratio _ zero_ok); ring|].
  destruct around_leading_term as [h|]; [|easy]. apply models_some in B.
  destruct over as [q|] eqn:O; [|easy].
  assert (D : describes env (symbols h ++ symbols f))
    by (intros i v [I|I]%in_app_or; [apply (described B) | apply (described A)]; easy).
  destruct (inner_range_ok false B) as (v & -> & V & W). cbv zeta.
  destruct nonzero eqn:N; [|easy]. apply (nonzero_ok V) in N. destruct A as [_ M (r & -> & R)].
  set (n := form_scaled _ _). assert (U : models (value q * (worths env (terms f) + r)) n).
  { apply form_scaled_ok, models_some. constructor; auto. exists r. split; [cbn; ring | easy]. }
  intros E. apply (f_equal or_top) in E. cbv beta iota delta [or_top] in E. rewrite <- E.
  apply (Ratio _ (meet_ok (div_ok (form_range_ok fine U) V)
    (form_range_ok fine (form_mul_ok _ U (apply_series_ok _ _ inverse_is_series W V))))).
  rewrite (over_ok _ _ D O). now field.
Qed.
Lemma forms_ratio_ok x y a b e fine o : models x a -> models y b -> o = forms_ratio e fine a b ->
  is_some o = true -> ratio x y (or_top o).
Proof. intros A B E. destruct o; [|easy]. intros _. eapply forms_ratio_some; eauto. Qed.

(* Changes of variable. *)
Lemma undo_neg x a : models (- x) a -> models x (form_neg a).
Proof. intros A. apply (models_eq (form_neg_ok A)). ring. Qed.
Lemma undo_add_left e s x y a b : models (x + y) a -> models y b -> models x (form_sub e s a b).
Proof. intros A B. apply (models_eq (form_sub_ok e s A B)). ring. Qed.
Lemma undo_add_right e s x y a b : models (x + y) a -> models x b -> models y (form_sub e s a b).
Proof. intros A B. apply (models_eq (form_sub_ok e s A B)). ring. Qed.
Lemma undo_sub_left e s x y a b : models (x - y) a -> models y b -> models x (form_add e s a b).
Proof. intros A B. apply (models_eq (form_add_ok e s A B)). ring. Qed.
Lemma undo_sub_right e s x y a b : models x a -> models (x - y) b -> models y (form_sub e s a b).
Proof. intros A B. apply (models_eq (form_sub_ok e s A B)). ring. Qed.
Lemma undo_mul_left e x y a b s : models (x * y) a -> models y b -> has y s -> nonzero s = true ->
  models x (form_div e a b s).
Proof. intros A B S N%(nonzero_ok S). apply (models_eq (form_div_ok e A B S)). now field. Qed.
Lemma undo_mul_right e x y a b s : models (x * y) a -> models x b -> has x s -> nonzero s = true ->
  models y (form_div e a b s).
Proof. rewrite Rmult_comm. apply undo_mul_left. Qed.
Lemma undo_div_left e x y a b : models (x / y) a -> models y b -> y <> 0 ->
  models x (form_mul e a b).
Proof. intros A B N. apply (models_eq (form_mul_ok e A B)). now field. Qed.
Lemma undo_div_right e x y a b s : models x a -> models (x / y) b -> has (x / y) s -> y <> 0 ->
  nonzero s = true -> models y (form_div e a b s).
Proof.
  intros A B S Y [N _]%(nonzero_ok S)%Rmult_neq_0_reg.
  apply (models_eq (form_div_ok e A B S)). now field.
Qed.
Lemma undo_root e x a b : models (sqrt x) a -> models (sqrt x) b -> 0 <= x ->
  models x (form_mul e a b).
Proof. intros A B P. now apply (models_eq (form_mul_ok e A B)), sqrt_sqrt. Qed.
End Rules.
