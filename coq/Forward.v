(** From the facts of an operation's arguments to the fact of its result. *)

From Coq Require Import List Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts.
Import ListNotations.

Definition image (F : facts) (o : op) : fact :=
  match taken F o with
  | Some n => at_ F n
  | None =>
    match o with
    | Var _ => Fact.unknown
    | Int z => Fact.of_range (Range.int z)
    | Pi => Fact.of_range Range.pi
    | Apply f a => Fact.apply f (at_ F a)
    | Add a b => Fact.add (at_ F a) (at_ F b)
    | Sub a b => if Pos.eqb a b then Fact.of_signs Zero else Fact.sub (at_ F a) (at_ F b)
    | Mul a b => if Pos.eqb a b then Fact.square (at_ F a) else Fact.mul (at_ F a) (at_ F b)
    | Div a b => Fact.mul (at_ F a) (Fact.inv (at_ F b))
    | Min a b _ => let f := at_ F a in let g := at_ F b in
        Fact.meet (Fact.join f g) (Fact.meet (Fact.at_most f) (Fact.at_most g))
    | Max a b _ => let f := at_ F a in let g := at_ F b in
        Fact.meet (Fact.join f g) (Fact.meet (Fact.at_least f) (Fact.at_least g))
    | Choose _ a b => Fact.join (at_ F a) (at_ F b)
    end
  end.

Lemma image_correct v F o x : true_of v F -> means v o x -> fits (image F o) x.
Proof.
  intros T M. unfold image. destruct taken eqn:E; [now rewrite (taken_correct v F o x n T M E) |].
  pose proof (choice_is_either v o x M) as Either. destruct M as [M _]. clear E.
  assert (Join : forall a b, x = v a \/ x = v b -> fits (Fact.join (at_ F a) (at_ F b)) x).
  { intros a b [-> | ->]; apply fits_join; auto. }
  destruct o; cbn [eval] in M; cbv zeta.
  1: apply fits_unknown.
  10: exact (Join _ _ Either).
  8-9: apply fits_meet; [exact (Join _ _ Either) |].
  all: clear Join Either; rewrite M.
  - apply fits_range, within_int.
  - apply fits_range, within_pi.
  - now apply fits_apply.
  - now apply fits_add.
  - destruct (Pos.eqb_spec a b) as [-> | _]; [apply fits_signs; right; left; split; [easy | lra] | now apply fits_sub].
  - destruct (Pos.eqb_spec a b) as [-> | _]; [now apply fits_square | now apply fits_mul].
  - now apply fits_mul, fits_inv.
  - apply fits_meet; (eapply fits_at_most; [apply T |]); [apply Rmin_l | apply Rmin_r].
  - apply fits_meet; (eapply fits_at_least; [apply T |]); [apply Rmax_l | apply Rmax_r].
Qed.

(** Whether the second fact says so much more than the first that it is worth handing on. *)
Definition improves (old new : fact) : bool :=
  let (X, s) := old in let (Y, t) := new in
  let step := (Range.width X * 0x1p-5)%float in
  let step := if (step <? infinity)%float then step else 0%float in
  (* An end of [X] may be NaN, for no bound. *)
  (negb (Range.low Y <=? Range.low X + step) &&& (neg_infinity <? Range.low Y)
   ||| negb (Range.high X - step <=? Range.high Y) &&& (Range.high Y <? infinity))%float.

Definition loses_sign (old new : fact) : bool := Sign.overlap (signs_of old) (Sign.others (signs_of new)).

(** One pass over [steps]. It also lists the nodes of which more is known than their arguments show. *)
Fixpoint forward (steps : list (node * op)) (F : facts) (tight : list node) : option (facts * list node) :=
  match steps with
  | [] => Some (F, tight)
  | (n, o) :: rest =>
    let computed := image F o in
    do f <- Fact.settle (Fact.meet (at_ F n) computed);
    forward rest (store n f F) (if improves computed f then n :: tight else tight)
  end.

Lemma forward_correct v steps : follows v steps -> forall F tight, true_of v F ->
  match forward steps F tight with Some (G, _) => true_of v G | None => False end.
Proof.
  induction steps as [| [n o] rest IH]; intros M F tight T; cbn [forward]; [easy |].
  pose proof (image_correct v F o _ T (M n o (or_introl eq_refl))) as H.
  apply (fits_meet _ _ _ (T n)), fits_settle in H. destruct Fact.settle; [| easy].
  apply IH; [intros m p ?; apply M; now right | now apply true_of_store].
Qed.
