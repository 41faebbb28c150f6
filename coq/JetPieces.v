(** Polynomials on the pieces of a box.

    Moving a polynomial's centre to the middle of a piece bounds it more tightly there, and costs far less
    than new jets for the whole tape. *)

From Coq Require Import List Floats Reals Lra Lia.
From Checker Require Import Signs Ranges JetRegions JetNumbers JetPolynomials.
Import ListNotations.

Fixpoint replace_at {T : Type} (i : nat) (item : T) (items : list T) : list T :=
  match items, i with
  | [], _ => []
  | _ :: later, O => item :: later
  | first :: later, S i => first :: replace_at i item later
  end.

Section Pieces.
Context {A : arithmetic}.

(** The same function, with offset number [i] counted from [m]. *)
Fixpoint shift (i : nat) (m : coefficient) (a : polynomial) {struct a} : polynomial :=
  match a, i with
  | Split p q, O => let p := shift O m p in add (Split p q) (scale m p)
  | Split p q, S later => Split (shift i m p) (shift later m q)
  | _, _ => a
  end.

(** It is also told how many more times the piece may be halved. *)
Variable examine : nat -> list range -> list polynomial -> finding nat.

Fixpoint by_pieces (fuel : nat) (offsets : list range) (jets : list polynomial) : bool :=
  match examine fuel offsets jets, fuel with
  | Empty, _ => true
  | Halve i, S fuel =>
    match nth_error offsets i with
    | Some U =>
      let cut := Range.point (Range.middle U) in
      let is_empty side :=
        let half := Range.meet U side in
        let m := Range.point (Range.middle half) in
        by_pieces fuel (replace_at i (Range.sub half m) offsets)
                  (map (shift i (of_interval (of_range m))) jets) in
      is_empty (Range.at_most cut) &&& is_empty (Range.at_least cut)
    | None => false
    end
  | _, _ => false
  end.

Context {L : lawful A}.
Local Open Scope R_scope.

Lemma yields_shift M m a : allows M m -> forall i us u x,
  nth_error us i = Some u -> yields us a x -> yields (replace_at i (u - m) us) (shift i M a) x.
Proof.
  intros Hm. induction a as [| c | p IHp q IHq]; intros i us u x Place H; [exact H | exact H |].
  destruct H as (y & z & Hy & Hz & ->). specialize (IHp i us u y Place Hy).
  destruct i as [| i], us as [| first later]; try discriminate; cbn [shift replace_at hd tl nth_error] in *.
  - injection Place as ->. replace (u * y + z) with ((u - m) * y + z + m * y) by ring.
    apply yields_add; [now exists y, z | now apply yields_scale].
  - exists y, z. repeat split; [exact IHp | now apply IHq].
Qed.

Lemma within_place offsets us : Forall2 within offsets us -> forall i U, nth_error offsets i = Some U ->
  exists u, nth_error us i = Some u /\ within U u /\
    forall W w, within W w -> Forall2 within (replace_at i W offsets) (replace_at i w us).
Proof.
  induction 1 as [| V first ranges later First Later IH]; intros [| i] U Place; try discriminate.
  - injection Place as <-. exists first. cbn [replace_at]. auto.
  - destruct (IH i U Place) as (u & ? & ? & ?). exists u. cbn [replace_at]. auto.
Qed.

(** [xs] are the numbers that the jets stand for. No piece that is called empty holds their point. *)
Theorem by_pieces_correct xs :
  (forall fuel offsets jets us,
     Forall2 within offsets us -> Forall2 (yields us) jets xs -> examine fuel offsets jets <> Empty) ->
  forall fuel offsets jets us,
    Forall2 within offsets us -> Forall2 (yields us) jets xs -> by_pieces fuel offsets jets = true -> False.
Proof.
  intros Examine. induction fuel as [| fuel IH]; intros offsets jets us Box Jets; cbn [by_pieces].
  all: destruct examine as [| i |] eqn:Found; try discriminate; try now apply Examine with (us := us) in Found.
  destruct nth_error as [U |] eqn:Place; [| discriminate].
  destruct (within_place _ _ Box i U Place) as (u & Nth & Within & Replaced).
  assert (Half : forall side m, within side u ->
    by_pieces fuel (replace_at i (Range.sub (Range.meet U side) (Range.point m)) offsets)
              (map (shift i (of_interval (of_range (Range.point m)))) jets) = true -> False).
  { intros side m Side. apply IH with (replace_at i (u - real m) us).
    - apply Replaced, within_sub; [now apply within_meet | apply within_point].
    - clear - Jets Nth. induction Jets; constructor; [| easy].
      apply yields_shift; [apply allows_interval, inside_range, within_point | easy | easy]. }
  cbv zeta. rewrite <- Bool.andb_lazy_alt. intros [Lower Upper]%andb_prop.
  destruct (either_half (Range.middle U) u) as [Side | Side].
  - exact (Half _ _ Side Lower).
  - exact (Half _ _ Side Upper).
Qed.

End Pieces.
