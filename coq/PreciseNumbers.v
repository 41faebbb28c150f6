(** The arithmetic of precise leaves: CoqInterval's intervals, with as many binary digits as are asked for. *)

From Coq Require Import Floats ZArith Reals Lra.
From Flocq Require Import Core.
From Interval Require Import Xreal Basic Interval Float Float_full Specific_bigint Specific_ops.
From Checker Require Import Signs Ranges Functions Tape Facts JetNumbers.

Module Long := SpecificFloat BigIntRadix2.
Module J := FloatIntervalFull Long.
Local Notation float := PrimFloat.float.

Definition encloses (X : J.type) (x : R) : Prop := contains (J.convert X) (Xreal x).

Definition signs_of_long (X : J.type) : signs :=
  match J.sign_strict X with
  | Xlt => Negative
  | Xgt => Positive
  | _ => match J.sign_large X with Xeq => Zero | Xlt => NonPositive | Xgt => NonNegative | Xund => AnySign end
  end.

(** * From doubles, and back *)

Definition double_digits : J.precision := Long.PtoP 64.

Definition of_double (f : float) : J.type :=
  match I.F.toF f with
  | Basic.Float negative m e =>
    J.mul double_digits (J.fromZ double_digits (SpecFloat.cond_Zopp negative (Zpos m)))
                        (J.power_int double_digits (J.fromZ double_digits 2) e)
  | _ => J.zero
  end.

Definition of_doubles (X : range) : J.type :=
  let up_to_end X := if I.F.real (Range.high X) then J.lower_extent (of_double (Range.high X)) else J.whole in
  J.meet (up_to_end X) (J.neg (up_to_end (Range.neg X))).

(** A double that should be at least the interval's upper end. It is checked before it counts. *)
Definition double_above (X : J.type) : float :=
  match Long.toF (J.upper X) with
  | Basic.Float negative m e =>
    let dropped := Z.max 0 (Z.log2 (Zpos m) - 52) in
    let digits := of_uint63 (Uint63.of_Z (Z.shiftr (Zpos m) dropped)) in
    next_up (Z.ldexp (if negative then - digits else digits) (e + dropped))
  | Fzero => 0
  | Basic.Fnan => infinity
  end%float.

Definition doubles_up_to (X : J.type) : range :=
  let top := double_above X in
  if above (signs_of_long (J.sub double_digits X (of_double top)))
  then Range.whole
  else Range.at_most (Range.point top).

(** The signs survive where a double would underflow. *)
Definition to_fact (X : J.type) : fact :=
  Fact (Range.meet (doubles_up_to X) (Range.neg (doubles_up_to (J.neg X)))) (signs_of_long X).

(** * Functions *)

Section Precision.
Variable digits : J.precision.

Definition long_middle (X : J.type) : J.type := J.singleton (J.midpoint X).

(** Whole turns are taken off, since CoqInterval is only tight on the first. *)
Definition first_turn (X : J.type) : J.type :=
  let turn := J.mul digits (J.fromZ digits 2) (J.pi digits) in
  let turns := J.nearbyint rnd_NE (long_middle (J.div digits X turn)) in
  J.sub digits X (J.mul digits turns turn).

(** Outside its domain a function of Coq has some value, of which nothing is said here. *)
Definition long_image (f : function) (X : J.type) : J.type :=
  let signs := signs_of_long X in
  match f with
  | Neg => J.neg X
  | Inv => if zero signs then J.whole else J.inv digits X
  | Abs => J.abs X
  | Sqrt => J.sqrt digits X
  | Exp => J.exp digits X
  | Ln => if zero signs ||| below signs then J.whole else J.ln digits X
  | Sin => J.sin digits (first_turn X)
  | Cos => J.cos digits (first_turn X)
  | Atan => J.atan digits X
  | Floor => J.nearbyint rnd_DN X
  | Pow n => J.power_int digits X (Z.of_nat n)
  | _ => J.whole
  end.

(** Twice an arctangent, which holds up to the ends of the domain. *)
Definition long_asin (X : J.type) : J.type :=
  let one := J.fromZ digits 1 in
  let square := J.sub digits one (J.sqr digits X) in
  if below (signs_of_long square) then of_doubles (asin_range (range_of (to_fact X))) else
  let slope := J.mul digits X (long_image Inv (J.add digits one (J.sqrt digits square))) in
  J.mul digits (J.fromZ digits 2) (J.atan digits slope).

Definition any_image (f : function) (X : J.type) : J.type :=
  match f with
  | Asin => long_asin X
  | Acos => J.sub digits (J.mul digits (J.pi digits) (long_image Inv (J.fromZ digits 2))) (long_asin X)
  | _ => long_image f X
  end.

Definition longs : arithmetic := {|
  interval := J.type;
  integer := J.fromZ digits;
  pi := J.pi digits;
  of_range := of_doubles;
  image := any_image;
  sum := J.add digits;
  product := J.mul digits;
  meet := J.meet;
  join := J.join;
  signs_in := signs_of_long;
  size X := double_above (J.abs X);
  is_narrow _ := false;
  coefficient := J.type;
  of_interval X := X;
  to_interval X := X;
  plus := J.add digits;
  times := J.mul digits;
  opposite := J.neg;
  middle := long_middle
|}.

End Precision.

(** * Soundness *)

Local Open Scope R_scope.

Lemma encloses_signs X x : encloses X x -> has (signs_of_long X) x.
Proof.
  intros Hx. unfold signs_of_long. generalize (J.sign_strict_correct X).
  assert (Large : match J.sign_large X with Xeq => x = 0 | Xlt => x <= 0 | Xgt => 0 <= x | Xund => True end).
  { generalize (J.sign_large_correct X). destruct J.sign_large; intros L; try apply (L _ Hx); try easy.
    now injection (L _ Hx). }
  destruct J.sign_strict; intros S; try pose proof (proj2 (S _ Hx)); clear S Hx; destruct J.sign_large; by_signs.
Qed.

Lemma encloses_integer digits z : encloses (J.fromZ digits z) (IZR z).
Proof. apply J.fromZ_correct. Qed.

Lemma encloses_neg X x : encloses X x -> encloses (J.neg X) (- x).
Proof. exact (J.neg_correct X (Xreal x)). Qed.

Lemma encloses_add digits X Y x y : encloses X x -> encloses Y y -> encloses (J.add digits X Y) (x + y).
Proof. exact (J.add_correct digits X Y (Xreal x) (Xreal y)). Qed.

Lemma encloses_sub digits X Y x y : encloses X x -> encloses Y y -> encloses (J.sub digits X Y) (x - y).
Proof. exact (J.sub_correct digits X Y (Xreal x) (Xreal y)). Qed.

Lemma encloses_mul digits X Y x y : encloses X x -> encloses Y y -> encloses (J.mul digits X Y) (x * y).
Proof. exact (J.mul_correct digits X Y (Xreal x) (Xreal y)). Qed.

Lemma encloses_middle X : exists x, encloses (long_middle X) x.
Proof. eexists. apply J.singleton_correct. Qed.

Lemma encloses_double f : encloses (of_double f) (real f).
Proof.
  unfold of_double, real, I.F.toX. destruct (I.F.toF f) as [| | negative m e].
  1-2: unfold encloses; rewrite J.zero_correct; split; apply Rle_refl.
  cbn [FtoX proj_val]. rewrite FtoR_split. apply encloses_mul; [apply encloses_integer |].
  generalize (J.power_int_correct double_digits e _ _ (encloses_integer double_digits 2)).
  cbn [Fexp]. rewrite bpow_powerRZ. destruct e; cbn [Xpower_int Xbind Xpower_int']; try exact (fun H => H).
  destruct (is_zero_spec 2); [lra | exact (fun H => H)].
Qed.

Lemma encloses_doubles X x : within X x -> encloses (of_doubles X) x.
Proof.
  assert (End : forall X x, within X x ->
    encloses (if I.F.real (Range.high X) then J.lower_extent (of_double (Range.high X)) else J.whole) x).
  { intros Y y H. destruct I.F.real eqn:Finite; [| apply J.whole_correct].
    exact (J.lower_extent_correct _ _ _ (encloses_double _) (within_high Y y H Finite)). }
  intros H. apply J.meet_correct; [now apply End |].
  rewrite <- (Ropp_involutive x). now apply encloses_neg, End, within_neg.
Qed.

Lemma within_doubles_up_to X x : encloses X x -> within (doubles_up_to X) x.
Proof.
  intros H. unfold doubles_up_to. generalize (double_above X). intros top.
  destruct above eqn:Checked; [apply within_whole |].
  eapply within_at_most; [apply within_point | apply Rminus_le].
  eapply not_above; [| exact Checked]. now apply encloses_signs, encloses_sub, encloses_double.
Qed.

Lemma fits_to_fact X x : encloses X x -> fits (to_fact X) x.
Proof.
  intros H. split; [| now apply encloses_signs]. apply within_meet; [now apply within_doubles_up_to |].
  rewrite <- (Ropp_involutive x). now apply within_neg, within_doubles_up_to, encloses_neg.
Qed.

Lemma encloses_first_turn digits X x :
  encloses X x -> exists y, encloses (first_turn digits X) y /\ sin y = sin x /\ cos y = cos x.
Proof.
  intros H. unfold first_turn. set (ratio := J.div _ _ _). destruct (encloses_middle ratio) as [r Hr].
  apply (J.nearbyint_correct rnd_NE) in Hr. cbn [Xlift Xbind Rnearbyint] in Hr. set (k := ZnearestE r) in Hr.
  exists (x - IZR k * (2 * PI)). split.
  - apply encloses_sub, encloses_mul, encloses_mul; [exact H | exact Hr | apply encloses_integer | apply J.pi_correct].
  - replace (IZR k * (2 * PI)) with (2 * (IZR k * PI)) by ring.
    rewrite sin_minus, cos_minus, cos_2a_sin, sin_2a, (sin_eq_0_1 (IZR k * PI)) by now exists k. split; ring.
Qed.

Lemma encloses_long_image digits f X x : encloses X x -> encloses (long_image digits f X) (apply f x).
Proof.
  intros H. pose proof (encloses_signs X x H) as Signs.
  destruct (encloses_first_turn digits X x H) as (y & Turned & Sine & Cosine).
  unfold long_image. destruct f; cbn [apply]; try exact (J.whole_correct _).
  - now apply encloses_neg.
  - destruct zero eqn:Zero; [apply J.whole_correct | apply (not_zero _ _ Signs) in Zero].
    generalize (J.inv_correct digits X _ H). cbn [Xbind]. unfold Xinv'. now destruct (is_zero_spec x).
  - exact (J.abs_correct X _ H).
  - exact (J.sqrt_correct digits X _ H).
  - exact (J.exp_correct digits X _ H).
  - destruct zero eqn:Zero; [apply J.whole_correct | apply (not_zero _ _ Signs) in Zero].
    destruct below eqn:Below; [apply J.whole_correct | apply (not_below _ _ Signs) in Below].
    generalize (J.ln_correct digits X _ H). cbn [Xbind]. unfold Xln'.
    destruct (is_positive_spec x); [exact (fun H => H) | lra].
  - rewrite <- Sine. exact (J.sin_correct digits _ _ Turned).
  - rewrite <- Cosine. exact (J.cos_correct digits _ _ Turned).
  - exact (J.atan_correct digits X _ H).
  - rewrite <- (Zfloor_imp (Int_part x) x); [exact (J.nearbyint_correct rnd_DN X _ H) |].
    rewrite plus_IZR. pose proof (base_Int_part x). lra.
  - generalize (J.power_int_correct digits (Z.of_nat n) X _ H). destruct n; [exact (fun H => H) |].
    cbn [Z.of_nat Xpower_int Xbind Xpower_int']. rewrite SuccNat2Pos.id_succ. exact (fun H => H).
Qed.

Lemma asin_by_halves x : 0 <= 1 - x * x -> asin x = 2 * atan (x * / (1 + sqrt (1 - x * x))).
Proof.
  intros Domain. pose proof (asin_bound x). pose proof PI_RGT_0. set (half := asin x / 2).
  assert (Ahead : 0 < cos half) by (apply cos_gt_0; unfold half; lra).
  replace (x * / _) with (tan half); [rewrite atan_tan; unfold half; lra |].
  fold (Rsqr x). rewrite <- cos_asin by nra. rewrite <- (sin_asin x) at 1 by nra.
  replace (asin x) with (2 * half) by (unfold half; lra).
  rewrite sin_2a, cos_2a_cos. unfold tan. field. split; nra.
Qed.

Lemma encloses_asin digits X x : encloses X x -> encloses (long_asin digits X) (asin x).
Proof.
  intros H. unfold long_asin. cbv zeta. set (square := J.sub _ _ _).
  assert (Square : encloses square (1 - x * x)).
  { apply encloses_sub; [apply encloses_integer | exact (J.sqr_correct digits X _ H)]. }
  destruct below eqn:Domain; [now apply encloses_doubles, within_asin, fits_to_fact |].
  rewrite asin_by_halves by exact (not_below _ _ (encloses_signs _ _ Square) Domain).
  apply encloses_mul; [apply encloses_integer |]. apply (encloses_long_image digits Atan).
  apply encloses_mul; [easy |]. apply (encloses_long_image digits Inv).
  apply encloses_add; [apply encloses_integer | exact (J.sqrt_correct digits _ _ Square)].
Qed.

Lemma encloses_image digits f X x : encloses X x -> encloses (any_image digits f X) (apply f x).
Proof.
  intros H. pose proof (encloses_long_image digits f X x H) as Plain.
  destruct f; try exact Plain; cbn [any_image apply]; [now apply encloses_asin |].
  rewrite acos_from_asin. apply encloses_sub; [| now apply encloses_asin].
  apply encloses_mul; [apply J.pi_correct | apply (encloses_long_image digits Inv), encloses_integer].
Qed.

Lemma encloses_between X x y z : encloses X x -> encloses X y -> x <= z <= y \/ y <= z <= x -> encloses X z.
Proof.
  intros Hx Hy [B | B]; [exact (contains_connected _ x y Hx Hy z B) | exact (contains_connected _ y x Hy Hx z B)].
Qed.

#[export] Instance longs_are_lawful digits : lawful (longs digits) :=
  Build_lawful (longs digits) encloses (encloses_integer digits) (J.pi_correct digits) encloses_doubles
    (encloses_image digits) (encloses_add digits) (encloses_mul digits)
    (fun X Y x => J.meet_correct X Y (Xreal x)) (fun X Y x => J.join_correct X Y (Xreal x))
    encloses_between encloses_signs
    encloses (fun _ _ H => H) (fun _ _ H => H) (encloses_add digits) (encloses_mul digits) encloses_neg
    encloses_middle.
