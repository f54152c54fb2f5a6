(* Bitwise operations on integers, in two's complement of unbounded width. *)
From GccGappa Require Export Integers.

Definition bit_and x y := IZR (Z.land (Zfloor x) (Zfloor y)).
Definition bit_or x y := IZR (Z.lor (Zfloor x) (Zfloor y)).
Definition bit_xor x y := IZR (Z.lxor (Zfloor x) (Zfloor y)).

Section OnIntegers.
Open Scope Z_scope.

Ltac bit_by_bit :=
  apply Z.bits_inj'; intros ? _;
  repeat rewrite ?Z.land_spec, ?Z.lor_spec, ?Z.lxor_spec, ?Z.ldiff_spec, ?Z.bits_0;
  now repeat destruct (Z.testbit _ _).

Lemma disjoint_sum a b c : Z.land a b = 0 -> Z.lxor a b = c -> c = a + b.
Proof. now intros ->%Z.add_nocarry_lxor. Qed.
Lemma land_and_rest a b : a = Z.land a b + Z.ldiff a b.
Proof. apply disjoint_sum; bit_by_bit. Qed.
Lemma lor_sum a b : Z.lor a b = a + b - Z.land a b.
Proof.
  pose proof (land_and_rest a b).
  assert (Z.lor a b = Z.ldiff a b + b) by (apply disjoint_sum; bit_by_bit). lia.
Qed.
Lemma lxor_sum a b : Z.lxor a b = a + b - 2 * Z.land a b.
Proof.
  pose proof (lor_sum a b).
  assert (Z.lor a b = Z.lxor a b + Z.land a b) by (apply disjoint_sum; bit_by_bit). lia.
Qed.
Lemma land_between a b : 0 <= a -> 0 <= Z.land a b <= a.
Proof.
  pose proof (land_and_rest a b). pose proof (Z.land_nonneg a b). pose proof (Z.ldiff_nonneg a b).
  lia.
Qed.
Lemma land_sum x a b : Z.land a b = 0 -> Z.land x (a + b) = Z.land x a + Z.land x b.
Proof.
  intros D. rewrite (Z.add_nocarry_lxor _ _ D). apply disjoint_sum; [|bit_by_bit].
  rewrite <- (Z.land_0_r x), <- D. bit_by_bit.
Qed.
Lemma land_high_bits x k : 0 <= k -> Z.land x (- 2 ^ k) = 2 ^ k * (x / 2 ^ k).
Proof.
  intros K.
  replace (- 2 ^ k) with (Z.lnot (Z.ones k)) by (unfold Z.lnot; rewrite Z.ones_equiv; lia).
  rewrite <- Z.ldiff_land, Z.ldiff_ones_r, Z.shiftl_mul_pow2, Z.shiftr_div_pow2 by easy. ring.
Qed.
Lemma land_shifted a b k : 0 <= k -> Z.land (a * 2 ^ k) b = Z.land a (b / 2 ^ k) * 2 ^ k.
Proof.
  intros K. rewrite <- !Z.shiftl_mul_pow2, <- Z.shiftr_div_pow2 by easy. apply Z.bits_inj'.
  intros n N. rewrite Z.land_spec, !Z.shiftl_spec, Z.land_spec by easy.
  destruct (Z_lt_le_dec n k); [now rewrite (Z.testbit_neg_r a) by lia|].
  rewrite Z.shiftr_spec by lia. do 2 f_equal. lia.
Qed.

(* In [-2^k, 2^k), all the bits from k on are equal. *)
Lemma width_iff k a : 0 <= k -> - 2 ^ k <= a < 2 ^ k <-> Z.shiftr a k = 0 \/ Z.shiftr a k = -1.
Proof.
  intros K. rewrite Z.shiftr_div_pow2 by easy. pose proof (Z.pow_pos_nonneg 2 k eq_refl K) as P.
  pose proof (Z.mul_div_le a _ P). pose proof (Z.mul_succ_div_gt a _ P).
  generalize dependent (a / 2 ^ k). generalize dependent (2 ^ k). intros. nia.
Qed.
Definition keeps_width op := forall k a b, 0 <= k ->
  - 2 ^ k <= a < 2 ^ k -> - 2 ^ k <= b < 2 ^ k -> - 2 ^ k <= op a b < 2 ^ k.
Lemma all_keep_width : keeps_width Z.land /\ keeps_width Z.lor /\ keeps_width Z.lxor.
Proof.
  split; [|split]; intros k a b K; rewrite !width_iff by easy;
    rewrite ?Z.shiftr_land, ?Z.shiftr_lor, ?Z.shiftr_lxor; intros [-> | ->] [-> | ->]; auto.
Qed.
End OnIntegers.

Lemma clear_bits_factor {n s} : has (IZR n) s -> exists m, n = (m * 2 ^ clear_bits s)%Z.
Proof.
  intros [m E]%clear_bits_ok. exists m. apply eq_IZR.
  now rewrite mult_IZR, two_Z by apply clear_bits_nonneg.
Qed.
Lemma land_multiple {a s} b : has (IZR a) s -> multiple (clear_bits s) (IZR (Z.land a b)).
Proof.
  intros [m ->]%clear_bits_factor. rewrite land_shifted, mult_IZR, two_Z by apply clear_bits_nonneg.
  eexists. reflexivity.
Qed.

Definition same_width s t :=
  match bmax (most s) (most t) with
  | Ub _ m => let limit := dpow (if dzero m then 0 else Z.max 0 (dmag m)) in
              range (Le limit) (Ub true limit)
  | _ => top
  end.
Lemma same_width_ok {op a b s t} : keeps_width op -> has (IZR a) s -> has (IZR b) t ->
  has (IZR (op a b)) (same_width s t).
Proof.
  intros W A%most_ok%(bmax_l _ _ (most t)) B%most_ok%(bmax_r _ (most s)). unfold same_width.
  destruct bmax as [| |strict m]; try apply top_ok. apply below_Ub in A, B.
  set (k := if dzero m then _ else _). assert (K : (0 <= k)%Z) by (unfold k; case dzero; lia).
  assert (M : m < two k).
  { unfold k. case dzero_spec; [intros ->; apply two_pos | intros _].
    apply (Rle_lt_trans _ _ _ (Rle_abs m)), (Rlt_le_trans _ _ _ (dmag_above m)), bpow_le. lia. }
  assert (Fits : forall n, Rabs (IZR n) <= m -> (- 2 ^ k <= n < 2 ^ k)%Z).
  { split; [apply le_IZR | apply lt_IZR]; rewrite ?opp_IZR, two_Z by easy; absolute; lra. }
  destruct (W k a b K (Fits _ A) (Fits _ B)) as [L%IZR_le U%IZR_lt].
  rewrite opp_IZR in L. rewrite two_Z in L, U by easy.
  apply range_ok; cbn [below]; rewrite dpow_real; lra.
Qed.

Definition on_integers s t result :=
  unless_empty s (unless_empty t (guard (is_integer s && is_integer t) result)).
Lemma on_integers_ok {x y s t} z result : has x s -> has y t ->
  (has (IZR (Zfloor x)) s -> has (IZR (Zfloor y)) t -> x = IZR (Zfloor x) -> has z result) ->
  has z (on_integers s t result).
Proof.
  intros X Y H. apply (unless_empty_ok X), (unless_empty_ok Y), guard_ok.
  intros [[a ->]%(is_integer_ok X) [b ->]%(is_integer_ok Y)]%andb_prop.
  rewrite !Zfloor_IZR in H. auto.
Qed.

Definition from_zero_to s := range (Le d0) (high s).
Lemma from_zero_to_ok {m s} n : has (IZR m) s -> (0 <= n <= m)%Z -> has (IZR n) (from_zero_to s).
Proof.
  intros H [L%IZR_le U%IZR_le]. apply range_ok; [|exact (below_le _ _ _ (has_high H) U)].
  cbn [below]. rewrite d0_real. lra.
Qed.

Definition submask s := meet (guard (nonneg s) (from_zero_to s)) (of_multiple (clear_bits s)).
Lemma submask_ok {a s} b : has (IZR a) s -> has (IZR (Z.land a b)) (submask s).
Proof.
  intros A. apply meet_ok; [|now apply on_grid_ok, land_multiple].
  apply guard_ok. intros P%(nonneg_ok A)%le_IZR. now apply (from_zero_to_ok _ A), land_between.
Qed.
Definition and_range s t := on_integers s t (meet (same_width s t) (meet (submask s) (submask t))).
Lemma and_range_ok {x y s t} : has x s -> has y t -> has (bit_and x y) (and_range s t).
Proof.
  intros X Y. apply (on_integers_ok _ _ X Y). intros A B _. unfold bit_and.
  apply meet_ok; [now apply same_width_ok; [apply all_keep_width|..]|].
  apply meet_ok; [|rewrite Z.land_comm]; now apply submask_ok.
Qed.

(* The sum, less the common bits once or twice. *)
Definition carryless_sum s t :=
  meet (guard (nonneg s && nonneg t) (from_zero_to (add s t)))
       (of_multiple (Z.min (clear_bits s) (clear_bits t))).
Lemma carryless_sum_ok {a b s t} k : has (IZR a) s -> has (IZR b) t -> (k = 1 \/ k = 2)%Z ->
  has (IZR (a + b - k * Z.land a b)) (carryless_sum s t).
Proof.
  intros A B K. apply meet_ok.
  - apply guard_ok. intros [P%(nonneg_ok A)%le_IZR Q%(nonneg_ok B)%le_IZR]%andb_prop.
    apply (@from_zero_to_ok (a + b)); [rewrite plus_IZR; now apply add_ok|].
    apply (land_between a b) in P. apply (land_between b a) in Q. rewrite Z.land_comm in Q. nia.
  - apply on_grid_ok; [easy|]. rewrite minus_IZR, plus_IZR, mult_IZR.
    apply multiple_add; [apply multiple_add | apply multiple_opp].
    + apply (multiple_le (clear_bits s)), clear_bits_ok, A. lia.
    + apply (multiple_le (clear_bits t)), clear_bits_ok, B. lia.
    + apply (multiple_le (0 + clear_bits s)), multiple_mul;
        [lia | apply integer_multiple | now apply land_multiple].
Qed.
Definition xor_range s t := on_integers s t (meet (same_width s t) (carryless_sum s t)).
Lemma xor_range_ok {x y s t} : has x s -> has y t -> has (bit_xor x y) (xor_range s t).
Proof.
  intros X Y. apply (on_integers_ok _ _ X Y). intros A B _. unfold bit_xor.
  apply meet_ok; [now apply same_width_ok; [apply all_keep_width|..]|].
  rewrite lxor_sum. apply carryless_sum_ok; auto.
Qed.
Definition or_range s t :=
  on_integers s t (meet (meet (same_width s t) (carryless_sum s t))
                        (guard (nonneg s && nonneg t) (meet (at_least s) (at_least t)))).
Lemma or_range_ok {x y s t} : has x s -> has y t -> has (bit_or x y) (or_range s t).
Proof.
  intros X Y. apply (on_integers_ok _ _ X Y). unfold bit_or.
  generalize (Zfloor x) (Zfloor y). intros a b A B _. apply meet_ok; [apply meet_ok|].
  - now apply same_width_ok; [apply all_keep_width|..].
  - rewrite lor_sum, <- (Z.mul_1_l (Z.land _ _)). apply carryless_sum_ok; auto.
  - apply guard_ok. intros [P%(nonneg_ok A)%le_IZR Q%(nonneg_ok B)%le_IZR]%andb_prop.
    apply (land_between a b) in P. apply (land_between b a) in Q. rewrite Z.land_comm in Q.
    rewrite lor_sum.
    apply meet_ok; [refine (at_least_ok _ A) | refine (at_least_ok _ B)]; apply IZR_le; lia.
Qed.

Definition un_or_left s own other :=
  on_integers own other (guard (nonneg s) (from_zero_to s)).
Lemma un_or_left_ok {x y s own other} : has (bit_or x y) s -> has x own -> has y other ->
  has x (un_or_left s own other).
Proof.
  intros H X Y. apply (on_integers_ok _ _ X Y). intros _ _ ->. apply guard_ok.
  intros [P Q%(land_between _ (Zfloor x))]%(nonneg_ok H)%le_IZR%Z.lor_nonneg.
  apply (from_zero_to_ok _ H). rewrite lor_sum, Z.land_comm. lia.
Qed.
Definition un_or_right := un_or_left.
Lemma un_or_right_ok {x y s own other} : has (bit_or x y) s -> has y own -> has x other ->
  has y (un_or_right s own other).
Proof. unfold bit_or. rewrite Z.lor_comm. apply un_or_left_ok. Qed.

Lemma and_swapped {x y v} : bit_and x y = v -> bit_and y x = v.
Proof. unfold bit_and. now rewrite Z.land_comm. Qed.
Lemma or_of_and {x y v s t} : bit_and x y = v -> has x s -> has y t ->
  is_integer s && is_integer t = true -> bit_or x y = x + y - 1 * v.
Proof.
  intros <- X Y [[a ->]%(is_integer_ok X) [b ->]%(is_integer_ok Y)]%andb_prop.
  unfold bit_or, bit_and. rewrite !Zfloor_IZR, lor_sum, minus_IZR, plus_IZR. ring.
Qed.
Lemma xor_of_and {x y v s t} : bit_and x y = v -> has x s -> has y t ->
  is_integer s && is_integer t = true -> bit_xor x y = x + y - 2 * v.
Proof.
  intros <- X Y [[a ->]%(is_integer_ok X) [b ->]%(is_integer_ok Y)]%andb_prop.
  unfold bit_xor, bit_and. now rewrite !Zfloor_IZR, lxor_sum, minus_IZR, plus_IZR, mult_IZR.
Qed.

Definition lies_below s t :=
  is_zero t || is_integer t && nonneg s && ble (high s) (Ub true (dpow (clear_bits t))).
Lemma lies_below_ok {x y s t} : has x s -> has y t -> lies_below s t = true -> bit_and y x = 0.
Proof.
  intros X Y [->%(is_zero_ok Y)|C]%orb_prop; unfold bit_and; [now rewrite Zfloor_IZR|].
  apply andb_prop in C as [[[b ->]%(is_integer_ok Y) P%(nonneg_ok X)]%andb_prop L].
  pose proof (ble_ok _ _ _ L (has_high X)) as U. cbn [below] in U. rewrite dpow_real in U.
  destruct (clear_bits_factor Y) as [m ->]. pose proof (clear_bits_nonneg t).
  rewrite Zfloor_IZR, land_shifted, Z.div_small, Z.land_0_r; auto.
  split; [now apply Zfloor_lub|]. apply lt_IZR. rewrite two_Z by easy.
  pose proof (Zfloor_lb x). lra.
Qed.
Lemma and_of_disjoint {x y s t} : has x s -> has y t ->
  lies_below s t || lies_below t s = true -> bit_and x y = 0.
Proof. intros X Y [C|C]%orb_prop; [apply and_swapped|]; eapply lies_below_ok; eauto. Qed.

(* A constant mask is built from its low end. A run of ones that starts at bit k sets all the bits
   from there on, which adds -2^k, and its end takes those away. *)
Definition masked x mask v := IZR (Z.land (Zfloor x) mask) = v.
Lemma empty_mask x : masked x 0 0.
Proof. unfold masked. now rewrite Z.land_0_r. Qed.
Definition is_edge k mask s t :=
  (0 <=? k)%Z && (Z.land mask (- 2 ^ k) =? 0)%Z && is_power k s && is_power (- k) t.
Lemma edge_ok {k mask up down s t} x : has up s -> has down t -> is_edge k mask s t = true ->
  masked x (mask - 2 ^ k) (IZR (Z.land (Zfloor x) mask) + up * floored (down * x)).
Proof.
  intros U D [[[K%Z.leb_le M%Z.eqb_eq]%andb_prop ->%(is_power_ok U)]%andb_prop
              ->%(is_power_ok D)]%andb_prop.
  unfold masked, Z.sub. rewrite land_sum, land_high_bits, plus_IZR, mult_IZR, floored_IZR by easy.
  rewrite <- Zfloor_quotient, two_Z, bpow_opp, (Rmult_comm _ x) by lia. easy.
Qed.
Lemma run_starts k {x mask v up down s t} : masked x mask v -> has up s -> has down t ->
  is_edge k mask s t = true -> masked x (mask - 2 ^ k) (v + up * floored (down * x)).
Proof. intros <-. apply edge_ok. Qed.
Lemma run_ends k {x mask v up down s t} : masked x mask v -> has up s -> has down t ->
  is_edge k (mask + 2 ^ k) s t = true -> masked x (mask + 2 ^ k) (v - up * floored (down * x)).
Proof.
  intros <- U D E%(edge_ok x U D). rewrite Z.add_simpl_r in E. unfold masked in *. lra.
Qed.
Lemma and_of_mask {x mask v y t} : masked x mask v -> has y t -> is_number mask t = true ->
  bit_and x y = v.
Proof. intros <- Y ->%(is_number_ok Y). unfold bit_and. now rewrite Zfloor_IZR. Qed.
