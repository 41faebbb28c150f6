(** Sets of signs.

    Outward rounding cannot show that a sum of squares is at least 0, and a closed range cannot leave out
    its end. Signs do both. *)

From Coq Require Import Reals Lra Bool.
Local Open Scope R_scope.

Record signs := Signs { below : bool; zero : bool; above : bool }.

Definition has (s : signs) (x : R) : Prop :=
  (below s = true /\ x < 0) \/ (zero s = true /\ x = 0) \/ (above s = true /\ 0 < x).

Definition Negative := Signs true false false.
Definition Zero := Signs false true false.
Definition Positive := Signs false false true.
Definition NonPositive := Signs true true false.
Definition NonNegative := Signs false true true.
Definition NonZero := Signs true false true.
Definition AnySign := Signs true true true.

(** These do not evaluate their right side in vain, as [&&] and [||] would. *)
Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Notation "'do' x <- a ; b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, a at level 100, b at level 200).

Module Sign.

Definition meet s t := Signs (below s &&& below t) (zero s &&& zero t) (above s &&& above t).
Definition join s t := Signs (below s ||| below t) (zero s ||| zero t) (above s ||| above t).
Definition others s := Signs (negb (below s)) (negb (zero s)) (negb (above s)).
Definition overlap s t := below s &&& below t ||| zero s &&& zero t ||| above s &&& above t.

Definition neg s := Signs (above s) (zero s) (below s).
Definition abs s := Signs false (zero s) (below s ||| above s).
Definition sqrt s := Signs false (below s ||| zero s) (above s).
Definition at_least s := Signs (below s) (below s ||| zero s) true.
Definition at_most s := Signs true (above s ||| zero s) (above s).

Definition add s t :=
  Signs (below s ||| below t)
        (zero s &&& zero t ||| below s &&& above t ||| above s &&& below t)
        (above s ||| above t).

Definition mul s t :=
  Signs (below s &&& above t ||| above s &&& below t)
        (zero s ||| zero t)
        (below s &&& below t ||| above s &&& above t).

Fixpoint pow s (n : nat) :=
  match n with
  | O => Positive
  | S O => s
  | S (S n) => mul (abs s) (pow s n)
  end.

End Sign.

(** Goes through the signs that the hypotheses allow, and those of the number in the goal. *)
Ltac by_signs :=
  repeat match goal with s : signs |- _ => destruct s end;
  repeat match goal with H : has _ _ |- _ => destruct H as [[? ?] | [[? ?] | [? ?]]] end;
  cbn in *; subst; try discriminate; try lra;
  try match goal with |- has _ ?x =>
    destruct (Rtotal_order x 0) as [? | [? | ?]]; [left | right; left | right; right];
    (split; [cbn | assumption])
  end;
  solve [repeat match goal with b : bool |- _ => destruct b end; easy | exfalso; nra | nra].

Lemma has_any x : has AnySign x.
Proof. by_signs. Qed.

Lemma has_meet s t x : has s x -> has t x -> has (Sign.meet s t) x.
Proof. intros. by_signs. Qed.

Lemma has_join s t x : has s x \/ has t x -> has (Sign.join s t) x.
Proof. intros [? | ?]; by_signs. Qed.

Lemma has_overlap s t x : has s x -> has t x -> Sign.overlap s t = true.
Proof. intros. by_signs. Qed.

Lemma has_others s x : has (Sign.others s) x <-> ~ has s x.
Proof.
  unfold has. destruct (Rtotal_order x 0) as [? | [? | ?]], s as [[] [] []]; cbn; intuition (easy || lra).
Qed.

Lemma has_neg s x : has s x -> has (Sign.neg s) (- x).
Proof. intros. by_signs. Qed.

Lemma has_add s t x y : has s x -> has t y -> has (Sign.add s t) (x + y).
Proof. intros. by_signs. Qed.

Lemma has_mul s t x y : has s x -> has t y -> has (Sign.mul s t) (x * y).
Proof. intros. by_signs. Qed.

Lemma has_square s x : has s x -> has (Sign.abs s) (x * x).
Proof. intros. by_signs. Qed.

Lemma has_abs s x : has s x -> has (Sign.abs s) (Rabs x).
Proof. intros. unfold Rabs. destruct Rcase_abs; by_signs. Qed.

Lemma has_inv s x : has s x -> x <> 0 -> has s (/ x).
Proof. intros H N. apply Rinv_r in N. by_signs. Qed.

Lemma has_sqrt s x : has s x -> has (Sign.sqrt s) (sqrt x).
Proof.
  intros H. destruct (Rle_or_lt x 0) as [L | L].
  - rewrite sqrt_neg_0 by easy. by_signs.
  - pose proof (sqrt_lt_R0 x L). by_signs.
Qed.

Lemma has_pow s x n : has s x -> has (Sign.pow s n) (x ^ n).
Proof.
  intros H. revert n. fix IH 1. intros [| [| n]]; cbn [pow Sign.pow].
  - right. right. split; [easy | lra].
  - now rewrite Rmult_1_r.
  - rewrite <- Rmult_assoc. apply has_mul; [now apply has_square | apply IH].
Qed.

Lemma has_at_least s x y : has s x -> x <= y -> has (Sign.at_least s) y.
Proof. intros. by_signs. Qed.

Lemma has_at_most s x y : has s x -> y <= x -> has (Sign.at_most s) y.
Proof. intros. by_signs. Qed.

Lemma not_below s x : has s x -> below s = false -> 0 <= x.
Proof. intros. by_signs. Qed.

Lemma not_zero s x : has s x -> zero s = false -> x <> 0.
Proof. intros. by_signs. Qed.

Lemma not_above s x : has s x -> above s = false -> x <= 0.
Proof. intros. by_signs. Qed.

(** Whether [s] has no sign that [t] lacks. *)
Definition only (s t : signs) := negb (Sign.overlap s (Sign.others t)).

Lemma has_only s t x : only s t = true -> has s x -> has t x.
Proof. unfold has. destruct s as [[] [] []], t as [[] [] []]; cbn; intuition discriminate. Qed.

Lemma has_same_sign s x y : has s x -> (x < 0 -> y < 0) -> (x = 0 -> y = 0) -> (0 < x -> 0 < y) -> has s y.
Proof. unfold has. tauto. Qed.

Lemma has_zero x : has Zero x <-> x = 0.
Proof. unfold has. cbn. intuition discriminate. Qed.

Lemma has_positive x : has Positive x <-> 0 < x.
Proof. unfold has. cbn. intuition discriminate. Qed.

Lemma has_non_negative x : has NonNegative x <-> 0 <= x.
Proof. unfold has, Rle. cbn. intuition (discriminate || auto). Qed.

Lemma has_non_zero x : has NonZero x <-> x <> 0.
Proof. rewrite <- has_zero. exact (has_others Zero x). Qed.
