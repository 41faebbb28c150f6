(** Lemmas 13 and 14: steps 1 and 2 stop only above the area 8/5. *)

Require Theorems.
From Geometry Require Import Basics Bins Shelves Runs.

(** Both steps can stop only in their bin, after four squares. Here x is the fifth square. *)
Lemma stops_after_four p q r s B l u :
  (forall t, side (p t) = t /\ side (q t) = t /\ side (r t) = t /\ side (s t) = t) ->
  let run := alone_then_shelve [p; q; r; s] B l in
  descending l -> refused run = Some u ->
  exists m, let x := hd u m in
    stops B m u /\ area (sides run) = area (firstn 4 l) + area m /\
    0 < x <= hd 0 l /\ 4 * x ^ 2 <= area (firstn 4 l).
Proof.
  intros Hside. destruct l as [|s1 [|s2 [|s3 [|s4 [|x l]]]]]; try easy.
  intros run Hdesc Hrefused.
  apply descending_next in Hdesc as [H2 [H3 [H4 [H5 Hdesc]%descending_next]%descending_next]%descending_next].
  destruct (shelve_stops B (x :: l) u Hdesc Hrefused) as (m & Hm & Hstops & Hx).
  exists m. rewrite Hx. cbn [hd firstn area]. split; [easy|]. split.
  - change (sides run)
      with (side (p s1) :: side (q s2) :: side (r s3) :: side (s s4) :: sides (shelve (empty B) (x :: l))).
    rewrite <- Hm. destruct (Hside s1) as (-> & _), (Hside s2) as (_ & -> & _).
    destruct (Hside s3) as (_ & _ & -> & _), (Hside s4) as (_ & _ & _ & ->). cbn [area]. lra.
  - pose proof (square_le x s1). pose proof (square_le x s2).
    pose proof (square_le x s3). pose proof (square_le x s4). lra.
Qed.

(** * Step 1 *)

Lemma centre_holds : holds centre 1.388 1.388.
Proof.
  repeat split; cbn; [lra..|]. intros. apply (within 0.694 (-0.694) 0.694); unfold inside; lra.
Qed.

(** Lemma 3 for the centre, and four squares of at least the fifth one's side, make the claim 13.area. *)
Lemma lemma_13 : lemma_13_statement.
Proof.
  intros l Hdesc Hstep u. unfold pack. rewrite Hstep. intros Hrefused.
  assert (Hsmall : hd 0 l <= 0.295) by (unfold step_for in Hstep; now repeat destruct Rle_dec).
  apply stops_after_four in Hrefused as (m & Hstops & Harea & Hx & Hfour); [|easy..].
  unfold around_centre. rewrite Harea.
  pose proof (lemma_3 _ _ _ _ _ centre_holds Hstops) as Hshelves. cbn zeta in Hshelves.
  pose proof (Theorems.claim_13_area (hd u m / 1.388)). lra.
Qed.

(** * Step 2 *)

Lemma quadrant_spec : 0 < quadrant /\ quadrant ^ 2 = 1 / 2.
Proof. split; [apply sqrt_lt_R0|apply pow2_sqrt]; lra. Qed.

(** The upper corners of the attic lie on the circle. *)
Lemma attic_holds : holds attic (0.4 * quadrant) (0.4 * quadrant).
Proof.
  destruct quadrant_spec. repeat split; cbn; [lra..|]. intros.
  apply (within (0.2 * quadrant) quadrant (1.4 * quadrant)); unfold inside; lra.
Qed.

(** The squares after the first four have more than half the attic's area, which is 1/25. *)
Lemma lemma_14 : lemma_14_statement.
Proof.
  intros l Hdesc Hstep u. unfold pack. rewrite Hstep. intros Hrefused.
  assert (Hfour : 39 / 25 <= area (firstn 4 l)) by (unfold step_for in Hstep; now repeat destruct Rle_dec).
  apply stops_after_four in Hrefused as (m & Hstops & Harea & Hx & _); [|easy..].
  unfold in_quadrants. rewrite Harea. destruct quadrant_spec.
  destruct (Rlt_dec (hd u m) (0.4 * quadrant)).
  - pose proof (lemma_3 _ _ _ _ _ attic_holds Hstops) as Hshelves. cbn zeta in Hshelves.
    pose proof (pow2_ge_0 (hd u m - 0.2 * quadrant)). lra.
  - (* The fifth square alone is as large as the attic. *)
    pose proof (square_le (0.4 * quadrant) (hd u m)). pose proof (pow2_ge_0 u).
    destruct m as [|x m]; cbn [hd area] in *; [|pose proof (area_nonneg m)]; lra.
Qed.
