(** Arithmetic on ranges that loses nothing where the result is a float.

    On primitive floats CoqInterval always steps one float outward, so it cannot see that [1 - x * x] is at least 0
    for [x] up to 1. These operations go through its floats on integers, which are slow and correctly rounded. *)

From Coq Require Import Reals Lra Floats QArith Qreals.
From Interval Require Import Xreal Basic Interval Float Generic_ops.
From Checker Require Import Signs Ranges.
Local Open Scope R_scope.

Module Long := GenericFloat Radix2.
Module G := FloatInterval Long.

Local Notation digits := 53%positive.

Definition long (X : range) : G.type := match X with Ibnd l u => Ibnd (I.F.toF l) (I.F.toF u) | Inan => Inan end.

Definition nearest (f : Long.type) (no_bound : PrimFloat.float) : PrimFloat.float :=
  match f with Fnan => no_bound | Fzero => 0%float | Basic.Float negative m e => SF2Prim (S754_finite negative m e) end.

Definition if_holding (Y : G.type) l u : range :=
  if I.F.valid_lb l &&& I.F.valid_ub u &&& G.subset Y (long (Ibnd l u)) then Ibnd l u else Range.whole.

(** An end that is no primitive float is dropped. *)
Definition short (Y : G.type) : range :=
  match Y with
  | Ibnd l u =>
    Range.meet (if_holding Y (nearest l neg_infinity) infinity) (if_holding Y neg_infinity (nearest u infinity))
  | Inan => Range.whole
  end.

Definition add X Y := short (G.add digits (long X) (long Y)).
Definition sub X Y := short (G.sub digits (long X) (long Y)).
Definition mul X Y := short (G.mul digits (long X) (long Y)).
Definition sqrt X := short (G.sqrt digits (long X)).
Definition pow X n := short (G.power_int digits (long X) (Z.of_nat n)).

(** For a divisor that is not 0, though its range may end there. *)
Definition div X Y :=
  short (if zero (Range.signs Y) then G.mul digits (long X) (G.invnz digits (long Y)) else G.div digits (long X) (long Y)).

Definition rational (q : Q) := short (G.div digits (G.fromZ digits (Qnum q)) (G.fromZ digits (Zpos (Qden q)))).

Lemma within_long X x : within X x -> contains (G.convert (long X)) (Xreal x).
Proof.
  unfold within, I.convert. destruct X as [| l u]; [easy |]. destruct andb; [easy |]. cbn. lra.
Qed.

Lemma within_short Y x : contains (G.convert Y) (Xreal x) -> within (short Y) x.
Proof.
  intros H. assert (End : forall l u, within (if_holding Y l u) x).
  { intros l u. unfold if_holding, within. destruct (I.F.valid_lb l) eqn:L, (I.F.valid_ub u) eqn:U; try apply within_whole.
    destruct G.subset eqn:E; [| apply within_whole]. unfold I.convert. rewrite L, U. exact (G.subset_correct _ _ _ H E). }
  destruct Y; [apply within_whole | apply within_meet; apply End].
Qed.

Lemma exact_quotient x y : y <> 0 -> Xdiv (Xreal x) (Xreal y) = Xreal (x / y).
Proof. intros N. cbn. unfold Xdiv'. now destruct (is_zero_spec y). Qed.

Section Operations.
Variables (X Y : range) (x y : R).
Hypotheses (Hx : within X x) (Hy : within Y y).
Let Lx := within_long X x Hx.
Let Ly := within_long Y y Hy.

Lemma add_correct : within (add X Y) (x + y).
Proof. exact (within_short _ _ (G.add_correct digits _ _ _ _ Lx Ly)). Qed.

Lemma sub_correct : within (sub X Y) (x - y).
Proof. exact (within_short _ _ (G.sub_correct digits _ _ _ _ Lx Ly)). Qed.

Lemma mul_correct : within (mul X Y) (x * y).
Proof. exact (within_short _ _ (G.mul_correct digits _ _ _ _ Lx Ly)). Qed.

Lemma sqrt_correct : within (sqrt X) (R_sqrt.sqrt x).
Proof. exact (within_short _ _ (G.sqrt_correct digits _ _ Lx)). Qed.

Lemma pow_correct n : within (pow X n) (x ^ n).
Proof.
  apply within_short. generalize (G.power_int_correct digits (Z.of_nat n) _ _ Lx). destruct n; [easy |].
  cbn [Z.of_nat Xpower_int Xbind Xpower_int']. now rewrite SuccNat2Pos.id_succ.
Qed.

Lemma div_correct : y <> 0 -> within (div X Y) (x / y).
Proof.
  intros N. apply within_short. destruct zero; [| rewrite <- exact_quotient by easy; now apply G.div_correct].
  apply (G.mul_correct digits _ _ (Xreal x) (Xreal (/ y)) Lx).
  replace (Xreal (/ y)) with (Xinv (Xreal y)); [apply G.invnz_correct; [congruence | easy] |].
  cbn. unfold Xinv'. now destruct (is_zero_spec y).
Qed.

End Operations.

Lemma rational_correct q : within (rational q) (Q2R q).
Proof.
  apply within_short. change (Q2R q) with (IZR (Qnum q) / IZR (Zpos (Qden q))).
  rewrite <- exact_quotient by now apply not_0_IZR. apply G.div_correct; apply G.fromZ_correct.
Qed.

Global Opaque add sub mul div sqrt pow rational.
