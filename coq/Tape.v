(** A claim as a list of operations, and what it means over the reals.

    Nothing here is simplified: unfolding [meaning] gives the claim back exactly as [Claims.v] writes it. *)

From Coq Require Import ClassicalDedekindReals Classical List FMapPositive Reals.
From Checker Require Import Signs.
Import ListNotations.
Local Open Scope R_scope.

Definition node := positive.
Bind Scope positive_scope with node.
Notation table := PositiveMap.t.
Notation find := PositiveMap.find.
Notation store := PositiveMap.add.

Inductive relation := Less | AtMost | Equal | AtLeast | Greater.

(** A comparison is decided by the sign of the node [d], which is [a - b], or [b - a] if it is [flipped]. *)
Inductive cond :=
  | Truth (value : bool)
  | Compare (r : relation) (a b d : node) (flipped : bool)
  | Sign (d : node) (s : signs)
  | Not (c : cond)
  | And (c e : cond)
  | Or (c e : cond)
  | Implies (c e : cond).

Inductive function := Neg | Inv | Abs | Sqrt | Exp | Ln | Sin | Cos | Atan | Asin | Acos | Floor | Pow (n : nat).

(** In [Min] and [Max], [d] is [a - b]. *)
Inductive op :=
  | Var (i : nat)
  | Int (z : Z)
  | Pi
  | Apply (f : function) (a : node)
  | Add (a b : node)
  | Sub (a b : node)
  | Mul (a b : node)
  | Div (a b : node)
  | Min (a b d : node)
  | Max (a b d : node)
  | Choose (c : cond) (a b : node).

Definition relates r : R -> R -> Prop :=
  match r with Less => Rlt | AtMost => Rle | Equal => eq | AtLeast => Rge | Greater => Rgt end.

Fixpoint holds (v : node -> R) (c : cond) : Prop :=
  match c with
  | Truth value => if value then True else False
  | Compare r a b _ _ => relates r (v a) (v b)
  | Sign d s => has s (v d)
  | Not c => ~ holds v c
  | And c e => holds v c /\ holds v e
  | Or c e => holds v c \/ holds v e
  | Implies c e => holds v c -> holds v e
  end.

Definition apply (f : function) (x : R) : R :=
  match f with
  | Neg => - x | Inv => / x | Abs => Rabs x | Sqrt => sqrt x | Exp => exp x | Ln => ln x
  | Sin => sin x | Cos => cos x | Atan => atan x | Asin => asin x | Acos => acos x
  | Floor => IZR (Int_part x) | Pow n => x ^ n
  end.

Definition eval (point : nat -> R) (v : node -> R) (o : op) : R :=
  match o with
  | Var i => point i
  | Int z => IZR z
  | Pi => PI
  | Apply f a => apply f (v a)
  | Add a b => v a + v b
  | Sub a b => v a - v b
  | Mul a b => v a * v b
  | Div a b => v a / v b
  | Min a b _ => Rmin (v a) (v b)
  | Max a b _ => Rmax (v a) (v b)
  | Choose c a b => if sig_not_dec (holds v c) then v a else v b
  end.

(** Nodes count from 1. *)
Fixpoint numbered (n : node) (tape : list op) : list (node * op) :=
  match tape with [] => [] | o :: rest => (n, o) :: numbered (Pos.succ n) rest end.

Definition read (T : table R) (n : node) : R := match find n T with Some x => x | None => 0 end.

Fixpoint values point (n : node) (tape : list op) (T : table R) : table R :=
  match tape with
  | [] => T
  | o :: rest => values point (Pos.succ n) rest (store n (eval point (read T) o) T)
  end.

Definition values_at (point : list R) tape := read (values (fun i => nth i point 0) 1 tape (PositiveMap.empty R)).
Definition meaning tape (claim : cond) (point : list R) : Prop := holds (values_at point tape) claim.

(** * Models

    The rules speak of any values [v] of the nodes that satisfy the tape's equations. *)

Fixpoint linked (v : node -> R) (c : cond) : Prop :=
  match c with
  | Truth _ | Sign _ _ => True
  | Compare _ a b d flipped => v d = if flipped then v b - v a else v a - v b
  | Not c => linked v c
  | And c e | Or c e | Implies c e => linked v c /\ linked v e
  end.

Definition means (v : node -> R) (o : op) (x : R) : Prop :=
  x = eval (fun _ => x) v o /\
  match o with
  | Min a b d | Max a b d => v d = v a - v b
  | Choose c _ _ => linked v c
  | _ => True
  end.

Definition model v (defs : table op) : Prop := forall n o, find n defs = Some o -> means v o (v n).
Definition follows v (steps : list (node * op)) : Prop := forall n o, In (n, o) steps -> means v o (v n).

Lemma choose_cases (P : Prop) (a b : R) :
  let x := if sig_not_dec P then a else b in (P /\ x = a) \/ (~ P /\ x = b).
Proof. destruct sig_not_dec; [left; split; [now apply NNPP | easy] | now right]. Qed.
