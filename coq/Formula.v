(** Formulas over nodes, and the test that a node is a given formula.

    The tape has few functions, and spells out the others as [Claims.v] does. A rule that knows more of such a function
    than of its parts is told where it stands, and checks the spelling. *)

From Coq Require Import ClassicalDedekindReals Reals Lra List Bool FMapPositive.
From Checker Require Import Signs Tape.
Local Open Scope R_scope.

Inductive formula :=
  | At (n : node)
  | Whole (z : Z)
  | Plus (e f : formula)
  | Minus (e f : formula)
  | Times (e f : formula)
  | Over (e f : formula)
  | Call (g : function) (e : formula)
  | Least (e f : formula)
  | Greatest (e f : formula)
  | When (r : relation) (e f yes no : formula)
  | Pick (c : cond) (yes no : formula).

Fixpoint number (v : node -> R) (e : formula) : R :=
  match e with
  | At n => v n
  | Whole z => IZR z
  | Plus e f => number v e + number v f
  | Minus e f => number v e - number v f
  | Times e f => number v e * number v f
  | Over e f => number v e / number v f
  | Call g e => apply g (number v e)
  | Least e f => Rmin (number v e) (number v f)
  | Greatest e f => Rmax (number v e) (number v f)
  | When r e f yes no => if sig_not_dec (relates r (number v e) (number v f)) then number v yes else number v no
  | Pick c yes no => if sig_not_dec (holds v c) then number v yes else number v no
  end.

Definition function_dec (f g : function) : {f = g} + {f <> g}.
Proof. repeat decide equality. Defined.

Definition relation_dec (r s : relation) : {r = s} + {r <> s}.
Proof. decide equality. Defined.

Definition cond_dec (c e : cond) : {c = e} + {c <> e}.
Proof. decide equality; auto using bool_dec, Pos.eq_dec, relation_dec. decide equality; apply bool_dec. Defined.

Section Spelling.
Variable defs : table op.

Definition is_int z n := match find n defs with Some (Int own) => (own =? z)%Z | _ => false end.
Definition is_one e := match e with At n => is_int 1 n | _ => false end.

Fixpoint is_zero e :=
  match e with
  | At n => is_int 0 n
  | Times e f => is_zero e || is_zero f
  | _ => false
  end.

(** The node may leave out a term that is 0 and a factor that is 1. *)
Fixpoint spells (e : formula) (n : node) : bool :=
  let o := match find n defs with Some o => o | None => Pi end in
  match e with
  | At m => (m =? n)%positive
  | Whole z => is_int z n
  | Plus e f =>
    match o with Add a b => spells e a && spells f b | _ => false end || is_zero e && spells f n || is_zero f && spells e n
  | Minus e f => match o with Sub a b => spells e a && spells f b | _ => false end || is_zero f && spells e n
  | Times e f =>
    match o with Mul a b => spells e a && spells f b | _ => false end
    || is_one e && spells f n || is_one f && spells e n || (is_zero e || is_zero f) && is_int 0 n
  | Over e f => match o with Div a b => spells e a && spells f b | _ => false end
  | Call g e => match o with Apply h a => function_dec g h &&& spells e a | _ => false end
  | Least e f => match o with Min a b _ => spells e a && spells f b | _ => false end
  | Greatest e f => match o with Max a b _ => spells e a && spells f b | _ => false end
  | When r e f yes no =>
    match o with
    | Choose (Compare s a b _ _) c d => relation_dec r s &&& (spells e a && spells f b && spells yes c && spells no d)
    | _ => false
    end
  | Pick c yes no => match o with Choose e a b => cond_dec c e &&& (spells yes a && spells no b) | _ => false end
  end.

Variable v : node -> R.
Hypothesis M : model v defs.

Lemma is_int_correct z n : is_int z n = true -> v n = IZR z.
Proof. unfold is_int. destruct find as [[] |] eqn:E; try easy. intros <-%Z.eqb_eq. apply (M _ _ E). Qed.

Lemma is_one_correct e : is_one e = true -> number v e = 1.
Proof. destruct e; try easy. apply is_int_correct. Qed.

Lemma is_zero_correct e : is_zero e = true -> number v e = 0.
Proof.
  induction e; try easy; cbn; [apply is_int_correct |]. intros [->%IHe1 | ->%IHe2]%orb_prop; ring.
Qed.

Lemma spells_correct e : forall n, spells e n = true -> v n = number v e.
Proof.
  induction e; intros m S; cbn [spells number] in *; [now apply Pos.eqb_eq in S as -> | ..];
    repeat match goal with
    | H : _ || _ = true |- _ => apply orb_prop in H as [H | H]
    | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
    | H : match match find ?m defs with _ => _ end with _ => _ end = true |- _ =>
      destruct (find m defs) as [[] |] eqn:D; try discriminate H; apply M, proj1 in D; rewrite D; clear D
    | H : match ?c with Truth _ => _ | _ => _ end = true |- _ => destruct c; try discriminate H
    | H : (if ?same then _ else false) = true |- _ => destruct same as [<- |]; [| discriminate H]
    end; cbn [eval holds];
    repeat match goal with
    | H : is_int _ _ = true |- _ => rewrite (is_int_correct _ _ H); clear H
    | H : is_zero _ = true |- _ => rewrite (is_zero_correct _ H); clear H
    | H : is_one _ = true |- _ => rewrite (is_one_correct _ H); clear H
    | H : spells ?e ?n = true, IH : forall n, spells ?e n = true -> _ |- _ => rewrite (IH n H); clear H
    end; reflexivity || ring.
Qed.

End Spelling.

(** * Functions that are spelled out *)

Inductive symbol := Plain (f : function) | Sinh | Cosh | Tanh | Asinh | Cbrt | Segment.

Definition symbol_dec (s t : symbol) : {s = t} + {s <> t}.
Proof. decide equality. apply function_dec. Defined.

Definition third_root x := if sig_not_dec (x > 0) then exp (1 / 3 * ln x) else 0.
Definition cbrt x := if sig_not_dec (x >= 0) then third_root x else - third_root (- x).
Definition clamped x := Rmax (-1) (Rmin x 1).
Definition segment x := acos (clamped x) - clamped x * sqrt (1 - clamped x ^ 2).

Definition denote (s : symbol) : R -> R :=
  match s with
  | Plain f => apply f | Sinh => sinh | Cosh => cosh | Tanh => tanh | Asinh => arcsinh | Cbrt => cbrt | Segment => segment
  end.

Definition spelling (s : symbol) (a : formula) : formula :=
  let sinh := Over (Minus (Call Exp a) (Call Exp (Call Neg a))) (Whole 2) in
  let cosh := Over (Plus (Call Exp a) (Call Exp (Call Neg a))) (Whole 2) in
  let root x := When Greater x (Whole 0) (Call Exp (Times (Over (Whole 1) (Whole 3)) (Call Ln x))) (Whole 0) in
  let c := Greatest (Whole (-1)) (Least a (Whole 1)) in
  match s with
  | Plain f => Call f a
  | Sinh => sinh
  | Cosh => cosh
  | Tanh => Over sinh cosh
  | Asinh => Call Ln (Plus a (Call Sqrt (Plus (Call (Pow 2) a) (Whole 1))))
  | Cbrt => When AtLeast a (Whole 0) (root a) (Call Neg (root (Call Neg a)))
  | Segment => Minus (Call Acos c) (Times c (Call Sqrt (Minus (Whole 1) (Call (Pow 2) c))))
  end.

Lemma spelling_correct v s a : number v (spelling s a) = denote s (number v a).
Proof. now destruct s. Qed.

(** Says that the node [n] is the function [s] of the node [a]. *)
Inductive call := Is (n : node) (s : symbol) (a : node).

(** The function that a node applies, and its argument: as one of the [calls] has it, or else as the tape does. *)
Definition call_at defs (calls : list call) (n : node) : option (symbol * node) :=
  match List.find (fun '(Is m _ _) => (m =? n)%positive) calls with
  | Some (Is _ s a) => if spells defs (spelling s (At a)) n then Some (s, a) else None
  | None => match find n defs with Some (Apply f a) => Some (Plain f, a) | _ => None end
  end.

Lemma call_at_correct v defs calls n s a : model v defs -> call_at defs calls n = Some (s, a) -> v n = denote s (v a).
Proof.
  intros M. unfold call_at. destruct List.find as [[m t b] |].
  - destruct spells eqn:S; [| easy]. intros [= <- <-]. rewrite (spells_correct _ _ M _ _ S). apply spelling_correct.
  - destruct (find n defs) as [[] |] eqn:D; try easy. intros [= <- <-]. apply (M _ _ D).
Qed.

(** * What several rules need of them *)

Lemma cbrt_positive x : 0 < x -> cbrt x = exp (1 / 3 * ln x).
Proof. intros P. unfold cbrt, third_root. do 2 (destruct sig_not_dec as [_ | N]; [| exfalso; lra]). easy. Qed.

Lemma cbrt_zero : cbrt 0 = 0.
Proof. unfold cbrt, third_root. rewrite Ropp_0. do 2 destruct sig_not_dec; lra. Qed.

Lemma cbrt_odd x : cbrt (- x) = - cbrt x.
Proof.
  destruct (Req_dec x 0) as [-> | N]; [rewrite Ropp_0, cbrt_zero; lra |].
  unfold cbrt. rewrite Ropp_involutive. do 2 destruct sig_not_dec; lra.
Qed.

Lemma cbrt_cubed x : cbrt x * cbrt x * cbrt x = x.
Proof.
  assert (Above : forall x, 0 < x -> cbrt x * cbrt x * cbrt x = x).
  { intros y P. rewrite cbrt_positive, <- !exp_plus by easy. rewrite <- (exp_ln y P) at 4. f_equal. lra. }
  destruct (Rtotal_order x 0) as [N | [-> | P]]; [| rewrite cbrt_zero; lra | auto].
  specialize (Above (- x)). rewrite cbrt_odd in Above. lra.
Qed.

Lemma clamped_inside x : -1 <= x <= 1 -> clamped x = x.
Proof. intros B. unfold clamped. rewrite Rmin_left, Rmax_right; lra. Qed.

Lemma cosh_positive x : 0 < cosh x.
Proof. unfold cosh. pose proof (exp_pos x). pose proof (exp_pos (- x)). lra. Qed.

Lemma tanh_by_exp x : tanh x = 1 - 2 / (exp x * exp x + 1).
Proof. unfold tanh, sinh, cosh. rewrite exp_Ropp. pose proof (exp_pos x). field. split; nra. Qed.

Lemma acos_by_asin x : acos x = PI / 2 - asin x.
Proof. unfold acos, asin. repeat destruct Rle_dec; lra. Qed.
