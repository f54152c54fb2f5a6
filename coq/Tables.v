(* Tables of constants. *)
From GccGappa Require Export Integers.

(* The entry at an integer index, from 0. *)
Definition lookup (entries : list R) index := nth (Z.to_nat (Zfloor index)) entries 0.

(* A constant as data, in each shape that certificates write. *)
Inductive literal :=
  | Whole (n : Z) | Doubled (n : Z) (k : nat) | Halved (n : Z) (k : nat) | Fraction (n d : Z).
Definition literal_value c :=
  match c with
  | Whole n => IZR n
  | Doubled n k => IZR n * 2 ^ k
  | Halved n k => IZR n / 2 ^ k
  | Fraction n d => IZR n / IZR d
  end.
Strategy expand [literal_value].

Lemma pow_two k : 2 ^ k = two (Z.of_nat k).
Proof. now rewrite <- two_Z, <- pow_IZR by lia. Qed.
Definition literal_range c :=
  match c with
  | Whole n => integer n
  | Doubled n k => point (dy n (Z.of_nat k))
  | Halved n k => point (dy n (- Z.of_nat k))
  | Fraction n d => div (integer n) (integer d)
  end.
Lemma literal_range_ok c : has (literal_value c) (literal_range c).
Proof.
  destruct c; cbn [literal_value literal_range]; auto using div_ok, integer_ok;
    apply (has_eq (point_ok _)); now rewrite dy_real, pow_two, ?bpow_opp.
Qed.

(* The summaries of a table are computed once, for all its lookups. *)
Definition all_have := Forall2 has.
Definition entry_ranges := map literal_range.
Lemma entry_ranges_ok l : all_have (map literal_value l) (entry_ranges l).
Proof. induction l; constructor; auto using literal_range_ok. Qed.

(* Of the entries from `first` to `last`. Beyond the end, nothing is known. *)
Fixpoint hull_of_entries l (first last : nat) :=
  match l, first, last with
  | nil, _, _ => top
  | s :: _, _, O => s
  | s :: rest, O, S last => hull s (hull_of_entries rest O last)
  | _ :: rest, S first, S last => hull_of_entries rest first last
  end.
Lemma hull_of_entries_ok entries l : all_have entries l -> forall first last i,
  (first <= i <= last)%nat -> has (nth i entries 0) (hull_of_entries l first last).
Proof.
  induction 1 as [|x s entries l X _ IH]; intros first last i B; [apply top_ok|].
  destruct first, last, i; try lia; cbn [hull_of_entries nth]; auto.
  - apply hull_ok. now left.
  - apply hull_ok. right. apply IH. lia.
  - apply IH. lia.
Qed.

Definition lookup_range l s :=
  unless_empty s
    match floor_of dneg (low s), floor_of (fun d => d) (high s) with
    | Some first, Some last => settle (hull_of_entries l (Z.to_nat first) (Z.to_nat last))
    | _, _ => top
    end.
Lemma lookup_range_ok {entries l i s} : all_have entries l -> has i s ->
  has (lookup entries i) (lookup_range l s).
Proof.
  intros A H. apply (unless_empty_ok H). destruct (floor_of_ok H) as [L U].
  destruct (floor_of dneg), (floor_of _ (high s)); try apply top_ok.
  apply settle_ok, hull_of_entries_ok; [easy|]. cbn [at_or_above at_or_below] in *. lia.
Qed.

Lemma lookup_entry entries n {i s} : has i s -> is_number n s = true ->
  lookup entries i = nth (Z.to_nat n) entries 0.
Proof. intros H ->%(is_number_ok H). unfold lookup. now rewrite Zfloor_IZR. Qed.
