(** The paper's packing algorithm (its Section 4) as a function over the real numbers, and the statements of
    Lemmas 5 and 13 to 20 about it. Theorem2.v proves them. *)

From Coq Require Export Reals List.
Export ListNotations.
Require Claims.
Require Export Statement.
(** [root x] is the square root of max(x, 0), and [inside x y] says x^2 + y^2 <= 1. The others are the paper's
    T and its inverse, w, sigma, and the length of a pocket's floor. *)
Export Claims(root, inside, T, Tinv, width, sigma, pocket_floor).

(** * Bins: Refined Shelf Packing *)

(** A bin has coordinates of its own: p runs along a shelf, and c across the shelves. Its frame says how
    these lie in the disk. Shelves are rows or columns, filled from the left and from below unless it says
    otherwise. *)
Inductive frame := Rows | Rows_from_right | Columns | Columns_from_right | Columns_from_top.

(** The square [p, p + t] x [c, c + t] of a bin, in the coordinates of the disk. *)
Definition square_at (f : frame) (p c t : R) : square :=
  match f with
  | Rows => Square p c t
  | Rows_from_right => Square (- p - t) c t
  | Columns => Square c p t
  | Columns_from_right => Square (- c - t) p t
  | Columns_from_top => Square c (- p - t) t
  end.

(** A bin is the part of the disk with p0 <= p <= p1 and c0 <= c <= c1. *)
Record bin := Bin { frame_of : frame; p0 : R; c0 : R; p1 : R; c1 : R }.

(** A bin in use. Its open shelf lies between c = lower and c = upper, and is empty from p = free on. *)
Record filling := Filling { bin_of : bin; lower : R; upper : R; free : R }.

Definition empty (B : bin) : filling := Filling B (c0 B) (c0 B) (p0 B).

(** Between c and c + t, the disk has room from p = - half c t to p = half c t. *)
Definition half (c t : R) : R := root (1 - Rmax (c ^ 2) ((c + t) ^ 2)).

(** Where a square t goes in a shelf between c and d that is empty from f on. If the circle is in its way
    at f, it slides along the shelf. *)
Definition spot (B : bin) (c d f t : R) : option R :=
  let p := Rmax f (- half c t) in
  if Rle_dec (c + t) d then
    if Rle_dec (p + t) (Rmin (p1 B) (half c t)) then Some p else None
  else None.

(** A square goes into the open shelf, or else opens a new shelf. Otherwise the bin refuses it. *)
Definition put (F : filling) (t : R) : option (square * filling) :=
  let (B, c, d, f) := F in
  match spot B c d f t, spot B d (c1 B) (p0 B) t with
  | Some p, _ => Some (square_at (frame_of B) p c t, Filling B c d (p + t))
  | None, Some p => Some (square_at (frame_of B) p d t, Filling B d (d + t) (p + t))
  | None, None => None
  end.

(** * Runs *)

Inductive home := Alone | Shelved | Left_pocket | Right_pocket | New_subcontainer | Subcontainer.

(** What the algorithm does with a list: it places square after square, until none is left or the square u
    finds no place. *)
Inductive run := Done | Stop (u : R) | Place (h : home) (q : square) (rest : run).

(** * Steps 1 and 2: four squares on their own, and shelves for the rest *)

Fixpoint shelve (F : filling) (l : list R) : run :=
  match l with
  | [] => Done
  | t :: later =>
    match put F t with
    | Some (q, F') => Place Shelved q (shelve F' later)
    | None => Stop t
    end
  end.

Fixpoint alone_then_shelve (places : list (R -> square)) (B : bin) (l : list R) : run :=
  match places, l with
  | place :: others, t :: later => Place Alone (place t) (alone_then_shelve others B later)
  | _, _ => shelve (empty B) l
  end.

(** Step 1: a square of 1.388 at the centre, with a square of 0.295 on each of its sides. *)
Definition centre : bin := Bin Rows (-0.694) (-0.694) 0.694 0.694.
Definition around_centre : list (R -> square) :=
  [ fun t => Square (-0.1475) 0.694 t;
    fun t => Square 0.694 (-0.1475) t;
    fun t => Square (-0.1475) (-0.694 - t) t;
    fun t => Square (-0.694 - t) (-0.1475) t ].

(** Step 2: four squares that meet at the centre, and above them the attic, a square of sqrt(2) / 5. *)
Definition quadrant : R := sqrt (1 / 2).
Definition attic : bin := Bin Rows (-0.2 * quadrant) quadrant (0.2 * quadrant) (1.4 * quadrant).
Definition in_quadrants : list (R -> square) :=
  [ fun t => Square (- t) 0 t;
    fun t => Square 0 0 t;
    fun t => Square (- t) (- t) t;
    fun t => Square 0 (- t) t ].

(** * Step 3: the largest square on top, pockets beside it, and subcontainers below it *)

(** The shelves of a pocket start level with the bottom of the largest square that the pocket holds, and
    run parallel to the shorter of its two straight sides. *)
Definition base (s : R) : R := Rmax (Tinv s) (- T (s / 2) / 2).
Definition pocket (columns rows : frame) (s : R) : bin :=
  if Rlt_dec s (pocket_floor s) then Bin columns (base s) (s / 2) 1 1 else Bin rows (s / 2) (base s) 1 1.
Definition left_pocket : R -> bin := pocket Columns_from_right Rows_from_right.
Definition right_pocket : R -> bin := pocket Columns Rows.

(** A square h fits into the disk with its top side at the height a. *)
Definition room (a h : R) : Prop := inside (h / 2) a /\ inside (h / 2) (a - h).

Definition has_room (a h : R) : {room a h} + {~ room a h}.
Proof.
  unfold room, inside.
  destruct (Rle_dec ((h / 2) ^ 2 + a ^ 2) 1), (Rle_dec ((h / 2) ^ 2 + (a - h) ^ 2) 1); tauto.
Defined.

(** The strip between the heights a - h and a, to the right of its first square h. Each column is filled
    from the cut that is nearer to the centre. *)
Definition subcontainer (a h : R) : bin :=
  let e := Rmin a (h - a) in
  Bin (if Rlt_dec a (h / 2) then Columns_from_top else Columns) (- e) (h - width a h / 2) (h - e) 1.

(** P and Q are the pockets, C is the latest subcontainer if there is one, and a is the lowest cut. *)
Fixpoint go (P Q : filling) (C : option filling) (a : R) (l : list R) : run :=
  match l with
  | [] => Done
  | t :: later =>
    match put P t, put Q t, match C with Some F => put F t | None => None end with
    | Some (q, P'), _, _ => Place Left_pocket q (go P' Q C a later)
    | None, Some (q, Q'), _ => Place Right_pocket q (go P Q' C a later)
    | None, None, Some (q, C') => Place Subcontainer q (go P Q (Some C') a later)
    | None, None, None =>
      if has_room a t then
        Place New_subcontainer (Square (- width a t / 2) (a - t) t)
          (go P Q (Some (empty (subcontainer a t))) (a - t) later)
      else Stop t
    end
  end.

Definition below_top (s : R) (l : list R) : run :=
  go (empty (left_pocket s)) (empty (right_pocket s)) None (Tinv s) l.

Definition top_and_bottom (l : list R) : run :=
  match l with
  | [] => Done
  | s :: later =>
    if Rle_dec (s ^ 2) 2 then Place Alone (Square (- s / 2) (Tinv s) s) (below_top s later) else Stop s
  end.

(** * The algorithm *)

(** It is meant for sides that are positive and never grow. *)
Fixpoint descending (l : list R) : Prop :=
  match l with
  | [] => True
  | s :: later => 0 < s /\ Forall (Rge s) later /\ descending later
  end.

Inductive step := Step_1 | Step_2 | Step_3.

Definition step_for (l : list R) : step :=
  let s := hd 0 l in
  if Rle_dec s 0.295 then Step_1
  else if Rle_dec (s ^ 2) (1 / 2) then
    if Rle_dec (39 / 25) (area (firstn 4 l)) then Step_2 else Step_3
  else Step_3.

Definition pack (l : list R) : run :=
  match step_for l with
  | Step_1 => alone_then_shelve around_centre centre l
  | Step_2 => alone_then_shelve in_quadrants attic l
  | Step_3 => top_and_bottom l
  end.

(** * What can be read off a run *)

Fixpoint squares (r : run) : list square :=
  match r with Place _ q rest => q :: squares rest | _ => [] end.

Definition sides (r : run) : list R := map side (squares r).

Fixpoint refused (r : run) : option R :=
  match r with Done => None | Stop u => Some u | Place _ _ rest => refused rest end.

Scheme Equality for home.

Fixpoint sides_in (h : home) (r : run) : list R :=
  match r with
  | Place h' q rest => if home_beq h h' then side q :: sides_in h rest else sides_in h rest
  | _ => []
  end.

Definition area_in_pockets (r : run) : R := area (sides_in Left_pocket r) + area (sides_in Right_pocket r).

Definition subcontainers (r : run) : nat := length (sides_in New_subcontainer r).

(** * The lemmas *)

(** The draft supposes that the pockets' first square is at most sigma. Here only the last square must be. *)
Definition lemma_5_statement := forall s later u,
  let l := s :: later in
  descending l -> step_for l = Step_3 -> s ^ 2 <= 8 / 5 -> refused (pack l) = Some u -> u <= sigma s ->
  area_in_pockets (pack l) >= 0.83 * sigma s ^ 2.

(** If the algorithm stops at u, then u and the squares before it have an area above 8/5. *)
Definition stops_late (l : list R) : Prop := forall u,
  refused (pack l) = Some u -> area (sides (pack l)) + u ^ 2 > 8 / 5.

Definition lemma_13_statement := forall l, descending l -> step_for l = Step_1 -> stops_late l.
Definition lemma_14_statement := forall l, descending l -> step_for l = Step_2 -> stops_late l.

Definition step_3_stops_late (k : nat) : Prop := forall l,
  descending l -> step_for l = Step_3 -> subcontainers (pack l) = k -> stops_late l.

Definition lemma_15_statement := step_3_stops_late 0.
Definition lemma_16_statement := step_3_stops_late 1.
Definition lemma_17_statement := step_3_stops_late 2.
Definition lemma_18_statement := step_3_stops_late 3.
Definition lemma_19_statement := step_3_stops_late 4.
Definition lemma_20_statement := forall k, (k >= 5)%nat -> step_3_stops_late k.

(** Whatever the area, the squares that the algorithm places lie in the disk and do not overlap. *)
Definition places_form_a_packing_statement := forall l,
  descending l -> Forall in_disk (squares (pack l)) /\ ForallOrdPairs disjoint (squares (pack l)).

(** Up to the area 8/5 it places every square. *)
Definition all_are_placed_statement := forall l, descending l -> area l <= 8 / 5 -> sides (pack l) = l.
