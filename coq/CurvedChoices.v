(** What a curved leaf picks for itself: lifts, and where to halve. Any choice would be sound, so there is
    nothing to prove here. A box is given by its radii, since its centre is at 0. *)

From Coq Require Import List Floats Uint63 ZArith.
From Checker Require Import Signs JetNumbers JetPolynomials JetPieces CurvedNumbers CurvedSquares.
Import ListNotations.
Local Open Scope float_scope.

Fixpoint dot (xs ys : list float) (total : float) : float :=
  match xs, ys with
  | x :: xs, y :: ys => dot xs ys (total + x * y)
  | _, _ => total
  end.

(** * The lowest point of a quadratic *)

(** The partial derivative along one offset is [slope] plus [bends] times the point. *)
Record partial := Partial { index : nat; reach : float; slope : float; bends : list float }.

Definition term (a : polynomial) : float := mid (constant_term a).

(** The factor of offset [i], without the earlier offsets. *)
Definition factor (i : nat) (a : polynomial) : polynomial := with_first (Nat.iter i without_first a).

Definition partials (radii : list float) (a : polynomial) : list partial :=
  let indices := seq 0 (length radii) in
  let bend i j :=
    let c := term (factor (Nat.max i j - Nat.min i j) (factor (Nat.min i j) a)) in
    if (i =? j)%nat then 2 * c else c in
  map (fun '(i, r) => Partial i r (term (factor i a)) (map (bend i) indices)) (combine indices radii).

(** Moves one offset to where the quadratic is least. *)
Definition descend (point : list float) (p : partial) : list float :=
  let bend := nth (index p) (bends p) 0 in
  let slope := dot (bends p) point (slope p) - bend * nth (index p) point 0 in
  let best := if abs slope <? bend * reach p then - slope / bend
              else if 0 <? slope then - reach p else reach p in
  replace_at (index p) best point.

Definition low_point (ps : list partial) : list float :=
  let corner := map (fun p => if 0 <? slope p then - reach p else reach p) ps in
  Nat.iter 12 (fold_left descend ps) corner.

(** Lifts that make the point stationary lose nothing. On top of them, [spare] is shared out evenly. *)
Definition lifts (ps : list partial) (point : list float) (spare : float) : list float :=
  let share := spare / of_uint63 (of_Z (Z.of_nat (length ps))) in
  let lift p :=
    let u := nth (index p) point 0 in
    let stationary := - dot (bends p) point (slope p) / (2 * u) in
    let least := if (reach p <=? abs u) &&& (0 <? stationary) then stationary else 0 in
    least + share / (reach p * reach p) in
  map lift ps.

(** The multiples of the least value that are tried as [spare]. *)
Definition shares : list float := [0x1p-2; 0x1.ap-1; 2; 5; 0x1p-7; 0x1p-17].

(** * Where to halve *)

Fixpoint add_lists (xs ys : list float) : list float :=
  match xs, ys with
  | x :: xs, y :: ys => x + y :: add_lists xs ys
  | [], rest | rest, [] => rest
  end.

(** Terms of high degree stand in for the error, and those of low degree count since one half may be easy. *)
Definition blame_for (degree : nat) (c : ball) : float :=
  radius c + abs (mid c) * match degree with 0%nat => 0 | 1%nat => 0x1p-6 | 2%nat => 0x1p-2 | _ => 1 end.

(** The blame of all terms, and of those that have each offset. *)
Fixpoint blames (radii : list float) (degree : nat) (scale : float) (a : polynomial) : float * list float :=
  match a, radii with
  | Const c, _ => (scale * blame_for degree c, [])
  | Split p q, r :: later =>
    let (own, each) := blames radii (S degree) (scale * r) p in
    let (others, each_later) := blames later degree scale q in
    (own + others, add_lists each (own :: each_later))
  | _, _ => (0, [])
  end.

Fixpoint place_of_greatest (xs : list float) : nat * float :=
  match xs with
  | [] => (O, neg_infinity)
  | x :: later => let (place, greatest) := place_of_greatest later in
                  if x <? greatest then (S place, greatest) else (O, x)
  end.

(** A wide constant term does not tell whom it owes its width to. Then the offsets take turns. *)
Definition most_blamed (turn : nat) (radii : list float) (a : polynomial) : nat :=
  let (place, greatest) := place_of_greatest (snd (blames radii 0 1 a)) in
  if radius (constant_term a) <? greatest then place else Nat.modulo turn (length radii).
