(** Proofs, their checker, and the theorem that it is sound.

    The checker supposes that the claim is false at some point. A proof leads each case to a contradiction. *)

From Coq Require Import List Bool Classical FMapPositive Uint63 Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Model Facts Constants Forward Narrow Linear Prune Rule.
From Checker Require Exact Derivative.
Import ListNotations.

(** Proofs are long, and Coq reads primitive integers and lists without a type argument much faster. *)
Inductive weights := Done | W (n : int) (w : PrimFloat.float) (rest : weights).

Definition node_of (n : int) : node := Z.to_pos (Uint63.to_Z_rec 24 n).

Fixpoint weight_list l := match l with Done => [] | W n w rest => (node_of n, w) :: weight_list rest end.

Inductive proof :=
  (** A contradiction has come up before this place. *)
  | Closed
  (** Goes forward over the watched nodes, and narrows by all that is supposed. *)
  | Refine (next : proof)
  (** The node is at most the number, or at least. *)
  | Cut (n : int) (at_ : PrimFloat.float) (lower upper : proof)
  (** The condition is true, or false. *)
  | Suppose (c : cond) (if_true if_false : proof)
  (** These two change which nodes are watched, to save work. *)
  | Watch (first last : node) (next : proof)
  | Prune (next : proof)
  | Linear (l : weights)
  | Exact (w : Exact.witness)
  | By (r : rule)
  (** Moves on to another point, at which a derivative has the wrong sign. *)
  | Derivative (w : Derivative.witness) (next : proof).

Definition Case n s := Suppose (Sign (node_of n) s).

Section Checker.
Variables (steps : list (node * op)) (defs : table op) (size : nat).

Definition refine watched (supposed : list (cond * bool)) F : option facts :=
  do (F, tight) <- forward watched F [];
  do F <- each (fun '(c, value) => suppose defs c value) supposed F;
  each (narrow_below defs) tight F.

Fixpoint check (p : proof) (watched : list (node * op)) (supposed : list (cond * bool)) (F : facts) : bool :=
  let go p supposed result := match result with Some F => check p watched supposed F | None => true end in
  match p with
  | Closed => false
  | Refine next => go next supposed (refine watched supposed F)
  | Cut n at_ lower upper =>
    let part side := restrict defs (node_of n) (Fact.of_range (side (Range.point at_))) F in
    go lower supposed (part Range.at_most) &&& go upper supposed (part Range.at_least)
  | Suppose c if_true if_false =>
    is_linked defs c &&& go if_true ((c, true) :: supposed) (suppose defs c true F)
                     &&& go if_false ((c, false) :: supposed) (suppose defs c false F)
  | Watch first last next =>
    check next (watched ++ filter (fun '(n, _) => (first <=? n) && (n <=? last))%positive steps) supposed F
  | Prune next =>
    let kept := worth_watching F (map fst supposed) watched in
    check next (filter (fun '(n, _) => PositiveMap.mem n kept) watched) supposed F
  | Linear l => refutes_linearly defs F size (weight_list l)
  | Exact w => Exact.refutes defs F w
  | By r => closes r defs (refine watched supposed) F
  | Derivative w next =>
    match Derivative.reduce defs F w with Some (G, c) => check next watched [(c, true)] G | None => false end
  end.

Definition all_hold v := Forall (fun '(c, value) => linked v c /\ is value (holds v c)).
Definition are_equations watched := forall v, model v defs -> follows v watched.

Hypothesis Steps : are_equations steps.

Lemma refine_correct v watched supposed F :
  model v defs -> follows v watched -> all_hold v supposed -> true_of v F -> survives v (refine watched supposed F).
Proof.
  intros M Watched Supposed T. unfold refine. apply (forward_correct v watched Watched F []) in T.
  destruct forward as [[G tight] |]; [| easy]. apply survives_then; [| intros H]; apply each_correct; try easy.
  - eapply Forall_impl; [| exact Supposed]. intros [c value] [] ?. now apply suppose_correct.
  - apply Forall_forall. intros n _. now apply narrow_correct.
Qed.

Lemma check_correct p : forall v watched supposed F,
  model v defs -> are_equations watched -> all_hold v supposed -> true_of v F -> check p watched supposed F = true -> False.
Proof.
  induction p as [| next IH | n c lower IHl upper IHu | c yes IHy no IHn | first last next IH | next IH | l | w | r | w next IH];
    intros v watched supposed F M Watched Supposed T; cbn [check]; rewrite <- ?andb_lazy_alt.
  - discriminate.
  - generalize (refine_correct v _ _ _ M (Watched v M) Supposed T). destruct refine; [now apply IH | intros []].
  - intros [Lower Upper]%andb_prop. destruct (Rle_or_lt (v (node_of n)) (real c)) as [S | S%Rlt_le].
    + apply (within_at_most _ _ _ (within_point c)), fits_range in S. clear Upper. revert Lower.
      generalize (restrict_correct defs v M _ _ F S T). destruct restrict; [apply IHl; assumption | intros []].
    + apply (within_at_least _ _ _ (within_point c)), fits_range in S. clear Lower. revert Upper.
      generalize (restrict_correct defs v M _ _ F S T). destruct restrict; [apply IHu; assumption | intros []].
  - intros [[L Yes]%andb_prop No]%andb_prop. apply (is_linked_correct v) in L; [| intros d a b E; apply (M _ _ E)].
    destruct (classic (holds v c)) as [H | H].
    + clear No. revert Yes. generalize (suppose_correct defs v M c L true F H T).
      destruct suppose; [apply IHy; try assumption; now constructor | intros []].
    + clear Yes. revert No. generalize (suppose_correct defs v M c L false F H T).
      destruct suppose; [apply IHn; try assumption; now constructor | intros []].
  - apply (IH v); try assumption. intros u U n o [H | [H _]%filter_In]%in_app_or; [now apply Watched | now apply Steps].
  - apply (IH v); try assumption. intros u U n o [H _]%filter_In. now apply Watched.
  - apply (refutes_linearly_correct v); assumption.
  - apply (Exact.refutes_correct v); assumption.
  - apply (closes_correct r v); auto using refine_correct.
  - destruct Derivative.reduce as [[G c] |] eqn:E; [| discriminate].
    destruct (Derivative.reduce_correct v defs F w G c M T E) as (u & U & Tu & H & L).
    apply (IH u); try assumption. now repeat constructor.
Qed.

End Checker.

Definition proves (tape : list op) (claim : cond) (p : proof) : bool :=
  let steps := numbered 1 tape in
  let defs := definitions steps in
  is_well_formed defs steps &&& is_linked defs claim &&&
  check steps defs (length tape) p [] [(claim, false)] (constants steps (PositiveMap.empty _) (PositiveMap.empty _)).

Theorem sound tape claim p : proves tape claim p = true -> forall point, meaning tape claim point.
Proof.
  unfold proves. rewrite <- !andb_lazy_alt. intros [[Formed Linked]%andb_prop Checked]%andb_prop point.
  apply (values_follow point) in Formed. unfold meaning. set (v := values_at point tape) in *.
  assert (M : model v (definitions (numbered 1 tape))) by (intros n o H%definitions_in; auto).
  apply (is_linked_correct v) in Linked; [| intros d a b E; apply (M _ _ E)].
  apply NNPP. intros Fails. assert (Steps : are_equations (definitions (numbered 1 tape)) (numbered 1 tape)).
  { intros u U n o H. now apply U, definitions_numbered. }
  revert Checked. apply (check_correct _ _ _ Steps p v); [assumption | now intros u _ n o | |].
  - now repeat constructor.
  - apply constants_correct; [assumption | | apply true_of_empty]. intros n q. now rewrite PositiveMap.gempty.
Qed.
