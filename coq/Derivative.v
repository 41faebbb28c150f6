(** The derivative step.

    Let a variable x move from a start a to its value at some point of the region. By the mean value theorem,
    f(x) = f(a) + (x - a) f'(t) for a t between them. So if f has one of the signs [face] at the start, and f' has
    one of the signs [slope] on the way, then f has signs that the region may rule out. The step trades the
    region for the points of the way at which one of these two fails, or a guard: a sign that makes f
    continuous or differentiable. *)

From Coq Require Import Reals Lra List Bool FMapPositive Classical.
From Checker Require Import Signs Ranges Tape Facts Polynomial ExactRing.
From Checker Require Import DerivativeCalculus DerivativeFlow DerivativeSlopes.
Import ListNotations.
Local Open Scope R_scope.

(** That a node has one of these signs. *)
Definition literal := (node * signs)%type.

Record witness := Step {
  gap : literal;             (* x - a, as the region has it *)
  limits : list literal;     (* any x - b, as the region has it *)
  face : literal;            (* f, at the start *)
  slope : literal;           (* f', inside the way *)
  ends : list literal;       (* guards for the whole way *)
  guards : list literal;     (* guards for its inside *)
  nodes : list node          (* in order. They are expanded and differentiated *)
}.

Definition all (literals : list literal) : cond :=
  fold_right (fun l => And (Sign (fst l) (snd l))) (Truth true) literals.
Definition fails (l : literal) : cond := Sign (fst l) (Sign.others (snd l)).
Definition as_facts (literals : list literal) : facts :=
  fold_right (fun l => store (fst l) (Fact.of_signs (snd l))) (PositiveMap.empty fact) literals.

(** What holds at a point t of the way, where t - a and x - t have the signs [s]. *)
Definition on_the_way w (s : signs) : cond :=
  all ((fst (gap w), s) :: map (fun l => (fst l, Sign.add (snd l) (Sign.neg s))) (limits w)).

Definition failure w : cond :=
  And (on_the_way w (Sign.join (snd (gap w)) Zero))
      (Or (Or (And (Sign (fst (gap w)) Zero) (fails (face w))) (Not (all (ends w))))
          (And (on_the_way w (Sign.meet (snd (gap w)) NonZero)) (Or (Not (all (guards w))) (fails (slope w))))).

(** The signs that f has at x unless there is a failure. *)
Definition outcome w : signs :=
  let moved := Sign.add (snd (face w)) (Sign.mul (Sign.meet (snd (gap w)) NonZero) (snd (slope w))) in
  if zero (snd (gap w)) then Sign.join (snd (face w)) moved else moved.

Definition every_node (defs : table op) := map fst (numbered 1 (map snd (PositiveMap.elements defs))).

Definition keep F fixed (nodes : list node) : facts :=
  fold_right (fun n G => if member n fixed then store n (at_ F n) G else G) (PositiveMap.empty fact) nodes.

(** The literal is true of the region, and its node is [x] less a fixed node. *)
Definition is_limit defs F x fixed (l : literal) :=
  match find (fst l) defs with
  | Some (Sub y b) => (y =? x)%positive && member b fixed && only (signs_at F (fst l)) (snd l)
  | _ => false
  end.

Definition is_derivative defs x fixed w :=
  let Inside := as_facts (guards w) in
  let r := expand_all defs (nodes w) ExactRing.empty in
  match slope_of x fixed (slopes_of defs x fixed (as_facts (ends w)) Inside r (nodes w)) (fst (face w)) with
  | Some p => same p (polynomial_of r (fst (slope w)))
  | None => false
  end.

Definition reduce (defs : table op) (F : facts) (w : witness) : option (facts * cond) :=
  match find (fst (gap w)) defs with
  | Some (Sub x a) =>
    let fixed := fixed_among defs x (every_node defs) in
    if can_flow defs x && forallb (is_limit defs F x fixed) (gap w :: limits w) && is_derivative defs x fixed w
       && negb (Sign.overlap (signs_at F (fst (face w))) (outcome w))
    then let way := Fact.of_range (Range.join (range_at F a) (range_at F x)) in
         Some (store x way (keep F fixed (every_node defs)), failure w)
    else None
  | _ => None
  end.

(** * Soundness *)

Lemma holds_all v literals : holds v (all literals) <-> forall l, In l literals -> has (snd l) (v (fst l)).
Proof. rewrite <- Forall_forall. induction literals; cbn; [easy | rewrite Forall_cons_iff; tauto]. Qed.

Lemma as_facts_correct v literals : holds v (all literals) -> true_of v (as_facts literals).
Proof. induction literals; cbn; [intros; apply true_of_empty | intros []; auto using true_of_store, fits_signs]. Qed.

Lemma failure_linked v w : linked v (failure w).
Proof. assert (forall literals, linked v (all literals)) by now induction literals. now cbn. Qed.

Lemma signs_between s a b t :
  has s (b - a) -> between a b t -> has (Sign.join s Zero) (t - a) /\ has (Sign.join s Zero) (b - t).
Proof.
  unfold between, has. destruct s as [[] [] []]; cbn; intros [[S H] | [[S H] | [S H]]] B; try easy; intuition lra.
Qed.

Lemma signs_inside s a b t :
  has s (b - a) -> inside a b t ->
  has (Sign.meet s NonZero) (t - a) /\ has (Sign.meet s NonZero) (b - t) /\ has (Sign.meet s NonZero) (b - a).
Proof.
  unfold inside, has. destruct s as [[] [] []]; cbn; intros [[S H] | [[S H] | [S H]]] B; try easy; intuition lra.
Qed.

Section Soundness.
Variables (v : node -> R) (defs : table op) (F : facts) (w : witness) (x a : node).
Let fixed := fixed_among defs x (every_node defs).
Let at_time := flow defs x v.
Hypotheses (M : model v defs) (T : true_of v F) (W : can_flow defs x = true).
Hypothesis Gap : find (fst (gap w)) defs = Some (Sub x a).
Hypothesis Limits : forall l, In l (gap w :: limits w) -> is_limit defs F x fixed l = true.

Lemma limit_moves l : In l (gap w :: limits w) ->
  has (snd l) (v (fst l)) /\ forall t, at_time t (fst l) = v (fst l) + - (v x - t).
Proof.
  intros L%Limits. unfold is_limit in L. destruct (find (fst l) defs) as [[| | | | | y b | | | | |] |] eqn:D; try easy.
  apply andb_prop in L as [[->%Pos.eqb_eq Fixed]%andb_prop O]. split; [apply (has_only _ _ _ O), T | intros t].
  unfold at_time. rewrite (proj1 (flow_model defs x v W t _ _ D)), (proj1 (M _ _ D)). cbn [eval].
  rewrite flow_variable, (flow_fixed _ _ _ M W _ t _ Fixed). lra.
Qed.

Lemma gap_moves : has (snd (gap w)) (v x - v a) /\ forall t, at_time t (fst (gap w)) = t - v a.
Proof.
  destruct (limit_moves (gap w)) as [S E]; [now left |]. rewrite (proj1 (M _ _ Gap)) in *.
  split; [easy | intros t; rewrite E; cbn; lra].
Qed.

Lemma on_the_way_holds s t : has s (t - v a) -> has s (v x - t) -> holds (at_time t) (on_the_way w s).
Proof.
  intros From To. apply holds_all. intros ? [<- | (l & <- & L)%in_map_iff]; cbn [fst snd].
  - now rewrite (proj2 gap_moves).
  - destruct (limit_moves l) as [S ->]; [now right |]. now apply has_add, has_neg.
Qed.

Lemma outcome_holds :
  is_derivative defs x fixed w = true ->
  (forall t, between (v a) (v x) t -> ~ holds (at_time t) (failure w)) -> has (outcome w) (v (fst (face w))).
Proof.
  intros D Never. destruct gap_moves as [G E].
  assert (Closed : forall t, between (v a) (v x) t -> holds (at_time t) (on_the_way w (Sign.join (snd (gap w)) Zero))).
  { intros t B. apply on_the_way_holds; now apply (signs_between _ _ _ _ G B). }
  assert (Face : has (snd (face w)) (at_time (v a) (fst (face w)))).
  { assert (B : between (v a) (v x) (v a)) by (unfold between; lra).
    apply NNPP. intros N%has_others. apply (Never _ B). split; [auto | left; left; split; [| easy]].
    cbn [holds]. rewrite E. right; left; split; [easy | lra]. }
  assert (Ends : forall t, between (v a) (v x) t -> holds (at_time t) (all (ends w))).
  { intros t B. apply NNPP. intros N. apply (Never t B). split; [auto | now left; right]. }
  assert (Inside : forall t, inside (v a) (v x) t ->
    holds (at_time t) (all (guards w)) /\ has (snd (slope w)) (at_time t (fst (slope w)))).
  { intros t I. pose proof (inside_between _ _ _ I) as B. apply NNPP. intros N%not_and_or. rewrite <- has_others in N.
    apply (Never t B). split; [auto | right; split; [| exact N]].
    apply on_the_way_holds; now apply (signs_inside _ _ _ _ G I). }
  rewrite <- (flow_start defs x v M (fst (face w))). fold at_time. unfold outcome.
  destruct (Req_dec (v a) (v x)) as [Same | Apart].
  { destruct zero eqn:Z; [apply has_join; left; now rewrite <- Same | apply (not_zero _ _ G) in Z; lra]. }
  unfold is_derivative in D. destruct slope_of as [p |] eqn:S; [| easy]. set (r := expand_all _ _ _) in *.
  assert (Ring : forall t, inside (v a) (v x) t -> true_of (at_time t) (as_facts (guards w)) /\ faithful (at_time t) r).
  { intros t [I%as_facts_correct _]%Inside. split; [easy |].
    apply faithful_expand_all; [now apply flow_model | apply faithful_empty]. }
  apply (slopes_correct _ _ _ _ _ _ at_time (v a) (v x)) in S as [Continuous Smooth]; auto using as_facts_correct.
  - destruct (mean_value _ _ _ _ Apart Continuous Smooth) as (t & I & ->).
    rewrite (value_same _ _ _ D), (proj1 (proj2 (Ring t I))).
    destruct zero; [apply has_join; right |];
      (apply has_add, has_mul; [easy | apply (signs_inside _ _ _ _ G I) | now apply Inside]).
  - now apply flow_model.
  - apply flow_variable.
  - intros t n Fixed. unfold at_time. now rewrite !(flow_fixed _ _ _ M W _ _ _ Fixed).
Qed.

End Soundness.

Theorem reduce_correct v defs F w G c :
  model v defs -> true_of v F -> reduce defs F w = Some (G, c) ->
  exists u, model u defs /\ true_of u G /\ holds u c /\ linked u c.
Proof.
  intros M T. unfold reduce. destruct (find _ defs) as [[| | | | | x a | | | | |] |] eqn:Gap; try easy.
  destruct (_ && _) eqn:Checks; [| easy]. intros [= <- <-].
  apply andb_prop in Checks as [[[W Limits]%andb_prop D]%andb_prop Apart]. rewrite forallb_forall in Limits.
  apply NNPP. intros Never. rewrite (has_overlap _ _ (v (fst (face w)))) in Apart; [easy | apply T |].
  apply (outcome_holds v defs F w x a); try easy. intros t B Failure. apply Never. exists (flow defs x v t).
  split; [now apply flow_model | split; [| split; [easy | apply failure_linked]]]. apply true_of_store.
  - generalize (every_node defs) at 2. intros nodes.
    induction nodes as [| n nodes IH]; cbn [keep fold_right]; [apply true_of_empty |].
    destruct member eqn:Fixed; [| easy]. apply true_of_store; [easy |]. now rewrite (flow_fixed _ _ _ M W _ t _ Fixed).
  - rewrite flow_variable. apply fits_range, (within_between _ (v a) (v x)); [| | easy];
      apply within_join; [left | right]; apply T.
Qed.
