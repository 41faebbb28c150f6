(** Lemma H: the places that the algorithm gives out form a packing. Each step keeps its bins and its single
    squares to regions that are apart from each other. *)

Require Theorems.
From Geometry Require Import Basics Subcontainer Regions.

Definition anywhere : region := fun _ => True.

(** Solves a goal about coordinates. *)
Ltac coordinates := unfold beside, anywhere, apart; cbn [square_at frame_of sx sy side]; repeat split; lra.

(** * Steps 1 and 2 *)

(** A square on its own must leave a region in which the later squares are packed. *)
Lemma alone_packed (Z : region) place others B bound :
  (forall t, 0 < t <= bound -> Z (place t) /\ in_disk (place t) /\
    forall l, descending (bound :: l) -> packed (beside (place t) Z) (squares (alone_then_shelve others B l))) ->
  forall l, descending (bound :: l) -> packed Z (squares (alone_then_shelve (place :: others) B l)).
Proof.
  intros H [|t l]; [easy|]. intros [Ht Hdesc]%descending_next. destruct (H t Ht) as (? & ? & Hlater).
  repeat split; auto. now apply Hlater, descending_raise with t.
Qed.

(** The four outer squares of step 1 lie in two crossed rectangles, whose corner is the claim 13.fit. *)
Lemma cross_in_disk x y t :
  -0.1475 <= x /\ x + t <= 0.1475 /\ -0.989 <= y /\ y + t <= 0.989 \/
  -0.1475 <= y /\ y + t <= 0.1475 /\ -0.989 <= x /\ x + t <= 0.989 -> in_disk (Square x y t).
Proof.
  assert (Hcorner : inside (1.388 / 2 + 0.295) (0.295 / 2)) by exact Theorems.claim_13_fit.
  assert (Hlong : forall x y, -0.989 <= x <= 0.989 -> -0.1475 <= y <= 0.1475 -> inside x y).
  { intros. apply (within (1.388 / 2 + 0.295) (- (0.295 / 2)) (0.295 / 2)); [|exact Hcorner|lra..].
    unfold inside in *. lra. }
  intros H x' y'. cbn [sx sy side]. pose proof (Hlong x' y'). pose proof (Hlong y' x'). unfold inside in *. lra.
Qed.

Lemma step_1_packed l : descending (0.295 :: l) ->
  packed anywhere (squares (alone_then_shelve around_centre centre l)).
Proof.
  revert l. do 4 (apply alone_packed; intros ? ?; split; [coordinates|split; [apply cross_in_disk; lra|]]).
  intros l (_ & _ & Hdesc). apply shelve_packed, keeps_to_empty; [easy|cbn; lra|].
  cbn [centre p0 c0 p1 c1 frame_of]. intros. coordinates.
Qed.

(** The four squares of step 2 lie in the quarters of the largest square in the disk, below the attic. *)
Lemma step_2_packed l : descending (quadrant :: l) ->
  packed anywhere (squares (alone_then_shelve in_quadrants attic l)).
Proof.
  assert (Hsquare : quadrant ^ 2 = 1 / 2) by (apply pow2_sqrt; lra).
  assert (Hlow : inside quadrant (- quadrant)) by (unfold inside; lra).
  assert (Hhigh : inside quadrant quadrant) by (unfold inside; lra).
  revert l. clear Hsquare.
  do 4 (apply alone_packed; intros ? ?;
    split; [coordinates|split; [apply (in_disk_within _ _ _ _ _ _ Hlow Hhigh); lra|]]).
  intros l (_ & _ & Hdesc). apply shelve_packed, keeps_to_empty; [easy|cbn; lra|].
  cbn [attic p0 c0 p1 c1 frame_of]. intros. coordinates.
Qed.

(** * Step 3 *)

Section Step_3.
  (** The top square. *)
  Variable s : R.
  Hypothesis Hs : 0 < s.

  Definition on_left (Z : region) : region := fun q => Z q /\ sx q + side q <= - s / 2 /\ Tinv s <= sy q.
  Definition on_right (Z : region) : region := fun q => Z q /\ s / 2 <= sx q /\ Tinv s <= sy q.
  Definition above_cut (a : R) (Z : region) : region := fun q => Z q /\ a <= sy q /\ sy q + side q <= Tinv s.

  (** The pockets keep to their sides of the top square, and the latest subcontainer between that square and
      the lowest cut. All places below that cut are still to be had. *)
  Record separate (Z : region) (P Q : filling) (C : option filling) (a : R) : Prop := {
    left_keeps : keeps_to (on_left Z) P;
    right_keeps : keeps_to (on_right Z) Q;
    latest_keeps : forall F, C = Some F -> keeps_to (above_cut a Z) F;
    cut_below_top : a <= Tinv s;
    rest_is_free : forall q, sy q + side q <= a -> Z q }.

  (** Shows that a bin's region is apart from a square that went elsewhere. *)
  Ltac still_keeps H :=
    apply (keeps_to_mono _ _ _ H); unfold on_left, on_right, above_cut, beside, apart in *; cbn [sx sy side];
    intros; repeat split; try tauto; lra.

  (** The first square of a subcontainer has its left corners on the widest rectangle. *)
  Lemma first_square_in_disk a t : 0 < t -> room a t -> in_disk (Square (- width a t / 2) (a - t) t).
  Proof.
    intros Ht Hroom. destruct (width_spec a t Ht Hroom) as (_ & Hwide & Hcorner).
    pose proof (square_le a (t - a)). pose proof (square_le (t - a) a).
    apply (in_disk_within (width a t / 2) (a - t) a); unfold inside; min_max; lra.
  Qed.

  (** The rest of the subcontainer lies in its strip, to the right of that square. *)
  Lemma new_subcontainer_keeps a t : 0 < t -> room a t ->
    keeps_to (fun q => - width a t / 2 + t <= sx q /\ a - t <= sy q /\ sy q + side q <= a)
      (empty (subcontainer a t)).
  Proof.
    intros Ht Hroom. destruct (width_spec a t Ht Hroom) as (_ & Hwide & _).
    destruct Hroom as [[? _]%inside_bounds _].
    apply keeps_to_empty; cbn [subcontainer p0 c0 p1 c1 frame_of]; [lra|].
    intros p c t'. destruct Rlt_dec; cbn [square_at sx sy side]; min_max; lra.
  Qed.

  (** Each square lands in one of the four parts, and the other three are apart from it. *)
  Lemma go_packed l : forall Z P Q C a, descending l -> separate Z P Q C a -> packed Z (squares (go P Q C a l)).
  Proof.
    induction l as [|t l IH]; intros Z P Q C a; [easy|].
    intros (Ht & _ & Hdesc) [HP HQ HC Hcut Hrest]. cbn [go].
    destruct (put P t) as [[q G]|] eqn:Hput; [|clear Hput; destruct (put Q t) as [[q G]|] eqn:Hput].
    - (* The square goes into the left pocket. *)
      destruct (put_keeps_to _ _ _ _ _ HP Ht Hput) as ((HZ & Hq) & Hdisk & HG).
      repeat (split; [easy|]). apply IH; [easy|]. clear IH.
      split; [still_keeps HG|still_keeps HQ|intros F HF%HC; still_keeps HF|easy|].
      split; [auto|unfold apart; lra].
    - (* It goes into the right pocket. *)
      destruct (put_keeps_to _ _ _ _ _ HQ Ht Hput) as ((HZ & Hq) & Hdisk & HG).
      repeat (split; [easy|]). apply IH; [easy|]. clear IH.
      split; [still_keeps HP|still_keeps HG|intros F HF%HC; still_keeps HF|easy|].
      split; [auto|unfold apart; lra].
    - clear Hput. destruct (match C with Some F => put F t | None => None end) as [[q G]|] eqn:Hput.
      + (* It goes into the latest subcontainer. *)
        destruct C as [F|]; [|easy].
        destruct (put_keeps_to _ _ _ _ _ (HC F eq_refl) Ht Hput) as ((HZ & Hq) & Hdisk & HG).
        repeat (split; [easy|]). apply IH; [easy|]. clear IH.
        split; [still_keeps HP|still_keeps HQ|intros ? [= <-]; still_keeps HG|easy|].
        split; [auto|unfold apart; lra].
      + (* It opens a new subcontainer, if it is not refused. *)
        destruct has_room as [Hroom|]; [|easy].
        split; [apply Hrest; cbn; lra|]. split; [now apply first_square_in_disk|]. apply IH; [easy|]. clear IH.
        split; [still_keeps HP|still_keeps HQ| |lra|].
        * intros ? [= <-]. apply (keeps_to_mono _ _ _ (new_subcontainer_keeps a t Ht Hroom)).
          intros q Hq. repeat split; [apply Hrest|unfold apart; cbn [sx sy side]|..]; lra.
        * split; [apply Hrest|unfold apart; cbn [sx sy side]]; lra.
  Qed.

  Lemma base_bounds : s ^ 2 <= 2 -> Tinv s <= base s <= 1 /\ s / 2 <= 1.
  Proof.
    intros Hfits. pose proof (Tinv_le s). pose proof (le_of_square s 2).
    pose proof (root_nonneg (5 - (s / 2) ^ 2)).
    unfold base, T. min_max; lra.
  Qed.

  Lemma step_3_packed l : descending l -> packed anywhere (squares (top_and_bottom (s :: l))).
  Proof.
    intros Hdesc. cbn [top_and_bottom]. destruct Rle_dec as [Hfits|]; [|easy].
    destruct (top_square_fits s) as [Hlow Hhigh]; [lra..|]. pose proof (base_bounds Hfits).
    split; [easy|]. split; [apply (in_disk_within _ _ _ _ _ _ Hlow Hhigh); lra|].
    apply go_packed; [easy|]. split; [| |easy|lra|intros; coordinates].
    all: unfold left_pocket, right_pocket, pocket, on_left, on_right.
    all: destruct Rlt_dec; apply keeps_to_empty; cbn [p0 c0 p1 c1]; intros; coordinates.
  Qed.
End Step_3.

(** * Lemma H *)

Lemma places_form_a_packing : places_form_a_packing_statement.
Proof.
  intros l Hdesc. apply (packed_spec _ anywhere). unfold pack, step_for.
  destruct l as [|s l]; [now repeat destruct Rle_dec|]. cbn [hd]. pose proof Hdesc as (Hs & _ & Hlater).
  destruct (Rle_dec s 0.295); [now apply step_1_packed, descending_next|].
  destruct (Rle_dec (s ^ 2) (1 / 2)) as [Hhalf%le_sqrt|]; [destruct Rle_dec|]; auto using step_3_packed.
  now apply step_2_packed, descending_next.
Qed.
