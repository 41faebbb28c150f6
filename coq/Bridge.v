(** Tactics that lead from a statement of [Claims.v] to the checker. The kernel checks all that they do. *)

From Coq Require Import Lia Reals.
From Coq Require Export List ZArith QArith Uint63 Floats.
From Coquelicot Require Derive.
From Checker Require Export Signs Tape Check.
Export ListNotations.

(** The kernel is to compare two statements by unfolding everything but the operations on reals. *)
Strategy 1000 [Rminus Rdiv Rle Rge Rgt IZR PI pow Rabs Rmin Rmax R_sqrt.sqrt exp ln sin cos atan asin acos Int_part
  Derive.Derive].

Ltac unfolded statement :=
  eval lazy -[Rplus Rmult Ropp Rinv Rlt
              Rminus Rdiv Rle Rge Rgt IZR PI pow Rabs Rmin Rmax R_sqrt.sqrt exp ln sin cos atan asin acos Int_part
              Derive.Derive]
    in statement.

(** The kernel would notice a difference too, but might take very long to give up. *)
Ltac same_statement theorem :=
  let goal := lazymatch goal with |- ?goal => unfolded goal end in
  let proved := type of theorem in
  let proved := unfolded proved in
  tryif constr_eq goal proved then exact_no_check theorem
  else fail "The statement in Claims.v is not the one that this proof was made for".

Lemma first_or_later (P : Z -> Prop) low high :
  P low -> (forall n, (low + 1 <= n <= high)%Z -> P n) -> forall n, (low <= n <= high)%Z -> P n.
Proof. intros First Later n B. destruct (Z.eq_dec n low) as [-> | ?]; [easy | apply Later; lia]. Qed.

Lemma none_left (P : Z -> Prop) low high : (high <? low)%Z = true -> forall n, (low <= n <= high)%Z -> P n.
Proof. lia. Qed.

(** Makes a goal for each member of a family. *)
Ltac each_member :=
  lazymatch goal with |- forall n : Z, (?low <= n <= ?high)%Z -> @?P n =>
    let low := eval compute in low in
    lazymatch eval compute in (high <? low)%Z with
    | true => exact (none_left P low high eq_refl)
    | false => refine (first_or_later P low high _ _); cbv beta; [| each_member]
    end
  end.
