(** Claims with derivatives, which [Claims.v] states with Coquelicot's [Derive].

    For the checker, a derivative is [Choose guards slope unknown]: its slope where the guards hold, and elsewhere a
    variable of its own. Here both that node and its variable get the value of [Derive]. If the slope is right, those
    values satisfy the tape's equations, and so all that the checker shows is true of them. *)

From Coq Require Import ClassicalDedekindReals Reals Lia List Bool FMapPositive FunctionalExtensionality.
From Coquelicot Require Derive.
From Checker Require Import Signs Tape Model Formula Check DerivativeFlow DerivativeSlopes.
Import ListNotations.

(** The nodes [own] and [unknown] are the derivative of [term] by the variable with this number and node. *)
Record derivative := Diff {
  own : node; unknown : node; term : node; position : nat; variable : node; calls : list call; derivatives : slopes }.

Definition derived (all : list derivative) (n : node) := List.find (fun d => (own d =? n) || (unknown d =? n))%positive all.

Definition point := nat -> R.
Definition moved (p : point) (i : nat) (t : R) : point := fun j => if Nat.eqb j i then t else p j.

Definition value_of (all : list derivative) (V : point -> node -> R) (n : node) (o : op) (p : point) : R :=
  match derived all n with
  | Some d => Derive.Derive (fun t => V (moved p (position d) t) (term d)) (p (position d))
  | None => eval p (V p) o
  end.

Definition read_at (T : table (point -> R)) (p : point) (n : node) := match find n T with Some f => f p | None => 0%R end.

Fixpoint fields all (n : node) (tape : list op) (T : table (point -> R)) : table (point -> R) :=
  match tape with [] => T | o :: rest => fields all (Pos.succ n) rest (store n (value_of all (read_at T) n o) T) end.

Definition values_with all tape := read_at (fields all 1 tape (PositiveMap.empty _)).
Definition meaning all tape (claim : cond) (p : list R) : Prop := holds (values_with all tape (fun i => nth i p 0%R)) claim.

Fixpoint literals (c : cond) : list literal := match c with And (Sign d s) rest => (d, s) :: literals rest | _ => [] end.

(** [defs] has the earlier nodes. *)
Definition is_right (all : list derivative) (defs : table op) (n : node) (o : op) : bool :=
  match derived all n, o with
  | None, _ => true
  | Some d, Var _ => (term d <? n)%positive
  | Some d, Choose c slope other =>
    let moves m := match find m defs, derived all m with Some (Var j), None => Nat.eqb j (position d) | Some (Var _), _ => true | _, _ => false end in
    match derived all other, find (variable d) defs, derived all (variable d) with
    | Some e, Some (Var i), None =>
      (term d <? n)%positive && (term e =? term d)%positive && Nat.eqb (position e) (position d) && Nat.eqb i (position d)
      && PositiveMap.mem other defs
      && has_slope defs (calls d) (variable d) (fixed_nodes defs moves) (literals c) (derivatives d) (term d) slope
    | _, _, _ => false
    end
  | _, _ => false
  end.

Fixpoint are_right all (defs : table op) (steps : list (node * op)) : bool :=
  match steps with [] => true | (n, o) :: rest => is_right all defs n o && are_right all (store n o defs) rest end.

Definition fit all tape := are_right all (PositiveMap.empty op) (numbered 1 tape).

(** * Soundness *)

Lemma fields_keep all tape : forall n T m p, (m < n)%positive -> read_at (fields all n tape T) p m = read_at T p m.
Proof.
  induction tape as [| o rest IH]; intros n T m p L; cbn [fields]; [easy |].
  rewrite IH by lia. unfold read_at at 1. rewrite PositiveMap.gso; [easy | lia].
Qed.

Lemma fields_satisfy all tape : forall first T n o p,
  In (n, o) (numbered first tape) -> before n o = true -> (forall d, derived all n = Some d -> (term d < n)%positive) ->
  let V := read_at (fields all first tape T) in V p n = value_of all V n o p.
Proof.
  induction tape as [| q rest IH]; intros first T n o p; [easy |]. intros [[= <- <-] | Later] B D; [| now apply IH].
  cbv zeta. transitivity (value_of all (read_at T) first q p).
  - cbn [fields]. rewrite fields_keep by lia. unfold read_at at 1. now rewrite PositiveMap.gss.
  - unfold value_of. destruct derived as [d |].
    + apply Derive.Derive_ext. intros t. symmetry. now apply fields_keep, D.
    + apply eval_before with first; [| easy]. intros m L. symmetry. now apply fields_keep, Pos.ltb_lt.
Qed.

Lemma literals_hold v c : holds v c -> holds v (DerivativeSlopes.all (literals c)).
Proof. induction c as [| | | | [] _ e IH | |]; cbn; tauto. Qed.

Section Soundness.
Variables (all : list derivative) (V : point -> node -> R).

Definition describes (defs : table op) :=
  forall p n o, find n defs = Some o -> means (V p) o (V p n) /\ V p n = value_of all V n o p.

Lemma derivative_is_choice defs n d c slope other p :
  describes defs -> derived all n = Some d -> is_right all defs n (Choose c slope other) = true ->
  Derive.Derive (fun t => V (moved p (position d) t) (term d)) (p (position d)) = eval p (V p) (Choose c slope other).
Proof.
  intros Earlier D. unfold is_right. rewrite D. destruct (derived all other) as [e |] eqn:E; [| easy].
  destruct (find (variable d) defs) as [[i | | | | | | | | | |] |] eqn:X; try discriminate.
  destruct (derived all (variable d)) eqn:Plain; [easy |]. rewrite !andb_true_iff, Pos.eqb_eq, !Nat.eqb_eq, PositiveMap.mem_find.
  intros [[[[[_ Term] Position] ->] Other] Slope]. cbn [eval].
  destruct (choose_cases (holds (V p) c) (V p slope) (V p other)) as [[C ->] | [_ ->]].
  2: { destruct (find other defs) eqn:O; [| easy]. rewrite (proj2 (Earlier p _ _ O)). unfold value_of. now rewrite E, Term, Position. }
  set (i := position d) in *. assert (Here : moved p i (p i) = p).
  { extensionality j. unfold moved. now destruct (Nat.eqb_spec j i) as [-> |]. }
  assert (Models : forall q, model (V q) defs) by (intros q m o H; now apply Earlier).
  apply Derive.is_derive_unique, Derive.is_derive_Reals. replace (V p slope) with (V (moved p i (p i)) slope) by now rewrite Here.
  refine (slope_holds _ _ _ _ _ (fun t => V (moved p i t)) (p i) (fun t => Models _) _ _ _ _ _ _ Slope).
  - intros t. rewrite (proj2 (Earlier _ _ _ X)). unfold value_of, moved. rewrite Plain. cbn [eval]. now rewrite Nat.eqb_refl.
  - intros t m. apply fixed_agree; try apply Models. intros k j K. rewrite K, !(proj2 (Earlier _ _ _ K)). unfold value_of, moved.
    destruct (derived all k); [easy |]. cbn [eval]. now intros ->.
  - rewrite Here. now apply literals_hold.
Qed.

Definition is_sound_step n o :=
  (forall p, (forall d, derived all n = Some d -> (term d < n)%positive) -> V p n = value_of all V n o p) /\
  (forall p, match o with Min a b d | Max a b d => V p d = (V p a - V p b)%R | Choose c _ _ => linked (V p) c | _ => True end).

Lemma is_right_before defs n o d : is_right all defs n o = true -> derived all n = Some d ->
  (term d < n)%positive /\ match o with Var _ | Choose _ _ _ => True | _ => False end.
Proof.
  unfold is_right. intros H D. rewrite D in H. rewrite <- Pos.ltb_lt. destruct o; try easy.
  destruct (derived all b); [| easy]. destruct (find _ defs) as [[] |]; try discriminate.
  destruct (derived all (variable d)); [easy |]. rewrite !andb_true_iff in H. tauto.
Qed.

Lemma are_right_each steps : forall defs n o,
  are_right all defs steps = true -> In (n, o) steps -> exists earlier, is_right all earlier n o = true.
Proof. induction steps as [| [m q] rest IH]; intros defs n o; [easy |]. intros [? ?]%andb_prop [[= <- <-] | ?]; eauto. Qed.

Lemma are_right_correct steps : forall defs,
  (forall n o, In (n, o) steps -> is_sound_step n o) -> describes defs -> are_right all defs steps = true -> forall p, follows (V p) steps.
Proof.
  induction steps as [| [n o] rest IH]; intros defs Sound Earlier; [easy |]. intros [Right Others]%andb_prop.
  assert (Own : forall p, means (V p) o (V p n) /\ V p n = value_of all V n o p).
  { intros p. destruct (Sound n o (or_introl eq_refl)) as [E L].
    specialize (E p (fun d D => proj1 (is_right_before _ _ _ _ Right D))). split; [split; [| apply L] | exact E].
    unfold value_of in E. destruct (derived all n) as [d |] eqn:D; [| now destruct o].
    destruct (is_right_before _ _ _ _ Right D) as [_ Kind]. destruct o; try easy.
    rewrite E at 1. exact (derivative_is_choice _ _ _ _ _ _ p Earlier D Right). }
  intros p m q [[= <- <-] | Later]; [apply Own |]. apply (IH (store n o defs)); auto with datatypes.
  intros r k s. destruct (Pos.eq_dec k n) as [-> |]; [rewrite PositiveMap.gss; now intros [= <-] | rewrite PositiveMap.gso by easy; apply Earlier].
Qed.

End Soundness.

Theorem sound all tape claim : fit all tape = true -> is_shown tape claim -> forall point, meaning all tape claim point.
Proof.
  intros Right [W Holds] point. apply Holds. clear Holds. unfold is_well_formed in W. rewrite forallb_forall in W.
  apply (are_right_correct all _ _ (PositiveMap.empty op)); [| intros q n o; now rewrite PositiveMap.gempty | easy].
  set (V := values_with all tape). set (steps := numbered 1 tape) in *.
  assert (E : forall n o q, In (n, o) steps -> (forall d, derived all n = Some d -> (term d < n)%positive) -> V q n = value_of all V n o q).
  { intros n o q H. apply fields_satisfy; [easy |]. now apply W, andb_prop in H. }
  assert (D : forall q d a b, find d (definitions steps) = Some (Sub a b) -> V q d = (V q a - V q b)%R).
  { intros q d a b H%definitions_in. destruct (are_right_each all _ _ _ _ Right H) as [earlier R].
    rewrite (E _ _ q H) by (intros e Is; apply (is_right_before _ _ _ _ _ R Is)). unfold value_of.
    destruct derived eqn:Is; [now apply (is_right_before _ _ _ _ _ R) in Is | easy]. }
  intros n o H. split; [auto |]. intros q. specialize (D q).
  apply W, andb_prop in H as [_ H]. destruct o; eauto using is_difference_correct, is_linked_correct.
Qed.
