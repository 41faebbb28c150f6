(** The curved leaf: a weighted sum of nodes is at most 0 by their facts, and positive by its jet.

    The jet is in all variables, with coefficients in double precision. The leaf is given only the order
    and the weights. It finds its own lifts, and halves its region where they are not enough. *)

From Coq Require Import List FMapPositive Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts Rule.
From Checker Require Import JetRegions JetNumbers JetPolynomials JetTape JetPieces.
From Checker Require Import CurvedNumbers CurvedSquares CurvedChoices.
Import ListNotations.

Definition weights := list (node * float).

(** How deep the region may be halved and how often in all, and how deep the box of one jet. *)
Definition region_depth := 40.
Definition region_budget := 1000.
Definition piece_depth := 4.

Definition is_free (X : range) : bool :=
  ((0x1p-42 * magnitude X <? Range.width X) &&& (Range.width X <? infinity))%float.

(** The other variables count as constants. *)
Definition free_variables (defs : table op) (F : facts) : list node :=
  let keep n o others := match o with Var _ => if is_free (range_at F n) then n :: others else others
                                 | _ => others end in
  PositiveMap.fold keep defs [].

(** * Whether a polynomial is positive on a box *)

Definition examine (turn : nat) (offsets : list range) (jets : list polynomial) : finding nat :=
  let a := hd Nil jets in
  let box := box_of offsets in
  if surely Positive (bound box a) then Empty else
  let radii := map magnitude offsets in
  let below := quadratic box a in
  let slopes := partials radii below in
  let point := low_point slopes in
  let least_there b := Range.low (bound (map (fun u => Ball u 0) point) b) in
  let spare := least_there below in
  let works share := completes box (lifts slopes point (share * spare)) below in
  if (0 <? spare)%float &&& any works shares then Empty
  else if (0 <? least_there a)%float then Halve (most_blamed turn radii a)
  else Stuck.

(** * The leaf *)

Definition is_at_most_zero (F : facts) (term : node * float) : bool :=
  negb (above (Sign.mul (Range.signs (Range.point (snd term))) (signs_at F (fst term)))).

Fixpoint weighted (terms : weights) (jets : list polynomial) : polynomial :=
  match terms, jets with
  | (_, w) :: terms, a :: jets => add (stretch (Range.point w) a) (weighted terms jets)
  | _, _ => Nil
  end.

Section Leaf.
Variables (order : nat) (given : weights) (others : list node) (defs : table op).

(** The jet of a number that is at most 0. *)
Definition sum_of (F : facts) (axes : list axis) (terms : weights) : polynomial :=
  let terms := filter (is_at_most_zero F) terms in
  weighted terms (jets_of defs F axes order (map fst terms)).

Definition clashes (axes : list axis) (a : polynomial) : bool := by_pieces examine piece_depth (offsets axes) [a].

(** A part of the region may lie where one of the [others] has the wrong sign all by itself. *)
Definition attempt (turn : nat) (F : facts) : finding node :=
  let variables := free_variables defs F in
  let axes := map (fun n => axis_about F n (Range.middle (range_at F n))) variables in
  let total := sum_of F axes given in
  let clashes_alone n := any (fun w => clashes axes (sum_of F axes [(n, w)])) [1; -1]%float in
  if clashes axes total ||| any clashes_alone others then Empty else
  match nth_error variables (most_blamed turn (map magnitude (offsets axes)) total) with
  | Some n => Halve n
  | None => Stuck
  end.

Definition refutes (refine : facts -> option facts) (F : facts) : bool :=
  by_halves refine attempt region_depth region_budget F.

Local Open Scope R_scope.

Lemma examine_correct x turn offsets jets us :
  x <= 0 -> Forall2 within offsets us -> Forall2 (yields us) jets [x] -> examine turn offsets jets <> Empty.
Proof.
  intros AtMost Box%(in_box_of (A := doubles)) Jets.
  assert (Ha : yields us (hd Nil jets) x) by now inversion Jets.
  unfold examine. destruct surely eqn:Plain.
  { apply (surely_positive _ x (inside_bound _ _ _ _ Box Ha)) in Plain. lra. }
  cbv zeta. destruct (0 <? _)%float; [destruct any eqn:Squares |]; [| now destruct (0 <? _)%float ..].
  apply any_correct in Squares as [share Squares].
  apply (completes_correct _ _ Box _ _ x (yields_quadratic _ _ _ _ Box Ha)) in Squares. lra.
Qed.

Variable v : node -> R.
Hypothesis Model : model v defs.

Lemma weighted_correct F us terms : true_of v F -> Forall (fun term => is_at_most_zero F term = true) terms ->
  forall jets, Forall2 (yields us) jets (map v (map fst terms)) ->
  exists x, x <= 0 /\ yields us (weighted terms jets) x.
Proof.
  intros Known. induction 1 as [| [n w] terms Sign _ IH]; intros jets Jets.
  { exists 0. split; [lra | reflexivity]. }
  inversion_clear Jets as [| a ? rest ? Ha Rest]. destruct (IH _ Rest) as (x & AtMost & Hx).
  apply Bool.negb_true_iff, (not_above _ (real w * v n)) in Sign.
  - exists (real w * v n + x). split; [lra |]. cbn [weighted].
    apply yields_add; [apply yields_stretch; [apply within_point | exact Ha] | exact Hx].
  - apply has_mul; [apply within_signs, within_point | apply Known].
Qed.

Lemma clashes_correct F axes terms :
  true_of v F -> Forall (is_axis v) axes -> clashes axes (sum_of F axes terms) = true -> False.
Proof.
  intros Known Axes. unfold sum_of.
  edestruct (weighted_correct F (map (offset_at v) axes) (filter (is_at_most_zero F) terms) Known)
    as (x & AtMost & Hx); [| exact (jets_of_correct v defs F Model Known axes order _ Axes) |].
  - apply Forall_forall. now intros term H%filter_In.
  - apply (by_pieces_correct examine [x]) with (us := map (offset_at v) axes).
    + intros turn offsets jets us. now apply examine_correct.
    + now apply within_offsets.
    + now repeat constructor.
Qed.

Theorem refutes_correct refine F : keeps v refine -> true_of v F -> refutes refine F = true -> False.
Proof.
  intros Keeps. apply by_halves_correct; [easy |]. clear F. intros turn F Known.
  unfold attempt. cbv zeta. set (axes := map _ (free_variables defs F)).
  assert (Axes : Forall (is_axis v) axes).
  { apply Forall_map, Forall_forall. intros n _. now apply is_axis_about. }
  destruct clashes eqn:Together; [now apply clashes_correct in Together |].
  destruct any eqn:Alone; [| now destruct nth_error].
  apply any_correct in Alone as [n [w Alone]%any_correct]. now apply clashes_correct in Alone.
Qed.

End Leaf.

Definition leaf (order : nat) (given : weights) (others : list node) : rule :=
  Rule (refutes order given others)
       (fun v defs refine F Model => refutes_correct order given others defs v Model refine F).
