(* The algorithm as an OCaml function on doubles, for a test to run. *)

From Coq Require Import Extraction ExtrOcamlBasic.
Require Import Algorithm.
Set Warnings "-extraction-opaque-accessed".

Extract Constant R => "float".
Extract Constant R0 => "0.".
Extract Constant R1 => "1.".
Extract Constant Rplus => "( +. )".
Extract Constant Rmult => "( *. )".
Extract Constant Ropp => "( ~-. )".
Extract Constant Rinv => "( /. ) 1.".
Extract Constant sqrt => "Stdlib.sqrt".
Extract Constant Rle_dec => "( <= )".
Extract Constant Rlt_dec => "( < )".

(* These tie Coq's reals to their construction, and are never called. *)
Extract Constant Rabst => "fun _ -> assert false".
Extract Constant Rrepr => "fun _ -> assert false".

Definition places (l : list R) : list (R * R) := map (fun q => (sx q, sy q)) (squares (pack l)).

Extraction "places.ml" places.
