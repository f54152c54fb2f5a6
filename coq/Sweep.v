(* The slopes of a whole term: its tape, one sweep over a box, and the splits of that box. *)
From GccGappa Require Export Slopes.
Import ListNotations Enclosure.
Set Implicit Arguments.

(* A tape has its last operation first. An operand is counted back from there, through the earlier
   results and then the inputs. *)
Inductive node := Node (op : operation) (left right : nat).
Definition operand (values : list pair) n := nth n values (0, 0).
Inductive traces (inputs : list R) : list node -> list pair -> Prop :=
| Trace_inputs : traces inputs [] (map (fun x => (x, x)) inputs)
| Trace_node tape values op l r v :
  traces inputs tape values -> obeys op (operand values l) (operand values r) v ->
  traces inputs (Node op l r :: tape) (v :: values).

Fixpoint sweep_up tape (box : list span) : list (local * nat * nat) * list span :=
  match tape with
  | [] => ([], box)
  | Node op l r :: earlier =>
    let (locals, ranges) := sweep_up earlier box in
    let here := op (nth l ranges Span.whole) (nth r ranges Span.whole) in
    ((here, l, r) :: locals, extent here :: ranges)
  end.
Fixpoint add_slope n s slopes :=
  match n with
  | O => Span.add (hd Span.zero slopes) s :: tl slopes
  | S n => hd Span.zero slopes :: add_slope n s (tl slopes)
  end.
Fixpoint sweep_down (locals : list (local * nat * nat)) slopes total :=
  match locals with
  | [] => total
  | (here, l, r) :: earlier =>
    let down := pass_down here (hd Span.zero slopes) in
    sweep_down earlier (add_slope r (snd (fst down)) (add_slope l (fst (fst down)) (tl slopes)))
               (Span.add total (snd down))
  end.

(* z is a sum of the values' drifts, each times a number within its slope. *)
Fixpoint weighs slopes (values : list pair) z :=
  match slopes with
  | [] => z = 0
  | i :: rest => exists s y, holds i s /\ weighs rest (tl values) y /\
                             z = s * drift (operand values 0) + y
  end.
Lemma weighs_first slopes values z : weighs slopes values z ->
  weighs (hd Span.zero slopes :: tl slopes) values z.
Proof.
  destruct slopes; [|easy]. intros ->. exists 0, 0. conjuncts; [apply Span.zero_ok | easy | ring].
Qed.
Lemma operand_later values n : operand values (S n) = operand (tl values) n.
Proof. now destruct values, n. Qed.
Lemma add_slope_ok i a n : holds i a -> forall slopes values z, weighs slopes values z ->
  weighs (add_slope n i slopes) values (z + a * drift (operand values n)).
Proof.
  intros A. induction n as [|n IH]; intros slopes values z (s & y & S & Y & ->)%weighs_first.
  - exists (s + a), y. conjuncts; [now apply Span.add_ok | easy | ring].
  - exists s, (y + a * drift (operand (tl values) n)). rewrite operand_later.
    conjuncts; [easy | now apply IH | ring].
Qed.
Lemma inputs_weigh_nothing slopes : forall inputs z,
  weighs slopes (map (fun x => (x, x)) inputs) z -> z = 0.
Proof.
  induction slopes as [|i slopes IH]; [easy|]. intros [|x inputs] z (s & y & _ & Y & ->).
  - rewrite (IH [] y Y). unfold drift. cbn. ring.
  - rewrite (IH inputs y Y). unfold drift. cbn. ring.
Qed.

Definition boxes (box : list span) inputs := forall n, holds (nth n box Span.whole) (nth n inputs 0).
Lemma sweep_ok inputs box tape values : boxes box inputs -> traces inputs tape values ->
  (forall n, holds_both (nth n (snd (sweep_up tape box)) Span.whole) (operand values n)) /\
  forall slopes total z t, weighs slopes values z -> holds total t ->
    holds (sweep_down (fst (sweep_up tape box)) slopes total) (t + z).
Proof.
  intros B. induction 1 as [|tape values op l r v _ IH O].
  - split.
    + intros n. unfold operand. rewrite (map_nth (fun x => (x, x)) inputs 0). split; apply B.
    + intros slopes total z t ->%inputs_weigh_nothing. now rewrite Rplus_0_r.
  - cbn [sweep_up]. destruct (sweep_up tape box) as [locals ranges]. cbn [fst snd] in *.
    destruct IH as [Ranges Down]. destruct (O _ _ (Ranges l) (Ranges r)) as [V P]. split.
    + intros [|n]; [exact V | exact (Ranges n)].
    + intros slopes total z t (s & y & S & Y & ->)%weighs_first T.
      destruct (P _ _ S) as (a & b & e & A & A' & E & Q).
      refine (Span.holds_eq _ _ _ (Down _ _ _ _ (add_slope_ok _ _ r A' _ _ _ (add_slope_ok _ _ l A _ _ _ Y))
                                      (Span.add_ok _ _ _ _ T E)) _).
      change (operand (v :: values) 0) with v. cbn [tl]. lra.
Qed.

(* The error on one box, over the ideal value if that is asked for. *)
Definition is_bounded i := match Span.high i with Ub _ _ => true | _ => false end.
Definition error_on (relative : bool) tape box :=
  let (locals, ranges) := sweep_up tape box in
  let total := sweep_down locals [Span.one] Span.zero in let ideal := nth 0 ranges Span.whole in
  if negb relative then total
  else if Span.nonzero ideal then Span.mul total (Span.inverse ideal) else Span.whole.
Definition measures (relative : bool) (v : pair) (i : span) :=
  forall z, (if relative then snd v <> 0 -> z = drift v / snd v else z = drift v) -> holds i z.
Lemma error_on_ok relative inputs box tape values : boxes box inputs -> traces inputs tape values ->
  measures relative (operand values 0) (error_on relative tape box).
Proof.
  intros B T. destruct (sweep_ok B T) as [Ranges Down]. unfold error_on.
  destruct (sweep_up tape box) as [locals ranges]. cbn [fst snd] in *.
  assert (E : holds (sweep_down locals [Span.one] Span.zero) (drift (operand values 0))).
  { rewrite <- (Rplus_0_l (drift _)). apply Down, Span.zero_ok.
    exists 1, 0. conjuncts; [apply Span.one_ok | easy | ring]. }
  destruct relative; [|now intros z ->]. destruct (Ranges O) as [_ X]. cbn [negb].
  destruct Span.nonzero eqn:N; [|easy]. apply (Span.nonzero_ok _ _ X) in N.
  intros z ->; [now apply Span.mul_ok, Span.inverse_ok | easy].
Qed.

Inductive splits := Whole | Split (input : nat) (point : dyadic) (lower upper : splits).
Fixpoint narrow n (i : span) box :=
  match box, n with
  | [], _ => []
  | first :: rest, O => I.meet first i :: rest
  | first :: rest, S n => first :: narrow n i rest
  end.
Fixpoint error_across relative tape parts box :=
  match parts with
  | Whole => error_on relative tape box
  | Split n p lower upper =>
    I.join (error_across relative tape lower (narrow n (Span.from_to Top (Le p)) box))
           (error_across relative tape upper (narrow n (Span.from_to (Le (dneg p)) Top) box))
  end.
Lemma narrow_ok inputs box n i : boxes box inputs -> holds i (nth n inputs 0) ->
  boxes (narrow n i box) inputs.
Proof.
  intros B H k. specialize (B k). assert (N : k = n -> holds i (nth k inputs 0)) by now intros ->.
  revert B N. generalize (nth k inputs 0). clear. intros x. revert n k.
  induction box as [|first rest IH]; intros [|n] [|k]; cbn [narrow nth]; auto using Span.meet_ok.
Qed.
Lemma measures_join relative v i j : measures relative v i \/ measures relative v j ->
  measures relative v (I.join i j).
Proof.
  intros [M|M] z Z; apply Span.join_ok; auto.
Qed.
Lemma error_across_ok relative inputs tape values parts : traces inputs tape values ->
  forall box, boxes box inputs ->
  measures relative (operand values 0) (error_across relative tape parts box).
Proof.
  intros T. induction parts as [|n p lower L upper U]; intros box B; [exact (error_on_ok _ B T)|].
  apply measures_join. destruct (Rle_lt_dec (nth n inputs 0) p); [left; apply L | right; apply U];
    apply (narrow_ok _ _ B), Span.from_to_ok; cbn [below]; rewrite ?dneg_real; auto; lra.
Qed.

(* Long constants would slow every product down. *)
Definition shortened b := match b with Ub t d => Ub t (dup 60 d) | _ => b end.
Definition box_of := map (fun s => Span.from_to (shortened (low s)) (shortened (high s))).
Lemma box_of_ok inputs known : Forall2 has inputs known -> boxes (box_of known) inputs.
Proof.
  assert (S : forall x b, below x b -> below x (shortened b)).
  { intros x [| |[] d]; cbn [below shortened]; auto; pose proof (dup_ge 60 d); lra. }
  induction 1 as [|x s inputs known [] _ IH]; intros [|n]; try easy; [|apply IH].
  apply Span.from_to_ok; auto.
Qed.
Definition round_off relative tape parts known := error_across relative tape parts (box_of known).

Section RoundOff.
Variables (inputs : list R) (known : list summary) (tape : list node) (values : list pair).
Variables (parts : splits) (x X : R).
Hypotheses (K : Forall2 has inputs known) (T : traces inputs tape values).
Hypothesis last : operand values 0 = (x, X).
Lemma absolute_round_off error : error = round_off false tape parts known ->
  has (x - X) (of_interval error).
Proof.
  intros ->. apply of_interval_ok, (error_across_ok false parts T (box_of_ok K)). now rewrite last.
Qed.
Lemma relative_round_off error : error = round_off true tape parts known ->
  is_bounded error = true -> relative x X (of_interval error).
Proof.
  intros E B. generalize (error_across_ok true parts T (box_of_ok K)).
  unfold round_off in E. rewrite last, <- E. unfold measures, drift. cbn [fst snd]. intros H.
  apply (Ratio _ (of_interval_ok (H _ (fun _ => eq_refl)))). field. intros Z.
  unfold is_bounded in B. destruct (Span.high error) as [| |t h] eqn:U; try easy.
  destruct (Span.ends_ok error (h + 1)) as [_ A]; [now apply H|].
  rewrite U in A. apply below_Ub in A. lra.
Qed.
End RoundOff.
