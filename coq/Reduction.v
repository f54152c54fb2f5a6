(* Argument reduction: a whole number n of octaves or of turns comes out of a function. *)
From GccGappa Require Export Functions Binades.
Set Implicit Arguments.

Definition only_integers s := match unit s with Some e => (0 <=? e)%Z | None => false end.
Lemma only_integers_ok n s : has n s -> only_integers s = true -> exists k, n = IZR k.
Proof.
  intros [_ _ _ _ U]. unfold only_integers. destruct (unit s); [|easy]. intros L%Z.leb_le.
  destruct (multiple_le _ _ _ L U) as [k ->]. exists k. apply Rmult_1_r.
Qed.

Section Reduced.
Variables x n : R.
Hypothesis Integer : exists k, n = IZR k.

Lemma pow2_as_exp : pow2 n = exp (n * ln 2) /\ pow2 (- n) = exp (- n * ln 2).
Proof. destruct Integer as [k ->]. unfold pow2. now rewrite <- opp_IZR, !Zfloor_IZR, !bpow_exp. Qed.
Lemma octaves_out y z : y = z + n * ln 2 -> exp y = exp z * pow2 n.
Proof. intros ->. now rewrite exp_plus, (proj1 pow2_as_exp). Qed.

Lemma exp_reduced : exp x = exp (x - n * ln 2) * pow2 n.
Proof. apply octaves_out. ring. Qed.
Lemma exp2_reduced : exp2 x = exp2 (x - n * 1) * pow2 n.
Proof. apply octaves_out. ring. Qed.
Lemma exp10_reduced : exp10 x = exp10 (x - n * log10 2) * pow2 n.
Proof. apply octaves_out. unfold log10. field. apply ln_neq_0; lra. Qed.
Lemma expm1_reduced : expm1 x = exp (x - n * ln 2) * pow2 n - 1.
Proof. now rewrite <- exp_reduced. Qed.
Lemma sinh_reduced : let y := exp (x - n * ln 2) * pow2 n in sinh x = (y - 1 / y) / 2.
Proof. rewrite <- exp_reduced. unfold sinh. rewrite exp_Ropp. cbv zeta. lra. Qed.
Lemma cosh_reduced : let y := exp (x - n * ln 2) * pow2 n in cosh x = (y + 1 / y) / 2.
Proof. rewrite <- exp_reduced. unfold cosh. rewrite exp_Ropp. cbv zeta. lra. Qed.

Lemma log_reduced : 0 < x -> ln x = ln (x * pow2 (- n)) + n * ln 2.
Proof. intros P. rewrite (proj2 pow2_as_exp), ln_mult, ln_exp by auto using exp_pos. ring. Qed.
Lemma log2_reduced : 0 < x -> log2 x = log2 (x * pow2 (- n)) + n * 1.
Proof. intros P. unfold log2. rewrite (log_reduced P). field. apply ln_neq_0; lra. Qed.
Lemma log10_reduced : 0 < x -> log10 x = log10 (x * pow2 (- n)) + n * log10 2.
Proof. intros P. unfold log10. rewrite (log_reduced P). field. apply ln_neq_0; lra. Qed.

Lemma sin_reduced : sin x = sin (x - n * (2 * PI)).
Proof. rewrite sin_minus. destruct Integer as [k ->], (whole_turns k) as [-> ->]. ring. Qed.
Lemma cos_reduced : cos x = cos (x - n * (2 * PI)).
Proof. rewrite cos_minus. destruct Integer as [k ->], (whole_turns k) as [-> ->]. ring. Qed.
End Reduced.
