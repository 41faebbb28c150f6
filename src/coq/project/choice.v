(* a if P holds, and else b. That every P can be decided is an axiom of Coq's reals. *)
Definition choose (P : Prop) (a b : R) : R := if ClassicalDedekindReals.sig_not_dec P then a else b.
Notation "'If' P 'then' a 'else' b" := (choose P a b) (at level 200, right associativity).
