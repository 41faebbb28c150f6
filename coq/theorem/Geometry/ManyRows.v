(** Bounds for a cascade of any length: Lemma 12 below the centre, and Lemma G around it. *)

Require Theorems.
From Geometry Require Import Basics Subcontainer Cascade.

(** Each subcontainer is at least as high as the last square, and all end above the bottom of the disk. *)
Lemma cascade_height u k a h A : cascade u k a h A -> -1 <= a -> INR k * u <= 1 + a.
Proof.
  induction 1 as [|k a h v first rest [_ Hbottom%inside_bounds] Hv _ Hrest%cascade_sides IH]; intros Ha.
  - cbn. lra.
  - rewrite S_INR. lra.
Qed.

(** * Below the centre *)

(** There a subcontainer is as wide as its bottom side. *)
Lemma width_below_centre a h : a <= 0 -> 0 <= h -> width a h = 2 * root (1 - (h - a) ^ 2).
Proof.
  intros Ha Hh. pose proof (square_le a (h - a)). unfold width. rewrite Rmin_right by lra. do 2 f_equal. lra.
Qed.

(** Lemma 12, in its revised form: subcontainers below the centre, and the last square, cover the segment of
    the disk below the first of them, less a strip of width h. Each trades its area for a slice of the disk. *)
Lemma lemma_12 u k : forall a h A, cascade u (S k) a h A -> a <= 0 -> B5_revised h (1 + a) <= A.
Proof.
  induction k as [|k IH]; intros a h A Hcascade Ha.
  all: inversion_clear Hcascade as [|? ? ? v first rest Hroom Hv [Hstrip _ _ _] Hrest].
  all: pose proof (inside_bounds _ _ (proj2 Hroom)) as [_ Hbottom].
  all: pose proof (width_below_centre a h Ha ltac:(lra)) as Hwidth.
  all: unfold B5_revised in *; replace (1 - (1 + a) + h) with (h - a) by ring.
  - (* The last subcontainer: what is left of the disk is hardly higher than u. *)
    inversion Hrest as [? Hu Hfull|]. subst v rest.
    destruct (no_room _ _ Hu (room_below _ _ _ Hroom Hv) Hfull) as (_ & _ & Hlow).
    destruct (width_spec a h) as (_ & Hwide & _); [lra|easy|].
    pose proof (Theorems.claim_segment_last (h - a) ltac:(lra)) as Hsegment. rewrite <- Hwidth in Hsegment.
    pose proof (pow2_ge_0 (h - a)). pose proof (root_le_1 (1 - (h - a) ^ 2)). set (w := width a h) in *.
    pose proof (Rmult_le_pos (w - h) (u ^ 2 / 4 - (1 + (a - h) - u))).
    pose proof (Rmult_le_pos (2 - (w - h)) (u ^ 2)). pose proof (pow2_ge_0 u). pose proof (square_le u h). lra.
  - (* Any other one pays for the slice of the disk beside the next subcontainer. *)
    pose proof (IH _ _ _ Hrest ltac:(lra)) as Hbelow.
    replace (1 - (1 + (a - h)) + v) with (h - a + v) in Hbelow by ring.
    assert (Hnext : -1 <= a - h - v).
    { inversion_clear Hrest as [|? ? ? ? ? ? [_ ?%inside_bounds]]. lra. }
    pose proof (Theorems.claim_segment_slice (h - a) (h - a + v) ltac:(lra) ltac:(lra)) as Hslice.
    rewrite <- Hwidth in Hslice.
    pose proof (Rmult_le_pos h (h - v)). pose proof (Rmult_le_pos (1 + (a - h)) (h - v)). lra.
Qed.

(** * Around the centre *)

(** A strip is at least as wide as one that contains it. *)
Lemma width_mono top H a h : 0 <= h -> a <= top -> top - H <= a - h -> width top H <= width a h.
Proof.
  intros Hh Htop Hbottom. apply Rmult_le_compat_l, root_mono; [lra|].
  pose proof (square_le a top). pose proof (square_le a (H - top)).
  pose proof (square_le (a - h) top). pose proof (square_le (a - h) (H - top)). min_max; lra.
Qed.

(** The third subcontainer starts below 0.705 and is at most 0.235 high. Down to the centre there is then
    plenty of room. *)
Lemma room_near_centre a h : -0.235 <= a <= 0.705 -> 0 < h <= 0.235 -> room a h /\ 2 * h <= width a h.
Proof.
  intros Ha Hh. pose proof (square_le a 0.705). pose proof (square_le (a - h) 0.705).
  pose proof (square_le h 0.235). split; [unfold room, inside; lra|].
  destruct (le_root h (Rmin (1 - a ^ 2) (1 - (a - h) ^ 2))); [min_max|unfold width]; lra.
Qed.

(** Lemma G. A cascade that starts above the centre has a first subcontainer g that starts below it, at the
    height -y. Those before it hold half of a rectangle of height a + y, and a little more, by Lemma 21. *)
Lemma lemma_G u top k a h A : cascade u k a h A -> 0 < a <= top -> top <= 0.705 -> h <= 0.235 ->
  exists y g, 0 <= y <= h /\ 0 <= g <= h /\
    (a + y) * width top (top + y) / 2 + (a + y) * g / 4 + B5_revised g (1 - y) <= A.
Proof.
  induction 1 as [a Hu Hfull|k a h v first rest _ Hv [_ _ Hhalf _] Hrest IH]; intros Ha Htop Hh.
  { destruct Hfull. apply room_near_centre; lra. }
  assert (Hfirst : forall y g, h - a <= y -> g <= h -> h * width top (top + y) / 2 + h * g / 4 <= first).
  { intros y g Hy Hg. destruct (room_near_centre a h) as [_ Hwide]; [lra..|].
    pose proof (width_mono top (top + y) a h).
    pose proof (Rmult_le_pos h (width a h - width top (top + y))). pose proof (Rmult_le_pos h (h - g)). lra. }
  destruct (Rle_dec (a - h) 0) as [Hcrosses|Habove].
  - exists (h - a), v. specialize (Hfirst (h - a) v). destruct k as [|k].
    + inversion Hrest as [? _ Hfull|]. destruct Hfull. apply room_near_centre; lra.
    + pose proof (lemma_12 _ _ _ _ _ Hrest Hcrosses) as Hbelow.
      replace (1 + (a - h)) with (1 - (h - a)) in Hbelow by ring. lra.
  - destruct IH as (y & g & Hy & Hg & Hbelow); [lra..|]. exists y, g. specialize (Hfirst y g). lra.
Qed.
