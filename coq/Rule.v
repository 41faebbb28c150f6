(** Ways to close a region or to trade it for others, each with the proof that it is sound.

    The checker takes any of them, so a project compiles and loads only those that its proofs use. *)

From Coq Require Import List.
From Checker Require Import Tape Facts.

(** [closes] gets the tape's equations, a way to refine facts by all that is supposed, and the facts. *)
Record rule := Rule {
  closes : table op -> (facts -> option facts) -> facts -> bool;
  closes_correct : forall v defs refine F,
    model v defs -> (forall G, true_of v G -> survives v (refine G)) -> true_of v F -> closes defs refine F = true -> False
}.

(** Conditions, each with its truth value, and the newest first. *)
Definition suppositions := list (cond * bool).
Definition all_hold v : suppositions -> Prop := Forall (fun '(c, value) => linked v c /\ is value (holds v c)).

Definition region := (suppositions * facts)%type.
Definition has_point defs (r : region) := exists v, model v defs /\ all_hold v (fst r) /\ true_of v (snd r).

(** A step trades a region for others, one of which has a point if it had. [parts] also gets the watched nodes,
    and answers [None] if the step does not fit. *)
Record step := Step {
  parts : table op -> list (node * op) -> suppositions -> facts -> option (list region);
  parts_correct : forall v defs watched supposed F regions,
    model v defs -> follows v watched -> all_hold v supposed -> true_of v F ->
    parts defs watched supposed F = Some regions -> Exists (has_point defs) regions
}.

(** The parts of a step that only sharpens the facts. *)
Definition sharpened (supposed : suppositions) (result : option facts) : list region :=
  match result with Some F => (supposed, F) :: nil | None => nil end.

Lemma sharpened_correct v defs supposed result :
  model v defs -> all_hold v supposed -> survives v result -> Exists (has_point defs) (sharpened supposed result).
Proof. destruct result; [| easy]. left. now exists v. Qed.
