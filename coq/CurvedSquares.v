(** Shor's bound: a quadratic is positive on a box if, with a _lift_ added for each offset, its squares can
    be completed. It is exact for a convex quadratic, and the lifts do the same for a least value on a face. *)

From Coq Require Import List Floats Reals Lra.
From Checker Require Import Signs Ranges Tape JetNumbers JetPolynomials.
Import ListNotations.

Section Squares.
Context {A : arithmetic}.

(** [a] is [u * with_first a + without_first a], where [u] is the first offset. *)
Definition with_first (a : polynomial) := match a with Split p _ => p | _ => Nil end.
Definition without_first (a : polynomial) := match a with Split _ q => q | _ => a end.

(** Of degree 2, with all its doubt in the constant term. *)
Definition quadratic (box : list coefficient) (a : polynomial) : polynomial :=
  let wide := lower box 2 a in
  let thin := middles wide in
  add thin (constant (bound box (sub wide thin))).

(** [bend * u ^ 2 + u * line] is at least [- line ^ 2 / (4 * bend)], if [bend] is positive. The lift adds
    a multiple of [u ^ 2] to that, and takes its range off the rest. *)
Fixpoint completes (box : list coefficient) (lifts : list float) (a : polynomial) : bool :=
  match box with
  | [] => surely Positive (bound [] a)
  | U :: later =>
    let lift := of_range (Range.point (hd 0%float lifts)) in
    let bend := (bound box (with_first (with_first a)) + lift)%I in
    let line := without_first (with_first a) in
    let loss := add (constant (lift * image (Pow 2) (to_interval U))%I)
                    (stretch (/ (integer 4 * bend))%I (mul later 2 line line)) in
    surely Positive bend &&& completes later (tl lifts) (sub (without_first a) loss)
  end.

Context {L : lawful A}.
Local Open Scope R_scope.

Lemma yields_quadratic box us a x : in_box box us -> yields us a x -> yields us (quadratic box a) x.
Proof.
  intros Box Ha. unfold quadratic. destruct (yields_middles (lower box 2 a) us) as [y Thin].
  follow_equal. ring.
Qed.

Lemma yields_parts u us a x : yields (u :: us) a x ->
  exists y z, yields (u :: us) (with_first a) y /\ yields us (without_first a) z /\ x = u * y + z.
Proof. destruct a; intros H; [| | exact H]; exists 0, x; (repeat split; [exact H | ring]). Qed.

Theorem completes_correct box us :
  in_box box us -> forall lifts a x, yields us a x -> completes box lifts a = true -> 0 < x.
Proof.
  induction 1 as [| U u later us First Later IH]; intros lifts a x Ha; cbn [completes].
  { apply surely_positive, inside_bound with []; [constructor | easy]. }
  assert (Box : in_box (U :: later) (u :: us)) by now constructor.
  apply yields_parts in Ha as (y & rest & (square & line & Square & Line & ->)%yields_parts & Rest & ->).
  pose proof (inside_range _ _ (within_point (hd 0%float lifts))) as Lift. apply inside_coefficient in First.
  set (lift := real _) in Lift. rewrite <- Bool.andb_lazy_alt. intros [Bend Completed]%andb_prop.
  apply surely_positive with (x := square + lift) in Bend; [| follow].
  eapply IH in Completed; [| follow]. cbn [apply] in Completed.
  apply Rlt_le_trans with (1 := Completed), Rminus_le, Ropp_le_cancel.
  replace (- (_ - _)) with ((square + lift) * (u + line / (2 * (square + lift)))²) by (unfold Rsqr; field; lra).
  rewrite Ropp_0. apply Rmult_le_pos; [lra | apply Rle_0_sqr].
Qed.

End Squares.
