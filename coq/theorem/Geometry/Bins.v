(** A single bin: what it has taken, and Lemma A, that it acts like a rectangle where the circle is far. *)

From Geometry Require Import Basics.

(** From its empty state, the bin B takes all squares of l. Its open shelf then lies between c and d, and is
    empty from f on. The *depth* of the bin is d - c0 B. *)
Inductive took (B : bin) : list R -> R -> R -> R -> Prop :=
| took_nothing : took B [] (c0 B) (c0 B) (p0 B)
| took_in_open_shelf l c d f t p :
  took B l c d f -> spot B c d f t = Some p -> took B (l ++ [t]) c d (p + t)
| took_in_new_shelf l c d f t p :
  took B l c d f -> spot B c d f t = None -> spot B d (c1 B) (p0 B) t = Some p ->
  took B (l ++ [t]) d (d + t) (p + t).

(** The bin takes all of l and then refuses u, and these sides are descending. *)
Definition stops (B : bin) (l : list R) (u : R) : Prop :=
  descending (l ++ [u]) /\
  exists c d f, took B l c d f /\ spot B c d f u = None /\ spot B d (c1 B) (p0 B) u = None.

(** Only a new shelf adds to the depth, and it adds its first side. *)
Lemma depth_le_total B l c d f : took B l c d f -> Forall (Rle 0) l -> 0 <= d - c0 B <= total l.
Proof.
  induction 1 as [|l c d f t p _ IH|l c d f t p _ IH]; [cbn; lra| |];
    intros [?%IH ?%Forall_inv]%Forall_app; rewrite total_app; cbn; lra.
Qed.

(** The bin *holds a box* of length L along the shelves and depth D across them, at its starting corner. *)
Definition holds (B : bin) (L D : R) : Prop :=
  p0 B + L <= p1 B /\ c0 B + D <= c1 B /\
  forall p c, p0 B <= p <= p0 B + L -> c0 B <= c <= c0 B + D -> inside p c.

Lemma half_covers p c t : inside p c -> inside p (c + t) -> - half c t <= p <= half c t.
Proof. unfold inside. intros. apply le_root. min_max; lra. Qed.

(** Lemma A.1. Within the depth of a box no square slides, and a shelf takes what fits into the box. *)
Lemma spot_in_box B L D c d f t :
  holds B L D -> 0 <= L -> 0 < t -> c0 B <= c -> c + t <= c0 B + D -> p0 B <= f ->
  match spot B c d f t with
  | Some p => p = f /\ c + t <= d
  | None => c + t <= d -> p0 B + L < f + t
  end.
Proof.
  intros (Hlength & _ & Hbox) ? ? ? ? ?.
  destruct (half_covers (p0 B) c t), (half_covers (p0 B + L) c t); try (apply Hbox; lra).
  unfold spot. rewrite Rmax_left by lra. min_max; lra.
Qed.

(** Lemma A.2. If a square that is no longer than the box gets no new shelf, the box is too shallow for it. *)
Lemma no_new_shelf B L D d u :
  holds B L D -> spot B d (c1 B) (p0 B) u = None -> 0 < u <= L -> c0 B <= d -> c0 B + D < d + u.
Proof.
  intros Hbox Hnone ? ?. apply Rnot_le_lt. intros Hfits.
  pose proof (spot_in_box B L D d (c1 B) (p0 B) u Hbox) as Hspot.
  rewrite Hnone in Hspot. destruct Hbox. lra.
Qed.
