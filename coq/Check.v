(** Proofs, their checker, and the theorem that it is sound.

    The checker supposes that the claim is false at some point. A proof leads each case to a contradiction. *)

From Coq Require Import Arith List Bool Classical FMapPositive Uint63 Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Model Facts Constants Forward Narrow Linear Prune Rule.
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
  (** Watches what is supposed, these nodes, and all that they are computed from. *)
  | Watch (nodes : list node) (next : proof)
  (** Stops watching the nodes that no longer matter. *)
  | Prune (next : proof)
  (** A piece in another file closes this place. *)
  | Elsewhere
  | Linear (l : weights)
  | By (r : rule)
  (** Has a proof for each region that the step makes. *)
  | After (s : step) (proofs : list proof).

Definition Case n s := Suppose (Sign (node_of n) s).

Section Checker.
Variables (steps : list (node * op)) (defs : table op) (size : nat).

Definition refine watched (supposed : suppositions) F : option facts :=
  do (F, tight) <- forward watched F [];
  do F <- each (fun '(c, value) => suppose defs c value) supposed F;
  each (narrow_below defs) tight F.

Definition among (kept : table unit) (steps : list (node * op)) := filter (fun '(n, _) => PositiveMap.mem n kept) steps.

(** The watched nodes, what is supposed, and the facts. *)
Definition place := (list (node * op) * suppositions * facts)%type.

Local Notation closed_if test := (if test then Some [] else None).
Local Notation "a +++ b" := (do l <- a; do m <- b; Some (l ++ m)) (at level 60).

(** The places that the proof leaves to other pieces, or [None] if it is wrong. *)
Fixpoint check (p : proof) (watched : list (node * op)) (supposed : suppositions) (F : facts) : option (list place) :=
  let go p supposed result := match result with Some F => check p watched supposed F | None => Some [] end in
  match p with
  | Closed => None
  | Refine next => go next supposed (refine watched supposed F)
  | Cut n at_ lower upper =>
    let part side := restrict defs (node_of n) (Fact.of_range (side (Range.point at_))) F in
    go lower supposed (part Range.at_most) +++ go upper supposed (part Range.at_least)
  | Suppose c if_true if_false =>
    if is_linked defs c
    then go if_true ((c, true) :: supposed) (suppose defs c true F)
         +++ go if_false ((c, false) :: supposed) (suppose defs c false F)
    else None
  | Watch nodes next =>
    let roots := fold_right mark_switches (fold_right mark (PositiveMap.empty unit) nodes) (map fst supposed) in
    check next (among (with_arguments roots steps) steps) supposed F
  | Prune next => check next (among (worth_watching F (map fst supposed) watched) watched) supposed F
  | Elsewhere => Some [(watched, supposed, F)]
  | Linear l => closed_if (refutes_linearly defs F size (weight_list l))
  | By r => closed_if (closes r defs (refine watched supposed) F)
  | After s proofs =>
    let fix close_all proofs (regions : list region) :=
      match proofs, regions with
      | _, [] => Some []
      | p :: proofs, (supposed, F) :: regions => check p watched supposed F +++ close_all proofs regions
      | [], _ => None
      end in
    do regions <- parts s defs watched supposed F; close_all proofs regions
  end.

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

Definition is_inhabited '((watched, supposed, F) : place) := are_equations watched /\ has_point defs (supposed, F).
Definition keeps_a_point (result : option (list place)) := forall left, result = Some left -> Exists is_inhabited left.

Lemma either_keeps a b : keeps_a_point a \/ keeps_a_point b -> keeps_a_point (a +++ b).
Proof. destruct a, b; try easy. intros H ? [= <-]. apply Exists_app. destruct H; auto. Qed.

Lemma check_correct p : forall v watched supposed F,
  model v defs -> are_equations watched -> all_hold v supposed -> true_of v F -> keeps_a_point (check p watched supposed F).
Proof.
  revert p. fix IH 1. intros [| next | n c lower upper | c yes no | nodes next | next | | l | r | s proofs]
    v watched supposed F M Watched Supposed T; cbn [check].
  - discriminate.
  - generalize (refine_correct v _ _ _ M (Watched v M) Supposed T). destruct refine; [now apply (IH next v) | intros []].
  - apply either_keeps. destruct (Rle_or_lt (v (node_of n)) (real c)) as [S | S%Rlt_le]; [left | right].
    + apply (within_at_most _ _ _ (within_point c)), fits_range in S.
      generalize (restrict_correct defs v M _ _ F S T). destruct restrict; [apply (IH lower); assumption | intros []].
    + apply (within_at_least _ _ _ (within_point c)), fits_range in S.
      generalize (restrict_correct defs v M _ _ F S T). destruct restrict; [apply (IH upper); assumption | intros []].
  - destruct is_linked eqn:L; [| discriminate]. apply (is_linked_correct v) in L; [| intros d a b E; apply (M _ _ E)].
    apply either_keeps. destruct (classic (holds v c)) as [H | H]; [left | right].
    + generalize (suppose_correct defs v M c L true F H T).
      destruct suppose; [apply (IH yes); try assumption; now constructor | intros []].
    + generalize (suppose_correct defs v M c L false F H T).
      destruct suppose; [apply (IH no); try assumption; now constructor | intros []].
  - apply (IH next v); try assumption. intros u U n o [H _]%filter_In. now apply Steps.
  - apply (IH next v); try assumption. intros u U n o [H _]%filter_In. now apply Watched.
  - intros ? [= <-]. left. split; [assumption | now exists v].
  - destruct refutes_linearly eqn:E; [| discriminate]. now apply (refutes_linearly_correct v) in E.
  - destruct closes eqn:E; [| discriminate]. exfalso. revert E. apply (closes_correct r v); auto using refine_correct.
  - destruct parts as [regions |] eqn:E; [apply (parts_correct s v) in E; auto | discriminate].
    clear - IH E Watched. revert proofs regions E. fix Each 1.
    intros [| p proofs] [| [supposed F] regions] E; try discriminate; try now apply Exists_nil in E.
    apply either_keeps. apply Exists_cons in E as [(u & ? & ? & ?) | E]; [left | right].
    + now apply (IH p u watched supposed F).
    + exact (Each proofs regions E).
Qed.

End Checker.

(** * Whole proofs, and proofs in pieces *)

Section Claim.
Variables (tape : list op) (claim : cond).

Let steps := numbered 1 tape.
Let defs := definitions steps.

Definition is_shown : Prop := is_well_formed defs steps = true /\ forall v, follows v steps -> holds v claim.

Definition left_by (top : proof) : option (list place) :=
  if is_well_formed defs steps &&& is_linked defs claim
  then check steps defs (length tape) top [] [(claim, false)] (constants steps (PositiveMap.empty _) (PositiveMap.empty _))
  else None.

Definition leaves_places (top : proof) (count : nat) : bool :=
  match left_by top with Some places => Nat.eqb (length places) count | None => false end.

Fixpoint close_places (pieces : list proof) (places : list place) : bool :=
  match pieces, places with
  | _, [] => true
  | piece :: pieces, (watched, supposed, F) :: places =>
    match check steps defs (length tape) piece watched supposed F with Some [] => close_places pieces places | _ => false end
  | [], _ => false
  end.

(** The pieces close [count] of the places that [top] leaves, from number [first] on. *)
Definition fills (top : proof) (first count : nat) (pieces : list proof) : bool :=
  match left_by top with Some places => close_places pieces (firstn count (skipn first places)) | None => false end.

Definition is_closed_from (top : proof) (first : nat) : Prop :=
  exists places, left_by top = Some places /\ ~ Exists (is_inhabited defs) (skipn first places).

Lemma steps_are_equations : are_equations defs steps.
Proof. intros u U n o H. now apply U, definitions_numbered. Qed.

Lemma close_places_correct places : forall pieces, close_places pieces places = true -> ~ Exists (is_inhabited defs) places.
Proof.
  induction places as [| [[watched supposed] F] places IH]; [now intros _ _ ?%Exists_nil |].
  intros [| piece pieces]; [discriminate |]. cbn [close_places]. destruct check as [[] |] eqn:E; try discriminate.
  intros Others [(Watched & u & U & Supposed & T) | Later]%Exists_cons; [| exact (IH _ Others Later)].
  exact (proj1 (Exists_nil _) (check_correct _ _ _ steps_are_equations piece u _ _ _ U Watched Supposed T _ E)).
Qed.

Lemma after_the_last top count : leaves_places top count = true -> is_closed_from top count.
Proof.
  unfold leaves_places, is_closed_from. destruct (left_by top) as [places |]; [intros <-%Nat.eqb_eq | discriminate].
  exists places. split; [reflexivity |]. rewrite skipn_all. now intros ?%Exists_nil.
Qed.

Lemma with_pieces top first count pieces :
  fills top first count pieces = true -> is_closed_from top (first + count) -> is_closed_from top first.
Proof.
  unfold fills. intros Fills (places & Top & Later). rewrite Top in Fills. exists places. split; [assumption |].
  rewrite <- (firstn_skipn count (skipn first places)). intros [Here | There]%Exists_app.
  - exact (close_places_correct _ _ Fills Here).
  - apply Later. clear - There. revert places There. induction first as [| k IH]; [auto |].
    intros [| place places]; [now rewrite !skipn_nil | apply IH].
Qed.

Theorem all_closed top : is_closed_from top 0 -> is_shown.
Proof.
  intros (places & Top & Empty). unfold left_by in Top.
  destruct is_well_formed eqn:W in Top; [| discriminate]. destruct is_linked eqn:Linked in Top; [| discriminate].
  split; [exact W | intros v Follows].
  assert (M : model v defs) by (intros n o H%definitions_in; auto).
  apply (is_linked_correct v) in Linked; [| intros d a b E; apply (M _ _ E)].
  apply NNPP. intros Fails. apply Empty. revert Top. apply (check_correct _ _ _ steps_are_equations top v).
  - assumption.
  - now intros u _ n o.
  - now repeat constructor.
  - apply constants_correct; [assumption | | apply true_of_empty]. intros n q. now rewrite PositiveMap.gempty.
Qed.

Theorem sound : is_shown -> forall point, meaning tape claim point.
Proof. intros [W Holds] point. now apply Holds, values_follow. Qed.

End Claim.
