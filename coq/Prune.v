(** Which nodes are still worth watching. Any choice would be sound, so there is nothing to prove here. *)

From Coq Require Import List FMapPositive.
From Checker Require Import Signs Ranges Tape Facts Lines.
Import ListNotations.

Definition mark (n : node) := store n tt.

Fixpoint mark_switches (c : cond) (needed : table unit) :=
  match c with
  | Truth _ => needed
  | Compare _ _ _ d _ | Sign d _ => mark d needed
  | Not c => mark_switches c needed
  | And c e | Or c e | Implies c e => mark_switches c (mark_switches e needed)
  end.

Definition arguments (o : op) : list node :=
  match o with
  | Var _ | Int _ | Pi => []
  | Apply _ a => [a]
  | Add a b | Sub a b | Mul a b | Div a b | Min a b _ | Max a b _ | Choose _ a b => [a; b]
  end.

(** A switch that only just decides its choice may owe that to narrowing, so it stays. *)
Definition mark_arguments (F : facts) (o : op) (needed : table unit) :=
  let all := fold_right mark in
  match taken F o, o with
  | Some t, (Min a b d | Max a b d) => if zero (Range.signs (range_at F d)) then all needed [a; b; d] else mark t needed
  | Some t, _ => mark t needed
  | None, (Min a b d | Max a b d) => all needed [a; b; d]
  | None, Choose c a b => mark_switches c (all needed [a; b])
  | None, _ => all needed (arguments o)
  end.

(** Those that the conditions still depend on, unless they are as good as constant. *)
Definition worth_watching (F : facts) (conditions : list cond) (watched : list (node * op)) : table unit :=
  let thin n := is_thin (range_at F n) in
  fold_right
    (fun '(n, o) needed =>
       if PositiveMap.mem n needed
       then mark_arguments F o (if thin n &&& forallb thin (arguments o) then PositiveMap.remove n needed else needed)
       else needed)
    (fold_right mark_switches (PositiveMap.empty unit) conditions) watched.

(** The nodes and all that they are computed from. *)
Definition with_arguments (needed : table unit) (steps : list (node * op)) : table unit :=
  let all := fold_right mark in
  fold_right
    (fun '(n, o) needed =>
       if PositiveMap.mem n needed then
         match o with
         | Min a b d | Max a b d => all needed [a; b; d]
         | Choose c a b => mark_switches c (all needed [a; b])
         | _ => all needed (arguments o)
         end
       else needed)
    needed steps.
