(** The algorithm wants its sides positive and in order, and Theorem 2 does not. This file closes that gap. *)

From Coq Require Import Permutation.
From Geometry Require Import Basics.

Lemma area_permutation l m : Permutation l m -> area l = area m.
Proof. induction 1; cbn [area]; lra. Qed.

Lemma disjoint_permutation P Q : Permutation P Q -> ForallOrdPairs disjoint P -> ForallOrdPairs disjoint Q.
Proof.
  induction 1 as [|p P Q Hperm IH|p q P|]; auto.
  - inversion_clear 1. constructor; auto. now rewrite <- Hperm.
  - inversion_clear 1 as [|? ? Hq HP]. inversion_clear Hq as [|? ? Hqp]. inversion_clear HP.
    repeat constructor; auto. intros x y [? ?]. now apply (Hqp x y).
Qed.

Lemma packable_permutation l m : Permutation l m -> packable m -> packable l.
Proof.
  intros Hperm (P & <- & Hdisk & Hdisjoint). apply Permutation_map_inv in Hperm as (Q & -> & Hperm).
  exists Q. split; [easy|]. split; [now rewrite <- Hperm|now apply disjoint_permutation with P].
Qed.

(** A square of side 0 has no interior, so it may lie at the centre whatever else does. *)
Lemma packable_zero l : packable l -> packable (0 :: l).
Proof.
  intros (P & <- & Hdisk & Hdisjoint). exists (Square 0 0 0 :: P).
  split; [easy|]. split; constructor; auto.
  - intros x y. cbn [sx sy side]. intros. replace x with 0 by lra. replace y with 0 by lra. lra.
  - apply Forall_forall. intros q _ x y. unfold interior. cbn [sx sy side]. lra.
Qed.

Lemma insert x m : 0 < x -> descending m -> exists n, Permutation (x :: m) n /\ descending n.
Proof.
  intros Hx. induction m as [|t m IH]; intros Hdesc; [exists [x]; now cbn|].
  pose proof Hdesc as (Ht & Hbelow & Hlater). destruct (Rle_dec t x).
  - exists (x :: t :: m). split; [easy|]. now apply descending_next.
  - destruct (IH Hlater) as (o & Hperm & Ho). exists (t :: o). split; [now rewrite perm_swap, Hperm|].
    repeat split; auto. rewrite <- Hperm. constructor; [lra|easy].
Qed.

(** Any list of sides is, up to its order, some zeros and a descending list. *)
Lemma sort l : Forall (Rle 0) l -> exists zeros m, Permutation l (repeat 0 zeros ++ m) /\ descending m.
Proof.
  induction 1 as [|x l [Hx| <-] _ (zeros & m & Hperm & Hdesc)]; [now exists 0%nat, []| |].
  - destruct (insert x m Hx Hdesc) as (n & Hn & ?). exists zeros, n. split; [|easy].
    now rewrite <- Hn, Hperm, Permutation_middle.
  - exists (S zeros), m. split; [now constructor|easy].
Qed.

Lemma descending_lists_suffice bound : (forall l, descending l -> area l <= bound -> packable l) ->
  forall l, Forall (Rle 0) l -> area l <= bound -> packable l.
Proof.
  intros Hpacks l (zeros & m & Hperm & Hdesc)%sort Harea. apply (packable_permutation _ _ Hperm).
  rewrite (area_permutation _ _ Hperm), area_app in Harea. pose proof (area_nonneg (repeat 0 zeros)).
  assert (Hm : packable m) by (apply Hpacks; [easy|lra]). clear - Hm.
  induction zeros; [easy|now apply packable_zero].
Qed.
