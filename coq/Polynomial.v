(** Polynomials with rational coefficients, whose unknowns are numbered.

    They are the standard library's sparse Horner forms, on which its [lra] and [nra] rest too.
    Equal polynomials have equal forms, so an identity is checked by computing both sides. *)

From Coq Require Import Reals QArith Qreals EnvRing Lra.
Local Open Scope R_scope.

Definition polynomial := Pol Q.

(* Fractions are kept in lowest terms, or their denominators would multiply up. *)
Local Definition plus a b := Qred (a + b).
Local Definition minus a b := Qred (a - b).
Local Definition times a b := Qred (a * b).

Definition constant (q : Q) : polynomial := Pc q.
Definition unknown (n : positive) : polynomial := mk_X 0%Q 1%Q n.
Definition sum : polynomial -> polynomial -> polynomial := Padd 0%Q plus Qeq_bool.
Definition difference : polynomial -> polynomial -> polynomial := Psub 0%Q plus minus Qopp Qeq_bool.
Definition opposite : polynomial -> polynomial := Popp Qopp.
Definition product : polynomial -> polynomial -> polynomial := Pmul 0%Q 1%Q plus times Qeq_bool.
Definition same : polynomial -> polynomial -> bool := Peq Qeq_bool.

Fixpoint power (p : polynomial) (n : nat) : polynomial :=
  match n with O => constant 1 | S n => product p (power p n) end.

Declare Scope polynomial_scope.
Delimit Scope polynomial_scope with P.
Bind Scope polynomial_scope with polynomial.
Infix "+" := sum : polynomial_scope.
Infix "-" := difference : polynomial_scope.
Infix "*" := product : polynomial_scope.
Notation "- p" := (opposite p) : polynomial_scope.
Notation "# z" := (constant (inject_Z z)) (at level 1, format "# z") : polynomial_scope.

(** The value of [p] where each unknown [n] has the value [v n]. *)
Definition value (v : positive -> R) (p : polynomial) : R := Pphi Rplus Rmult Q2R v p.

Local Lemma Q2R_whole z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R; simpl; field. Qed.

Local Lemma coefficients :
  ring_morph 0 1 Rplus Rmult Rminus Ropp eq 0%Q 1%Q plus times minus Qopp Qeq_bool Q2R.
Proof.
  split; intros; unfold plus, minus, times; rewrite ?(Qeq_eqR _ _ (Qred_correct _)).
  - apply (Q2R_whole 0).
  - apply (Q2R_whole 1).
  - apply Q2R_plus.
  - apply Q2R_minus.
  - apply Q2R_mult.
  - apply Q2R_opp.
  - now apply Qeq_eqR, Qeq_bool_eq.
Qed.

Local Notation on_reals law :=
  (law _ _ _ _ _ _ _ _ (Eqsth R) (Eq_ext Rplus Rmult Ropp)
     (Rth_ARth (Eqsth R) (Eq_ext Rplus Rmult Ropp) RTheory) _ _ _ _ _ _ _ _ _ coefficients) (only parsing).

Section Values.
  Variable v : positive -> R.

  Lemma value_whole z : value v #z = IZR z.
  Proof. apply Q2R_whole. Qed.
  Lemma value_constant q : value v (constant q) = Q2R q.
  Proof. reflexivity. Qed.
  Lemma value_unknown n : value v (unknown n) = v n.
  Proof. symmetry; apply (on_reals (@mkX_ok)). Qed.
  Lemma value_sum p q : value v (p + q) = value v p + value v q.
  Proof. apply (on_reals (@Padd_ok)). Qed.
  Lemma value_difference p q : value v (p - q) = value v p - value v q.
  Proof. apply (on_reals (@Psub_ok)). Qed.
  Lemma value_opposite p : value v (- p) = - value v p.
  Proof. apply (on_reals (@Popp_ok)). Qed.
  Lemma value_product p q : value v (p * q) = value v p * value v q.
  Proof. apply (on_reals (@Pmul_ok)). Qed.
  Lemma value_power p n : value v (power p n) = value v p ^ n.
  Proof. induction n as [|n IH]; [apply (value_whole 1) | cbn [power]; now rewrite value_product, IH]. Qed.

  Lemma value_same p q : same p q = true -> value v p = value v q.
  Proof. intros H. exact (Peq_ok (Eqsth R) (Eq_ext Rplus Rmult Ropp) coefficients p q H v). Qed.
End Values.

Global Opaque value constant unknown sum difference opposite product same.
Global Hint Rewrite value_whole value_unknown value_sum value_difference value_opposite value_product value_power
  : values.
