(** What the exact step knows of the functions: statements about two real numbers [A] and [B]. *)

From Coq Require Import Reals Lra List.
From Checker Require Import Signs Tape Facts Polynomial ExactRing.
Import ListNotations.
Local Open Scope R_scope.

Inductive formula :=
  | A | B | Whole (z : Z) | PiF
  | Plus (e f : formula) | Minus (e f : formula) | Times (e f : formula) | Call (g : function) (e : formula).

Inductive law :=
  | Inverse | Root | RootSign | RootValue | FloorBelow | FloorAbove
  | ExpSign | ExpZero | ExpSum | ExpLn | LnOne | LnExp
  | Circle | SinZero | CosZero | SinSum | CosSum | SinTurn | CosTurn | SinOdd | CosEven
  | SinSign | SinPositive | CosSign | CosPositive
  | AtanZero | AtanAbove | AtanBelow | AsinZero | AcosOne.

Section Statements.
Local Coercion Whole : Z >-> formula.
Local Coercion Call : function >-> Funclass.
Local Infix "+" := Plus.
Local Infix "-" := Minus.
Local Infix "*" := Times.
Let O : formula := 0%Z.
Let one : formula := 1%Z.
Let quarter := PiF * Inv 2%Z.

(** The premises and the conclusion. Each gives the signs of a formula. *)
Definition statement (l : law) : list (formula * signs) * (formula * signs) :=
  match l with
  | Inverse => ([(A, NonZero)], (A * Inv A - one, Zero))
  | Root => ([(A, NonNegative)], (Sqrt A * Sqrt A - A, Zero))
  | RootSign => ([], (Sqrt A, NonNegative))
  | RootValue => ([(A, NonNegative)], (Sqrt (A * A) - A, Zero))
  | FloorBelow => ([], (A - Floor A, NonNegative))
  | FloorAbove => ([], (Floor A + one - A, Positive))
  | ExpSign => ([], (Exp A, Positive))
  | ExpZero => ([], (Exp O - one, Zero))
  | ExpSum => ([], (Exp (A + B) - Exp A * Exp B, Zero))
  | ExpLn => ([(A, Positive)], (Exp (Ln A) - A, Zero))
  | LnOne => ([], (Ln one, Zero))
  | LnExp => ([], (Ln (Exp A) - A, Zero))
  | Circle => ([], (Sin A * Sin A + Cos A * Cos A - one, Zero))
  | SinZero => ([], (Sin O, Zero))
  | CosZero => ([], (Cos O - one, Zero))
  | SinSum => ([], (Sin (A + B) - Sin A * Cos B - Cos A * Sin B, Zero))
  | CosSum => ([], (Cos (A + B) - Cos A * Cos B + Sin A * Sin B, Zero))
  | SinTurn => ([], (Sin (A + quarter) - Cos A, Zero))
  | CosTurn => ([], (Cos (A + quarter) + Sin A, Zero))
  | SinOdd => ([], (Sin (Neg A) + Sin A, Zero))
  | CosEven => ([], (Cos (Neg A) - Cos A, Zero))
  | SinSign => ([(A, NonNegative); (PiF - A, NonNegative)], (Sin A, NonNegative))
  | SinPositive => ([(A, Positive); (PiF - A, Positive)], (Sin A, Positive))
  | CosSign => ([(quarter + A, NonNegative); (quarter - A, NonNegative)], (Cos A, NonNegative))
  | CosPositive => ([(quarter + A, Positive); (quarter - A, Positive)], (Cos A, Positive))
  | AtanZero => ([], (Atan O, Zero))
  | AtanAbove => ([], (quarter + Atan A, Positive))
  | AtanBelow => ([], (quarter - Atan A, Positive))
  | AsinZero => ([], (Asin O, Zero))
  | AcosOne => ([], (Acos one, Zero))
  end.
End Statements.

Fixpoint number (a b : R) (e : formula) : R :=
  match e with
  | A => a
  | B => b
  | Whole z => IZR z
  | PiF => PI
  | Plus e f => number a b e + number a b f
  | Minus e f => number a b e - number a b f
  | Times e f => number a b e * number a b f
  | Call g e => apply g (number a b e)
  end.

Definition valid a b (s : formula * signs) := has (snd s) (number a b (fst s)).

Theorem laws_hold l a b : Forall (valid a b) (fst (statement l)) -> valid a b (snd (statement l)).
Proof.
  assert (Z : forall x, has Zero x <-> x = 0) by (split; intros; by_signs).
  assert (NZ : forall x, has NonZero x -> x <> 0) by (intros; by_signs).
  assert (P : forall x, has Positive x <-> 0 < x) by (split; intros; by_signs).
  assert (NN : forall x, has NonNegative x <-> 0 <= x) by (split; intros; by_signs).
  unfold valid. destruct l; cbn; rewrite ?Forall_cons_iff; cbn; rewrite ?Z, ?P, ?NN; change (PI * / 2) with (PI / 2);
    intros H; clear Z P NN.
  - field. now apply NZ.
  - rewrite sqrt_sqrt; [lra | easy].
  - apply sqrt_pos.
  - rewrite sqrt_square; [lra | easy].
  - pose proof (base_Int_part a); lra.
  - pose proof (base_Int_part a); lra.
  - apply exp_pos.
  - rewrite exp_0; lra.
  - rewrite exp_plus; lra.
  - rewrite exp_ln; [lra | easy].
  - apply ln_1.
  - rewrite ln_exp; lra.
  - pose proof (sin2_cos2 a) as E. unfold Rsqr in E; lra.
  - apply sin_0.
  - rewrite cos_0; lra.
  - rewrite sin_plus; lra.
  - rewrite cos_plus; lra.
  - rewrite sin_plus, sin_PI2, cos_PI2; lra.
  - rewrite cos_plus, sin_PI2, cos_PI2; lra.
  - rewrite sin_neg; lra.
  - rewrite cos_neg; lra.
  - destruct H as (? & ? & _). apply sin_ge_0; lra.
  - destruct H as (? & ? & _). apply sin_gt_0; lra.
  - destruct H as (? & ? & _). apply cos_ge_0; lra.
  - destruct H as (? & ? & _). apply cos_gt_0; lra.
  - apply atan_0.
  - pose proof (atan_bound a); lra.
  - pose proof (atan_bound a); lra.
  - apply asin_0.
  - apply acos_1.
Qed.

(** A formula as a polynomial. The ring must have each call in it. *)
Fixpoint instance r (a b : polynomial) (e : formula) : option polynomial :=
  let both join e f := do p <- e; do q <- f; Some (join p q) in
  match e with
  | A => Some a
  | B => Some b
  | Whole z => Some (#z)%P
  | PiF => pi r
  | Plus e f => both sum (instance r a b e) (instance r a b f)
  | Minus e f => both difference (instance r a b e) (instance r a b f)
  | Times e f => both product (instance r a b e) (instance r a b f)
  | Call g e => do p <- instance r a b e; call r g p
  end.

Lemma instance_correct v r a b e : faithful v r ->
  forall p, instance r a b e = Some p -> value v p = number (value v a) (value v b) e.
Proof.
  intros H. induction e as [| | z | | e IHe f IHf | e IHe f IHf | e IHe f IHf | g e IH]; intros p;
    cbn [instance number].
  1-3: intros [= <-]; now rewrite ?value_whole.
  2-4: destruct (instance r a b e), (instance r a b f); try easy; intros [= <-]; autorewrite with values;
    now rewrite IHe, (IHf _ eq_refl).
  - now apply pi_correct.
  - destruct instance; [| easy]. rewrite <- (IH _ eq_refl). now apply call_correct.
Qed.
