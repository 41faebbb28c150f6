(** The values of all nodes while one variable moves and the others stay. *)

From Coq Require Import Reals Lia List Bool FMapPositive.
From Checker Require Import Signs Tape Model.
Import ListNotations.

Fixpoint compared (c : cond) : list node :=
  match c with
  | Truth _ => []
  | Compare _ a b _ _ => [a; b]
  | Sign d _ => [d]
  | Not c => compared c
  | And c e | Or c e | Implies c e => compared c ++ compared e
  end.

Definition arguments (o : op) : list node :=
  match o with
  | Var _ | Int _ | Pi => []
  | Apply _ a => [a]
  | Add a b | Sub a b | Mul a b | Div a b | Min a b _ | Max a b _ => [a; b]
  | Choose c a b => a :: b :: compared c
  end.

Lemma holds_compared v w c : (forall n, In n (compared c) -> v n = w n) -> holds v c = holds w c.
Proof. induction c; cbn; intros E; now rewrite ?IHc, ?IHc1, ?IHc2, ?E by auto with datatypes. Qed.

Lemma eval_arguments point v w o : (forall n, In n (arguments o) -> v n = w n) -> eval point v o = eval point w o.
Proof. destruct o; cbn; intros E; now rewrite ?(holds_compared v w), ?E by auto. Qed.

Definition member n (set : table unit) := match find n set with Some _ => true | None => false end.

(** The nodes that depend on no variable for which [moves] is true. *)
Definition fixed_nodes (defs : table op) (moves : node -> bool) : table unit :=
  fold_left (fun set n =>
    match find n defs with
    | Some o => if negb (moves n) && forallb (fun a => member a set) (arguments o) then store n tt set else set
    | None => set
    end) (map fst (numbered 1 (map snd (PositiveMap.elements defs)))) (PositiveMap.empty unit).

Lemma fixed_agree defs moves u v n :
  model u defs -> model v defs -> (forall n i, find n defs = Some (Var i) -> moves n = false -> u n = v n) ->
  member n (fixed_nodes defs moves) = true -> u n = v n.
Proof.
  intros U V Same. revert n. unfold fixed_nodes, member. generalize (map fst (numbered 1 (map snd (PositiveMap.elements defs)))).
  intros nodes. induction nodes as [| m nodes IH] using rev_ind; intros n.
  - cbn [fold_left]. now rewrite PositiveMap.gempty.
  - rewrite fold_left_app. cbn [fold_left]. destruct (find m defs) as [o |] eqn:D; [| apply IH].
    destruct (moves m) eqn:N; [apply IH |]. destruct forallb eqn:A; [cbn [negb andb] | apply IH].
    destruct (Pos.eq_dec n m) as [-> |]; [intros _ | rewrite PositiveMap.gso by easy; apply IH].
    rewrite forallb_forall in A. assert (E : eval (fun _ => u m) u o = eval (fun _ => u m) v o) by (apply eval_arguments; auto).
    rewrite <- (proj1 (U _ _ D)) in E. rewrite (proj1 (V _ _ D)). destruct o; try exact E. now apply (Same m i).
Qed.

Section Flow.
Variables (defs : table op) (x : node).

Definition can_flow :=
  match find x defs with Some (Var _) => is_well_formed defs (PositiveMap.elements defs) | _ => false end.

Variable v : node -> R.
Hypotheses (M : model v defs) (W : can_flow = true).

Fixpoint again (t : R) (fuel : nat) (n : node) : R :=
  if (n =? x)%positive then t else
  match fuel, find n defs with
  | S fuel, Some o => eval (fun _ => v n) (again t fuel) o
  | _, _ => v n
  end.

Definition flow t n := again t (Pos.to_nat n) n.

Lemma well_formed n o : find n defs = Some o ->
  before n o = true /\
  match o with
  | Min a b d | Max a b d => is_difference defs d a b
  | Choose c _ _ => is_linked defs c
  | _ => true
  end = true.
Proof.
  intros D%PositiveMap.elements_correct. unfold can_flow, is_well_formed in W.
  destruct (find x defs) as [[] |]; try easy. rewrite forallb_forall in W. apply andb_prop, (W _ D).
Qed.

Lemma enough_fuel t : forall k l n, Pos.to_nat n <= k -> Pos.to_nat n <= l -> again t k n = again t l n.
Proof.
  induction k as [| k IH]; intros [| l] n K L; try lia. cbn. destruct Pos.eqb; [easy |].
  destruct (find n defs) eqn:D; [| easy]. apply eval_before with n; [| now apply well_formed].
  intros m B%Pos.ltb_lt. apply IH; lia.
Qed.

Lemma flow_variable t : flow t x = t.
Proof. unfold flow. destruct Pos.to_nat; cbn; now rewrite Pos.eqb_refl. Qed.

Lemma flow_other t n o : n <> x -> find n defs = Some o -> flow t n = eval (fun _ => v n) (flow t) o.
Proof.
  intros N%Pos.eqb_neq D. unfold flow at 1. destruct (Pos2Nat.is_succ n) as [k K]. rewrite K. cbn. rewrite N, D.
  apply eval_before with n; [| now apply well_formed]. intros m B%Pos.ltb_lt. apply enough_fuel; lia.
Qed.

Lemma flow_model t : model (flow t) defs.
Proof.
  assert (E : forall n o, find n defs = Some o -> flow t n = eval (fun _ => flow t n) (flow t) o).
  { intros n o D. destruct (Pos.eq_dec n x) as [-> | N].
    - unfold can_flow in W. rewrite D in W. now destruct o.
    - apply (flow_other t) in D; [now destruct o | easy]. }
  intros n o D. split; [now apply E |]. apply well_formed in D as [_ D]. pose proof (fun d a b => E d (Sub a b)).
  destruct o; eauto using is_difference_correct, is_linked_correct.
Qed.

Lemma flow_start n : flow (v x) n = v n.
Proof.
  unfold flow. generalize (Pos.to_nat n). intros k. revert n.
  induction k as [| k IH]; intros n; cbn; destruct (Pos.eqb_spec n x) as [-> |]; try easy.
  destruct (find n defs) eqn:D; [| easy]. etransitivity; [| symmetry; apply (M _ _ D)]. now apply eval_arguments.
Qed.

Lemma flow_fixed t n : member n (fixed_nodes defs (Pos.eqb x)) = true -> flow t n = v n.
Proof.
  apply fixed_agree; [apply flow_model | assumption |]. intros m i D N%Pos.eqb_neq. now rewrite (flow_other t m (Var i)) by auto.
Qed.

End Flow.
