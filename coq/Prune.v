(** Which nodes are still worth watching. Any choice would be sound, so there is nothing to prove here. *)

From Coq Require Import List FMapPositive.
From Checker Require Import Tape Facts Lines.
Import ListNotations.

Definition mark (n : node) := store n tt.

Fixpoint mark_switches (c : cond) (needed : table unit) :=
  match c with
  | Truth _ => needed
  | Compare _ _ _ d _ | Sign d _ => mark d needed
  | Not c => mark_switches c needed
  | And c e | Or c e | Implies c e => mark_switches c (mark_switches e needed)
  end.

Definition mark_arguments (F : facts) (o : op) (needed : table unit) :=
  match taken F o, o with
  | Some a, _ | None, Apply _ a => mark a needed
  | None, (Var _ | Int _ | Pi) => needed
  | None, (Add a b | Sub a b | Mul a b | Div a b) => mark a (mark b needed)
  | None, (Min a b d | Max a b d) => mark d (mark a (mark b needed))
  | None, Choose c a b => mark_switches c (mark a (mark b needed))
  end.

(** Those that the conditions still depend on, unless they are as good as constant. *)
Definition worth_watching (F : facts) (conditions : list cond) (watched : list (node * op)) : table unit :=
  fold_right
    (fun '(n, o) needed =>
       if PositiveMap.mem n needed
       then if is_thin (range_at F n) then PositiveMap.remove n needed else mark_arguments F o needed
       else needed)
    (fold_right mark_switches (PositiveMap.empty unit) conditions) watched.
