(** CoqInterval's arithmetic on primitive floats, as statements about real numbers. *)

From Coq Require Import Reals Lra Floats.
From Interval Require Import Xreal Basic Interval Float Float_full Primitive_ops.
From Checker Require Import Signs.
Local Open Scope R_scope.

Module I := FloatIntervalFull PrimitiveFloat.

Definition range := I.type.
Definition within (X : range) (x : R) : Prop := contains (I.convert X) (Xreal x).

(** The number that a float stands for. *)
Definition real (f : PrimFloat.float) : R := proj_val (I.F.toX f).

Notation bits := 53%Z (only parsing).

Module Range.

Definition whole : range := Ibnd neg_infinity infinity.

(** CoqInterval answers [Inan] if an argument may be outside the domain. Coq's functions are total, so all
    that this says is that the value is some number. *)
Definition total (X : range) : range := match X with Inan => whole | _ => X end.

Definition point f := total (I.singleton f).
Definition int z : range := I.fromZ bits z.
Definition zero := Eval vm_compute in int 0.
Definition one := Eval vm_compute in int 1.
Definition two := Eval vm_compute in int 2.
Definition pi : range := I.pi bits.

Definition neg : range -> range := I.neg.
Definition abs : range -> range := I.abs.
Definition add X Y : range := I.add bits X Y.
Definition sub X Y : range := I.sub bits X Y.
Definition mul X Y : range := I.mul bits X Y.
Definition square X : range := I.sqr bits X.
Definition sqrt X : range := I.sqrt bits X.
Definition pow X n : range := I.power_int bits X (Z.of_nat n).

(** For a number that is not 0, though the range may end there. *)
Definition inv X := total (I.invnz bits X).

Definition meet : range -> range -> range := I.meet.
Definition join : range -> range -> range := I.join.
Definition at_least : range -> range := I.upper_extent.
Definition at_most : range -> range := I.lower_extent.
Definition non_negative := Eval vm_compute in at_least zero.
Definition non_positive := Eval vm_compute in at_most zero.

Definition signs (X : range) :=
  match I.sign_strict X with
  | Xlt => Negative
  | Xgt => Positive
  | _ => match I.sign_large X with Xeq => Zero | Xlt => NonPositive | Xgt => NonNegative | Xund => AnySign end
  end.

(** Plain floats only steer choices, and every choice is sound. *)
Definition low (X : range) : PrimFloat.float := I.lower X.
Definition high (X : range) : PrimFloat.float := I.upper X.
Definition width X := (high X - low X)%float.
Definition middle X := (0.5 * low X + 0.5 * high X)%float.

End Range.

Lemma within_whole x : within Range.whole x.
Proof. now split. Qed.

Lemma within_total X e x :
  contains (I.convert X) e -> (forall y, e = Xreal y -> y = x) -> within (Range.total X) x.
Proof.
  intros H E. destruct X as [| l u]; [apply within_whole |]. destruct e as [| y].
  - unfold I.convert in H. now destruct andb in H.
  - now rewrite <- (E y).
Qed.

Lemma within_point f : within (Range.point f) (real f).
Proof. eapply within_total; [apply I.singleton_correct | now intros y [= <-]]. Qed.

Lemma within_int z : within (Range.int z) (IZR z).
Proof. apply I.fromZ_correct. Qed.

Lemma within_zero : within Range.zero 0.
Proof. exact (within_int 0). Qed.

Lemma within_one : within Range.one 1.
Proof. exact (within_int 1). Qed.

Lemma within_two : within Range.two 2.
Proof. exact (within_int 2). Qed.

Lemma within_pi : within Range.pi PI.
Proof. apply I.pi_correct. Qed.

Section Operations.
Variables (X Y : range) (x y : R).
Hypotheses (Hx : within X x) (Hy : within Y y).

Lemma within_neg : within (Range.neg X) (- x).
Proof. exact (I.neg_correct X _ Hx). Qed.

Lemma within_abs : within (Range.abs X) (Rabs x).
Proof. exact (I.abs_correct X _ Hx). Qed.

Lemma within_add : within (Range.add X Y) (x + y).
Proof. exact (I.add_correct bits X Y _ _ Hx Hy). Qed.

Lemma within_sub : within (Range.sub X Y) (x - y).
Proof. exact (I.sub_correct bits X Y _ _ Hx Hy). Qed.

Lemma within_mul : within (Range.mul X Y) (x * y).
Proof. exact (I.mul_correct bits X Y _ _ Hx Hy). Qed.

Lemma within_square : within (Range.square X) (x * x).
Proof. exact (I.sqr_correct bits X _ Hx). Qed.

Lemma within_sqrt : within (Range.sqrt X) (R_sqrt.sqrt x).
Proof. exact (I.sqrt_correct bits X _ Hx). Qed.

Lemma within_pow n : within (Range.pow X n) (x ^ n).
Proof.
  generalize (I.power_int_correct bits (Z.of_nat n) X _ Hx). destruct n; [easy |].
  cbn [Z.of_nat Xpower_int Xbind Xpower_int']. now rewrite SuccNat2Pos.id_succ.
Qed.

Lemma within_inv : x <> 0 -> within (Range.inv X) (/ x).
Proof.
  intros N. eapply within_total; [apply I.invnz_correct; [| exact Hx]; congruence |].
  intros z. cbn. unfold Xinv'. destruct is_zero; congruence.
Qed.

Lemma within_at_least : x <= y -> within (Range.at_least X) y.
Proof. exact (I.upper_extent_correct X y x Hx). Qed.

Lemma within_at_most : y <= x -> within (Range.at_most X) y.
Proof. exact (I.lower_extent_correct X y x Hx). Qed.

Lemma within_between z : within X y -> x <= z <= y \/ y <= z <= x -> within X z.
Proof. intros H [B | B]; [exact (contains_connected _ x y Hx H z B) | exact (contains_connected _ y x H Hx z B)]. Qed.

Lemma within_signs : has (Range.signs X) x.
Proof.
  unfold Range.signs. generalize (I.sign_strict_correct X).
  assert (Large : match I.sign_large X with
                  | Xeq => x = 0 | Xlt => x <= 0 | Xgt => 0 <= x | Xund => True end).
  { generalize (I.sign_large_correct X). destruct I.sign_large; intros L; try apply (L _ Hx); try easy.
    now injection (L _ Hx). }
  destruct I.sign_strict; intros S; try pose proof (proj2 (S _ Hx)); clear S Hx Hy; destruct I.sign_large; by_signs.
Qed.

End Operations.

Lemma within_meet X Y x : within X x -> within Y x -> within (Range.meet X Y) x.
Proof. apply I.meet_correct. Qed.

Lemma within_join X Y x : within X x \/ within Y x -> within (Range.join X Y) x.
Proof. apply I.join_correct. Qed.

Lemma within_non_negative x : 0 <= x -> within Range.non_negative x.
Proof. exact (within_at_least _ _ x within_zero). Qed.

Lemma within_non_positive x : x <= 0 -> within Range.non_positive x.
Proof. exact (within_at_most _ _ x within_zero). Qed.

Lemma within_high X x : within X x -> I.F.real (Range.high X) = true -> x <= real (Range.high X).
Proof.
  intros H. unfold real, Range.high. rewrite I.F.real_correct, I.upper_correct by now exists x.
  unfold within in H. destruct (I.convert X) as [| l [| u]]; try easy. intros _. apply H.
Qed.

Lemma within_equal X x y : within X x -> x = y -> within X y.
Proof. now intros H <-. Qed.

(** Follows a range down its operations, to show that it holds the same term over the reals. *)
Ltac enclose :=
  lazymatch goal with
  | |- within (Range.point _) _ => apply within_point
  | |- within (Range.int _) _ => apply within_int
  | |- within Range.zero _ => apply within_zero
  | |- within Range.one _ => apply within_one
  | |- within Range.two _ => apply within_two
  | |- within Range.pi _ => apply within_pi
  | |- within (Range.neg _) _ => apply within_neg; enclose
  | |- within (Range.add _ _) _ => apply within_add; enclose
  | |- within (Range.sub _ _) _ => apply within_sub; enclose
  | |- within (Range.mul _ _) _ => apply within_mul; enclose
  | |- within (Range.square _) _ => apply within_square; enclose
  | |- within (Range.sqrt _) _ => apply within_sqrt; enclose
  | |- within (Range.pow _ _) _ => apply within_pow; enclose
  | |- within (Range.inv _) _ => apply within_inv; [enclose | ..]
  | |- _ => try eassumption
  end.

(** The same, for a term that is only equal to the one that the range spells out. *)
Ltac enclose_equal := eapply within_equal; [enclose | ..].
