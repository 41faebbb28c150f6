(** A way to close a region, with the proof that it is sound.

    The checker takes any such rule, so a project compiles and loads only the rules that its proofs use. *)

From Checker Require Import Tape Facts.

(** [closes] gets the tape's equations, a way to refine facts by all that is supposed, and the facts. *)
Record rule := Rule {
  closes : table op -> (facts -> option facts) -> facts -> bool;
  closes_correct : forall v defs refine F,
    model v defs -> (forall G, true_of v G -> survives v (refine G)) -> true_of v F -> closes defs refine F = true -> False
}.
