(** Leaves that halve their region by themselves, so that nobody has to foresee how they round. *)

From Coq Require Import Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts.

(** [refine] hands new facts on to the other nodes. *)
Definition keeps v (refine : facts -> option facts) : Prop :=
  forall F, true_of v F -> survives v (refine F).

Definition learn (n : node) (f : fact) (F : facts) : option facts :=
  do f <- Fact.settle (Fact.meet (at_ F n) f);
  Some (store n f F).

Lemma learn_correct v n f F : fits f (v n) -> true_of v F -> survives v (learn n f F).
Proof.
  intros Fits Known. apply (fits_meet _ _ _ (Known n)), fits_settle in Fits.
  unfold learn. destruct Fact.settle; [now apply true_of_store | easy].
Qed.

(** Unlike [existsb], it stops at the first success. *)
Fixpoint any {T : Type} (test : T -> bool) (items : list T) : bool :=
  match items with
  | nil => false
  | cons item later => test item ||| any test later
  end.

Lemma any_correct {T : Type} (test : T -> bool) items : any test items = true -> exists item, test item = true.
Proof. induction items as [| item later IH]; cbn [any]; [easy | destruct (test item) eqn:?; eauto]. Qed.

(** What an attempt on a region comes to. *)
Inductive finding (side : Type) := Empty | Halve (along : side) | Stuck.
Arguments Empty {side}.
Arguments Halve {side}.
Arguments Stuck {side}.

Lemma either_half (cut : float) (x : R) :
  within (Range.at_most (Range.point cut)) x \/ within (Range.at_least (Range.point cut)) x.
Proof.
  destruct (Rle_or_lt x (real cut)) as [Side | Side%Rlt_le]; [left | right].
  - exact (within_at_most _ _ _ (within_point cut) Side).
  - exact (within_at_least _ _ _ (within_point cut) Side).
Qed.

Section Halving.
Variable refine : facts -> option facts.
(** It is also told how much deeper the halving may go. *)
Variable attempt : nat -> facts -> finding node.

(** [budget] limits the number of cuts in all, so that a wrong proof fails in time. The result is what is
    left of it, if the region is empty. *)
Fixpoint budget_left (depth budget : nat) (F : facts) : option nat :=
  match attempt depth F, depth, budget with
  | Empty, _, _ => Some budget
  | Halve n, S depth, S budget =>
    let cut := Range.point (Range.middle (range_at F n)) in
    let close half budget :=
      match (do F <- learn n (Fact.of_range half) F; refine F) with
      | Some F => budget_left depth budget F
      | None => Some budget
      end in
    do budget <- close (Range.at_most cut) budget;
    close (Range.at_least cut) budget
  | _, _, _ => None
  end.

Definition by_halves (depth budget : nat) (F : facts) : bool :=
  if budget_left depth budget F then true else false.

Variable v : node -> R.
Hypothesis Keeps : keeps v refine.
Hypothesis Attempt : forall turn F, true_of v F -> attempt turn F <> Empty.

Lemma no_budget_left depth : forall budget F, true_of v F -> budget_left depth budget F = None.
Proof.
  induction depth as [| depth IH]; intros budget F Known; cbn [budget_left].
  all: destruct attempt as [| n |] eqn:Found; try reflexivity; try now apply Attempt in Found.
  assert (Half : forall half budget, within half (v n) ->
    match (do G <- learn n (Fact.of_range half) F; refine G) with
    | Some G => budget_left depth budget G
    | None => Some budget
    end = None).
  { intros half left Within%fits_range.
    generalize (survives_then v _ refine (learn_correct v n _ F Within Known) Keeps).
    destruct (do G <- learn n _ F; refine G); [apply IH | easy]. }
  destruct budget as [| budget]; [easy |]. cbv zeta.
  destruct (either_half (Range.middle (range_at F n)) (v n)) as [Lower | Upper].
  - now rewrite (Half _ _ Lower).
  - match goal with |- (do _ <- ?lower; _) = None => destruct lower end; [now apply Half | easy].
Qed.

Theorem by_halves_correct depth budget F : true_of v F -> by_halves depth budget F = true -> False.
Proof. intros Known. unfold by_halves. now rewrite no_budget_left. Qed.

End Halving.
