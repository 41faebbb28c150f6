(** The replacement step: a bad point stays one when a function is put in the place of a node.

    The step is about values that may be undefined, which the checker in Coq does not have. So this file has
    a model of its own, in which a condition is a number too, and no proof of a claim loads it. *)

From Coq Require Import List Reals Lra Wf_nat.
Local Open Scope R_scope.

Definition value := option R.

(** The first is the second, or is undefined. *)
Definition at_most (a b : value) : Prop := a = None \/ a = b.

(** All our operations are so: an argument that gets a value changes no result that is defined. *)
Definition is_monotone (n : nat) (operation : (nat -> value) -> value) : Prop :=
  forall v w, (forall m, (m < n)%nat -> at_most (v m) (w m)) -> at_most (operation v) (operation w).

(** [given] and [new] are functions of the values of the call's arguments. *)
Record call := Call { given : (nat -> value) -> option bool; new : (nat -> value) -> value; tolerance : R }.

Definition replaced (c : call) (error : R) (v : nat -> value) (kept : value) : value :=
  match given c v with
  | Some true => option_map (Rplus error) (new c v)
  | Some false => kept
  | None => None
  end.

Section Step.
Variables (operations : nat -> (nat -> value) -> value) (calls : nat -> option call) (old : nat -> value).

Hypothesis Monotone : forall n, is_monotone n (operations n).
Hypothesis Old : forall n, old n = operations n old.

(** The checker sees to the first three, and the last is the lemma at the old values. *)
Definition fits (n : nat) (c : call) : Prop :=
  0 <= tolerance c /\ is_monotone n (new c) /\
  (forall v, (forall m, (m < n)%nat -> at_most (v m) (old m)) -> given c v = Some true -> given c old = Some true) /\
  (forall y, given c old = Some true -> new c old = Some y -> exists x, old n = Some x /\ Rabs (x - y) <= tolerance c).

Hypothesis Fit : forall n c, calls n = Some c -> fits n c.

Definition error (n : nat) : R :=
  match calls n with
  | Some c => match given c old, old n, new c old with Some true, Some x, Some y => x - y | _, _, _ => 0 end
  | None => 0
  end.

Lemma error_is_small n c : calls n = Some c -> Rabs (error n) <= tolerance c.
Proof.
  intros Here. destruct (Fit n c Here) as (Sign & _ & _ & Close). unfold error. rewrite Here.
  destruct (given c old) as [[] |], (old n) as [x |], (new c old) as [y |]; rewrite ?Rabs_R0; try assumption.
  now destruct (Close y eq_refl eq_refl) as (? & [= <-] & ?).
Qed.

Definition follows (v : nat -> value) : Prop := forall n,
  v n = match calls n with Some c => replaced c (error n) v (operations n v) | None => operations n v end.

Lemma values_stay v : follows v -> forall n, at_most (v n) (old n).
Proof.
  intros New n. induction n as [n Earlier] using lt_wf_ind. rewrite New.
  assert (Kept : at_most (operations n v) (old n)) by (rewrite (Old n); now apply Monotone).
  destruct (calls n) as [c |] eqn:Here; [| exact Kept].
  destruct (Fit n c Here) as (_ & Value & Given & Close). unfold replaced.
  destruct (given c v) as [[] |] eqn:Holds; [| exact Kept | now left]. apply (Given v Earlier) in Holds.
  destruct (Value v old Earlier) as [-> | ->]; [now left |].
  unfold error. rewrite Here, Holds. destruct (new c old) as [y |]; [| now left].
  destruct (Close y Holds eq_refl) as (x & -> & _). right. cbn. f_equal. lra.
Qed.

(** No hypothesis has the value [no], and the goal does not have the value [yes]. *)
Definition is_bad (yes no : R) (hypotheses : list nat) (goal : nat) (v : nat -> value) : Prop :=
  Forall (fun n => v n <> Some no) hypotheses /\ v goal <> Some yes.

Theorem keeps_bad_points yes no hypotheses goal v :
  follows v -> is_bad yes no hypotheses goal old ->
  is_bad yes no hypotheses goal v /\ forall n c, calls n = Some c -> Rabs (error n) <= tolerance c.
Proof.
  intros New [Assumed Denied]. split; [| exact error_is_small].
  assert (Same : forall x n, old n <> Some x -> v n <> Some x).
  { intros x n. now destruct (values_stay v New n) as [-> | ->]. }
  split; [exact (Forall_impl _ (Same no) Assumed) | exact (Same yes goal Denied)].
Qed.

End Step.
