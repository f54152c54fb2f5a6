(* IEEE encodings without their sign bit, for p bits and subnormals spaced by 2^e. *)
From GccGappa Require Export Exponents.

Section Format.
Variables (e : Z) (p : positive).

(* The rank of |x| among the members of the format that are not negative. *)
Definition encode x :=
  let u := ulp radix2 (FLT_exp e (Zpos p)) x in
  Rabs x / u + two (Zpos p - 1) * (binary_exponent u - IZR e).

(* The member of rank n, for an integer n >= 0. Its unit is 2^q times the least one. *)
Definition decode n :=
  let q := Z.max 0 (Zfloor (two (1 - Zpos p) * n) - 1) in
  (n - two (Zpos p - 1) * IZR q) * two (q + e).

Notation binade := (two (Zpos p - 1)).

(* Both functions are piecewise linear: m * 2^(q + e) has the rank m + 2^(p - 1) * q. *)
Definition canonical_pair q m := m < 2 * binade /\ (q = 0%Z \/ (0 < q)%Z /\ binade <= m).

Lemma binade_inverse : two (1 - Zpos p) * binade = 1.
Proof. rewrite <- bpow_plus. now replace (_ + _)%Z with 0%Z by lia. Qed.
Lemma binades_in n : let k := IZR (Zfloor (two (1 - Zpos p) * n)) in
  binade * k <= n < binade * (k + 1).
Proof.
  pose proof (Zfloor_bounds (two (1 - Zpos p) * n)). pose proof (two_pos (Zpos p - 1)).
  assert (two (1 - Zpos p) * binade * n = n) by (rewrite binade_inverse; ring). cbn zeta. nra.
Qed.
Lemma pair_of_rank n :
  exists q m, canonical_pair q m /\ n = m + binade * IZR q /\ decode n = m * two (q + e).
Proof.
  pose proof (binades_in n) as B. pose proof (two_pos (Zpos p - 1)). unfold decode.
  cbn zeta in *. set (k := Zfloor _) in *. exists (Z.max 0 (k - 1)). eexists.
  split; [|split; [|reflexivity]; ring]. destruct (Z_le_gt_dec k 1) as [L|L].
  - rewrite Z.max_l by lia. apply IZR_le in L. split; [nra | now left].
  - rewrite Z.max_r by lia. split; [|right; split; [lia|]]; rewrite minus_IZR; lra.
Qed.
Lemma pair_of_number x : exists q m, canonical_pair q m /\ Rabs x = m * two (q + e).
Proof.
  pose proof (two_pos (Zpos p - 1)).
  destruct (Req_dec x 0) as [->|L%(bpow_mag_le radix2)].
  { exists 0%Z, 0. rewrite Rabs_R0. repeat split; auto; lra. }
  pose proof (bpow_mag_gt radix2 x) as U. set (k := mag radix2 x : Z) in *.
  set (q := Z.max 0 (k - Zpos p - e)). pose proof (two_pos (q + e)).
  assert (E : Rabs x = Rabs x / two (q + e) * two (q + e)) by (field; lra).
  exists q, (Rabs x / two (q + e)). split; [split|easy].
  - assert (two k <= 2 * binade * two (q + e)); [|nra].
    rewrite <- two_twice, <- bpow_plus. apply bpow_le. lia.
  - destruct (Z.eq_dec q 0); [now left | right; split; [lia|]].
    replace (k - 1)%Z with (Zpos p - 1 + (q + e))%Z in L by lia. rewrite bpow_plus in L. nra.
Qed.
Lemma ulp_of_pair q m x : canonical_pair q m -> Rabs x = m * two (q + e) ->
  ulp radix2 (FLT_exp e (Zpos p)) x = two (q + e).
Proof.
  intros [U C] E. pose proof (two_pos (q + e)). pose proof (two_pos (Zpos p - 1)).
  assert (B : Rabs x < two (Zpos p + (q + e))) by (rewrite bpow_plus, two_twice; nra).
  destruct C as [->|[Q L]].
  - apply ulp_FLT_small; [easy|]. now rewrite Z.add_comm.
  - rewrite ulp_neq_0 by (absolute; nra). unfold cexp.
    rewrite (mag_unique radix2 x (Zpos p + (q + e))); [f_equal; exponents|]. split; [|easy].
    rewrite Z.add_sub_swap, bpow_plus. nra.
Qed.
Lemma encode_pair q m x : canonical_pair q m -> Rabs x = m * two (q + e) ->
  encode x = m + binade * IZR q.
Proof.
  intros C E. unfold encode. rewrite (ulp_of_pair q m x C E), exponent_of_power, plus_IZR, E.
  field. apply Rgt_not_eq, two_pos.
Qed.
Lemma pair_order q m r n : canonical_pair q m -> canonical_pair r n -> (q < r)%Z ->
  m + binade * IZR q < n + binade * IZR r /\ m * two (q + e) < n * two (r + e).
Proof.
  intros [M Q] [_ R] L. assert (N : binade <= n) by (destruct R as [|[]], Q as [|[]]; auto; lia).
  clear Q R. pose proof (two_pos (Zpos p - 1)). pose proof (two_pos (q + e)). split.
  - apply Zlt_le_succ, IZR_le in L. rewrite succ_IZR in L. nra.
  - assert (two (q + e) <= two (r + e - 1)) by (apply bpow_le; lia).
    rewrite (two_twice (r + e)). apply Rlt_le_trans with (2 * binade * two (q + e)); nra.
Qed.
Lemma pair_monotone q m r n : canonical_pair q m -> canonical_pair r n ->
  m + binade * IZR q <= n + binade * IZR r <-> m * two (q + e) <= n * two (r + e).
Proof.
  intros A B. destruct (Z.lt_total q r) as [L|[->|L]].
  - pose proof (pair_order _ _ _ _ A B L). lra.
  - pose proof (two_pos (r + e)). nra.
  - pose proof (pair_order _ _ _ _ B A L). lra.
Qed.

Lemma decode_le a b : a <= b <-> decode a <= decode b.
Proof.
  destruct (pair_of_rank a) as (q & m & A & -> & ->), (pair_of_rank b) as (r & n & B & -> & ->).
  now apply pair_monotone.
Qed.
Lemma decode_pair q m : canonical_pair q m -> decode (m + binade * IZR q) = m * two (q + e).
Proof.
  intros A. destruct (pair_of_rank (m + binade * IZR q)) as (r & n & B & E & ->).
  apply Rle_antisym; apply pair_monotone; auto; lra.
Qed.
Lemma decode_encode x : decode (encode x) = Rabs x.
Proof.
  destruct (pair_of_number x) as (q & m & C & E). now rewrite (encode_pair q m x), decode_pair.
Qed.
Lemma encode_unique x n : decode n = Rabs x -> encode x = n.
Proof. intros E. apply Rle_antisym; apply decode_le; rewrite decode_encode; lra. Qed.
Lemma encode_le x y : Rabs x <= Rabs y -> encode x <= encode y.
Proof. intros L. apply decode_le. now rewrite !decode_encode. Qed.
Lemma encode_opp x : encode (- x) = encode x.
Proof. apply encode_unique. now rewrite decode_encode, Rabs_Ropp. Qed.
Lemma encode_abs x : encode (Rabs x) = encode x.
Proof. apply encode_unique. now rewrite decode_encode, Rabs_Rabsolu. Qed.
Lemma decode_small n : n <= two (Zpos p) -> decode n = two e * n.
Proof.
  rewrite two_twice. pose proof (two_pos (Zpos p - 1)). intros [L| ->].
  - replace n with (n + binade * 0) at 1 by ring. rewrite decode_pair by now split; auto.
    apply Rmult_comm.
  - replace (2 * binade) with (binade + binade * 1) by ring.
    rewrite decode_pair, bpow_plus by (split; [|right; split; [easy|]]; lra).
    change (two 1) with 2. ring.
Qed.
Lemma decode_nonneg n : 0 <= n -> 0 <= decode n.
Proof. intros L%decode_le. rewrite decode_small in L; [lra | apply bpow_ge_0]. Qed.
Lemma encode_member x : member (Flt e p) x -> multiple 0 (encode x).
Proof.
  intros M. destruct (pair_of_number x) as (q & m & C & E). rewrite (encode_pair q m x C E).
  apply multiple_add; [|rewrite <- two_Z, <- mult_IZR by lia; apply integer_multiple].
  pose proof (two_pos (q + e)). destruct (Req_dec x 0) as [->|N].
  { rewrite Rabs_R0 in E. replace m with 0 by nra. apply multiple_0. }
  pose proof (ulp_of_pair q m x C E) as U. rewrite ulp_neq_0 in U by easy.
  apply generic_format_abs, format_multiple in M as [k K]. rewrite mag_abs in K.
  unfold cexp in U. cbn [fexp] in K. rewrite U in K. exists k. cbn [bpow]. nra.
Qed.

Definition dencode a :=
  let u := if dzero a then e else FLT_exp e (Zpos p) (dmag a) in
  dadd (dmul (dabs a) (dpow (- u))) (dy (u - e) (Zpos p - 1)).
Lemma dencode_real (a : dyadic) : real (dencode a) = encode a.
Proof.
  unfold dencode, encode. set (u := if dzero a then _ else _).
  replace (ulp _ _ a) with (two u).
  - rewrite exponent_of_power. reals. rewrite bpow_opp, minus_IZR. unfold Rdiv. ring.
  - unfold u. case dzero_spec; intros Z; [now rewrite Z, ulp_FLT_0|].
    rewrite ulp_neq_0 by easy. unfold cexp. now rewrite (dmag_mag _ Z).
Qed.
Definition ddecode n :=
  let q := Z.max 0 (dround_integer DN (dmul (dpow (1 - Zpos p)) n) - 1) in
  dmul (dsub n (dy q (Zpos p - 1))) (dpow (q + e)).
Lemma ddecode_real (n : dyadic) : real (ddecode n) = decode n.
Proof.
  unfold ddecode, decode. rewrite dround_integer_ok. reals. cbn [zround]. ring.
Qed.

Definition increasing_image (f : dyadic -> dyadic) l h :=
  range match l with Ub _ d => Le (dneg (f (dneg d))) | _ => l end
        match h with Ub _ d => Le (f d) | _ => h end.
Lemma increasing_image_ok (f : dyadic -> dyadic) l h x y : below (- x) l -> below x h ->
  (forall d : dyadic, (d <= x -> f d <= y) /\ (x <= d -> y <= f d)) ->
  has y (increasing_image f l h).
Proof.
  intros L H F. apply range_ok.
  - destruct l; try easy. apply below_Ub in L. cbn [below]. rewrite dneg_real.
    apply Ropp_le_contravar, F. rewrite dneg_real. lra.
  - destruct h; try easy. apply below_Ub in H. now apply F.
Qed.

Definition encode_range s :=
  meet (increasing_image (fun d => dencode (dmax d d0)) (gap s) (most s))
       (guard (fits (Flt e p) s) (of_multiple 0)).
Lemma encode_range_ok {x s} : has x s -> has (encode x) (encode_range s).
Proof.
  intros H. apply meet_ok.
  - apply (increasing_image_ok _ _ _ _ _ (has_gap H) (most_ok H)). intros d. rewrite dencode_real.
    split; intros L; apply encode_le; unfold dmax; case dle_spec; rewrite ?d0_real; absolute; lra.
  - apply guard_ok. intros M%(fits_ok _ H)%encode_member. now apply on_grid_ok.
Qed.

Definition decoded_ends s :=
  let ranks := moderate (Zpos p + exponent_bits) in
  unless_empty s (increasing_image ddecode (ranks (low s)) (ranks (high s))).
Lemma decoded_ends_ok {n s} : has n s -> has (decode n) (decoded_ends s).
Proof.
  intros H. apply (unless_empty_ok H), increasing_image_ok with n; try apply moderate_ok, H.
  intros d. rewrite ddecode_real. split; apply decode_le.
Qed.
(* Low bits that are clear in the rank are clear in the significand. *)
Definition decode_range s :=
  let c := Z.min (clear_bits s) (Zpos p - 1) in
  meet (decoded_ends s)
       (guard (is_integer s && nonneg s) (on_grid (Some (Z.to_pos (Zpos p - c))) (Some e))).
Lemma decode_range_ok {n s} : has n s -> has (decode n) (decode_range s).
Proof.
  intros H. apply (meet_ok (decoded_ends_ok H)), guard_ok.
  intros [[k ->]%(is_integer_ok H) P%(nonneg_ok H)%decode_nonneg]%andb_prop.
  pose proof (clear_bits_nonneg s). set (c := Z.min _ _).
  destruct (pair_of_rank (IZR k)) as (q & m & [U Q] & E & D). rewrite D in *.
  assert (M : multiple (c + (q + e)) (m * two (q + e))).
  { apply multiple_mul; [|apply multiple_two]. replace m with (IZR k + - (IZR q * binade)) by lra.
    apply multiple_add; [apply (multiple_le (clear_bits s)), clear_bits_ok, H; lia|].
    apply multiple_opp, (multiple_le (Zpos p - 1)); [lia | now exists q]. }
  apply on_grid_ok; [|revert M; apply multiple_le; destruct Q as [|[]]; lia].
  apply (multiple_short _ _ _ M). replace (c + _ + _)%Z with (Zpos p + (q + e))%Z by lia.
  rewrite Rabs_pos_eq, (bpow_plus _ (Zpos p)), (two_twice (Zpos p)) by easy.
  pose proof (two_pos (q + e)). nra.
Qed.

Definition un_encode s := unabs (decoded_ends s).
Lemma un_encode_ok x {s} : has (encode x) s -> has x (un_encode s).
Proof. intros H%decoded_ends_ok. rewrite decode_encode in H. now apply unabs_ok. Qed.
Definition un_decode s own := guard (nonneg own) (encode_range s).
Lemma un_decode_ok {n s own} : has (decode n) s -> has n own -> has n (un_decode s own).
Proof.
  intros H N. apply guard_ok. intros P%(nonneg_ok N)%decode_nonneg.
  apply (has_eq (encode_range_ok H)), encode_unique. now rewrite Rabs_pos_eq.
Qed.

Lemma small_encoding {x c s t} : has x s -> has c t ->
  ble (most s) (Le (dpow (e + Zpos p))) && is_power (- e) t = true -> encode x = c * Rabs x.
Proof.
  intros X C [L ->%(is_power_ok C)]%andb_prop. pose proof (ble_ok _ _ _ L (most_ok X)) as B.
  cbn [below] in B. rewrite dpow_real, bpow_plus in B. pose proof (two_pos e).
  assert (two e * (two (- e) * Rabs x) = Rabs x) by (rewrite <- Rmult_assoc, two_inverse; ring).
  apply encode_unique. rewrite decode_small; nra.
Qed.
Lemma normal_encoding {x c bias s t u} : has x s -> has c t -> has bias u ->
  is_normal (Flt e p) s && is_power (Zpos p - 1) t && is_number (e + Zpos p - 1) u = true ->
  encode x = c * (Rabs x * pow2 (- binary_exponent x) + (binary_exponent x - bias)).
Proof.
  intros X C B [[M%(is_normal_ok _ _ X) ->%(is_power_ok C)]%andb_prop
                ->%(is_number_ok B)]%andb_prop.
  assert (N : x <> 0) by (pose proof (two_pos (e + Zpos p - 1)); absolute; lra).
  unfold encode. rewrite ulp_neq_0, cexp_FLT_FLX, exponent_of_power, pow2_of_exponent by easy.
  unfold cexp, FLX_exp, binary_exponent, Rdiv. rewrite <- bpow_opp.
  replace (- (mag radix2 x - Zpos p))%Z with (Zpos p - 1 + - (mag radix2 x - 1))%Z by lia.
  rewrite bpow_plus, !minus_IZR, plus_IZR. ring.
Qed.
Lemma small_decoding {n c s t} : has n s -> has c t ->
  ble (high s) (Le (dpow (Zpos p))) && is_power e t = true -> decode n = c * n.
Proof.
  intros N C [L ->%(is_power_ok C)]%andb_prop. apply decode_small. rewrite <- dpow_real.
  exact (ble_ok _ _ _ L (has_high N)).
Qed.
Lemma normal_decoding {n up down lowest s t u v} :
  has n s -> has up t -> has down u -> has lowest v ->
  ble (low s) (Le (dneg (dpow (Zpos p - 1)))) &&
    is_power (Zpos p - 1) t && is_power (1 - Zpos p) u && is_number e v = true ->
  decode n = (n - up * (floored (down * n) - 1)) * pow2 (floored (down * n) - 1 + lowest).
Proof.
  intros N U D E [[[L ->%(is_power_ok U)]%andb_prop ->%(is_power_ok D)]%andb_prop
                  ->%(is_number_ok E)]%andb_prop.
  pose proof (ble_ok _ _ _ L (has_low N)) as B. cbn [below] in B. rewrite dneg_real, dpow_real in B.
  unfold decode, pow2. rewrite floored_IZR, <- minus_IZR, <- plus_IZR, Zfloor_IZR.
  rewrite Z.max_r; [easy|]. apply Zle_minus_le_0, Zfloor_lub.
  pose proof binade_inverse. pose proof (two_pos (1 - Zpos p)). nra.
Qed.

Lemma encode_order x y : encode x <= encode y <-> Rabs x <= Rabs y.
Proof. now rewrite decode_le, !decode_encode. Qed.
Lemma order_of_magnitudes x y {s} : has (encode x - encode y) s -> has (Rabs x - Rabs y) (signs s).
Proof. pose proof (encode_order x y). pose proof (encode_order y x). apply signs_ok; lra. Qed.
Lemma order_of_encodings x y {s} : has (Rabs x - Rabs y) s -> has (encode x - encode y) (signs s).
Proof. pose proof (encode_order x y). pose proof (encode_order y x). apply signs_ok; lra. Qed.

(* A binade's line also holds at its upper end. *)
Lemma decode_closed q m : m <= 2 * binade -> (q = 0%Z \/ (0 < q)%Z /\ binade <= m) ->
  decode (m + binade * IZR q) = m * two (q + e).
Proof.
  intros [L| ->] Q; [now apply decode_pair|]. pose proof (two_pos (Zpos p - 1)).
  replace (2 * binade + binade * IZR q) with (binade + binade * IZR (q + 1)) by (rewrite plus_IZR; ring).
  rewrite decode_pair by (split; [|right; split; [destruct Q as [|[]]; lia|]]; lra).
  rewrite (two_twice (q + 1 + e)). replace (q + 1 + e - 1)%Z with (q + e)%Z by lia. ring.
Qed.
Lemma rounded_pair k d q m x : (0 <= k < Zpos p)%Z -> canonical_pair q m -> Rabs x = m * two (q + e) ->
  rounded (Flt (e + k) (Z.to_pos (Zpos p - k))) d (Rabs x) = rounded (Fixed k) d m * two (q + e).
Proof.
  intros K C E. pose proof (two_pos (q + e)). destruct (Req_dec x 0) as [->|N].
  { rewrite Rabs_R0 in *. replace m with 0 by nra. rewrite !round_0; valid. ring. }
  pose proof (ulp_of_pair q m x C E) as U. rewrite ulp_neq_0 in U by easy. apply bpow_inj in U.
  assert (X : cexp radix2 (fexp (Flt (e + k) (Z.to_pos (Zpos p - k)))) (Rabs x) = (k + (q + e))%Z).
  { rewrite cexp_abs. unfold cexp in *. exponents. }
  unfold round, F2R, scaled_mantissa. cbn [Fnum Fexp]. rewrite X, E. change (cexp _ _ m) with k.
  rewrite (Rmult_assoc m), <- bpow_plus. replace (q + e + - (k + (q + e)))%Z with (- k)%Z by lia.
  rewrite (bpow_plus _ k). ring.
Qed.
(* Of the multiples of 2^k, only the rounding in the direction d is so far from a number. *)
Definition singles_out d k s := forall y j, has ((IZR j - y) * two k) s -> zround d y = j.
Lemma rounded_encoding k d {x n s t} : singles_out d k s -> has (n - encode x) s -> has n t ->
  (0 <=? k)%Z && (k <? Zpos p)%Z && has_unit_of k t = true ->
  decode n = rounded (Flt (e + k) (Z.to_pos (Zpos p - k))) d (Rabs x).
Proof.
  intros D S T [[K%Z.leb_le P%Z.ltb_lt]%andb_prop M%(check_multiple _ T)%multiple_format]%andb_prop.
  destruct (pair_of_number x) as (q & m & C & E). rewrite (rounded_pair k d q m x) by easy.
  rewrite (encode_pair q m x C E) in S.
  assert (B : forall i, multiple k (binade * IZR i)).
  { intros i. apply (multiple_le (Zpos p - 1)); [lia|]. exists i. ring. }
  destruct (multiple_add _ _ _ M (multiple_opp _ _ (B q))) as [j J].
  replace n with (rounded (Fixed k) d m + binade * IZR q).
  - destruct C as [U Q]. apply decode_closed.
    + apply round_le_generic; valid; [|lra]. rewrite Rmult_comm. apply multiple_format, B.
    + destruct Q as [|[]]; [now left | right; split; auto]. apply round_ge_generic; valid; auto.
      rewrite <- (Rmult_1_r binade). apply multiple_format, B.
  - change (rounded (Fixed k) d m) with (IZR (zround d (m * two (- k))) * two k).
    rewrite (D _ j); [lra|]. apply (has_eq S). rewrite Rmult_minus_distr_r, <- J, bpow_opp.
    field. apply Rgt_not_eq, two_pos.
Qed.
End Format.

Definition lies_within l h s := ble (low s) l && ble (high s) h.
Ltac distances C :=
  let L := fresh in let H := fresh in let S := fresh in
  apply andb_prop in C as [L H]; intros y j S;
  apply (fun C => ble_ok _ _ _ C (has_low S)) in L; apply (fun C => ble_ok _ _ _ C (has_high S)) in H;
  cbn [below zround] in *; rewrite ?d0_real, ?dpow_real in *.
Lemma cut_down k s : lies_within (Ub true (dpow k)) (Le d0) s = true -> singles_out DN k s.
Proof. intros C. distances C. pose proof (two_pos k). apply Zfloor_imp. rewrite plus_IZR. nra. Qed.
Lemma cut_up k s : lies_within (Le d0) (Ub true (dpow k)) s = true -> singles_out UP k s.
Proof. intros C. distances C. pose proof (two_pos k). apply Zceil_imp. rewrite minus_IZR. nra. Qed.
Lemma nearest_of_tie c j : Znearest c (IZR j + / 2) = if c j then (j + 1)%Z else j.
Proof.
  unfold Znearest. rewrite (Zfloor_imp j), (Zceil_imp (j + 1)), Rcompare_Eq;
    rewrite ?minus_IZR, ?plus_IZR; auto; lra.
Qed.
Lemma cut_ties_up k s : lies_within (Ub true (dpow (k - 1))) (Le (dpow (k - 1))) s = true ->
  singles_out (Near (fun _ => true)) k s.
Proof.
  intros C. distances C. rewrite (two_twice k) in *. pose proof (two_pos (k - 1)).
  destruct (Req_dec y (IZR (j - 1) + / 2)) as [->|N]; [rewrite nearest_of_tie; lia|].
  rewrite minus_IZR in N. assert (- / 2 < IZR j - y <= / 2) by nra.
  apply Znearest_imp, Rabs_def1; lra.
Qed.
Lemma cut_ties_down k s : lies_within (Le (dpow (k - 1))) (Ub true (dpow (k - 1))) s = true ->
  singles_out (Near (fun _ => false)) k s.
Proof.
  intros C. distances C. rewrite (two_twice k) in *. pose proof (two_pos (k - 1)).
  destruct (Req_dec y (IZR j + / 2)) as [->|N]; [now rewrite nearest_of_tie|].
  assert (- / 2 <= IZR j - y < / 2) by nra. apply Znearest_imp, Rabs_def1; lra.
Qed.
