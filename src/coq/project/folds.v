(* The whole numbers from m to n, and what runs over them. *)
Definition from_to (m n : Z) : list Z := map (fun k => m + Z.of_nat k)%Z (seq 0 (Z.to_nat (n - m + 1))).
Definition sum (m n : Z) (f : Z -> R) : R := fold_right Rplus 0 (map f (from_to m n)).
Definition prod (m n : Z) (f : Z -> R) : R := fold_right Rmult 1 (map f (from_to m n)).
Definition all (m n : Z) (P : Z -> Prop) : Prop := fold_right and True (map P (from_to m n)).
Definition any (m n : Z) (P : Z -> Prop) : Prop := fold_right or False (map P (from_to m n)).
