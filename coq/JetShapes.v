(** Parts of a tape that have a better jet as a whole than step by step. *)

From Coq Require Import Reals Lra Bool.
From Checker Require Import Signs Tape Facts JetSeries.
Local Open Scope R_scope.

(** A term in which some nodes are named. [IfLess a b yes no] is [if a < b then yes else no]. *)
Inductive shape :=
  | Named (n : node)
  | Whole (z : Z)
  | HalfTurn
  | Negated (a : shape)
  | Absolute (a : shape)
  | Arctangent (a : shape)
  | Difference (a b : shape)
  | Ratio (a b : shape)
  | IfLess (a b yes no : shape).

(** The two sides of a strict comparison, the lesser one first. *)
Definition lesser_and_greater (c : cond) : option (node * node) :=
  match c with
  | Compare Less a b _ _ => Some (a, b)
  | Compare Greater a b _ _ => Some (b, a)
  | _ => None
  end.

Section Shapes.
Variable defs : table op.

Fixpoint has_shape (s : shape) (n : node) : bool :=
  match s, find n defs with
  | Named m, _ => (m =? n)%positive
  | Whole z, Some (Int own) => (z =? own)%Z
  | HalfTurn, Some Pi => true
  | Negated s, Some (Apply Neg a) | Absolute s, Some (Apply Abs a) | Arctangent s, Some (Apply Atan a) =>
    has_shape s a
  | Difference s t, Some (Sub a b) | Ratio s t, Some (Div a b) => has_shape s a && has_shape t b
  | IfLess s t yes no, Some (Choose c first second) =>
    match lesser_and_greater c with
    | Some (a, b) => has_shape s a && has_shape t b && has_shape yes first && has_shape no second
    | None => false
    end
  | _, _ => false
  end.

Definition angle_shape (y x : shape) : shape :=
  let right_angle := Ratio HalfTurn (Whole 2) in
  IfLess (Absolute y) x (Arctangent (Ratio y x))
    (IfLess (Whole 0) y (Difference right_angle (Arctangent (Ratio x y)))
      (IfLess y (Whole 0) (Difference (Negated right_angle) (Arctangent (Ratio x y))) HalfTurn)).

(** The arguments [y] and [x], if the node is [atan2 y x] written out. *)
Definition as_angle (n : node) : option (node * node) :=
  match find n defs with
  | Some (Choose c _ _) =>
    do (absolute, x) <- lesser_and_greater c;
    match find absolute defs with
    | Some (Apply Abs y) => if has_shape (angle_shape (Named y) (Named x)) n then Some (y, x) else None
    | _ => None
    end
  | _ => None
  end.

(** The number under the root, if the operation squares the root of one that is not negative. *)
Definition as_squared_root (F : facts) (o : op) : option node :=
  do root <- match o with
             | Mul a b => if (a =? b)%positive then Some a else None
             | Apply (Pow 2) a => Some a
             | _ => None
             end;
  match find root defs with
  | Some (Apply Sqrt a) => if below (signs_at F a) then None else Some a
  | _ => None
  end.

Variable v : node -> R.
Hypothesis Model : model v defs.

Fixpoint value_of (s : shape) : R :=
  match s with
  | Named n => v n
  | Whole z => IZR z
  | HalfTurn => PI
  | Negated a => - value_of a
  | Absolute a => Rabs (value_of a)
  | Arctangent a => atan (value_of a)
  | Difference a b => value_of a - value_of b
  | Ratio a b => value_of a / value_of b
  | IfLess a b yes no => if Rlt_dec (value_of a) (value_of b) then value_of yes else value_of no
  end.

Lemma lesser_and_greater_correct c a b : lesser_and_greater c = Some (a, b) -> holds v c <-> v a < v b.
Proof. destruct c; try easy. destruct r; now intros [= <- <-]. Qed.

Lemma has_shape_correct s : forall n, has_shape s n = true -> v n = value_of s.
Proof.
  induction s; intros m; cbn [has_shape value_of]; [now intros ->%Pos.eqb_eq | ..].
  all: destruct (find m defs) as [o |] eqn:Found; [apply Model, proj1 in Found; rewrite Found | easy].
  all: clear Found; destruct o; try discriminate; try (destruct f; try discriminate); cbn [eval apply].
  - now intros ->%Z.eqb_eq.
  - easy.
  - now intros ->%IHs.
  - now intros ->%IHs.
  - now intros ->%IHs.
  - now intros [->%IHs1 ->%IHs2]%andb_prop.
  - now intros [->%IHs1 ->%IHs2]%andb_prop.
  - destruct lesser_and_greater as [[low high] |] eqn:Sides; [| easy].
    apply lesser_and_greater_correct in Sides.
    intros [[[<-%IHs1 <-%IHs2]%andb_prop <-%IHs3]%andb_prop <-%IHs4]%andb_prop.
    destruct (choose_cases (holds v c) (v a) (v b)) as [[? ->] | [? ->]], Rlt_dec; tauto.
Qed.

Lemma as_angle_correct n y x : as_angle n = Some (y, x) -> v n = angle (v y) (v x).
Proof.
  unfold as_angle. destruct (find n defs) as [[] |]; try discriminate.
  destruct lesser_and_greater as [[absolute ?] |]; [| discriminate].
  destruct (find absolute defs) as [[] |]; try discriminate. destruct f; try discriminate.
  destruct has_shape eqn:Shape; [| discriminate]. intros [= <- <-]. exact (has_shape_correct _ _ Shape).
Qed.

Lemma as_squared_root_correct F o x a :
  true_of v F -> means v o x -> as_squared_root F o = Some a -> x = v a.
Proof.
  intros Known [Value _]. unfold as_squared_root.
  destruct (match o with Mul _ _ => _ | _ => _ end) as [root |] eqn:Square; [| discriminate].
  replace x with (v root * v root).
  - destruct (find root defs) as [[] |] eqn:Found; try discriminate. destruct f; try discriminate.
    destruct below eqn:Side; [discriminate |]. intros [= <-].
    rewrite (proj1 (Model _ _ Found)). eapply sqrt_sqrt, not_below; [apply Known | exact Side].
  - destruct o as [| | | f b | | | b c | | | |]; try discriminate; rewrite Value.
    + destruct f; try discriminate. destruct n as [| [| []]]; try discriminate.
      injection Square as ->. cbn. ring.
    + destruct (Pos.eqb_spec b c) as [-> |]; [now injection Square as -> | discriminate].
Qed.

End Shapes.
