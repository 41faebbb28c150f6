(** No area above 8/5 always fits: two equal squares of such an area both cover the centre of the disk. *)

From Geometry Require Import Basics.

(** A segment of length s in the disk, with s^2 > 4/5, is nearer than s to the centre. *)
Lemma long_side_is_near a b s : 0 <= s -> 4 / 5 < s ^ 2 -> inside a b -> inside (a + s) b -> - s < b < s.
Proof.
  unfold inside. intros Hs Hlong Hstart Hend. pose proof (pow2_ge_0 (a + s / 2)).
  pose proof (square_le s b). pose proof (square_le s (- b)). lra.
Qed.

(** That holds of all four sides of a square. *)
Lemma covers_centre q : in_disk q -> 0 <= side q -> 4 / 5 < side q ^ 2 -> interior q 0 0.
Proof.
  destruct q as [x y s]. unfold in_disk, interior. cbn [sx sy side]. intros Hdisk Hs Hlarge.
  assert (Hrows : forall b, y <= b <= y + s -> - s < b < s).
  { intros b Hb. apply (long_side_is_near x); auto; apply Hdisk; lra. }
  assert (Hcolumns : forall a, x <= a <= x + s -> - s < a < s).
  { intros a Ha. apply (long_side_is_near y); auto; unfold inside; rewrite Rplus_comm; apply Hdisk; lra. }
  pose proof (Hrows y). pose proof (Hrows (y + s)). pose proof (Hcolumns x). pose proof (Hcolumns (x + s)). lra.
Qed.

Lemma two_squares_collide s : 0 <= s -> 4 / 5 < s ^ 2 -> ~ packable [s; s].
Proof.
  intros Hs Hlarge ([|p [|q []]] & [= Hp Hq] & Hdisk & Hdisjoint).
  inversion_clear Hdisjoint as [|? ? Hpq _]. apply (Forall_inv Hpq 0 0).
  pose proof (Forall_inv Hdisk). pose proof (Forall_inv (Forall_inv_tail Hdisk)).
  split; apply covers_centre; now rewrite ?Hp, ?Hq.
Qed.

Lemma sharp : sharp_statement.
Proof.
  intros A HA. pose proof (sqrt_pos (A / 2)) as Hs. pose proof (pow2_sqrt (A / 2)) as Harea.
  set (s := sqrt (A / 2)) in *. exists [s; s]. split; [auto|]. split; [cbn [area]; lra|].
  apply two_squares_collide; lra.
Qed.
