(* Products of symbols with integer powers, and their ranges. *)
From GccGappa Require Export Rounders.
Import ListNotations.
Set Implicit Arguments.

Definition monomial := list (positive * Z).
(* A symbol's summary, that of its inverse, and a short bound of each. *)
Record symbol := Symbol { direct : summary; inverted : summary; size : bound; inverse_size :
  bound }.
Definition table := list (positive * symbol).

(* Errors and sizes need few bits. *)
Definition coarse b := match b with Ub s d => Ub s (dup 96 d) | _ => b end.
Definition symbol_of s := let i := div one s in Symbol s i (coarse (most s)) (coarse (most i)).
Definition unknown_symbol := symbol_of top.
Fixpoint find (g : table) i :=
  match g with [] => unknown_symbol | (j, v) :: g => if Pos.eqb i j then v else find g i end.
Definition union (g h : table) :=
  filter (fun v => negb (existsb (fun w => Pos.eqb (fst v) (fst w)) h)) g ++ h.

(* Powers of opposite signs cancel only in a symbol that is `safe`. *)
Fixpoint mmul (safe : positive -> bool) (m : monomial) : monomial -> monomial :=
  match m with
  | [] => fun n => n
  | (i, a) :: m' =>
    fix go n :=
      match n with
      | [] => m
      | (j, b) :: n' =>
        match Pos.compare i j with
        | Gt => (i, a) :: mmul safe m' n
        | Lt => (j, b) :: go n'
        | Eq => if (if (0 <? a * b)%Z then true else safe i)
                then (if (a + b =? 0)%Z then mmul safe m' n' else (i, (a + b)%Z) :: mmul safe m' n')
                else (i, a) :: (j, b) :: mmul safe m' n'
        end
      end
  end.
Fixpoint mcompare (m n : monomial) :=
  match m, n with
  | [], [] => Eq | [], _ => Lt | _, [] => Gt
  | (i, a) :: m, (j, b) :: n =>
    match Pos.compare i j with
    | Eq => match Z.compare a b with Eq => mcompare m n | c => c end
    | c => c
    end
  end.
Definition meq m n := match mcompare m n with Eq => true | _ => false end.
Definition times g := mmul (fun i => nonzero (direct (find g i))).
Definition minv (m : monomial) := map (fun f => (fst f, (- snd f)%Z)) m.
Definition over g m s :=
  let q := mmul (fun _ => true) m (minv s) in if meq (times g s q) m then Some q else None.

Definition finite b := match b with Ub _ d => Some d | _ => None end.
Fixpoint dpower a p :=
  match p with
  | xH => a
  | xO q => let h := dpower a q in dup 96 (dmul h h)
  | xI q => let h := dpower a q in dup 96 (dmul a (dmul h h))
  end.
Fixpoint monomial_size g (m : monomial) :=
  match m with
  | [] => Some (dpow 0)
  | (i, k) :: m =>
    match (match k with Zneg _ => inverse_size | _ => size end) (find g i), k,
      monomial_size g m with
    | Ub _ d, (Zpos p | Zneg p), Some r => Some (dmul (dpower d p) r)
    | _, _, _ => None
    end
  end.

(* Ranges alone, without the cost of settling. *)
Definition quick_mul a b :=
  let g := bmul_gap (gap a) (gap b) in
  Summary (coarse (product_high (neg a) b g)) (coarse (product_high a b g)) (coarse g) None None.
Definition quick_add a b := Summary (badd (low a) (low b)) (badd (high a) (high b)) Top None None.
Definition quick_point d := Summary (Le (dneg d)) (Le d) (Le (dneg (dabs d))) None None.
Definition quick_within d := Summary (Le d) (Le d) Top None None.
Fixpoint quick_power s p :=
  match p with
  | xH => s
  | xO q => let h := abs (quick_power s q) in quick_mul h h
  | xI q => let h := abs (quick_power s q) in quick_mul s (quick_mul h h)
  end.
Fixpoint monomial_range g (m : monomial) :=
  match m with
  | [] => one
  | (i, k) :: m =>
    quick_mul match k with
              | Z0 => one
              | Zpos p => quick_power (direct (find g i)) p
              | Zneg p => quick_power (inverted (find g i)) p
              end (monomial_range g m)
  end.

Lemma coarse_ok x b : below x b -> below x (coarse b).
Proof. destruct b as [| |[] d]; cbn [below coarse]; auto; pose proof (dup_ge 96 d); lra. Qed.
Lemma quick_mul_ok x y a b : has x a -> has y b -> has (x * y) (quick_mul a b).
Proof.
  intros A B. pose proof (bmul_gap_ok _ _ _ _ (has_gap A) (has_gap B) (Rabs_pos _) (Rabs_pos _)) as
    G.
  rewrite <- Rabs_mult in G. unfold quick_mul. parts; apply coarse_ok; auto using product_high_ok.
  rewrite Ropp_mult_distr_l. apply product_high_ok; auto using neg_ok.
  now rewrite <- Ropp_mult_distr_l, Rabs_Ropp.
Qed.
Lemma quick_add_ok x y a b : has x a -> has y b -> has (x + y) (quick_add a b).
Proof.
  intros [A B _ _ _] [C D _ _ _]. unfold quick_add.
  parts; [apply (badd_ok _ _ _ _ _ A C) | apply (badd_ok _ _ _ _ _ B D)]; lra.
Qed.
Lemma quick_point_ok (d : dyadic) : has d (quick_point d).
Proof. unfold quick_point. parts; cbn [below]; reals; lra. Qed.
Lemma quick_within_ok x (d : dyadic) : Rabs x <= d -> has x (quick_within d).
Proof. intros. unfold quick_within. parts; cbn [below]; absolute; lra. Qed.
Lemma pow_xO x p : x ^ Pos.to_nat p~0 = x ^ Pos.to_nat p * x ^ Pos.to_nat p.
Proof. rewrite <- pow_add. f_equal. lia. Qed.
Lemma pow_xI x p : x ^ Pos.to_nat p~1 = x * (x ^ Pos.to_nat p * x ^ Pos.to_nat p).
Proof. rewrite <- pow_add, tech_pow_Rmult. f_equal. lia. Qed.
Lemma quick_power_ok x s p : has x s -> has (x ^ Pos.to_nat p) (quick_power s p).
Proof.
  intros H. induction p; cbn [quick_power]; rewrite ?pow_xO, ?pow_xI, 1?pow_1; auto;
    rewrite <- (abs_square (x ^ _)); auto using quick_mul_ok, abs_ok.
Qed.
Lemma abs_mul_le x y a b : Rabs x <= a -> Rabs y <= b -> Rabs (x * y) <= a * b.
Proof. intros. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. Qed.
Lemma dpower_ok x (a : dyadic) p : Rabs x <= a -> Rabs (x ^ Pos.to_nat p) <= dpower a p.
Proof.
  intros H. induction p; cbn [dpower]; rewrite ?pow_xO, ?pow_xI, 1?pow_1; auto;
    (eapply Rle_trans; [|apply dup_ge]); reals; auto using abs_mul_le.
Qed.
Lemma mcompare_eq m : forall n, mcompare m n = Eq -> m = n.
Proof.
  induction m as [|[i a] m IH]; intros [|[j b] n]; try easy. cbn.
  case Pos.compare_spec; try easy. case Z.compare_spec; try easy. now intros -> -> ->%IH.
Qed.
Lemma meq_ok m n : meq m n = true -> m = n.
Proof. unfold meq. destruct mcompare eqn:E; try easy. auto using mcompare_eq. Qed.

Section Values.
Variable env : positive -> R.

Fixpoint value (m : monomial) :=
  match m with [] => 1 | (i, k) :: m => powerRZ (env i) k * value m end.
Definition describes (g : table) :=
  forall i v, In (i, v) g -> exists s, v = symbol_of s /\ has (env i) s.

Lemma find_ok g i : describes g -> exists s, find g i = symbol_of s /\ has (env i) s.
Proof.
  induction g as [|[j v] g IH]; intros D; cbn [find]; [exists top; auto using top_ok|].
  case Pos.eqb_spec; [intros ->; apply D; now left | intros _; apply IH; intros k w I; apply D;
    now right].
Qed.
Lemma union_ok g h : describes g -> describes h -> describes (union g h).
Proof. intros G H i v [[I _]%filter_In|I]%in_app_or; auto. Qed.
Lemma direct_ok g i : describes g -> has (env i) (direct (find g i)).
Proof. intros D. now destruct (find_ok i D) as (s & -> & H). Qed.
Lemma inverted_ok g i : describes g -> has (/ env i) (inverted (find g i)).
Proof.
  intros D. destruct (find_ok i D) as (s & -> & H). apply (has_eq (div_ok one_ok H)), Rmult_1_l.
Qed.

Lemma power_add x a b : (0 < a * b)%Z \/ x <> 0 -> powerRZ x (a + b) = powerRZ x a * powerRZ x b.
Proof.
  intros [S|N]; [|now apply powerRZ_add].
  destruct a, b; try easy; cbn; now rewrite Pos2Nat.inj_add, pow_add, ?Rinv_mult.
Qed.
Lemma times_ok g m : describes g -> forall n, value (times g m n) = value m * value n.
Proof.
  intros D. unfold times. induction m as [|[i a] m IH]; [intros; cbn; ring|].
  induction n as [|[j b] n IHn]; [cbn; ring|]. cbn [mmul] in *. case Pos.compare_spec; intros C.
  - subst j. destruct (if (0 <? a * b)%Z then _ else _) eqn:S; [|cbn [value]; rewrite IH; ring].
    assert (E : powerRZ (env i) (a + b) = powerRZ (env i) a * powerRZ (env i) b).
    { apply power_add. revert S. case Z.ltb_spec; auto. right. exact (nonzero_ok (direct_ok i D) S).
      }
    transitivity (powerRZ (env i) (a + b) * (value m * value n)); [|rewrite E; cbn [value]; ring].
    case Z.eqb_spec; [intros -> | intros _]; cbn [value powerRZ]; rewrite IH; ring.
  - cbn [value] in *. rewrite IHn. ring.
  - cbn [value]. rewrite IH. cbn [value]. ring.
Qed.
Lemma over_ok g m s q : describes g -> over g m s = Some q -> value m = value s * value q.
Proof.
  intros D. unfold over. destruct meq eqn:E; [|easy]. intros [= <-]. apply meq_ok in E.
  now rewrite <- (times_ok s D), E.
Qed.
Lemma minv_ok m : value (minv m) = / value m.
Proof.
  induction m as [|[i k] m IH]; cbn [minv map value fst snd]; [now rewrite Rinv_1|].
  fold (minv m). rewrite IH, Rinv_mult. f_equal. destruct k; cbn; now rewrite ?Rinv_1, ?Rinv_inv.
Qed.
Lemma monomial_range_ok g m : describes g -> has (value m) (monomial_range g m).
Proof.
  intros D. induction m as [|[i k] m IH]; [apply one_ok|]. apply quick_mul_ok; auto.
  destruct k; cbn [powerRZ]; rewrite <- ?pow_inv; auto using one_ok, quick_power_ok, direct_ok,
    inverted_ok.
Qed.
Lemma monomial_size_ok g m : describes g -> forall d, monomial_size g m = Some d ->
  Rabs (value m) <= d.
Proof.
  intros D. induction m as [|[i k] m IH]; cbn [monomial_size value]; intros d.
  { intros E. replace d with (dpow 0) by congruence. rewrite Rabs_R1, dpow_real. cbn. lra. }
  generalize (coarse_ok _ _ (most_ok (direct_ok i D))) (coarse_ok _ _ (most_ok (inverted_ok i D))).
  destruct (find_ok i D) as (s & -> & _). unfold symbol_of.
  destruct k; cbn [size inverse_size direct inverted powerRZ]; intros A B; rewrite <- ?pow_inv.
  1, 2: clear B; destruct (coarse _); try easy. 2: clear A; destruct (coarse _); try easy.
  all: destruct monomial_size; [|easy]; intros [= <-]; rewrite dmul_real;
    eauto using abs_mul_le, dpower_ok, below_Ub.
Qed.
End Values.
