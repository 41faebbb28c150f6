(** The numbers that jets compute with.

    A _jet_ is a Taylor model: a polynomial in the offsets of some variables from a centre, whose
    coefficients are sets of numbers. The files [Jet...] hold all that does not depend on the precision.
    [CurvedNumbers] and [PreciseNumbers] each supply an [arithmetic]. *)

From Coq Require Import Reals Lra Floats.
From Checker Require Import Signs Ranges Tape.
Local Open Scope R_scope.

Set Primitive Projections.

(** Intervals have to be tight at their ends, and coefficients have to be fast. *)
Class arithmetic := {
  interval : Type;
  integer : Z -> interval;
  pi : interval;
  of_range : range -> interval;
  image : function -> interval -> interval;
  sum : interval -> interval -> interval;
  product : interval -> interval -> interval;
  meet : interval -> interval -> interval;
  join : interval -> interval -> interval;
  signs_in : interval -> signs;
  (** About the greatest absolute value. It only steers choices. *)
  size : interval -> float;
  (** Whether a range is so narrow that a jet would be no better. *)
  is_narrow : range -> bool;

  coefficient : Type;
  of_interval : interval -> coefficient;
  to_interval : coefficient -> interval;
  plus : coefficient -> coefficient -> coefficient;
  times : coefficient -> coefficient -> coefficient;
  opposite : coefficient -> coefficient;
  middle : coefficient -> coefficient
}.

Unset Primitive Projections.

Class lawful (A : arithmetic) := {
  inside : interval -> R -> Prop;
  inside_integer z : inside (integer z) (IZR z);
  inside_pi : inside pi PI;
  inside_range X x : within X x -> inside (of_range X) x;
  inside_image f X x : inside X x -> inside (image f X) (apply f x);
  inside_sum X Y x y : inside X x -> inside Y y -> inside (sum X Y) (x + y);
  inside_product X Y x y : inside X x -> inside Y y -> inside (product X Y) (x * y);
  inside_meet X Y x : inside X x -> inside Y x -> inside (meet X Y) x;
  inside_join X Y x : inside X x \/ inside Y x -> inside (join X Y) x;
  inside_between X x y z : inside X x -> inside X y -> x <= z <= y \/ y <= z <= x -> inside X z;
  inside_signs X x : inside X x -> has (signs_in X) x;

  allows : coefficient -> R -> Prop;
  allows_interval X x : inside X x -> allows (of_interval X) x;
  inside_coefficient c x : allows c x -> inside (to_interval c) x;
  allows_plus c d x y : allows c x -> allows d y -> allows (plus c d) (x + y);
  allows_times c d x y : allows c x -> allows d y -> allows (times c d) (x * y);
  allows_opposite c x : allows c x -> allows (opposite c) (- x);
  allows_middle c : exists x, allows (middle c) x
}.

Declare Scope interval_scope.
Delimit Scope interval_scope with I.
Notation "X + Y" := (sum X Y) : interval_scope.
Notation "- X" := (image Neg X) : interval_scope.
Notation "X - Y" := (sum X (image Neg Y)) : interval_scope.
Notation "X * Y" := (product X Y) : interval_scope.
Notation "/ X" := (image Inv X) : interval_scope.
Notation "X / Y" := (product X (image Inv Y)) : interval_scope.

Section Derived.
Context {A : arithmetic} {L : lawful A}.

(** One number near the middle. *)
Definition centre (X : interval) : interval := to_interval (middle (of_interval X)).

(** Whether all numbers of the interval have one of these signs. *)
Definition surely (s : signs) (X : interval) : bool :=
  negb (Sign.overlap (signs_in X) (Sign.others s)).

Lemma inside_equal X x y : inside X x -> x = y -> inside X y.
Proof. now intros H <-. Qed.

Lemma inside_centre X : exists c, inside (centre X) c.
Proof. destruct (allows_middle (of_interval X)) as [c H]. exists c. now apply inside_coefficient. Qed.

Lemma surely_correct s X x : inside X x -> surely s X = true -> has s x.
Proof.
  intros Own%inside_signs Sure. apply Classical_Prop.NNPP. intros Other%has_others.
  unfold surely in Sure. now rewrite (has_overlap _ _ _ Own Other) in Sure.
Qed.

Lemma surely_positive X x : inside X x -> surely Positive X = true -> 0 < x.
Proof. intros H S. now destruct (surely_correct _ _ _ H S) as [[] | [[] | []]]. Qed.

Lemma surely_negative X x : inside X x -> surely Negative X = true -> x < 0.
Proof. intros H S. now destruct (surely_correct _ _ _ H S) as [[] | [[] | []]]. Qed.

Lemma surely_zero X x : inside X x -> surely Zero X = true -> x = 0.
Proof. intros H S. now destruct (surely_correct _ _ _ H S) as [[] | [[] | []]]. Qed.

Lemma surely_non_zero X x : inside X x -> surely NonZero X = true -> x <> 0.
Proof. intros H S. exact (not_zero _ _ (surely_correct _ _ _ H S) eq_refl). Qed.

Lemma surely_non_negative X x : inside X x -> surely NonNegative X = true -> 0 <= x.
Proof. intros H S. exact (not_below _ _ (surely_correct _ _ _ H S) eq_refl). Qed.

Lemma surely_non_positive X x : inside X x -> surely NonPositive X = true -> x <= 0.
Proof. intros H S. exact (not_above _ _ (surely_correct _ _ _ H S) eq_refl). Qed.

End Derived.
