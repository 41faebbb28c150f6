(** A jet for each node that some given nodes depend on. *)

From Coq Require Import List FMapPositive Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts.
From Checker Require Import JetNumbers JetPolynomials JetSeries JetFunctions JetShapes.
Import ListNotations.

(** A node that the polynomials have as a variable, and what is known of its offset from the centre. *)
Record axis := Axis { axis_node : node; axis_centre : float; axis_offset : fact }.

Definition axis_about (F : facts) (n : node) (c : float) : axis :=
  Axis n c (Fact.of_range (Range.sub (range_at F n) (Range.point c))).

Definition offset_at (v : node -> R) (a : axis) : R := (v (axis_node a) - real (axis_centre a))%R.
Definition is_axis v (a : axis) : Prop := fits (axis_offset a) (offset_at v a).

Lemma is_axis_about v F n c : true_of v F -> is_axis v (axis_about F n c).
Proof. intros Known. apply fits_range, within_sub; [apply Known | apply within_point]. Qed.

Definition offsets (axes : list axis) : list range := map (fun a => range_of (axis_offset a)) axes.

Lemma within_offsets v axes : Forall (is_axis v) axes -> Forall2 within (offsets axes) (map (offset_at v) axes).
Proof. induction 1 as [| a rest [Within _]]; now constructor. Qed.

Definition first_signs (axes : list axis) : signs :=
  match axes with
  | a :: _ => signs_of (axis_offset a)
  | [] => AnySign
  end.

Lemma has_first_signs v axes : Forall (is_axis v) axes -> has (first_signs axes) (hd 0%R (map (offset_at v) axes)).
Proof. intros [| a rest [_ Has] _]; [apply has_any | exact Has]. Qed.

(** How a node's jet is made. *)
Inductive recipe := FromFact | SameAs (a : node) | AngleOf (y x : node) | ByOperation (o : op).

(** The node whose sign decides a choice, if there is just one. *)
Definition switch_of (o : op) : option node :=
  match o with
  | Min _ _ d | Max _ _ d | Choose (Compare _ _ _ d _ | Sign d _) _ _ => Some d
  | _ => None
  end.

Definition ingredients (r : recipe) : list node :=
  match r with
  | SameAs a | ByOperation (Apply _ a) => [a]
  | AngleOf a b | ByOperation (Add a b | Sub a b | Mul a b | Div a b) => [a; b]
  | ByOperation ((Min a b _ | Max a b _ | Choose _ a b) as o) =>
    match switch_of o with Some d => [a; b; d] | None => [a; b] end
  | _ => []
  end.

Definition recipe_for (defs : table op) (F : facts) (n : node) : recipe :=
  match find n defs, as_angle defs n with
  | None, _ => FromFact
  | _, Some (y, x) => AngleOf y x
  | Some o, None =>
    match taken F o, as_squared_root defs F o with
    | Some a, _ | _, Some a => SameAs a
    | None, None => ByOperation o
    end
  end.

Section Jets.
Context {A : arithmetic}.

Definition box_of (ranges : list range) : list coefficient := map (fun U => of_interval (of_range U)) ranges.

Section Evaluation.
Variables (defs : table op) (F : facts) (box : list coefficient) (first_offset : signs) (order : nat).

Definition known (n : node) : interval := of_range (range_at F n).

(** A node's range is a jet too, and serves where there is no better one. *)
Definition jet (T : table polynomial) (n : node) : polynomial :=
  match find n T with
  | Some a => a
  | None => constant (known n)
  end.

Definition values_of (T : table polynomial) (n : node) : interval := meet (known n) (bound box (jet T n)).

(** Powers of the first offset cancel, where that is not 0. This bounds [sin x / x] next to 0. *)
Fixpoint ratio (a b : polynomial) (B : interval) {struct a} : option polynomial :=
  if surely NonZero B then Some (quotient box order a b B) else
  match a, b with
  | Split p q, Split r s =>
    if negb (zero first_offset) &&& vanishes q &&& vanishes s then ratio p r (bound box r) else None
  | _, _ => None
  end.

(** The argument that a choice takes, once the jet of its switch has had its say. *)
Definition chosen (T : table polynomial) (o : op) : option node :=
  do d <- switch_of o;
  taken (store d (Fact.meet (at_ F d) (Fact.of_signs (signs_in (values_of T d)))) F) o.

Definition choice (T : table polynomial) (o : op) (side : interval) (a b : node) : polynomial :=
  match chosen T o with
  | Some n => jet T n
  | None => either box side (jet T a) (jet T b)
  end.

Definition operation (T : table polynomial) (o : op) : option polynomial :=
  match o with
  | Int z => Some (constant (integer z))
  | Pi => Some (constant pi)
  | Apply Neg a => Some (neg (jet T a))
  | Apply f a => Some (applied box order f (jet T a) (values_of T a))
  | Add a b => Some (add (jet T a) (jet T b))
  | Sub a b => Some (sub (jet T a) (jet T b))
  | Mul a b => Some (mul box order (jet T a) (jet T b))
  | Div a b =>
    match degree (jet T b) with
    | O => Some (stretch (/ values_of T b)%I (jet T a))
    | _ => ratio (jet T a) (jet T b) (values_of T b)
    end
  | Min a b _ => Some (choice T o non_positive a b)
  | Max a b _ => Some (choice T o non_negative a b)
  | Choose _ a b => Some (choice T o (of_range Range.whole) a b)
  | _ => None
  end.

Definition cook (T : table polynomial) (n : node) (r : recipe) : option polynomial :=
  match r with
  | FromFact => None
  | SameAs a => Some (jet T a)
  | AngleOf y x =>
    do close <- direction box order (jet T y) (jet T x) (values_of T y) (values_of T x);
    Some (prefer box close (constant (known n)))
  | ByOperation o => operation T o
  end.

(** Arguments come before their node, so a node's number is enough fuel. *)
Fixpoint visit (fuel : nat) (T : table polynomial) (n : node) : table polynomial :=
  match fuel, find n T with
  | S fuel, None =>
    let r := if is_narrow (range_at F n) then FromFact else recipe_for defs F n in
    let T := fold_left (visit fuel) (ingredients r) T in
    store n (match cook T n r with Some a => a | None => constant (known n) end) T
  | _, _ => T
  end.

Definition evaluate (nodes : list node) (T : table polynomial) : table polynomial :=
  fold_left (fun T n => visit (Pos.to_nat n) T n) nodes T.

End Evaluation.

(** The jets of the axes, of which the first is offset number [i]. *)
Fixpoint axis_jets (i : nat) (axes : list axis) : table polynomial :=
  match axes with
  | [] => PositiveMap.empty _
  | Axis n c _ :: later =>
    let offset := monomial i (of_interval (integer 1)) in
    store n (add (constant (of_range (Range.point c))) offset) (axis_jets (S i) later)
  end.

(** The jets of these nodes, in the offsets along the axes. *)
Definition jets_of (defs : table op) (F : facts) (axes : list axis) (order : nat) (nodes : list node) :=
  let box := box_of (offsets axes) in
  map (jet F (evaluate defs F box (first_signs axes) order nodes (axis_jets 0 axes))) nodes.

(** * Soundness *)

Context {L : lawful A}.
Local Open Scope R_scope.

Lemma in_box_of ranges us : Forall2 within ranges us -> in_box (box_of ranges) us.
Proof. induction 1; constructor; [now apply allows_interval, inside_range | easy]. Qed.

Variables (v : node -> R) (defs : table op) (F : facts).
Hypotheses (Model : model v defs) (Known : true_of v F).

Definition are_jets (us : list R) (T : table polynomial) : Prop :=
  forall n a, find n T = Some a -> yields us a (v n).

Lemma are_jets_store us T n a : are_jets us T -> yields us a (v n) -> are_jets us (store n a T).
Proof.
  intros Jets Ha m b. destruct (Pos.eq_dec m n) as [-> | Other].
  - rewrite PositiveMap.gss. now intros [= <-].
  - rewrite PositiveMap.gso by easy. apply Jets.
Qed.

Lemma inside_known n : inside (known F n) (v n).
Proof. apply inside_range, Known. Qed.

Lemma yields_jet us T n : are_jets us T -> yields us (jet F T n) (v n).
Proof.
  intros Jets. unfold jet. destruct find eqn:Found; [now apply Jets | apply yields_constant, inside_known].
Qed.

Section Soundness.
Variables (box : list coefficient) (first_offset : signs) (order : nat) (us : list R).
Hypotheses (Box : in_box box us) (First : has first_offset (hd 0 us)).

Lemma inside_values T n : are_jets us T -> inside (values_of F box T n) (v n).
Proof. intros Jets. apply inside_meet; [apply inside_known | follow; now apply yields_jet]. Qed.

Lemma yields_ratio a : forall b B x y,
  yields us a x -> yields us b y -> inside B y -> yields_if us (ratio box first_offset order a b B) (x / y).
Proof.
  induction a as [| c | p IH q _]; intros b B x y Ha Hb HB; cbn [ratio].
  all: destruct surely eqn:NonZero; [apply yields_quotient; eauto using surely_non_zero | try exact Logic.I].
  destruct b as [| | r s]; try exact Logic.I.
  destruct (zero first_offset) eqn:Offset; [easy | apply (not_zero _ _ First) in Offset; cbn [negb]].
  destruct (vanishes q) eqn:Q; [| easy]. destruct (vanishes s) eqn:S; [| easy].
  destruct (yields_factor _ _ _ _ Ha Q) as (x' & Hp & ->), (yields_factor _ _ _ _ Hb S) as (y' & Hr & ->).
  replace (_ / _) with (x' / y'); [apply IH; follow |].
  unfold Rdiv. rewrite Rinv_mult. generalize (/ y'). intros. now field.
Qed.

Lemma yields_choice T o side a b x :
  are_jets us T -> means v o x -> x = v a \/ x = v b -> inside side (x - v a) -> inside side (x - v b) ->
  yields us (choice F box T o side a b) x.
Proof.
  intros Jets Means Either Ha Hb. unfold choice. destruct chosen as [n |] eqn:Chosen.
  - unfold chosen in Chosen. destruct (switch_of o) as [d |]; [| discriminate].
    apply (taken_correct v _ _ x) in Chosen; [rewrite Chosen; now apply yields_jet | | easy].
    apply true_of_store, fits_meet, fits_signs, inside_signs, inside_values; auto.
  - apply yields_either with (v a) (v b); auto using yields_jet.
Qed.

Lemma yields_operation T o x :
  are_jets us T -> means v o x -> yields_if us (operation F box first_offset order T o) x.
Proof.
  intros Jets Means. pose proof (choice_is_either v o x Means) as Either. pose proof (proj1 Means) as Value.
  pose proof (fun n => yields_jet us T n Jets) as Jet. pose proof (fun n => inside_values T n Jets) as Values.
  destruct o; try exact Logic.I; cbn [operation eval yields_if] in *.
  - rewrite Value. follow.
  - rewrite Value. follow.
  - rewrite Value. destruct f; try now apply yields_applied. now apply yields_neg.
  - rewrite Value. now apply yields_add.
  - rewrite Value. now apply yields_sub.
  - rewrite Value. now apply yields_mul.
  - rewrite Value. destruct degree; [| now apply yields_ratio].
    unfold Rdiv. rewrite Rmult_comm. apply yields_stretch; [now apply (inside_image Inv) | easy].
  - pose proof (Rmin_l (v a) (v b)). pose proof (Rmin_r (v a) (v b)).
    apply yields_choice; try assumption; apply inside_non_positive; lra.
  - pose proof (Rmax_l (v a) (v b)). pose proof (Rmax_r (v a) (v b)).
    apply yields_choice; try assumption; apply inside_non_negative; lra.
  - apply yields_choice; try assumption; apply inside_range, within_whole.
Qed.

Lemma yields_cook T n :
  are_jets us T -> yields_if us (cook F box first_offset order T n (recipe_for defs F n)) (v n).
Proof.
  intros Jets. unfold recipe_for. destruct (find n defs) as [o |] eqn:Found; [apply Model in Found | easy].
  destruct as_angle as [[y x] |] eqn:Angle.
  { apply (as_angle_correct defs v Model) in Angle. cbn [cook].
    assert (Close : yields_if us (direction box order (jet F T y) (jet F T x)
                                    (values_of F box T y) (values_of F box T x)) (v n)).
    { rewrite Angle. apply yields_direction; auto using yields_jet, inside_values. }
    destruct direction; [| easy]. apply yields_prefer; [easy | apply yields_constant, inside_known]. }
  destruct taken as [a |] eqn:Taken.
  { rewrite (taken_correct v F o _ a Known Found Taken). now apply yields_jet. }
  destruct as_squared_root as [a |] eqn:Square; [| now apply yields_operation].
  rewrite (as_squared_root_correct defs v Model F o _ a Known Found Square). now apply yields_jet.
Qed.

Lemma are_jets_fold (step : table polynomial -> node -> table polynomial) nodes :
  (forall T n, are_jets us T -> are_jets us (step T n)) ->
  forall T, are_jets us T -> are_jets us (fold_left step nodes T).
Proof. intros Step. induction nodes; cbn [fold_left]; auto. Qed.

Lemma are_jets_visit fuel : forall T n, are_jets us T -> are_jets us (visit defs F box first_offset order fuel T n).
Proof.
  induction fuel as [| fuel IH]; intros T n Jets; cbn [visit]; [easy |]. destruct (find n T); [easy |].
  destruct is_narrow; [apply are_jets_store; [easy | apply yields_constant, inside_known] |].
  apply (are_jets_fold _ (ingredients (recipe_for defs F n)) IH) in Jets.
  apply are_jets_store; [easy |]. generalize (yields_cook _ n Jets).
  destruct cook; [easy |]. intros _. apply yields_constant, inside_known.
Qed.

End Soundness.

Lemma are_jets_axes us axes : forall i,
  (forall k, nth k (map (offset_at v) axes) 0 = nth (k + i) us 0) -> are_jets us (axis_jets i axes).
Proof.
  induction axes as [| [n c offset] later IH]; intros i Offsets; cbn [axis_jets].
  - intros n a. now rewrite PositiveMap.gempty.
  - apply are_jets_store; [apply IH; intros k; rewrite Nat.add_succ_r; exact (Offsets (S k)) |].
    replace (v n) with (real c + nth (0 + i) us 0 * 1) by (rewrite <- Offsets; unfold offset_at; cbn -[real]; ring).
    apply yields_add; [apply yields_constant, inside_range, within_point |].
    apply yields_monomial, allows_interval, inside_integer.
Qed.

Theorem jets_of_correct axes order nodes :
  Forall (is_axis v) axes ->
  Forall2 (yields (map (offset_at v) axes)) (jets_of defs F axes order nodes) (map v nodes).
Proof.
  intros Axes. unfold jets_of. set (T := evaluate _ _ _ _ _ _ _).
  assert (Jets : are_jets (map (offset_at v) axes) T).
  { apply are_jets_fold; [| apply are_jets_axes; intros k; now rewrite Nat.add_0_r].
    intros ? n. apply are_jets_visit; [now apply in_box_of, within_offsets | now apply has_first_signs]. }
  clearbody T. induction nodes; constructor; [now apply yields_jet | easy].
Qed.

End Jets.
