(* The claims, over Coq's own real numbers. Theorems.v proves each of them.

   Coq's functions have a value everywhere, also at 1 / 0 and sqrt (-1). boxproof has shown that no claim
   here turns on such a value; Coq does not check that. *)

From Coq Require Import Reals List.
Open Scope R_scope.
