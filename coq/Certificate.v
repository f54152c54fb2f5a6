(* What every certificate imports: the rules, and the tactics that prove its small lemmas. *)
From GccGappa Require Export FormRules.

Lemma by_cases (P : Prop) {Q : Prop} : (P -> Q) -> (~ P -> Q) -> Q.
Proof. destruct (classic P); auto. Qed.
Ltac truth_table :=
  let P := fresh in let Q := fresh in intros P Q; destruct (classic P), (classic Q); tauto.

(* Identities. `field` asks that the numerators of the denominators be nonzero, in its own spelling.
   *)
Lemma factors_nonzero a b : a * b <> 0 -> a <> 0 /\ b <> 0. Proof. nra. Qed.
Lemma dividend_nonzero a b : a / b <> 0 -> a <> 0. Proof. now intros []%factors_nonzero. Qed.
Ltac split_nonzero :=
  repeat match goal with
  | H : _ * _ <> 0 |- _ => apply factors_nonzero in H as []
  | H : _ / _ <> 0 |- _ => apply dividend_nonzero in H
  end.
Ltac denominators :=
  repeat split;
  first [ assumption | lra
        | match goal with
          | H : _ <> 0 |- _ =>
            let Z := fresh in
            intros Z; apply H; clear H;
            first [lra | field_simplify_eq; [first [lra | nra] | clear Z; denominators]]
          end ].
(* The hypotheses that are equations rewrite the squares of roots and of absolute values. *)
Ltac with_squares :=
  match goal with
  | A : _ * _ = _, B : _ * _ = _, C : _ * _ = _ |- _ => field [A B C]
  | A : _ * _ = _, B : _ * _ = _ |- _ => field [A B]
  | A : _ * _ = _ |- _ => field [A]
  | A : ?r * ?r = ?x |- _ => rewrite <- A in *; field
  end.
Ltac algebra := first [ring | split_nonzero; first [field | with_squares]; denominators].
Ltac arithmetic := first [algebra | absolute; lra].
