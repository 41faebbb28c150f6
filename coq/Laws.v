(** What the exact step knows of the functions: statements about two real numbers [A] and [B].

    They are the laws of a certificate, under the same names. *)

From Coq Require Import Reals Lra List.
From Checker Require Import Signs Tape Formula.
Import ListNotations.
Local Open Scope R_scope.

Inductive term :=
  | A | B | Digit (n : nat) | pi
  | Sum (e f : term) | Difference (e f : term) | Product (e f : term) | Quotient (e f : term) | Of (s : symbol) (e : term).

Inductive law :=
  | law_name | law_inverse | law_sqrt | law_sqrt_sign | law_cbrt | law_floor_below | law_floor_above | law_floor_gap
  | law_abs | law_abs_above | law_abs_below | law_segment | law_exp_same | law_log_same | law_sin_same | law_cos_same
  | law_asin_same | law_atan_same | law_exp_sum | law_log_product | law_circle | law_sin_sum | law_cos_sum
  | law_sin_odd | law_cos_even | law_asin_odd | law_atan_odd | law_exp_log | law_log_exp | law_sin_asin | law_cos_asin
  | law_asin_sin | law_sin_atan | law_cos_atan | law_atan_tan | law_sin_pi_2 | law_cos_pi_2 | law_sin_pi_4
  | law_cos_pi_4 | law_sin_pi_6 | law_cos_pi_6 | law_exp_sign | law_exp_rises | law_log_rises | law_atan_rises
  | law_sin_sign | law_sin_positive | law_cos_sign | law_cos_positive | law_asin_above | law_asin_below
  | law_atan_above | law_atan_below.

Section Statements.
Local Coercion Digit : nat >-> term.
Local Coercion Plain : function >-> symbol.
Local Coercion Of : symbol >-> Funclass.
Local Open Scope nat_scope.
Local Infix "+" := Sum.
Local Infix "-" := Difference.
Local Infix "*" := Product.
Local Infix "/" := Quotient.

(** The premises and the conclusion. Each gives the signs of a term. *)
Definition statement (l : law) : list (term * signs) * (term * signs) :=
  match l with
  | law_name => ([], (A - A, Zero))
  | law_inverse => ([(A, NonZero)], (A / A - 1, Zero))
  | law_sqrt => ([(A, NonNegative)], (Sqrt A * Sqrt A - A, Zero))
  | law_sqrt_sign => ([(A, NonNegative)], (Sqrt A, NonNegative))
  | law_cbrt => ([], (Cbrt A * Cbrt A * Cbrt A - A, Zero))
  | law_floor_below => ([], (A - Floor A, NonNegative))
  | law_floor_above => ([], (Floor A + 1 - A, Positive))
  | law_floor_gap => ([(Floor A, Positive)], (Floor A - 1, NonNegative))
  | law_abs => ([], (Abs A * Abs A - A * A, Zero))
  | law_abs_above => ([], (Abs A - A, NonNegative))
  | law_abs_below => ([], (Abs A + A, NonNegative))
  | law_segment => ([(1 - A * A, NonNegative)], (Segment A - pi / 2 + Asin A + A * Sqrt (1 - A * A), Zero))
  | law_exp_same => ([(A - B, Zero)], (Exp A - Exp B, Zero))
  | law_log_same => ([(A - B, Zero)], (Ln A - Ln B, Zero))
  | law_sin_same => ([(A - B, Zero)], (Sin A - Sin B, Zero))
  | law_cos_same => ([(A - B, Zero)], (Cos A - Cos B, Zero))
  | law_asin_same => ([(A - B, Zero)], (Asin A - Asin B, Zero))
  | law_atan_same => ([(A - B, Zero)], (Atan A - Atan B, Zero))
  | law_exp_sum => ([], (Exp (A + B) - Exp A * Exp B, Zero))
  | law_log_product => ([(A, Positive); (B, Positive)], (Ln (A * B) - Ln A - Ln B, Zero))
  | law_circle => ([], (Sin A * Sin A + Cos A * Cos A - 1, Zero))
  | law_sin_sum => ([], (Sin (A + B) - Sin A * Cos B - Cos A * Sin B, Zero))
  | law_cos_sum => ([], (Cos (A + B) - Cos A * Cos B + Sin A * Sin B, Zero))
  | law_sin_odd => ([], (Sin (Neg A) + Sin A, Zero))
  | law_cos_even => ([], (Cos (Neg A) - Cos A, Zero))
  | law_asin_odd => ([], (Asin (Neg A) + Asin A, Zero))
  | law_atan_odd => ([], (Atan (Neg A) + Atan A, Zero))
  | law_exp_log => ([(A, Positive)], (Exp (Ln A) - A, Zero))
  | law_log_exp => ([], (Ln (Exp A) - A, Zero))
  | law_sin_asin => ([(1 - A * A, NonNegative)], (Sin (Asin A) - A, Zero))
  | law_cos_asin => ([(1 - A * A, NonNegative)], (Cos (Asin A) - Sqrt (1 - A * A), Zero))
  | law_asin_sin => ([(pi / 2 + A, NonNegative); (pi / 2 - A, NonNegative)], (Asin (Sin A) - A, Zero))
  | law_sin_atan => ([], (Sin (Atan A) - A / Sqrt (1 + A * A), Zero))
  | law_cos_atan => ([], (Cos (Atan A) - 1 / Sqrt (1 + A * A), Zero))
  | law_atan_tan => ([(pi / 2 + A, Positive); (pi / 2 - A, Positive); (B * Cos A - Sin A, Zero)], (Atan B - A, Zero))
  | law_sin_pi_2 => ([], (Sin (pi / 2) - 1, Zero))
  | law_cos_pi_2 => ([], (Cos (pi / 2), Zero))
  | law_sin_pi_4 => ([], (Sin (pi / 4) - Sqrt 2 / 2, Zero))
  | law_cos_pi_4 => ([], (Cos (pi / 4) - Sqrt 2 / 2, Zero))
  | law_sin_pi_6 => ([], (Sin (pi / 6) - 1 / 2, Zero))
  | law_cos_pi_6 => ([], (Cos (pi / 6) - Sqrt 3 / 2, Zero))
  | law_exp_sign => ([], (Exp A, Positive))
  | law_exp_rises => ([(A - B, Positive)], (Exp A - Exp B, Positive))
  | law_log_rises => ([(A - B, Positive); (B, Positive)], (Ln A - Ln B, Positive))
  | law_atan_rises => ([(A - B, Positive)], (Atan A - Atan B, Positive))
  | law_sin_sign => ([(A, NonNegative); (pi - A, NonNegative)], (Sin A, NonNegative))
  | law_sin_positive => ([(A, Positive); (pi - A, Positive)], (Sin A, Positive))
  | law_cos_sign => ([(pi / 2 + A, NonNegative); (pi / 2 - A, NonNegative)], (Cos A, NonNegative))
  | law_cos_positive => ([(pi / 2 + A, Positive); (pi / 2 - A, Positive)], (Cos A, Positive))
  | law_asin_above => ([(1 - A * A, NonNegative)], (pi / 2 + Asin A, NonNegative))
  | law_asin_below => ([(1 - A * A, NonNegative)], (pi / 2 - Asin A, NonNegative))
  | law_atan_above => ([], (pi / 2 + Atan A, Positive))
  | law_atan_below => ([], (pi / 2 - Atan A, Positive))
  end.
End Statements.

Fixpoint value (a b : R) (e : term) : R :=
  match e with
  | A => a
  | B => b
  | Digit n => IZR (Z.of_nat n)
  | pi => PI
  | Sum e f => value a b e + value a b f
  | Difference e f => value a b e - value a b f
  | Product e f => value a b e * value a b f
  | Quotient e f => value a b e / value a b f
  | Of s e => denote s (value a b e)
  end.

Definition valid a b (s : term * signs) := has (snd s) (value a b (fst s)).

Lemma half_root : 1 / sqrt 2 = sqrt 2 / 2.
Proof. rewrite <- (sqrt_sqrt 2) at 3 by lra. field. apply sqrt2_neq_0. Qed.

Definition says (s : signs) (x : R) : Prop :=
  match s with
  | Signs false true false => x = 0
  | Signs false false true => 0 < x
  | Signs false true true => 0 <= x
  | Signs true false true => x <> 0
  | _ => has s x
  end.

Lemma plainly s x : has s x <-> says s x.
Proof. destruct s as [[] [] []]; try reflexivity; [apply has_non_zero | apply has_non_negative | apply has_zero | apply has_positive]. Qed.

Theorem laws_hold l a b : Forall (valid a b) (fst (statement l)) -> valid a b (snd (statement l)).
Proof.
  unfold valid. intros H. destruct l; cbn in H |- *;
    repeat (let P := fresh "P" in apply Forall_cons_iff in H as [P H]; cbn in P;
            apply -> plainly in P; cbv [says Zero Positive NonNegative NonZero] in P);
    clear H; apply <- plainly; cbv [says Zero Positive NonNegative NonZero].
  - lra.
  - now field.
  - rewrite sqrt_sqrt; lra.
  - apply sqrt_pos.
  - rewrite cbrt_cubed; lra.
  - pose proof (base_Int_part a); lra.
  - pose proof (base_Int_part a); lra.
  - apply lt_IZR, Zlt_le_succ, IZR_le in P; cbn in P; lra.
  - split_Rabs; lra.
  - split_Rabs; lra.
  - split_Rabs; lra.
  - unfold segment. rewrite clamped_inside, acos_by_asin by nra. replace (a ^ 2) with (a * a); lra.
  - replace b with a; lra.
  - replace b with a; lra.
  - replace b with a; lra.
  - replace b with a; lra.
  - replace b with a; lra.
  - replace b with a; lra.
  - rewrite exp_plus; lra.
  - rewrite ln_mult; lra.
  - pose proof (sin2_cos2 a) as E. unfold Rsqr in E; lra.
  - rewrite sin_plus; lra.
  - rewrite cos_plus; lra.
  - rewrite sin_neg; lra.
  - rewrite cos_neg; lra.
  - rewrite asin_opp; lra.
  - rewrite atan_opp; lra.
  - rewrite exp_ln; lra.
  - rewrite ln_exp; lra.
  - rewrite sin_asin; nra.
  - rewrite cos_asin by nra. unfold Rsqr; lra.
  - rewrite asin_sin; lra.
  - rewrite sin_atan. unfold Rsqr; lra.
  - rewrite cos_atan. unfold Rsqr; lra.
  - assert (0 < cos a) by (apply cos_gt_0; lra). replace b with (tan a); [rewrite atan_tan; lra |].
    unfold tan. replace (sin a) with (b * cos a) by lra. field; lra.
  - rewrite sin_PI2; lra.
  - apply cos_PI2.
  - rewrite sin_PI4, half_root; lra.
  - rewrite cos_PI4, half_root; lra.
  - rewrite sin_PI6; lra.
  - rewrite cos_PI6; lra.
  - apply exp_pos.
  - apply Rlt_Rminus, exp_increasing; lra.
  - apply Rlt_Rminus, ln_increasing; lra.
  - apply Rlt_Rminus, atan_increasing; lra.
  - apply sin_ge_0; lra.
  - apply sin_gt_0; lra.
  - apply cos_ge_0; lra.
  - apply cos_gt_0; lra.
  - pose proof (asin_bound a); lra.
  - pose proof (asin_bound a); lra.
  - pose proof (atan_bound a); lra.
  - pose proof (atan_bound a); lra.
Qed.
