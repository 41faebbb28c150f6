(** What leads from the ordinary claims of a solution step to a statement with [exists]. The kernel checks all that
    the tactics do. *)

From Coq Require Import Reals Lra Lia.
From Checker Require Import Bridge DerivativeCalculus Miranda.
Local Open Scope R_scope.

(** * Miranda's theorem, in the form that a proof uses *)

Fixpoint every (n : nat) (P : nat -> Prop) : Prop := match n with O => True | S k => every k P /\ P k end.

Lemma every_spec n P : every n P <-> forall k, (k < n)%nat -> P k.
Proof.
  induction n as [| n IH]; cbn [every]; [split; [lia | easy] |]. rewrite IH. split; [| auto].
  intros [Earlier Last] k K. destruct (Nat.eq_dec k n) as [-> | ?]; [easy | apply Earlier; lia].
Qed.

Fixpoint for_points (box : list (R * R)) (P : list R -> Prop) : Prop :=
  match box with
  | [] => P []
  | range :: box => forall x, fst range <= x <= snd range -> for_points box (fun xs => P (x :: xs))
  end.

Lemma for_points_spec box x : in_box box x -> forall P, for_points box P -> P x.
Proof. induction 1 as [| range x box xs X _ IH]; intros P All; [easy |]. exact (IH _ (All x X)). Qed.

Theorem solution_step_correct (box : list (R * R)) (functions : list (list R -> R)) (goal : Prop) :
  let range k := nth k box (0, 0) in
  let f k := nth k functions (fun _ => 0) in
  every (length box) (fun k => fst (range k) <= snd (range k)) ->
  for_points box (fun x => every (length box) (fun k =>
    continuous (f k) x /\ (nth k x 0 = fst (range k) -> f k x <= 0) /\ (nth k x 0 = snd (range k) -> 0 <= f k x))) ->
  for_points box (fun x => every (length box) (fun k => f k x = 0) -> goal) ->
  goal.
Proof.
  intros range f Order Sides Solves. destruct (miranda box f) as (x & X & Zero).
  - apply Forall_nth. intros k other K. rewrite (nth_indep _ _ (0, 0) K). exact (proj1 (every_spec _ _) Order k K).
  - intros x k X. exact (proj1 (every_spec _ _) (for_points_spec _ _ X _ Sides) k).
  - now apply (for_points_spec _ _ X _ Solves), every_spec.
Qed.

(** * Continuity, one operation at a time *)

Section Continuity.
Variable x : list R.
Implicit Types f g : list R -> R.

Lemma continuous_constant c : continuous (fun _ => c) x.
Proof. exists 1. split; intros; lra. Qed.

Lemma continuous_coordinate k : continuous (fun y => nth k y 0) x.
Proof. intros gap ?. exists gap. split; [easy |]. intros y Y. revert k. induction Y; intros [| k]; cbn; auto; lra. Qed.

Lemma continuous_after (h : R -> R) f : continuous f x -> continuity_pt h (f x) -> continuous (fun y => h (f y)) x.
Proof.
  intros F H gap Gap. destruct (H gap Gap) as (q & Q & Close). destruct (F q Q) as (r & ? & Near).
  exists r. split; [easy |]. intros y Y%Near. destruct (Req_dec (f x) (f y)) as [-> | Other]; [lra |].
  enough (Small : Rabs (h (f y) - h (f x)) < gap) by (apply Rabs_def2 in Small; lra).
  apply Close. split; [easy |]. apply Rabs_def1; lra.
Qed.

Lemma continuous_add f g : continuous f x -> continuous g x -> continuous (fun y => f y + g y) x.
Proof.
  intros F G gap ?. destruct (F (gap / 2)) as (a & ? & A), (G (gap / 2)) as (b & ? & B); try lra.
  destruct (below_both a b) as (r & ? & Ra & Rb); [easy .. |]. exists r. split; [easy |]. intros y Y.
  specialize (A y (near_wider _ _ _ _ Y Ra)). specialize (B y (near_wider _ _ _ _ Y Rb)). lra.
Qed.

(** An operation that is a sum of a function of [a + b] and one of [a - b]. *)
Lemma continuous_in_two (operation : R -> R -> R) (even odd : R -> R) f g :
  (forall a b, operation a b = even (a + b) + odd (a + - b)) -> continuity even -> continuity odd ->
  continuous f x -> continuous g x -> continuous (fun y => operation (f y) (g y)) x.
Proof.
  intros Same Even Odd F G. unfold continuous. setoid_rewrite Same.
  apply (continuous_add (fun y => even _) (fun y => odd _)); apply continuous_after; auto; apply continuous_add; auto.
  apply (continuous_after Ropp); [easy | reg].
Qed.

Lemma continuous_sub f g : continuous f x -> continuous g x -> continuous (fun y => f y - g y) x.
Proof. apply (continuous_in_two Rminus (fun _ => 0) (fun t => t)); [intros; ring | reg ..]. Qed.

Lemma continuous_mul f g : continuous f x -> continuous g x -> continuous (fun y => f y * g y) x.
Proof. apply (continuous_in_two Rmult (fun t => / 4 * (t * t)) (fun t => - / 4 * (t * t))); [intros; field | reg ..]. Qed.

Lemma continuous_max f g : continuous f x -> continuous g x -> continuous (fun y => Rmax (f y) (g y)) x.
Proof.
  apply (continuous_in_two Rmax (fun t => / 2 * t) (fun t => / 2 * Rabs t)); [| reg ..].
  intros. unfold Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra.
Qed.

Lemma continuous_min f g : continuous f x -> continuous g x -> continuous (fun y => Rmin (f y) (g y)) x.
Proof.
  apply (continuous_in_two Rmin (fun t => / 2 * t) (fun t => - / 2 * Rabs t)); [| reg ..].
  intros. unfold Rmin, Rabs. destruct Rle_dec, Rcase_abs; lra.
Qed.

End Continuity.

Lemma continuity_inverse t : t <> 0 -> continuity_pt Rinv t.
Proof. exact (continuity_pt_inv (fun t => t) t (continuity_id t)). Qed.

Lemma continuity_ln t : 0 < t -> continuity_pt ln t.
Proof. intros. apply derivable_continuous_pt. exists (/ t). now apply derivable_pt_lim_ln. Qed.

(** The assumptions must say that each divisor is not 0, and that the argument of each [ln] is positive. *)
Ltac by_operations :=
  let after h f fact := apply (continuous_after _ h f); [by_operations | cbv beta; fact] in
  let smooth h f theorem := after h f ltac:(apply derivable_continuous_pt, theorem) in
  cbv beta; lazymatch goal with |- continuous ?function ?x =>
    lazymatch function with
    | fun _ => ?c => exact (continuous_constant x c)
    | fun y => nth ?k y _ => exact (continuous_coordinate x k)
    | fun y => @?f y + @?g y => apply (continuous_add x f g); by_operations
    | fun y => @?f y - @?g y => apply (continuous_sub x f g); by_operations
    | fun y => @?f y * @?g y => apply (continuous_mul x f g); by_operations
    | fun y => @?f y / @?g y => apply (continuous_mul x f (fun y => / g y)); by_operations
    | fun y => Rmax (@?f y) (@?g y) => apply (continuous_max x f g); by_operations
    | fun y => Rmin (@?f y) (@?g y) => apply (continuous_min x f g); by_operations
    | fun y => - @?f y => after Ropp f ltac:(exact (continuity_pt_opp _ _ (continuity_id _)))
    | fun y => / @?f y => after Rinv f ltac:(apply continuity_inverse; cbn [nth]; assumption)
    | fun y => ln (@?f y) => after ln f ltac:(apply continuity_ln; cbn [nth]; assumption)
    | fun y => Rabs (@?f y) => after Rabs f ltac:(apply Rcontinuity_abs)
    | fun y => R_sqrt.sqrt (@?f y) => after R_sqrt.sqrt f ltac:(apply continuity_sqrt)
    | fun y => asin (@?f y) => after asin f ltac:(apply continuity_asin)
    | fun y => acos (@?f y) => after acos f ltac:(apply continuity_acos)
    | fun y => @?f y ^ ?n => smooth (fun t => t ^ n) f derivable_pt_pow
    | fun y => exp (@?f y) => smooth exp f derivable_pt_exp
    | fun y => sin (@?f y) => smooth sin f derivable_pt_sin
    | fun y => cos (@?f y) => smooth cos f derivable_pt_cos
    | fun y => atan (@?f y) => smooth atan f derivable_pt_atan
    end
  end.

(** * The moves of a proof *)

Notation real := R.
Notation whole n := (IZR n).
Notation fraction p q := (IZR p / IZR q).
Notation coordinate k x := (nth k x 0).

(** Leaves the statement's [exists], with its premises as assumptions. *)
Ltac up_to_exists := lazymatch goal with |- ?goal => let goal := unfolded goal in change_no_check goal; intros end.

(** Gives the term for a node's value. *)
Ltac value tape node point := let term := unfolded (values_at point tape node) in exact term.

(** Assumes an ordinary claim at a point, without the premises that are assumptions already. *)
Ltac use theorem :=
  let claim := type of theorem in
  let claim := unfolded claim in
  let U := fresh "U" in
  assert (U : claim) by exact_no_check theorem;
  repeat match goal with H : ?P |- _ => lazymatch type of U with P -> _ => specialize (U H) end end.

Ltac by_claim theorem := use theorem; assumption.

Ltac assumptions_apart := repeat match goal with H : _ /\ _ |- _ => destruct H end.
Ltac goals_apart := repeat lazymatch goal with |- _ /\ _ => split | |- True => exact I end.

Lemma cut_at (x c : R) (goal : Prop) : (x <= c -> goal) -> (c <= x -> goal) -> goal.
Proof. destruct (Rle_or_lt x c); auto using Rlt_le. Qed.

(** Leaves the order of each side's ends, the sides' other three claims at any point, and the solution there. *)
Ltac solution_step box functions :=
  apply (solution_step_correct box functions); cbn [length every for_points nth fst snd].
