(** Half of Lemma H: the squares of one bin lie in the disk and in the bin, and do not overlap. *)

From Geometry Require Import Basics.

(** One square ends, in x or in y, no later than the other begins. *)
Definition apart (p q : square) : Prop :=
  sx p + side p <= sx q \/ sx q + side q <= sx p \/ sy p + side p <= sy q \/ sy q + side q <= sy p.

(** A region is a set of places for squares. *)
Definition region := square -> Prop.

Definition beside (q : square) (Z : region) : region := fun p => Z p /\ apart q p.

(** Each square lies in the disk, and in what the earlier ones leave of the region. *)
Fixpoint packed (Z : region) (l : list square) : Prop :=
  match l with
  | [] => True
  | q :: later => Z q /\ in_disk q /\ packed (beside q Z) later
  end.

Lemma packed_spec l : forall Z, packed Z l -> Forall Z l /\ Forall in_disk l /\ ForallOrdPairs disjoint l.
Proof.
  induction l as [|q l IH]; intros Z; [repeat constructor|].
  intros (? & ? & (Hbeside & ? & ?)%IH). split; [|split]; constructor; auto; revert Hbeside; apply Forall_impl.
  - now intros p [].
  - intros p [_ Hapart] x y. unfold interior, apart in *. lra.
Qed.

Lemma in_disk_within w b a x y t : inside w b -> inside w a -> - w <= x -> x + t <= w -> b <= y -> y + t <= a ->
  in_disk (Square x y t).
Proof. intros Hb Ha ? ? ? ? x' y'. cbn [sx sy side]. intros. apply (within _ _ _ _ _ Hb Ha); lra. Qed.

(** * Frames keep the disk, and keep squares apart *)

Lemma frame_in_disk f p c t : in_disk (Square p c t) -> in_disk (square_at f p c t).
Proof.
  unfold in_disk. intros H x y. destruct f; cbn [square_at sx sy side] in *.
  - apply H.
  - specialize (H (- x) y). lra.
  - specialize (H y x). lra.
  - specialize (H y (- x)). lra.
  - specialize (H (- y) x). lra.
Qed.

Lemma frame_apart f p c t p' c' t' : p + t <= p' \/ c + t <= c' ->
  apart (square_at f p c t) (square_at f p' c' t').
Proof. destruct f; unfold apart; cbn; lra. Qed.

(** * One bin *)

(** A spot lies in the empty part of its shelf, and in the disk. *)
Lemma spot_spec B c d f t p : 0 < t -> spot B c d f t = Some p ->
  f <= p /\ p + t <= p1 B /\ c + t <= d /\ in_disk (Square p c t).
Proof.
  intros Ht. unfold spot. destruct Rle_dec; [|easy]. destruct Rle_dec as [Hfits|]; [|easy]. intros [= Hp].
  assert (H : f <= p /\ p + t <= p1 B /\ - half c t <= p /\ p + t <= half c t) by (min_max; lra).
  repeat split; try lra. clear - H Ht.
  assert (Hcorner : half c t ^ 2 = 1 - Rmax (c ^ 2) ((c + t) ^ 2)).
  { apply root_square, Rnot_lt_le. intros Hout. unfold half, root in H. rewrite Rmax_right, sqrt_0 in H; lra. }
  apply (in_disk_within (half c t) c (c + t)); unfold inside; min_max; lra.
Qed.

(** The state F is sound, and every place that it may still give out belongs to Z. Those places lie in the
    open shelf from its free end on, or beyond that shelf. *)
Definition keeps_to (Z : region) (F : filling) : Prop :=
  let (B, c, d, f) := F in
  p0 B <= f /\ c <= d <= c1 B /\
  forall p c' t, 0 < t -> p0 B <= p -> p + t <= p1 B -> c' + t <= c1 B -> (c <= c' /\ f <= p \/ d <= c') ->
    Z (square_at (frame_of B) p c' t).

Lemma keeps_to_empty (Z : region) B : c0 B <= c1 B ->
  (forall p c t, 0 < t -> p0 B <= p -> p + t <= p1 B -> c0 B <= c -> c + t <= c1 B ->
    Z (square_at (frame_of B) p c t)) ->
  keeps_to Z (empty B).
Proof. intros Hdepth H. repeat split; try lra. intros. apply H; lra. Qed.

Lemma keeps_to_mono (Z Z' : region) F : keeps_to Z F -> (forall q, Z q -> Z' q) -> keeps_to Z' F.
Proof. destruct F. intros (? & ? & H) Hmono. repeat split; try lra. auto. Qed.

(** A new square takes one of those places, and the others that remain are apart from it. *)
Lemma put_keeps_to Z F t q G : keeps_to Z F -> 0 < t -> put F t = Some (q, G) ->
  Z q /\ in_disk q /\ keeps_to (beside q Z) G.
Proof.
  destruct F as [B c d f]. intros (Hfree & Hshelf & HZ) Ht. cbn [put].
  destruct (spot B c d f t) as [p|] eqn:Hspot; [|clear Hspot; destruct spot as [p|] eqn:Hspot; [|easy]].
  all: intros [= <- <-]; apply spot_spec in Hspot as (? & ? & ? & Hdisk); [|easy].
  all: split; [apply HZ; lra|]; split; [now apply frame_in_disk|].
  all: split; [lra|]; split; [lra|]; intros; split; [apply HZ|apply frame_apart]; lra.
Qed.

Lemma shelve_packed l : forall Z F, descending l -> keeps_to Z F -> packed Z (squares (shelve F l)).
Proof.
  induction l as [|t l IH]; intros Z F; [easy|]. intros (Ht & _ & Hdesc) Hkeeps. cbn [shelve].
  destruct (put F t) as [[q G]|] eqn:Hput; [|easy].
  destruct (put_keeps_to _ _ _ _ _ Hkeeps Ht Hput) as (? & ? & ?). cbn. auto.
Qed.
