(** How much a bin holds when it refuses a square: Lemmas B and C, and from them the paper's Lemmas 3 and 4.
    Lemma B stands in for the draft's Observation 6. *)

From Geometry Require Import Basics Bins.

(** [stack L l x v]: the squares l fill shelves of total depth x, and v comes next. Each shelf t :: r is too
    full for the square after it, if shelves have the length L. *)
Inductive stack (L : R) : list R -> R -> R -> Prop :=
| no_shelf v : stack L [] 0 v
| one_more_shelf l x t r v : stack L l x t -> L < t + total r + v -> stack L (l ++ t :: r) (x + t) v.

(** Some square of l has opened a shelf that reaches beyond the depth D. *)
Definition crossed (L D : R) (l : list R) : Prop :=
  exists m v r x, l = m ++ v :: r /\ stack L m x v /\ D < x + v.

(** * Lemma B *)

Section Box.
  Variables (B : bin) (L D : R).
  Hypotheses (Hbox : holds B L D) (HL : 0 <= L) (HD : 0 <= D).

  (** The state of the bin is that of plain shelf packing: a stack, and an open shelf without gaps. *)
  Inductive plain : list R -> R -> R -> R -> Prop :=
  | plain_empty : plain [] (c0 B) (c0 B) (p0 B)
  | plain_open m t r c d f :
    stack L m (c - c0 B) t -> c0 B <= c -> d = c + t -> f = p0 B + t + total r -> plain (m ++ t :: r) c d f.

  (** Within the box, the open shelf either takes v without a gap, or is full and joins the stack. *)
  Lemma open_shelf l c d f v : plain l c d f -> d <= c0 B + D -> descending (l ++ [v]) ->
    match spot B c d f v with
    | Some p => plain (l ++ [v]) c d (p + v)
    | None => stack L l (d - c0 B) v
    end.
  Proof.
    intros [|m t r c' d' f' Hstack Hc -> ->] Hdepth Hdesc.
    - destruct Hdesc as [Hv _]. unfold spot. destruct Rle_dec; [lra|].
      replace (c0 B - c0 B) with 0 by ring. constructor.
    - destruct (descending_shelf _ _ _ _ Hdesc) as (_ & Hv & _ & Hr).
      destruct (covers_strip v r) as [Htotal _]; [lra|easy|].
      pose proof (spot_in_box B L D c' (c' + t) (p0 B + t + total r) v Hbox) as Hspot.
      destruct spot.
      + rewrite <- app_assoc. constructor; auto. rewrite total_app. cbn. lra.
      + replace (c' + t - c0 B) with (c' - c0 B + t) by ring. constructor; auto. lra.
  Qed.

  (** The bin packs plain shelves until one of them reaches beyond the box. *)
  Lemma plain_until_crossed l c d f : took B l c d f -> forall v, descending (l ++ [v]) ->
    crossed L D l \/ plain l c d f /\ c0 B <= d <= c0 B + D.
  Proof.
    assert (stays_crossed : forall l t, crossed L D l -> crossed L D (l ++ [t])).
    { intros l' t (m & v & r & x & -> & ?). exists m, v, (r ++ [t]), x. now rewrite <- app_assoc. }
    induction 1 as [|l c d f t p _ IH Hopen|l c d f t p _ IH Hopen Hnew]; intros v Hdesc.
    { right. split; [constructor|lra]. }
    all: destruct (descending_shelf _ _ _ _ Hdesc) as (Hdesc' & Ht & _).
    all: destruct (IH _ Hdesc') as [?|[Hplain Hdepth]]; [auto|].
    all: pose proof (open_shelf _ _ _ _ t Hplain (proj2 Hdepth) Hdesc') as Hshelf; rewrite Hopen in Hshelf.
    - auto.
    - destruct (Rle_dec (d + t) (c0 B + D)).
      + pose proof (spot_in_box B L D d (c1 B) (p0 B) t Hbox) as Hspot. rewrite Hnew in Hspot.
        right. split; [constructor; auto; cbn|]; lra.
      + left. exists l, t, [], (d - c0 B). repeat split; auto. lra.
  Qed.

  (** Lemma B. When the bin refuses u, a shelf has crossed the box, or the shelf of u would. *)
  Lemma lemma_B l c d f u : descending (l ++ [u]) -> u <= L ->
    took B l c d f -> spot B c d f u = None -> spot B d (c1 B) (p0 B) u = None ->
    crossed L D l \/ stack L l (d - c0 B) u /\ 0 <= d - c0 B <= D /\ D < d - c0 B + u.
  Proof.
    intros Hdesc Hu Htook Hopen Hnew. destruct (descending_before _ _ _ Hdesc) as (_ & ? & _).
    destruct (plain_until_crossed _ _ _ _ Htook u Hdesc) as [?|[Hplain Hdepth]]; [auto|right].
    pose proof (open_shelf _ _ _ _ u Hplain (proj2 Hdepth) Hdesc) as Hshelf. rewrite Hopen in Hshelf.
    pose proof (no_new_shelf _ _ _ _ _ Hbox Hnew). split; [easy|lra].
  Qed.
End Box.

(** * Lemma C: the area of a stack and of the square after it *)

(** The squares behind the first one of a full shelf, with the next square v, cover (L - t) v. *)
Lemma full_shelf L t r v : 0 < v -> Forall (Rle v) r -> L < t + total r + v -> (L - t) * v <= area r + v ^ 2.
Proof. intros Hv Hr Hfull. destruct (covers_strip v r); [lra|easy|nra]. Qed.

(** Lemma C.1, the bound of Meir and Moser. *)
Lemma stack_area L l x v : stack L l x v -> descending (l ++ [v]) ->
  let first := hd v l in first ^ 2 + (L - first) * (x + v - first) <= area l + v ^ 2.
Proof.
  induction 1 as [v|l x t r v _ IH Hfull]; intros Hdesc; cbn zeta in *; [cbn [hd area]; lra|].
  destruct (descending_shelf _ _ _ _ Hdesc) as (?%IH & Hv & Hfirst & Hr).
  pose proof (full_shelf L t r v (proj1 Hv) Hr Hfull).
  pose proof (Rmult_le_pos (hd t l - t) v). rewrite hd_app, area_app. cbn [area]. lra.
Qed.

(** Lemma C.2. After a first square of at least L/2, the shelves are half full. *)
Lemma stack_area_after_large L l x v : stack L l x v -> descending (l ++ [v]) -> L / 2 <= hd v l ->
  L * x / 2 + v * Rmax v (L / 2) <= area l + v ^ 2.
Proof.
  induction 1 as [v|l x t r v _ IH Hfull]; intros Hdesc Hlarge.
  { cbn [hd area] in *. rewrite Rmax_left; lra. }
  destruct (descending_shelf _ _ _ _ Hdesc) as (Hdesc' & Hv & _ & Hr).
  rewrite hd_app in Hlarge. specialize (IH Hdesc' Hlarge).
  pose proof (full_shelf L t r v (proj1 Hv) Hr Hfull). pose proof (area_nonneg r).
  pose proof (Rmult_le_pos (t - L / 2) (t - v)). pose proof (Rmult_le_pos (t - L / 2) t).
  pose proof (Rmult_le_pos (L / 2 - t) v).
  rewrite area_app. cbn [area]. min_max; lra.
Qed.

(** Lemma C.3. A stack that leaves no room for v in a box covers half of it, together with v. *)
Lemma stack_half L D l x v : stack L l x v -> descending (l ++ [v]) -> hd v l <= L <= D -> D < x + v ->
  L * D / 2 <= area l + v ^ 2.
Proof.
  intros Hstack Hdesc Hfirst Hdeep. destruct (descending_before _ _ _ Hdesc) as (_ & Hv & _).
  destruct (Rle_dec (L / 2) (hd v l)) as [Hlarge|Hsmall].
  - pose proof (stack_area_after_large _ _ _ _ Hstack Hdesc Hlarge). pose proof (Rmax_r v (L / 2)).
    pose proof (Rmult_le_pos v (Rmax v (L / 2) - L / 2)). pose proof (Rmult_le_pos L (x + v - D)). lra.
  - pose proof (stack_area _ _ _ _ Hstack Hdesc) as Harea. cbn zeta in Harea. set (t := hd v l) in *.
    pose proof (Rmult_le_pos (L - 2 * t) (D - 2 * t)). pose proof (Rmult_le_pos (L - t) (x + v - D)). lra.
Qed.

(** If a shelf has crossed the box, the squares that were taken cover half of it on their own. *)
Lemma crossed_half L D l u : crossed L D l -> descending (l ++ [u]) -> hd u l <= L <= D -> L * D / 2 <= area l.
Proof.
  intros (m & v & r & x & -> & Hstack & Hdeep) Hdesc.
  rewrite <- app_assoc in Hdesc. apply descending_before in Hdesc as [Hdesc _].
  rewrite hd_app, area_app. cbn [area]. intros Hfirst.
  pose proof (stack_half L D _ _ _ Hstack Hdesc Hfirst Hdeep). pose proof (area_nonneg r). lra.
Qed.

(** * Lemmas 3 and 4 *)

(** In both cases of Lemma B, the input begins with a stack and a square that are too deep for the box. *)
Lemma overflow B L D l u : holds B L D -> stops B l u -> hd u l <= L -> 0 <= D ->
  exists m x v, stack L m x v /\ D < x + v /\ descending (m ++ [v]) /\
    hd v m = hd u l /\ area m + v ^ 2 <= area l + u ^ 2.
Proof.
  intros Hbox (Hdesc & c & d & f & Htook & Hopen & Hnew) Hfirst HD.
  destruct (descending_before _ _ _ Hdesc) as (_ & Hu & _).
  destruct (lemma_B B L D Hbox ltac:(lra) HD l c d f u Hdesc ltac:(lra) Htook Hopen Hnew)
    as [(m & v & r & x & -> & ? & ?)|(? & _ & ?)].
  - exists m, x, v. rewrite <- app_assoc in Hdesc. apply descending_before in Hdesc as [? _].
    rewrite hd_app, area_app. cbn [area]. pose proof (area_nonneg r). pose proof (pow2_ge_0 u).
    repeat split; auto. lra.
  - exists l, (d - c0 B), u. repeat split; auto. lra.
Qed.

(** Lemma 3. The draft supposes that the first square is below L/2, which is not needed. *)
Lemma lemma_3 B L D l u : holds B L D -> stops B l u -> 0 <= D ->
  let first := hd u l in first < L -> first ^ 2 + (L - first) * (D - first) < area l + u ^ 2.
Proof.
  intros Hbox Hstops HD first Hfirst.
  destruct (overflow B L D l u Hbox Hstops (Rlt_le _ _ Hfirst) HD) as (m & x & v & Hstack & ? & Hdesc & Hhd & ?).
  pose proof (stack_area _ _ _ _ Hstack Hdesc) as Harea. cbn zeta in Harea.
  rewrite Hhd in Harea. fold first in Harea.
  pose proof (Rmult_lt_0_compat (L - first) (x + v - D)). lra.
Qed.

(** Lemma 4, of Moon and Moser. The shelves must run along the shorter side of the box. *)
Lemma lemma_4 B L D l u : holds B L D -> stops B l u -> hd u l <= L <= D -> L * D / 2 <= area l + u ^ 2.
Proof.
  intros Hbox Hstops Hfirst. destruct (descending_before _ _ _ (proj1 Hstops)) as (_ & Hu & _).
  destruct (overflow B L D l u Hbox Hstops) as (m & x & v & Hstack & ? & Hdesc & Hhd & ?); [lra..|].
  pose proof (stack_half L D _ _ _ Hstack Hdesc). lra.
Qed.
