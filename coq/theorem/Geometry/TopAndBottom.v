(** Lemmas 5 and 15 to 20: step 3 stops only above the area 8/5. Each case adds up the bounds for the
    pockets and the subcontainers, and arrives at the left side of one claim. *)

Require Theorems.
From Geometry Require Import Basics Pocket Subcontainer Runs Cascade ManyRows.

(** * Taking a cascade apart *)

Lemma first_row u k a h A : cascade u (S k) a h A ->
  exists v rest, 0 <= v <= h /\ row a h v + rest <= A /\ cascade u k (a - h) v rest.
Proof.
  inversion_clear 1 as [|? ? ? v first rest _ Hv [_ _ _ Hrow] Hrest]. exists v, rest. repeat split; auto; lra.
Qed.

(** The last subcontainer gives the claims their hypothesis [stuck]. *)
Lemma last_row u a h A : cascade u 1 a h A -> h <= sqrt (8 / 5) ->
  0 <= u <= h /\ stuck a h u /\ row a h u + u ^ 2 <= A /\ (h + u <= width a h -> h ^ 2 + 2 * u ^ 2 <= A).
Proof.
  inversion_clear 1 as [|? ? ? v first rest Hroom Hv [_ Hsecond _ Hrow] Hrest]. intros Hh.
  inversion Hrest as [? Hu Hfull|]. subst v rest.
  pose proof (room_below _ _ _ Hroom Hv) as Htop. destruct (inside_bounds _ _ Htop) as [_ Hcut].
  destruct (no_room _ _ Hu Htop Hfull) as [Hout _].
  pose proof (Theorems.claim_stuck_root (a - h) u ltac:(lra) ltac:(lra) Hout) as Hstuck.
  replace (- (a - h)) with (h - a) in Hstuck by ring. unfold stuck. lra.
Qed.

(** Takes the first subcontainer off the cascade H. The next one has the height v. *)
Ltac next_row H v Hv := apply first_row in H as (v & ? & Hv & ? & H).

(** * The cases, for a top square s and a cascade below it *)

Section Cases.
  Variables (s u h1 A : R).
  Hypotheses (Hs : 0.295 <= s <= sqrt (8 / 5)) (Hh1 : 0 <= h1 <= s).

  (** The top square and the bottom square overlap. *)
  Lemma no_row : s ^ 2 <= 2 -> cascade u 0 (Tinv s) h1 A -> s ^ 2 + A > 8 / 5.
  Proof.
    intros Hfits Hcascade. inversion Hcascade as [? Hu Hfull|]. subst h1.
    assert (Htop : inside (u / 2) (Tinv s)).
    { destruct (top_square_fits s) as [Hlow Hhigh]; [lra..|]. apply (within _ _ _ _ _ Hlow Hhigh); lra. }
    apply (Theorems.claim_15_pair s u); [lra..|]. now apply no_room.
  Qed.

  (** The extra hypothesis is what the choice of step 3 over step 2 will give. *)
  Lemma one_row : cascade u 1 (Tinv s) h1 A ->
    (s ^ 2 < 1 / 2 -> h1 ^ 2 + 2 * u ^ 2 <= A -> s ^ 2 + h1 ^ 2 + 2 * u ^ 2 <= 39 / 25) ->
    s ^ 2 + E s u + A > 8 / 5.
  Proof.
    intros (Hu & Hstuck & Hrow & Hsecond)%last_row Hstep; [|lra].
    pose proof (Theorems.claim_sub_1 s h1 u Hs Hh1 Hu Hstuck ltac:(lra)). lra.
  Qed.

  Lemma two_rows : cascade u 2 (Tinv s) h1 A -> s ^ 2 + E s u + A > 8 / 5.
  Proof.
    intros H. next_row H h2 Hh2. apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
    pose proof (Theorems.claim_sub_2 s h1 h2 u Hs Hh1 Hh2 Hu Hstuck). lra.
  Qed.

  Lemma three_rows : cascade u 3 (Tinv s) h1 A -> s ^ 2 + E s u + A > 8 / 5.
  Proof.
    intros H. next_row H h2 Hh2. next_row H h3 Hh3. apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
    pose proof (Theorems.claim_sub_3 s h1 h2 h3 u Hs Hh1 Hh2 Hh3 Hu Hstuck). lra.
  Qed.

  Lemma four_rows : cascade u 4 (Tinv s) h1 A -> s ^ 2 + E s u + A > 8 / 5.
  Proof.
    intros H. next_row H h2 Hh2. next_row H h3 Hh3. next_row H h4 Hh4.
    apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
    pose proof (Theorems.claim_sub_4 s h1 h2 h3 h4 u Hs Hh1 Hh2 Hh3 Hh4 Hu Hstuck). lra.
  Qed.

  (** If the last square is too large for the pockets, there are at most seven subcontainers. *)
  Lemma many_large_rows k : s ^ 2 <= 2 -> u >= sigma s -> cascade u (5 + k) (Tinv s) h1 A -> s ^ 2 + A > 8 / 5.
  Proof.
    intros Hfits Hlarge H. destruct (le_lt_dec 3 k) as [Hmany|Hfew].
    { destruct (top_square_fits s) as [[_ Hcut]%inside_bounds _]; [lra..|].
      pose proof (cascade_height _ _ _ _ _ H (proj1 Hcut)). pose proof (cascade_sides _ _ _ _ _ H).
      assert (Hcount : 8 <= INR (5 + k)) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
      pose proof (Rmult_le_pos (INR (5 + k) - 8) u). pose proof (Theorems.claim_20_seven s Hs). lra. }
    next_row H h2 Hh2. next_row H h3 Hh3. next_row H h4 Hh4. next_row H h5 Hh5.
    destruct k as [|[|[|k]]]; [| | |lia].
    - apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
      pose proof (Theorems.claim_sub_5 s h1 h2 h3 h4 h5 u Hs Hh1 Hh2 Hh3 Hh4 Hh5 Hu (conj Hstuck Hlarge)). lra.
    - next_row H h6 Hh6. apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
      pose proof (Theorems.claim_sub_6 s h1 h2 h3 h4 h5 h6 u Hs Hh1 Hh2 Hh3 Hh4 Hh5 Hh6 Hu (conj Hstuck Hlarge)).
      lra.
    - next_row H h6 Hh6. next_row H h7 Hh7. apply last_row in H as (Hu & Hstuck & ? & _); [|lra].
      pose proof
        (Theorems.claim_sub_7 s h1 h2 h3 h4 h5 h6 h7 u Hs Hh1 Hh2 Hh3 Hh4 Hh5 Hh6 Hh7 Hu (conj Hstuck Hlarge)).
      lra.
  Qed.

  (** Otherwise the pockets count, and it matters whether the fourth subcontainer starts below the centre. *)
  Lemma many_small_rows k : cascade u (5 + k) (Tinv s) h1 A -> s ^ 2 + pockets s + A > 8 / 5.
  Proof.
    intros H. next_row H h2 Hh2. next_row H h3 Hh3.
    destruct (Rle_dec (Tinv s - h1 - h2 - h3) 0) as [Hbelow|Habove].
    - next_row H h4 Hh4. pose proof (lemma_12 _ _ _ _ _ H Hbelow).
      assert (Hcut : -1 <= Tinv s - h1 - h2 - h3).
      { inversion_clear H as [|? ? ? ? ? ? [?%inside_bounds _]]. lra. }
      pose proof (Theorems.claim_many_1 s h1 h2 h3 h4 Hs Hh1 Hh2 Hh3 Hh4 ltac:(lra)). lra.
    - pose proof (Tinv_le s).
      destruct (lemma_G _ (Tinv s - h1 - h2) _ _ _ _ H) as (y & g & Hy & Hg & Hrest); [lra..|].
      pose proof (Theorems.claim_many_2 s h1 h2 h3 g y Hs Hh1 Hh2 Hh3 Hg Hy ltac:(lra)). lra.
  Qed.
End Cases.

(** * From a run to these cases *)

(** Step 3 with a top square that leaves something to prove. *)
Lemma step_3_spec s l : step_for (s :: l) = Step_3 -> s ^ 2 <= 8 / 5 ->
  0.295 <= s <= sqrt (8 / 5) /\ pack (s :: l) = Place Alone (Square (- s / 2) (Tinv s) s) (below_top s l).
Proof.
  intros Hstep Hsmall. split; [split|].
  - unfold step_for in Hstep. cbn [hd] in Hstep. destruct (Rle_dec s 0.295); [easy|lra].
  - now apply le_sqrt.
  - unfold pack, top_and_bottom. rewrite Hstep. destruct Rle_dec; [easy|lra].
Qed.

Lemma lemma_5 : lemma_5_statement.
Proof.
  intros s later u l Hdesc Hstep Hsmall. destruct (step_3_spec s later Hstep Hsmall) as [Hs Hpack].
  subst l. rewrite Hpack. intros Hrefused Hu. destruct (lemma_F s later u Hdesc Hrefused) as (Hleft & Hright & _).
  apply Rle_ge, (pockets_area s _ _ u Hs Hleft Hright Hu).
Qed.

(** If the squares between s and u have an area of h^2 + u^2, and the first of them is at least h, then
    the first four squares of the input are at least as large as s, h, u and u. *)
Lemma first_four s m u rest h : descending (m ++ u :: rest) -> 0 < h <= hd u m -> h ^ 2 + u ^ 2 <= area m ->
  s ^ 2 + h ^ 2 + 2 * u ^ 2 <= area (firstn 4 (s :: m ++ u :: rest)).
Proof.
  intros (_ & Hu & Hm)%descending_before Hh Harea.
  destruct Hm as [|x m _ [|y m' Hy [|z m'' Hz _]]]; cbn [app firstn area hd] in *.
  - pose proof (pow_lt h 2). pose proof (pow2_ge_0 u). lra.
  - destruct rest as [|t rest]; cbn [area]; [|pose proof (pow2_ge_0 t)]; lra.
  - lra.
  - pose proof (square_le h x). pose proof (square_le u y). pose proof (square_le u z). lra.
Qed.

(** What is left of Lemmas 15 to 20 is a statement about cascades. *)
Lemma by_cascade k :
  (forall s u h1 A, 0.295 <= s <= sqrt (8 / 5) -> s ^ 2 <= 2 -> 0 <= h1 <= s -> cascade u k (Tinv s) h1 A ->
    (s ^ 2 < 1 / 2 -> h1 ^ 2 + 2 * u ^ 2 <= A -> s ^ 2 + h1 ^ 2 + 2 * u ^ 2 <= 39 / 25) ->
    s ^ 2 + E s u + A > 8 / 5) ->
  step_3_stops_late k.
Proof.
  intros Hcases [|s l] Hdesc Hstep Hcount u Hrefused.
  { unfold pack in Hrefused. now rewrite Hstep in Hrefused. }
  pose proof (follows_split _ _ (pack_follows (s :: l))) as Hinput. rewrite Hrefused in Hinput.
  destruct Hinput as [rest Hinput]. destruct (Rle_dec (s ^ 2) (8 / 5)) as [Hsmall|Hhuge].
  2: { (* The first square alone is too large. *)
    pose proof (pow2_ge_0 u).
    destruct (sides _) as [|t m]; injection Hinput as <- _; cbn [area]; [|pose proof (area_nonneg m)]; lra. }
  destruct (step_3_spec s l Hstep Hsmall) as [Hs Hpack]. rewrite Hpack in *. clear Hpack.
  set (r := below_top s l) in *. change (sides _) with (s :: sides r) in *. injection Hinput as Hinput.
  destruct (lemma_F s l u Hdesc Hrefused) as (Hleft & Hright & h1 & A & Hh1 & Hcascade & Harea).
  fold r in Hleft, Hright, Hcascade, Harea. change (subcontainers r = k) in Hcount.
  rewrite Hcount in Hcascade. pose proof (cascade_sides _ _ _ _ _ Hcascade).
  assert (Hpockets : 0 <= area_in_pockets r /\ E s u <= area_in_pockets r).
  { pose proof (pockets_area s _ _ u Hs Hleft Hright). unfold area_in_pockets, E.
    pose proof (area_nonneg (sides_in Left_pocket r)). pose proof (area_nonneg (sides_in Right_pocket r)).
    if_cases; lra. }
  cbn [area]. enough (s ^ 2 + E s u + A > 8 / 5) by lra. apply (Hcases s u h1 A); try easy; try lra.
  (* Step 2 was not chosen, so the first four squares have less than 39/25. *)
  intros Hhalf Htwo. assert (Hfour : area (firstn 4 (s :: l)) < 39 / 25).
  { unfold step_for in Hstep. cbn [hd] in Hstep. clear Hpockets. repeat destruct Rle_dec; try easy; lra. }
  destruct Hdesc as (_ & _ & Hdesc). clearbody r. subst l. rewrite hd_app in Hh1.
  pose proof (first_four s _ _ _ h1 Hdesc). lra.
Qed.

Lemma E_nonneg s u : 0 <= E s u.
Proof. pose proof (pow2_ge_0 (sigma s)). unfold E, pockets. if_cases; lra. Qed.

Lemma lemma_15 : lemma_15_statement.
Proof.
  apply by_cascade. intros s u h1 A Hs Hfits Hh1 Hcascade _.
  pose proof (no_row s u h1 A Hs Hh1 Hfits Hcascade). pose proof (E_nonneg s u). lra.
Qed.

Lemma lemma_16 : lemma_16_statement.
Proof. apply by_cascade. eauto using one_row. Qed.

Lemma lemma_17 : lemma_17_statement.
Proof. apply by_cascade. eauto using two_rows. Qed.

Lemma lemma_18 : lemma_18_statement.
Proof. apply by_cascade. eauto using three_rows. Qed.

Lemma lemma_19 : lemma_19_statement.
Proof. apply by_cascade. eauto using four_rows. Qed.

Lemma lemma_20 : lemma_20_statement.
Proof.
  intros k Hk. replace k with (5 + (k - 5))%nat by lia.
  apply by_cascade. intros s u h1 A Hs Hfits Hh1 Hcascade _. unfold E. if_cases.
  - exact (many_small_rows s u h1 A Hs Hh1 _ Hcascade).
  - pose proof (many_large_rows s u h1 A Hs Hh1 _ Hfits ltac:(lra) Hcascade). lra.
Qed.
