(** The precise leaf, for values that are far smaller than the terms that make them up.

    It takes jets of a high order, in a few variables and with many digits. On each piece of the box, their
    ranges are new facts of some named nodes, and those must lead to a contradiction. With no variable at all,
    it evaluates constants in high precision. *)

From Coq Require Import List FMapPositive Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts Rule.
From Checker Require Import JetRegions JetNumbers JetPolynomials JetTape JetPieces PreciseNumbers.
Import ListNotations.

(** How deep the region may be halved along each variable and how often in all, and how deep the box of
    one jet along each variable. *)
Definition region_depth := 8.
Definition region_budget := 100.
Definition piece_depth := 48.

(** * Axes *)

(** A centre far from the middle was put where the claim is tight, so it stays when the region is halved. *)
Definition is_anchor (X : range) (c : float) : bool := (Range.width X <? 4 * abs (c - Range.middle X))%float.

Definition anchors (F : facts) (centres : list (node * float)) : list (node * float) :=
  map (fun '(n, c) => (n, if is_anchor (range_at F n) c then c else nan)) centres.

Definition centre_in (X : range) (anchor : float) : float :=
  if ((Range.low X <=? anchor) &&& (anchor <=? Range.high X))%float then anchor else Range.middle X.

Definition is_whole (c : float) (z : Z) : bool :=
  surely (A := longs double_digits) Zero (J.sub double_digits (J.fromZ double_digits z) (of_double c)).

Definition is_centre (defs : table op) (c : float) (k : node) : bool :=
  match find k defs with
  | Some (Int z) => is_whole c z
  | _ => false
  end.

(** The signs of [n - c], as far as the node [d] tells them. A range cannot, since its ends are rounded. *)
Definition signs_from (defs : table op) (F : facts) (n : node) (c : float) (d : node) (o : op) : signs :=
  match o with
  | Sub a b =>
    if (a =? n)%positive &&& is_centre defs c b then signs_at F d
    else if (b =? n)%positive &&& is_centre defs c a then Sign.neg (signs_at F d)
    else AnySign
  | _ => AnySign
  end.

Definition offset_signs (defs : table op) (F : facts) (n : node) (c : float) : signs :=
  fold_right (fun '(d, o) => Sign.meet (signs_from defs F n c d o))
             (if is_whole c 0 then signs_at F n else AnySign)
             (PositiveMap.elements defs).

Definition signed_axis (defs : table op) (F : facts) (variable : node * float) : axis :=
  let (n, anchor) := variable in
  let c := centre_in (range_at F n) anchor in
  let offset := Fact.meet (axis_offset (axis_about F n c)) (Fact.of_signs (offset_signs defs F n c)) in
  Axis n c (match Fact.settle offset with Some settled => settled | None => offset end).

Section Leaf.
Variables (order : nat) (digits : J.precision) (named : list node).
Variables (defs : table op) (refine : facts -> option facts).

Local Instance numbers : arithmetic := longs digits.

(** * What the jets say on one piece

    Next to a zero at the centre, only the factors of a jet can tell that its sign is strict. So each named
    node has two polynomials: its jet, and that without the powers of the first offset. *)

(** The signs of those powers, and what is left. *)
Fixpoint factored (first_offset : signs) (a : polynomial) : signs * polynomial :=
  match a with
  | Split p q =>
    if vanishes q
    then let (powers, rest) := factored first_offset p in (Sign.mul first_offset powers, rest)
    else (Positive, a)
  | _ => (Positive, a)
  end.

(** A node, and the signs of the factor by which it differs from a polynomial. [None] is the factor 1. *)
Definition reading : Type := node * option signs.

Definition readings_of (first_offset : signs) (n : node) (a : polynomial) : list (reading * polynomial) :=
  let (powers, rest) := factored first_offset a in
  (n, None, a) :: if (degree rest <? degree a)%nat then [(n, Some powers, rest)] else [].

Definition fact_from (factor : option signs) (values : interval) : fact :=
  match factor with
  | None => to_fact values
  | Some powers => Fact.of_signs (Sign.mul powers (signs_in values))
  end.

Fixpoint learn_all (box : list coefficient) (readings : list reading) (jets : list polynomial) (F : facts) :=
  match readings, jets with
  | (n, factor) :: readings, a :: jets =>
    do F <- learn n (fact_from factor (bound box a)) F;
    learn_all box readings jets F
  | _, _ => refine F
  end.

(** Smaller pieces are of no use if the centre itself stays open. *)
Definition examine (F : facts) (readings : list reading) turn offsets jets : finding nat :=
  match learn_all (box_of offsets) readings jets F with
  | None => Empty
  | Some _ => if learn_all [] readings jets F then Stuck else Halve (Nat.modulo turn (length offsets))
  end.

Fixpoint all_readings (first_offset : signs) (nodes : list node) (jets : list polynomial) :=
  match nodes, jets with
  | n :: nodes, a :: jets => readings_of first_offset n a ++ all_readings first_offset nodes jets
  | _, _ => []
  end.

Definition attempt (variables : list (node * float)) (turn : nat) (F : facts) : finding node :=
  let axes := map (signed_axis defs F) variables in
  let readings := all_readings (first_signs axes) named (jets_of defs F axes order named) in
  let depth := piece_depth * length axes in
  if by_pieces (examine F (map fst readings)) depth (offsets axes) (map snd readings) then Empty else
  match nth_error variables (Nat.modulo turn (length variables)) with
  | Some (n, _) => Halve n
  | None => Stuck
  end.

Definition refutes (centres : list (node * float)) (F : facts) : bool :=
  by_halves refine (attempt (anchors F centres)) (region_depth * length centres) region_budget F.

(** * Soundness *)

Local Open Scope R_scope.
Local Instance laws : lawful numbers := longs_are_lawful digits.

Variable v : node -> R.
Hypotheses (Model : model v defs) (Keeps : keeps v refine).

Lemma is_whole_correct c z : is_whole c z = true -> IZR z = real c.
Proof.
  intros Same. apply Rminus_diag_uniq. revert Same.
  apply (surely_zero (L := longs_are_lawful double_digits)), encloses_sub, encloses_double.
  apply encloses_integer.
Qed.

Lemma is_centre_correct c k : is_centre defs c k = true -> v k = real c.
Proof.
  unfold is_centre. destruct (find k defs) as [[] |] eqn:Found; try discriminate.
  rewrite (proj1 (Model _ _ Found)). apply is_whole_correct.
Qed.

Lemma has_signs_from F n c d o :
  true_of v F -> find d defs = Some o -> has (signs_from defs F n c d o) (v n - real c).
Proof.
  intros Known [Value _]%Model. destruct o as [| | | | | a b | | | | |]; try apply has_any.
  cbn [signs_from eval] in *. rewrite <- !Bool.andb_lazy_alt.
  destruct (andb _ (is_centre defs c b)) eqn:Plain.
  { apply andb_prop in Plain as [<-%Pos.eqb_eq <-%is_centre_correct]. rewrite <- Value. apply Known. }
  destruct (andb _ (is_centre defs c a)) eqn:Flipped; [| apply has_any].
  apply andb_prop in Flipped as [<-%Pos.eqb_eq <-%is_centre_correct].
  rewrite <- Ropp_minus_distr, <- Value. apply has_neg, Known.
Qed.

Lemma has_offset_signs F n c : true_of v F -> has (offset_signs defs F n c) (v n - real c).
Proof.
  intros Known. unfold offset_signs. generalize (PositiveMap.elements_complete defs).
  induction PositiveMap.elements as [| [d o] later IH]; intros Listed; cbn [fold_right].
  - destruct is_whole eqn:AtZero; [| apply has_any].
    rewrite <- (is_whole_correct _ _ AtZero), Rminus_0_r. apply Known.
  - apply has_meet; [apply has_signs_from, Listed; [easy | now left] | apply IH; auto using in_cons].
Qed.

Lemma is_signed_axis F variable : true_of v F -> is_axis v (signed_axis defs F variable).
Proof.
  intros Known. destruct variable as [n anchor]. unfold signed_axis. generalize (centre_in (range_at F n) anchor).
  intros c. pose proof (fits_signs _ _ (has_offset_signs F n c Known)) as Fits.
  apply (fits_meet _ _ _ (is_axis_about v F n c Known)) in Fits.
  generalize (fits_settle _ _ Fits). now destruct Fact.settle.
Qed.

Lemma factored_correct first_offset us a : has first_offset (hd 0 us) -> forall x, yields us a x ->
  exists p y, has (fst (factored first_offset a)) p /\ yields us (snd (factored first_offset a)) y /\ x = p * y.
Proof.
  intros First. assert (One : has Positive 1) by (right; right; split; [easy | lra]).
  induction a as [| c | p IH q _]; intros x Ha; cbn [factored]; try destruct vanishes eqn:Vanishes.
  1, 2, 4: exists 1, x; split; [exact One | split; [exact Ha | ring]].
  destruct (yields_factor _ _ _ _ Ha Vanishes) as (z & (power & y & Power & Rest & ->)%IH & ->).
  destruct factored. exists (hd 0 us * power), y. split; [now apply has_mul | split; [exact Rest | ring]].
Qed.

(** Whatever encloses the number [y] gives a true fact of the reading's node. *)
Definition reads (r : reading) (y : R) : Prop :=
  forall values, inside values y -> fits (fact_from (snd r) values) (v (fst r)).

Lemma all_readings_correct first_offset us nodes : has first_offset (hd 0 us) ->
  forall jets, Forall2 (yields us) jets (map v nodes) ->
  let readings := all_readings first_offset nodes jets in
  exists ys, Forall2 reads (map fst readings) ys /\ Forall2 (yields us) (map snd readings) ys.
Proof.
  intros First. induction nodes as [| n nodes IH]; intros jets Jets; [exists []; split; constructor |].
  inversion_clear Jets as [| a ? rest ? Ha Rest]. destruct (IH _ Rest) as (ys & Reads & Yields).
  cbn [all_readings]. unfold readings_of.
  destruct (factored_correct _ _ _ First _ Ha) as (p & y & Powers & Factor & Product).
  destruct factored as [powers left]. assert (Own : reads (n, None) (v n)) by exact (fun X => fits_to_fact X _).
  destruct Nat.ltb; [exists (v n :: y :: ys) | exists (v n :: ys)]; split; repeat apply Forall2_cons; try assumption.
  intros values Inside%inside_signs. apply fits_signs. cbn [fst]. rewrite Product. now apply has_mul.
Qed.

Lemma learn_all_correct box us readings ys : in_box box us -> Forall2 reads readings ys ->
  forall jets F, Forall2 (yields us) jets ys -> true_of v F -> survives v (learn_all box readings jets F).
Proof.
  intros Box. induction 1 as [| [n factor] y readings ys Reads _ IH]; intros jets F Jets Known; [now apply Keeps |].
  inversion_clear Jets as [| a ? rest ? Ha Rest]. cbn [learn_all]. apply survives_then; [| intros; now apply IH].
  apply learn_correct; [| easy]. exact (Reads _ (inside_bound _ _ _ _ Box Ha)).
Qed.

Theorem refutes_correct centres F : true_of v F -> refutes centres F = true -> False.
Proof.
  unfold refutes. generalize (anchors F centres). intros variables.
  apply by_halves_correct; [easy |]. clear F. intros turn F Known.
  unfold attempt. cbv zeta. set (axes := map _ variables).
  assert (Axes : Forall (is_axis v) axes).
  { apply Forall_map, Forall_forall. intros variable _. now apply is_signed_axis. }
  destruct (all_readings_correct _ _ named (has_first_signs v axes Axes) _
              (jets_of_correct v defs F Model Known axes order named Axes)) as (ys & Reads & Yields).
  destruct by_pieces eqn:Pieces; [exfalso | now destruct nth_error as [[] |]].
  refine (by_pieces_correct _ ys _ _ _ _ _ (within_offsets v axes Axes) Yields Pieces).
  intros fuel offsets jets us Box%in_box_of Jets. unfold examine.
  generalize (learn_all_correct _ _ _ _ Box Reads _ F Jets Known). destruct learn_all; [now destruct learn_all | easy].
Qed.

End Leaf.

(** Each variable of the jets comes with its centre. *)
Definition leaf (order : nat) (digits : positive) (centres : list (node * float)) (named : list node) : rule :=
  Rule (fun defs refine => refutes order (Long.PtoP digits) named defs refine centres)
       (fun v defs refine F Model Keeps => refutes_correct _ _ _ defs refine v Model Keeps centres F).
