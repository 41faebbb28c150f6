(** Theorem 2, from the lemmas about the algorithm. Statement.v and Algorithm.v say what each theorem means,
    and the files in Geometry/ prove the lemmas from the inequalities of Claims.v. *)

From Geometry Require Import Basics Runs Sorting.
From Geometry Require FourAndShelves TopAndBottom Packing Sharpness.

Theorem lemma_5 : lemma_5_statement. Proof. exact TopAndBottom.lemma_5. Qed.
Theorem lemma_13 : lemma_13_statement. Proof. exact FourAndShelves.lemma_13. Qed.
Theorem lemma_14 : lemma_14_statement. Proof. exact FourAndShelves.lemma_14. Qed.
Theorem lemma_15 : lemma_15_statement. Proof. exact TopAndBottom.lemma_15. Qed.
Theorem lemma_16 : lemma_16_statement. Proof. exact TopAndBottom.lemma_16. Qed.
Theorem lemma_17 : lemma_17_statement. Proof. exact TopAndBottom.lemma_17. Qed.
Theorem lemma_18 : lemma_18_statement. Proof. exact TopAndBottom.lemma_18. Qed.
Theorem lemma_19 : lemma_19_statement. Proof. exact TopAndBottom.lemma_19. Qed.
Theorem lemma_20 : lemma_20_statement. Proof. exact TopAndBottom.lemma_20. Qed.
Theorem places_form_a_packing : places_form_a_packing_statement. Proof. exact Packing.places_form_a_packing. Qed.

(** Lemmas 13 to 20 leave no case out. *)
Lemma always_stops_late l : descending l -> stops_late l.
Proof.
  intros Hdesc. destruct (step_for l) eqn:Hstep; [now apply lemma_13|now apply lemma_14|].
  destruct (subcontainers (pack l)) as [|[|[|[|[|k]]]]] eqn:Hcount.
  - now apply lemma_15.
  - now apply lemma_16.
  - now apply lemma_17.
  - now apply lemma_18.
  - now apply lemma_19.
  - apply (lemma_20 (5 + k)%nat); [lia|easy..].
Qed.

(** So up to the area 8/5, the algorithm does not stop. *)
Theorem all_are_placed : all_are_placed_statement.
Proof.
  intros l Hdesc Harea. pose proof (follows_split _ _ (pack_follows l)) as Hinput.
  destruct (refused (pack l)) as [u|] eqn:Hrefused; [|easy].
  pose proof (always_stops_late l Hdesc u Hrefused). destruct Hinput as [rest Hinput].
  rewrite Hinput, area_app in Harea. cbn [area] in Harea. pose proof (area_nonneg rest). lra.
Qed.

(** Theorem 2. *)
Theorem squares_in_disk : squares_in_disk_statement.
Proof.
  unfold squares_in_disk_statement. apply descending_lists_suffice. intros l Hdesc Harea.
  exists (squares (pack l)). split; [now apply all_are_placed|now apply places_form_a_packing].
Qed.

Theorem sharp : sharp_statement. Proof. exact Sharpness.sharp. Qed.
