(** The exact sign and the tightest range of each node that is a rational constant, so that [0.1 + 0.2 <= 0.3] is decided. *)

From Coq Require Import List FMapPositive QArith Qreals Reals Lra.
From Checker Require Import Signs Ranges Tape Facts.
From Checker Require Tight.
Import ListNotations.

Fixpoint power (q : Q) (n : nat) : Q := match n with O => 1 | S n => q * power q n end.
Definition inverse (q : Q) := if Qeq_bool q 0 then None else Some (/ q).

Definition rational (T : table Q) (o : op) : option Q :=
  match o with
  | Int z => Some (inject_Z z)
  | Apply Neg a => do p <- find a T; Some (- p)
  | Apply Inv a => do p <- find a T; inverse p
  | Apply (Pow n) a => do p <- find a T; Some (power p n)
  | Add a b => do p <- find a T; do q <- find b T; Some (p + q)
  | Sub a b => do p <- find a T; do q <- find b T; Some (p - q)
  | Mul a b => do p <- find a T; do q <- find b T; Some (p * q)
  | Div a b => do p <- find a T; do q <- find b T; do r <- inverse q; Some (p * r)
  | _ => None
  end.

Definition signs_of_rational (q : Q) := match q ?= 0 with Lt => Negative | Eq => Zero | Gt => Positive end.

Fixpoint constants (steps : list (node * op)) (T : table Q) (F : facts) : facts :=
  match steps with
  | [] => F
  | (n, o) :: rest =>
    match rational T o with
    | Some q => constants rest (store n (Qred q) T) (store n (Fact (Tight.rational q) (signs_of_rational q)) F)
    | None => constants rest T F
    end
  end.

Lemma has_rational q : has (signs_of_rational q) (Q2R q).
Proof.
  unfold signs_of_rational. destruct (Qcompare_spec q 0) as [H%Qeq_eqR | H%Qlt_Rlt | H%Qlt_Rlt];
    rewrite RMicromega.Q2R_0 in H; [right; left | left | right; right]; easy.
Qed.

Lemma inverse_correct q r : inverse q = Some r -> Q2R r = (/ Q2R q)%R.
Proof. unfold inverse. destruct Qeq_bool eqn:E; [easy |]. intros [= <-]. now apply Q2R_inv, Qeq_bool_neq. Qed.

Lemma power_correct q n : Q2R (power q n) = (Q2R q ^ n)%R.
Proof. induction n as [| n IH]; cbn [power pow]; [apply RMicromega.Q2R_1 | now rewrite Q2R_mult, IH]. Qed.

Definition agrees v (T : table Q) := forall n q, find n T = Some q -> v n = Q2R q.

Lemma rational_correct v T o x q : agrees v T -> means v o x -> rational T o = Some q -> x = Q2R q.
Proof.
  intros A [E _]. destruct o as [| | | [] | | | | | | |]; try easy; cbn [rational eval apply] in *; subst x;
    repeat (destruct find eqn:E; [apply A in E; rewrite E; clear E | easy]).
  3: now intros ->%inverse_correct.
  7: destruct inverse eqn:E; [apply inverse_correct in E | easy].
  all: intros [= <-]; rewrite ?Q2R_opp, ?power_correct, ?Q2R_minus, ?Q2R_plus, ?Q2R_mult, ?E; try easy.
  unfold Q2R. cbn. lra.
Qed.

Lemma constants_correct v steps : follows v steps -> forall T F, agrees v T -> true_of v F -> true_of v (constants steps T F).
Proof.
  induction steps as [| [n o] rest IH]; intros M T F A H; cbn [constants]; [easy |].
  specialize (IH (fun n o H => M n o (or_intror H))). destruct rational as [q |] eqn:E; [| now apply IH].
  apply (rational_correct v T o (v n) q A (M n o (or_introl eq_refl))) in E. apply IH.
  - intros m p. destruct (Pos.eq_dec m n) as [-> | N].
    + rewrite PositiveMap.gss. intros [= <-]. now rewrite (Qeq_eqR _ _ (Qred_correct q)).
    + rewrite PositiveMap.gso by easy. apply A.
  - apply true_of_store; [easy |]. rewrite E. split; [apply Tight.rational_correct | apply has_rational].
Qed.
