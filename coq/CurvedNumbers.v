(** The arithmetic of curved leaves: ranges as intervals, and balls of floats as coefficients.

    A product of two balls has no branch and no directed rounding, so it is several times faster than one
    of two ranges. Its middle is rounded to nearest, and its radius pays for that. *)

From Coq Require Import Reals Lra Lia Floats.
From Flocq Require Import Core Relative BinarySingleNaN.
From Flocq Require IEEE754.PrimFloat.
From Interval Require Import Xreal Basic.
From Checker Require Import Signs Ranges Tape Facts JetNumbers.

Module Binary := Flocq.IEEE754.PrimFloat.
Local Notation float := Coq.Floats.PrimFloat.float.
Local Notation abs := Coq.Floats.PrimFloat.abs.

Record ball := Ball { mid : float; radius : float }.

(** The first term pays for rounding the middle, the factor for rounding the radius itself, and the last
    term for underflow. It is a notation so that no call is made. *)
Local Notation rounded m spread :=
  (Ball m ((abs m * 0x1p-52 + spread) * 0x1.0000000001p0 + 0x1p-400)%float).

Definition ball_plus (x y : ball) : ball :=
  let (a, r) := x in
  let (b, s) := y in
  let m := (a + b)%float in
  rounded m (r + s)%float.

Definition ball_times (x y : ball) : ball :=
  let (a, r) := x in
  let (b, s) := y in
  let m := (a * b)%float in
  rounded m (abs a * s + r * abs b + r * s)%float.

Definition ball_around (X : range) : ball :=
  let m := Range.middle X in
  Ball m (Range.high (Range.abs (Range.sub X (Range.point m)))).

Definition range_of_ball (x : ball) : range :=
  if I.F.real (mid x) &&& I.F.real (radius x) then
    let m := Range.point (mid x) in
    let r := Range.point (radius x) in
    Range.join (Range.sub m r) (Range.add m r)
  else Range.whole.

Definition magnitude (X : range) : float :=
  let greatest := Range.high (Range.abs X) in
  if (greatest <=? infinity)%float then greatest else infinity.

#[export] Instance doubles : arithmetic := {|
  interval := range;
  integer := Range.int;
  pi := Range.pi;
  of_range X := X;
  image f X := range_of (Fact.apply f (Fact X (Range.signs X)));
  sum := Range.add;
  product := Range.mul;
  meet := Range.meet;
  join := Range.join;
  signs_in := Range.signs;
  size := magnitude;
  is_narrow X := (Range.width X <? abs (Range.low X) * 0x1p-40)%float;
  coefficient := ball;
  of_interval := ball_around;
  to_interval := range_of_ball;
  plus := ball_plus;
  times := ball_times;
  opposite x := Ball (- mid x) (radius x);
  middle x := Ball (mid x) 0
|}.

(** * What one operation on floats does *)

Local Open Scope R_scope.

Definition finite (f : float) : Prop := I.F.real f = true.

Lemma finite_binary f : finite f <-> is_finite (Binary.Prim2B f) = true.
Proof.
  unfold finite. rewrite I.F.real_correct. unfold I.F.toX, I.F.toF.
  rewrite <- Binary.B2SF_Prim2B. now destruct Binary.Prim2B.
Qed.

Lemma real_binary f : real f = B2R (Binary.Prim2B f).
Proof.
  unfold real, I.F.toX, I.F.toF. rewrite <- Binary.B2SF_Prim2B.
  destruct Binary.Prim2B; try reflexivity. apply FtoR_split.
Qed.

(** Far above the least float, so that no radius is subnormal, which would be slow. *)
Definition tiny : R := bpow radix2 (-452).

Definition rounds (exact result : R) : Prop :=
  Rabs (result - exact) <= Rabs exact / 9007199254740992 + tiny /\ (0 <= exact -> 0 <= result).

Lemma nearest_rounds z : rounds z (Generic_fmt.round radix2 (FLT_exp (-1074) 53) ZnearestE z).
Proof.
  split.
  - destruct (error_N_FLT radix2 (-1074) 53 eq_refl (fun n => negb (Z.even n)) z)
      as (relative & absolute & Relative & Absolute & _ & ->).
    replace (z * (1 + relative) + absolute - z) with (z * relative + absolute) by ring.
    eapply Rle_trans; [apply Rabs_triang | rewrite Rabs_mult; apply Rplus_le_compat].
    + apply Rmult_le_compat_l; [apply Rabs_pos |]. change (bpow _ _) with (/ 4503599627370496) in Relative. lra.
    + pose proof (bpow_ge_0 radix2 (-1074)). enough (bpow radix2 (-1074) <= tiny) by lra. now apply bpow_le.
  - apply round_ge_generic; [now apply FLT_exp_valid | apply valid_rnd_N | apply generic_format_0].
Qed.

Lemma overflow_is_not_finite (x : binary_float prec emax) sign :
  B2SF x = binary_overflow prec emax mode_NE sign -> is_finite x = true -> False.
Proof. intros Overflow. now rewrite <- is_finite_SF_B2SF, Overflow. Qed.

Lemma add_rounds a b : finite (a + b) -> finite a /\ finite b /\ rounds (real a + real b) (real (a + b)).
Proof.
  rewrite !finite_binary, !real_binary, Binary.add_equiv.
  generalize (Binary.Prim2B a) (Binary.Prim2B b). intros x y Finite.
  assert (is_finite x = true /\ is_finite y = true) as [X Y].
  { destruct x as [| [] | |], y as [| [] | |]; try discriminate Finite; now split. }
  do 2 (split; [easy |]). generalize (Bplus_correct prec emax Binary.Hprec Binary.Hmax mode_NE x y X Y).
  destruct Rlt_bool; intros [Result _]; [rewrite Result; apply nearest_rounds |].
  destruct (overflow_is_not_finite _ _ Result Finite).
Qed.

Lemma mul_rounds a b : finite (a * b) -> finite a /\ finite b /\ rounds (real a * real b) (real (a * b)).
Proof.
  rewrite !finite_binary, !real_binary, Binary.mul_equiv.
  generalize (Binary.Prim2B a) (Binary.Prim2B b). intros x y Finite.
  generalize (Bmult_correct prec emax Binary.Hprec Binary.Hmax mode_NE x y). destruct Rlt_bool.
  - intros (-> & Both & _). rewrite Both in Finite. apply andb_prop in Finite as [X Y].
    auto using nearest_rounds.
  - intros Result. destruct (overflow_is_not_finite _ _ Result Finite).
Qed.

Lemma real_abs a : real (abs a) = Rabs (real a).
Proof. now rewrite !real_binary, Binary.abs_equiv, B2R_Babs. Qed.

Lemma rounds_above exact result : rounds exact result -> 0 <= exact ->
  0 <= result /\ exact - exact / 9007199254740992 - tiny <= result.
Proof. intros [Near%Rabs_le_inv Sign] Above. rewrite Rabs_pos_eq in Near by easy. split; [auto | lra]. Qed.

(** * Balls *)

(** A ball that has overflowed holds every number. *)
Definition in_ball (b : ball) (x : R) : Prop :=
  finite (mid b) -> finite (radius b) -> Rabs (x - real (mid b)) <= real (radius b).

Lemma real_literal f m e : Prim2SF f = S754_finite false m e -> real f = IZR (Zpos m) * bpow radix2 e.
Proof. unfold real, I.F.toX, I.F.toF. intros ->. apply FtoR_split. Qed.

(** [spread] need only be about as large as the distance from the exact middle. *)
Lemma in_rounded m spread exact x :
  (finite m -> finite spread ->
   rounds exact (real m) /\ 0 <= real spread /\
   Rabs (x - exact) <= real spread * (1 + / 1000000000000000) + 16 * tiny) ->
  in_ball (rounded m spread) x.
Proof.
  intros Given Middle. cbn [mid radius] in *.
  intros ((Total & _ & Inflated)%mul_rounds & _ & Radius)%add_rounds.
  apply add_rounds in Total as ((_ & _ & Share)%mul_rounds & Spread & Sum).
  destruct (Given Middle Spread) as ([Near _] & Positive & Distance). clear Given.
  rewrite real_abs, (real_literal 0x1p-52 _ _ eq_refl : _ = 4503599627370496 * / IZR (2 ^ 104)) in Share.
  rewrite (real_literal 0x1.0000000001p0 _ _ eq_refl : _ = 4503599627374592 * / 4503599627370496) in Inflated.
  rewrite (real_literal 0x1p-400 _ _ eq_refl : _ = 4503599627370496 * tiny) in Radius.
  change (2 ^ 104)%Z with (4503599627370496 * 4503599627370496)%Z in Share. rewrite mult_IZR in Share.
  pose proof (bpow_ge_0 radix2 (-452) : 0 <= tiny). pose proof (Rabs_pos (real m)).
  apply rounds_above in Share; [| lra]. apply rounds_above in Sum; [| lra].
  apply rounds_above in Inflated; [| lra]. apply rounds_above in Radius; [| lra].
  pose proof (Rabs_triang_inv exact (real m)). rewrite Rabs_minus_sym in Near.
  replace (x - real m) with (x - exact + (exact - real m)) by ring.
  eapply Rle_trans; [apply Rabs_triang | lra].
Qed.

Lemma in_ball_plus c d x y : in_ball c x -> in_ball d y -> in_ball (ball_plus c d) (x + y).
Proof.
  destruct c as [a r], d as [b s]. intros Hx Hy. apply in_rounded with (real a + real b).
  intros (A & B & Middle)%add_rounds (R & S & Spread)%add_rounds. split; [easy |].
  specialize (Hx A R). specialize (Hy B S). cbn [mid radius] in *.
  apply Rabs_le_inv in Hx, Hy. pose proof (bpow_ge_0 radix2 (-452) : 0 <= tiny).
  apply rounds_above in Spread; [| lra]. split; [easy | apply Rabs_le; lra].
Qed.

Lemma distance_of_products x y a b r s : Rabs (x - a) <= r -> Rabs (y - b) <= s ->
  Rabs (x * y - a * b) <= Rabs a * s + r * Rabs b + r * s.
Proof.
  intros. replace (x * y - a * b) with (a * (y - b) + (x - a) * b + (x - a) * (y - b)) by ring.
  repeat (eapply Rle_trans; [apply Rabs_triang | apply Rplus_le_compat]).
  all: rewrite Rabs_mult; apply Rmult_le_compat; auto using Rabs_pos, Rle_refl.
Qed.

Lemma in_ball_times c d x y : in_ball c x -> in_ball d y -> in_ball (ball_times c d) (x * y).
Proof.
  destruct c as [a r], d as [b s]. intros Hx Hy. apply in_rounded with (real a * real b).
  intros (A & B & Middle)%mul_rounds (Two & (R & S & Third)%mul_rounds & Spread)%add_rounds.
  apply add_rounds in Two as ((_ & _ & First)%mul_rounds & (_ & _ & Second)%mul_rounds & Two).
  split; [easy |]. specialize (Hx A R). specialize (Hy B S). cbn [mid radius] in *.
  pose proof (distance_of_products _ _ _ _ _ _ Hx Hy). rewrite real_abs in First, Second.
  apply (Rle_trans _ _ _ (Rabs_pos _)) in Hx, Hy. pose proof (bpow_ge_0 radix2 (-452) : 0 <= tiny).
  apply rounds_above in First, Second, Third; auto using Rmult_le_pos, Rabs_pos.
  apply rounds_above in Two; [| lra]. apply rounds_above in Spread; lra.
Qed.

Lemma in_ball_around X x : within X x -> in_ball (ball_around X) x.
Proof. intros H _. apply within_high, within_abs, within_sub, within_point. exact H. Qed.

Lemma within_ball c x : in_ball c x -> within (range_of_ball c) x.
Proof.
  intros H. unfold range_of_ball. destruct (I.F.real (mid c)) eqn:Middle; [| apply within_whole].
  destruct (I.F.real (radius c)) eqn:Radius; [| apply within_whole].
  apply within_between with (real (mid c) - real (radius c)) (real (mid c) + real (radius c)).
  - apply within_join. left. enclose.
  - apply within_join. right. enclose.
  - generalize (Rabs_le_inv _ _ (H Middle Radius)). lra.
Qed.

Lemma in_ball_opposite c x : in_ball c x -> in_ball (Ball (- mid c) (radius c)) (- x).
Proof.
  unfold in_ball. cbn [mid radius].
  rewrite !(finite_binary (mid c)), (finite_binary (- mid c)), (real_binary (- mid c)), Binary.opp_equiv.
  rewrite is_finite_Bopp, B2R_Bopp, <- real_binary.
  now replace (- x - - real (mid c)) with (- (x - real (mid c))) by ring; rewrite Rabs_Ropp.
Qed.

Lemma in_ball_middle c : exists x, in_ball (Ball (mid c) 0) x.
Proof. exists (real (mid c)). intros _ _. cbn [mid]. rewrite Rminus_diag_eq, Rabs_R0 by easy. apply Rle_refl. Qed.

Lemma within_image f X x : within X x -> within (range_of (Fact.apply f (Fact X (Range.signs X)))) (apply f x).
Proof. intros H. apply fits_apply. split; [exact H | exact (within_signs _ _ H)]. Qed.

#[export] Instance doubles_are_lawful : lawful doubles :=
  Build_lawful doubles within within_int within_pi (fun _ _ H => H) within_image within_add within_mul
    within_meet within_join (fun X x y z Hx => within_between X x y Hx z) within_signs
    in_ball in_ball_around within_ball in_ball_plus in_ball_times in_ball_opposite in_ball_middle.
