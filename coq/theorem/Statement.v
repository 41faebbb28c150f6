(** Theorem 2 of "Packing Squares into a Disk with Optimal Worst-Case Density", by Fekete, Gurunathan,
    Juneja, Keldenich, Kleist and Scheffer. Theorem2.v proves the two statements at the end. *)

From Coq Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

(** A square parallel to the axes, with its lower left corner at (sx, sy). *)
Record square := Square { sx : R; sy : R; side : R }.

Definition in_disk (q : square) := forall x y,
  sx q <= x <= sx q + side q -> sy q <= y <= sy q + side q -> x ^ 2 + y ^ 2 <= 1.
Definition interior (q : square) (x y : R) := sx q < x < sx q + side q /\ sy q < y < sy q + side q.
Definition disjoint (p q : square) := forall x y, ~ (interior p x y /\ interior q x y).

(** Squares with the sides l can be placed in the unit disk so that no two overlap. *)
Definition packable (l : list R) := exists P : list square,
  map side P = l /\ Forall in_disk P /\ ForallOrdPairs disjoint P.

Fixpoint area (l : list R) := match l with [] => 0 | s :: r => s ^ 2 + area r end.

(** Squares of up to this area always fit. [Forall (Rle 0) l] says that no side is negative. *)
Definition squares_in_disk_statement := forall l, Forall (Rle 0) l -> area l <= 8 / 5 -> packable l.

(** For each larger area, some squares do not. *)
Definition sharp_statement := forall A, 8 / 5 < A -> exists l, Forall (Rle 0) l /\ area l = A /\ ~ packable l.
