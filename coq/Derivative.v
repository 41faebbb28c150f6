(** The derivative step, and the step that gives a new variable a value. Both move a variable.

    Let a variable x move from a start to its value at some point of the region. If f is at least 0 at the start and
    does not fall on the way, then by the mean value theorem it is at least 0 at the point. So the region gives way
    to three: points of the way at which the slope is wrong, starts at which f is, and the region with that result. *)

From Coq Require Import Reals Lra List Bool FMapPositive Classical.
From Checker Require Import Signs Tape Model Formula Facts Rule DerivativeCalculus DerivativeFlow DerivativeSlopes.
Import ListNotations.
Local Open Scope R_scope.

(** * What stays true as a variable moves *)

Fixpoint conjuncts (c : cond) (value : bool) : suppositions :=
  match c, value with
  | Not c, _ => conjuncts c (negb value)
  | And c e, true | Or c e, false => conjuncts e value ++ conjuncts c value
  | Implies c e, false => conjuncts e false ++ conjuncts c true
  | _, _ => [(c, value)]
  end.

Definition unmoved defs (fixed : table unit) (supposed : suppositions) (F : facts) : region :=
  (filter (fun '(c, _) => is_fixed fixed c && is_linked defs c) (flat_map (fun '(c, value) => conjuncts c value) supposed),
   fold_right (fun '(n, _) => store n (at_ F n)) (PositiveMap.empty fact) (PositiveMap.elements fixed)).

Lemma conjuncts_hold v c : forall value, linked v c -> is value (holds v c) -> all_hold v (conjuncts c value).
Proof.
  induction c; intros [] L H; cbn [conjuncts]; try exact (Forall_cons (_, _) (conj L H) (Forall_nil _));
    try (apply Forall_app; split); first [apply IHc | apply IHc1 | apply IHc2]; cbn in L, H |- *; clear - L H; tauto.
Qed.

Lemma unmoved_correct v defs x supposed F t :
  model v defs -> can_flow defs x = true -> all_hold v supposed -> true_of v F ->
  let r := unmoved defs (fixed_nodes defs (Pos.eqb x)) supposed F in
  all_hold (flow defs x v t) (fst r) /\ true_of (flow defs x v t) (snd r).
Proof.
  intros M W Supposed T. pose proof (flow_fixed defs x v M W t) as Same. split; cbn [unmoved fst snd].
  - apply Forall_forall. intros [c value] [([e own] & E & C)%in_flat_map [Fixed L]%andb_prop]%filter_In. split.
    + apply (is_linked_correct _ defs); [| easy]. intros d a b D. apply (flow_model defs x v W t _ _ D).
    + unfold is_fixed in Fixed. rewrite forallb_forall in Fixed. rewrite (holds_compared _ v) by auto.
      apply (proj1 (Forall_forall _ _) Supposed) in E as [? ?].
      now apply (proj1 (Forall_forall _ _) (conjuncts_hold v e own ltac:(easy) ltac:(easy))) in C.
  - generalize (PositiveMap.elements_complete (fixed_nodes defs (Pos.eqb x))).
    induction PositiveMap.elements as [| [n []] nodes IH]; intros Fixed; [apply true_of_empty |].
    apply true_of_store; [apply IH; auto with datatypes |]. rewrite Same; [apply T |]. unfold member. now rewrite (Fixed n tt) by now left.
Qed.

(** The node is [x] less a node that does not depend on [x]. *)
Definition is_gap defs x (gap : node) :=
  match find gap defs with
  | Some (Sub y b) => (y =? x)%positive && member b (fixed_nodes defs (Pos.eqb x))
  | _ => false
  end.

Lemma gap_moves v defs x gap t :
  model v defs -> can_flow defs x = true -> is_gap defs x gap = true -> flow defs x v t gap = v gap + (t - v x).
Proof.
  intros M W. unfold is_gap. destruct (find gap defs) as [[| | | | | y b | | | | |] |] eqn:D; try discriminate.
  intros [->%Pos.eqb_eq Fixed]%andb_prop. rewrite (proj1 (flow_model defs x v W t _ _ D)), (proj1 (M _ _ D)). cbn [eval].
  rewrite flow_variable, (flow_fixed _ _ _ M W t _ Fixed). lra.
Qed.

(** * A value for a variable *)

Definition after_assigning x gap defs (_ : list (node * op)) supposed F : option (list region) :=
  let r := unmoved defs (fixed_nodes defs (Pos.eqb x)) supposed F in
  if can_flow defs x && is_gap defs x gap then Some [(fst r, store gap (Fact.of_signs Zero) (snd r))] else None.

Theorem assign_correct x gap v defs watched supposed F regions :
  model v defs -> follows v watched -> all_hold v supposed -> true_of v F ->
  after_assigning x gap defs watched supposed F = Some regions -> Exists (has_point defs) regions.
Proof.
  intros M _ Supposed T. unfold after_assigning. destruct andb eqn:E; [apply andb_prop in E as [W Gap] | easy].
  intros [= <-]. left. exists (flow defs x v (v x - v gap)). split; [now apply flow_model |].
  destruct (unmoved_correct v defs x supposed F (v x - v gap) M W Supposed T) as [S G]. split; [exact S |].
  apply true_of_store, fits_signs, has_zero; [exact G |]. rewrite gap_moves by assumption. lra.
Qed.

(** Moves the variable [x] to where [gap] is 0. *)
Definition assign (x gap : node) : step := Step _ (assign_correct x gap).

(** * The derivative step *)

Record way := Way {
  variable : node;
  is_downward : bool;
  finish : option node;       (* the variable less the end of the way, if there is one *)
  function_ : node;
  slope : node;
  face_is_strict : bool;
  slope_is_strict : bool;
  calls : list call;
  ends : list literal;        (* guards that make the function continuous *)
  guards : list literal;      (* guards that make it differentiable *)
  derivatives : slopes
}.

Section Way.
Variable w : way.

Definition along s := if is_downward w then Sign.neg s else s.
Definition side (gap : option node) s := match gap with Some n => Sign n (along s) | None => Truth true end.
Definition face_signs := if face_is_strict w then Positive else NonNegative.
Definition rise_signs := if slope_is_strict w then Positive else NonNegative.

Definition is_inside start := And (side start Positive) (side (finish w) Negative).
Definition rises := And (And (all (ends w)) (all (guards w))) (Sign (slope w) (along rise_signs)).
Definition result start :=
  Implies (And (And (side start NonNegative) (side (finish w) NonPositive)) (all (ends w)))
          (And (Sign (function_ w) face_signs) (Implies (side start Positive) (Sign (function_ w) (Sign.add face_signs rise_signs)))).

Definition fits_way defs :=
  let x := variable w in
  let fixed := fixed_nodes defs (Pos.eqb x) in
  can_flow defs x && match finish w with Some gap => is_gap defs x gap | None => true end
  && is_continuous_by defs (calls w) x fixed (ends w) (map fst (pairs (derivatives w))) (function_ w)
  && has_slope defs (calls w) x fixed (guards w) (derivatives w) (function_ w) (slope w).

(** The slope, the face and the rest. [at_start] says where the face is, and [starts_well] what must hold there. *)
Definition three_regions defs start (at_start starts_well : cond) supposed F : list region :=
  let (kept, G) := unmoved defs (fixed_nodes defs (Pos.eqb (variable w))) supposed F in
  [((rises, false) :: (is_inside start, true) :: kept, G);
   ((starts_well, false) :: (at_start, true) :: kept, G);
   ((result start, true) :: supposed, F)].

Definition direction := if is_downward w then -1 else 1.

Lemma direction_cases : direction = 1 \/ direction = -1.
Proof. unfold direction. destruct is_downward; auto. Qed.

Lemma has_along s z : has (along s) z <-> has s (direction * z).
Proof. unfold along, direction, has. destruct is_downward; cbn; intuition lra. Qed.

Variables (v : node -> R) (defs : table op).
Hypotheses (M : model v defs) (Fits : fits_way defs = true).
Let x := variable w.
Let path := flow defs x v.

Lemma way_can_flow : can_flow defs x = true.
Proof. unfold fits_way in Fits. rewrite !andb_true_iff in Fits. tauto. Qed.

Lemma before_finish t : holds v (side (finish w) NonPositive) ->
  (0 <= direction * (v x - t) -> holds (path t) (side (finish w) NonPositive)) /\
  (0 < direction * (v x - t) -> holds (path t) (side (finish w) Negative)).
Proof.
  unfold fits_way in Fits. rewrite !andb_true_iff in Fits. destruct Fits as [[[W Gap] _] _].
  destruct finish as [gap |]; [| easy]. cbn [side holds]. unfold path. rewrite !has_along, gap_moves by assumption.
  unfold has. cbn. intuition (discriminate || lra).
Qed.

Lemma rise_between a b :
  0 < direction * (b - a) -> holds (path a) (all (ends w)) -> holds (path b) (all (ends w)) ->
  (forall t, 0 < direction * (t - a) -> 0 < direction * (b - t) -> holds (path t) rises) ->
  has rise_signs (path b (function_ w) - path a (function_ w)).
Proof.
  intros Order Start Finish Rises. pose proof way_can_flow as W.
  unfold fits_way in Fits. rewrite !andb_true_iff in Fits. destruct Fits as [[_ Continuous] Smooth].
  assert (Inside : forall t, inside a b t -> holds (path t) rises).
  { unfold inside. intros t I. destruct direction_cases as [D | D]; apply Rises; rewrite D in *; lra. }
  assert (Stays : forall now t n, member n (fixed_nodes defs (Pos.eqb x)) = true -> path t n = path now n).
  { intros. unfold path. now rewrite !flow_fixed. }
  destruct (mean_value (fun t => path t (function_ w)) a b (fun t => path t (slope w))) as (t & I & ->).
  - intros ->. lra.
  - intros t B. refine (continuity_holds _ _ _ _ _ path t (flow_model _ _ _ W) (flow_variable _ _ _) (Stays t) _ _ _ Continuous).
    assert (t = a \/ t = b \/ inside a b t) as [-> | [-> | I%Inside]] by (unfold between, inside in *; lra); [easy .. | apply I].
  - intros t I%Inside. exact (slope_holds _ _ _ _ _ path t (flow_model _ _ _ W) (flow_variable _ _ _) (Stays t) (proj2 (proj1 I)) _ _ _ Smooth).
  - apply Inside, proj2, has_along in I. apply (has_same_sign _ _ _ I); destruct direction_cases as [D | D]; rewrite D in *; nra.
Qed.

(** It is enough to show the result, given that the slope and the face are right. *)
Lemma three_regions_correct start at_start starts_well supposed F :
  all_hold v supposed -> true_of v F -> (forall u, linked u at_start /\ linked u starts_well) ->
  ((forall t, holds (path t) (is_inside start) -> holds (path t) rises) ->
   (forall t, holds (path t) at_start -> holds (path t) starts_well) -> holds v (result start)) ->
  Exists (has_point defs) (three_regions defs start at_start starts_well supposed F).
Proof.
  intros Supposed T Linked Result. unfold three_regions.
  generalize (fun t => unmoved_correct v defs x supposed F t M way_can_flow Supposed T). fold x.
  destruct unmoved as [kept G]. cbn [fst snd]. intros Kept.
  assert (Side : forall u gap s, linked u (side gap s)) by now destruct gap.
  assert (Shown : forall c e, (forall u, linked u c /\ linked u e) -> ~ has_point defs ((e, false) :: (c, true) :: kept, G) ->
                  forall t, holds (path t) c -> holds (path t) e).
  { intros c e L None t C. apply NNPP. intros E. apply None. exists (path t).
    split; [apply flow_model, way_can_flow | split; [| apply Kept]].
    repeat apply Forall_cons; try apply Kept; (split; [apply L | easy]). }
  rewrite !Exists_cons. apply NNPP. intros None. apply None. right. right. left.
  exists v. split; [easy | split; [| easy]]. constructor; [| easy]. split; [cbn; auto 6 using all_linked |].
  apply Result; apply Shown; try tauto; try apply Linked. cbn. auto using all_linked.
Qed.

End Way.

Definition after_moving w start defs (_ : list (node * op)) supposed F : option (list region) :=
  let at_start := And (side w (Some start) Zero) (side w (finish w) NonPositive) in
  let starts_well := And (all (ends w)) (Sign (function_ w) (face_signs w)) in
  if fits_way w defs && is_gap defs (variable w) start
  then Some (three_regions w defs (Some start) at_start starts_well supposed F) else None.

Theorem derivative_step_correct w start v defs watched supposed F regions :
  model v defs -> follows v watched -> all_hold v supposed -> true_of v F ->
  after_moving w start defs watched supposed F = Some regions -> Exists (has_point defs) regions.
Proof.
  intros M _ Supposed T. unfold after_moving. destruct andb eqn:E; [apply andb_prop in E as [Fits Gap] | easy].
  intros [= <-]. apply (three_regions_correct w v); try assumption.
  { intros u. cbn. destruct finish; cbn; auto using all_linked. }
  set (x := variable w) in *. set (a := v x - v start). intros Slope Face [[From To] Ends].
  pose proof (fun t => gap_moves v defs x start t M (way_can_flow w defs Fits) Gap) as Moves.
  pose proof (fun t => before_finish w v defs M Fits t To) as Before. fold x in Before.
  cbn [side holds] in *. apply has_along, has_non_negative in From.
  destruct (Face a) as [Start Well].
  { split; [apply has_along, has_zero; rewrite Moves | apply Before]; unfold a; lra. }
  pose proof (flow_start defs x v M) as Here.
  assert (Moved : 0 < direction w * v start -> has (Sign.add (face_signs w) (rise_signs w)) (v (function_ w))).
  { intros P. rewrite <- Here. set (f t := flow defs x v t (function_ w)).
    change (has (Sign.add (face_signs w) (rise_signs w)) (f (v x))). replace (f (v x)) with (f a + (f (v x) - f a)) by ring.
    apply has_add; [exact Well | apply (rise_between w v defs M Fits)]; [unfold a; lra | exact Start | |].
    - fold x. now rewrite (holds_compared _ v).
    - intros t A B. apply Slope. split; [| now apply Before]. apply has_along, has_positive. rewrite Moves. unfold a in A. lra. }
  split; [| now intros P%has_along%has_positive; auto]. destruct From as [P%Moved | Z].
  - revert P. apply has_only. unfold face_signs, rise_signs. now destruct face_is_strict, slope_is_strict.
  - rewrite <- Here. replace (v x) with a; [exact Well |]. unfold a. destruct (direction_cases w) as [D | D]; rewrite D in Z; lra.
Qed.

(** [start] is the variable less the start of the way. *)
Definition from (start : node) (w : way) : step := Step _ (derivative_step_correct w start).
