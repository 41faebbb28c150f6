(** Enclosures of the elementary functions. *)

From Coq Require Import Reals Lra Floats ZArith.
From Flocq Require Import Raux.
From Interval Require Import Xreal Basic Interval Float.
From Checker Require Import Signs Ranges.
Local Open Scope R_scope.

Definition exp_range X : range := I.exp bits X.
Definition atan_range X : range := I.atan bits X.
Definition floor_range X : range := I.nearbyint rnd_DN X.

Lemma within_exp X x : within X x -> within (exp_range X) (exp x).
Proof. exact (I.exp_correct bits X (Xreal x)). Qed.

Lemma within_atan X x : within X x -> within (atan_range X) (atan x).
Proof. exact (I.atan_correct bits X (Xreal x)). Qed.

Lemma within_floor X x : within X x -> within (floor_range X) (IZR (Int_part x)).
Proof.
  rewrite <- (Zfloor_imp (Int_part x) x); [exact (I.nearbyint_correct rnd_DN X (Xreal x)) |].
  rewrite plus_IZR. pose proof (base_Int_part x). lra.
Qed.

(** * The logarithm of a positive number, whose range may still start at 0 *)

Definition ln_range X :=
  if (0 <? Range.low X)%float then Range.total (I.ln bits X)
  else if I.F.real (Range.high X) then Range.at_most (Range.total (I.ln bits (Range.point (Range.high X))))
  else Range.whole.

Lemma within_ln X x : within X x -> 0 < x -> within (ln_range X) (ln x).
Proof.
  assert (L : forall Y y, within Y y -> within (Range.total (I.ln bits Y)) (ln y)).
  { intros Y y H. eapply within_total; [exact (I.ln_correct bits Y _ H) |].
    intros z. cbn. unfold Xln'. destruct is_positive; congruence. }
  intros H P. unfold ln_range. destruct PrimFloat.ltb; [now apply L |].
  destruct I.F.real eqn:E; [| apply within_whole].
  eapply within_at_most; [apply L, within_point |].
  destruct (within_high X x H E) as [? | <-]; [left; now apply ln_increasing | now right].
Qed.

(** * The cosine, after taking off whole turns, since CoqInterval is only tight on the first *)

Definition half_pi := Range.mul Range.pi (Range.inv Range.two).

Lemma within_half_pi : within half_pi (PI / 2).
Proof. unfold half_pi. enclose. lra. Qed.

Definition turns X : Z :=
  match Prim2SF (Range.middle X / 0x1.921fb54442d18p+2 + 0.5) with
  | S754_finite negative m e => Z.shiftl (if negative then Zneg m else Zpos m) e
  | _ => 0
  end.

Definition cos_range X :=
  Range.total (I.cos bits (Range.sub X (Range.mul (Range.int (2 * turns X)) Range.pi))).
Definition sin_range X := cos_range (Range.sub half_pi X).

Lemma cos_turns x k : cos (x - IZR (2 * k) * PI) = cos x.
Proof.
  rewrite mult_IZR, Rmult_assoc, cos_minus, (Rmult_comm 2), Rmult_comm with (r1 := IZR k * PI).
  rewrite cos_2a_sin, sin_2a, (sin_eq_0_1 (IZR k * PI)) by now exists k. ring.
Qed.

Lemma within_cos X x : within X x -> within (cos_range X) (cos x).
Proof.
  intros H. eapply within_total.
  - apply (I.cos_correct bits _ (Xreal (x - IZR (2 * turns X) * PI))). change (contains (I.convert ?Y) (Xreal ?y)) with (within Y y).
    enclose.
  - intros y E. rewrite <- (cos_turns x (turns X)). now injection E.
Qed.

Lemma within_sin X x : within X x -> within (sin_range X) (sin x).
Proof. intros H. rewrite <- cos_shift. apply within_cos, within_sub; [apply within_half_pi | easy]. Qed.

(** * The arcsine, which is an arctangent strictly between -1 and 1, and constant from there on *)

Definition asin_range X :=
  let cosine := Range.sqrt (Range.sub Range.one (Range.square X)) in
  let inside := atan_range (Range.mul X (Range.inv cosine)) in
  let with_top := if above (Range.signs (Range.sub X Range.one)) ||| zero (Range.signs (Range.sub X Range.one))
                  then Range.join inside half_pi else inside in
  if below (Range.signs (Range.add X Range.one)) ||| zero (Range.signs (Range.add X Range.one))
  then Range.join with_top (Range.neg half_pi) else with_top.

Definition acos_range X := Range.sub half_pi (asin_range X).

Lemma within_asin X x : within X x -> within (asin_range X) (asin x).
Proof.
  intros H. unfold asin_range, asin.
  assert (Top : has (Range.signs (Range.sub X Range.one)) (x - 1)) by (apply within_signs; enclose).
  assert (Bottom : has (Range.signs (Range.add X Range.one)) (x + 1)) by (apply within_signs; enclose).
  assert (Keep : forall (b : bool) A B y, within A y -> within (if b then Range.join A B else A) y).
  { intros [] A B y ?; auto using within_join. }
  assert (Take : forall (b : bool) A B y, b = true -> within B y -> within (if b then Range.join A B else A) y).
  { intros b A B y -> ?; auto using within_join. }
  destruct Rle_dec; [| apply Keep; destruct Rle_dec].
  - apply Take; [| apply within_neg, within_half_pi]. clear - Bottom r. destruct Range.signs. by_signs.
  - apply Take; [| apply within_half_pi]. clear - Top r. destruct Range.signs. by_signs.
  - apply Keep, within_atan. enclose. apply Rgt_not_eq, sqrt_lt_R0. unfold Rsqr. nra.
Qed.

Lemma acos_from_asin x : acos x = PI / 2 - asin x.
Proof. unfold acos, asin. repeat destruct Rle_dec; lra. Qed.

Lemma within_acos X x : within X x -> within (acos_range X) (acos x).
Proof. intros H. rewrite acos_from_asin. apply within_sub; [apply within_half_pi | now apply within_asin]. Qed.

(** From here on only the lemmas count. A tactic that unfolded these would get lost in floats. *)
Global Opaque Range.whole Range.point Range.int Range.zero Range.one Range.two Range.pi Range.neg Range.abs
  Range.add Range.sub Range.mul Range.square Range.sqrt Range.pow Range.inv Range.meet Range.join Range.at_least
  Range.at_most Range.signs exp_range ln_range sin_range cos_range atan_range asin_range acos_range floor_range.
