(** Quotients, roots and elementary functions of jets. *)

From Coq Require Import List Floats Reals Lra.
From Checker Require Import Signs Functions Tape JetNumbers JetPolynomials JetSeries.
Import ListNotations.

Section Functions.
Context {A : arithmetic}.
Variables (box : list coefficient) (order : nat).

Local Notation bound := (bound box).
Local Notation one := (integer 1).
Local Notation two := (integer 2).

Definition at_centre (a : polynomial) : interval := to_interval (middle (constant_term a)).

(** * Choosing among jets of one number *)

(** How far the widths of the coefficients can move the value. *)
Definition doubt (a : polynomial) : float :=
  size (bound (map_coefficients (fun c => plus c (opposite (middle c))) a)).

(** A close jet is kept even beside a narrower constant, since that may owe its narrowness to the very
    supposition that is to be refuted. *)
Definition prefer (close rough : polynomial) : polynomial :=
  let error := doubt close in
  if (error <=? doubt rough)%float then close
  else if (16 * error <? size (bound close - at_centre close)%I)%float then close
  else rough.

(** * Quotients and roots

    Both start from a guess, which needs no proof. What it leaves over is then bounded. *)

(** Each round gets the terms of one more degree right. *)
Fixpoint guess (start step : interval) (residual : nat -> polynomial -> polynomial) (degree : nat) :=
  middles match degree with
          | O => constant start
          | S less =>
            let rough := guess start step residual less in
            add rough (stretch step (residual degree rough))
          end.

(** [a / b = q + (a - q * b) / b], where [B] holds [b] and not 0. *)
Definition quotient (a b : polynomial) (B : interval) : polynomial :=
  let residual box degree q := sub (lower box degree a) (mul box degree q (lower box degree b)) in
  let step := (/ at_centre b)%I in
  let q := guess (at_centre a * step)%I step (residual []) (pred order) in
  add q (stretch (/ B)%I (residual box order q)).

(** [sqrt a = s + (a - s * s) / (sqrt a + s)], where [X] holds [a]. *)
Definition close_root (a : polynomial) (X : interval) : option polynomial :=
  let residual box degree s := sub (lower box degree a) (mul box degree s s) in
  let start := image Sqrt (at_centre a) in
  let s := guess start (/ (two * start))%I (residual []) (pred order) in
  let divisor := (image Sqrt X + bound s)%I in
  if surely NonNegative X &&& surely Positive divisor
  then Some (add s (stretch (/ divisor)%I (residual box order s)))
  else None.

Definition non_negative : interval := of_range Ranges.Range.non_negative.
Definition non_positive : interval := of_range Ranges.Range.non_positive.

(** A line that holds down to 0 and beyond. With [r = sqrt a] and any [m > 0],
    [2 * m * r = a - min a 0 + m * m - (r - m) ^ 2]. *)
Definition chord (a : polynomial) (X : interval) : polynomial :=
  let roots := image Sqrt X in
  let m := centre roots in
  let negative_part := meet (join (integer 0) X) non_positive in
  let rest := (m * m - image (Pow 2) (roots - m) - negative_part)%I in
  if surely Positive m
  then prefer (stretch (/ (two * m))%I (add a (constant rest))) (constant roots)
  else constant roots.

Definition root (a : polynomial) (X : interval) : polynomial :=
  match close_root a X with
  | Some close => prefer close (chord a X)
  | None => chord a X
  end.

Fixpoint positive_power (a : polynomial) (n : positive) : polynomial :=
  match n with
  | xH => a
  | xO n => let half := positive_power a n in mul box order half half
  | xI n => let half := positive_power a n in mul box order a (mul box order half half)
  end.

Definition power (a : polynomial) (n : nat) : polynomial :=
  match n with
  | O => constant one
  | S n => positive_power a (Pos.of_succ_nat n)
  end.

(** * Series *)

(** The [series] with the terms [c]. What is yet to be multiplied by [h] another [k] times needs only the
    degree [degree_at k]. *)
Fixpoint horner (degree_at : nat -> nat) (c : nat -> interval) (n : nat) (last h : polynomial) :=
  match n with
  | O => last
  | S k =>
    let degree := degree_at k in
    horner degree_at c k (add (constant (c k)) (mul box degree (lower box degree h) last)) h
  end.

(** All derivatives on [X], from one or two values of functions. *)
Definition derivatives (f : function) (X : interval) : nat -> interval :=
  match f with
  | Exp => let value := image Exp X in fun _ => value
  | Sin => let sine := image Sin X in let cosine := image Cos X in
           fun k => wave (image Neg) k sine cosine
  | Cos => let sine := image Sin X in let cosine := image Cos X in
           fun k => wave (image Neg) k cosine (- sine)%I
  | Ln => fun k => match k with
                   | O => image Ln X
                   | S j => - (integer (factorial j) * image (Pow k) (- / X))
                   end%I
  | _ => fun _ => integer 0
  end.

Definition has_series_on (f : function) (X : interval) : bool :=
  match f with
  | Exp | Sin | Cos => true
  | Ln => surely Positive X
  | _ => false
  end.

(** Taylor's polynomial about the centre, with Lagrange's remainder. [X] holds [a]. *)
Definition expansion (f : function) (a : polynomial) (X : interval) : option polynomial :=
  let c := at_centre a in
  let on_the_way := join c X in
  if has_series_on f on_the_way then
    let own := derivatives f c in
    let term k := (own k / integer (factorial k))%I in
    let last := (derivatives f on_the_way (S order) / integer (factorial (S order)))%I in
    Some (horner (fun k => order - k) term (S order) (constant last) (sub a (constant c)))
  else None.

(** * Angles *)

Definition atan_term_interval (k : nat) : interval :=
  (image (Pow k) (integer (-1)) / integer (Z.of_nat (S (2 * k))))%I.

(** For a jet that is near 0. *)
Definition small_atan (t : polynomial) : polynomial :=
  let terms := Nat.div2 (S order) in
  let last := (atan_term_interval terms * join (integer 0) one)%I in
  let rough := lower box (pred order) t in
  let square := mul box (pred order) rough rough in
  mul box order t (horner (fun k => order - S (2 * k)) atan_term_interval terms (constant last) square).

(** [atan (y / x)] for a positive [x]: the angle at the centre, plus the angle from there. *)
Definition turned (y x : polynomial) : option polynomial :=
  let slope := centre (at_centre y / at_centre x)%I in
  let ahead := add x (stretch slope y) in
  let across := sub y (stretch slope x) in
  let distances := bound ahead in
  if surely Positive distances
  then Some (add (constant (image Atan slope)) (small_atan (quotient across ahead distances)))
  else None.

Definition right_angle : interval := (pi / two)%I.

(** The [angle] of a point, whose coordinates are in [Y] and [X]. *)
Definition direction (y x : polynomial) (Y X : interval) : option polynomial :=
  if surely Positive X then turned y x
  else if surely Positive Y then option_map (sub (constant right_angle)) (turned x y)
  else if surely Negative Y then option_map (sub (constant (- right_angle)%I)) (turned (neg x) (neg y))
  else None.

Definition arcsine (a : polynomial) (X : interval) : option polynomial :=
  let square := sub (constant one) (mul box order a a) in
  let squares := meet (bound square) (one - image (Pow 2) X)%I in
  direction a (root square squares) X (image Sqrt squares).

(** * Kinks *)

(** A number that is [a] or [b], and whose distance from each is in [side]. *)
Definition either (side : interval) (a b : polynomial) : polynomial :=
  let gap := bound (sub b a) in
  let near base gap := add base (constant (meet (join (integer 0) gap) side)) in
  let from_a := near a gap in
  let from_b := near b (- gap)%I in
  let nearer := if (doubt from_a <=? doubt from_b)%float then from_a else from_b in
  prefer nearer (constant (join (bound a) (bound b))).

(** * Any function, of a jet whose values are in [X] *)

Definition close_image (f : function) (a : polynomial) (X : interval) : option polynomial :=
  match f with
  | Inv => if surely NonZero X then Some (quotient (constant one) a X) else None
  | Abs => Some (either non_negative a (neg a))
  | Atan => turned a (constant one)
  | Asin => arcsine a X
  | Acos => option_map (sub (constant right_angle)) (arcsine a X)
  | _ => expansion f a X
  end.

Definition rough_image (f : function) (a : polynomial) (X : interval) : polynomial :=
  match close_image f a X with
  | Some close => prefer close (constant (image f X))
  | None => constant (image f X)
  end.

Definition applied (f : function) (a : polynomial) (X : interval) : polynomial :=
  match degree a, f with
  | O, _ => constant (image f X)
  | _, Neg => neg a
  | _, Pow n => power a n
  | _, Sqrt => root a X
  | _, Abs => if surely NonNegative X then a else if surely NonPositive X then neg a else rough_image f a X
  | _, _ => rough_image f a X
  end.

(** * Soundness *)

Context {L : lawful A}.
Variable us : list R.
Hypothesis Box : in_box box us.
Local Open Scope R_scope.
Local Notation yields := (yields us).

Definition yields_if (result : option polynomial) (x : R) : Prop :=
  match result with Some a => yields a x | None => True end.

Lemma inside_at_centre a : exists c, inside (at_centre a) c.
Proof. destruct (allows_middle (constant_term a)) as [c H]. exists c. now apply inside_coefficient. Qed.

Lemma yields_prefer close rough x : yields close x -> yields rough x -> yields (prefer close rough) x.
Proof. unfold prefer. now destruct PrimFloat.leb; [| destruct PrimFloat.ltb]. Qed.

Lemma yields_guess start step residual degree : exists x, yields (guess start step residual degree) x.
Proof. destruct degree; apply yields_middles. Qed.

Lemma yields_quotient a b B x y :
  yields a x -> yields b y -> inside B y -> y <> 0 -> yields (quotient a b B) (x / y).
Proof.
  intros Ha Hb HB NonZero. unfold quotient. set (q := guess _ _ _ _).
  assert (exists z, yields q z) as [z Hq] by apply yields_guess.
  follow_equal. now field.
Qed.

Lemma yields_close_root a X x : yields a x -> inside X x -> yields_if (close_root a X) (sqrt x).
Proof.
  intros Ha HX. unfold close_root. set (s := guess _ _ _ _).
  assert (exists z, yields s z) as [z Hs] by apply yields_guess.
  destruct (surely NonNegative X) eqn:Domain; [apply (surely_non_negative _ _ HX) in Domain | easy].
  destruct (surely Positive _) eqn:Divisor; [| easy].
  apply surely_positive with (x := sqrt x + z) in Divisor; [| now follow_equal].
  cbn [yields_if]. follow_equal. rewrite <- (sqrt_sqrt x Domain) at 2. field. lra.
Qed.

Lemma inside_non_negative x : 0 <= x -> inside non_negative x.
Proof. intros. now apply inside_range, Ranges.within_non_negative. Qed.

Lemma inside_non_positive x : x <= 0 -> inside non_positive x.
Proof. intros. now apply inside_range, Ranges.within_non_positive. Qed.

Lemma yields_chord a X x : yields a x -> inside X x -> yields (chord a X) (sqrt x).
Proof.
  intros Ha HX. unfold chord. destruct (inside_centre (image Sqrt X)) as [m Hm].
  assert (Roots : yields (constant (image Sqrt X)) (sqrt x)) by now follow_equal.
  destruct surely eqn:Slope; [apply (surely_positive _ _ Hm) in Slope | easy].
  assert (Part : inside (meet (join (integer 0) X) non_positive) (x - sqrt x * sqrt x)).
  { destruct (Rle_or_lt 0 x) as [Side | Side%Rlt_le].
    - rewrite sqrt_sqrt, Rminus_diag_eq by easy.
      apply inside_meet; [apply inside_join; left; follow | apply inside_non_positive, Rle_refl].
    - rewrite sqrt_neg_0, Rmult_0_l, Rminus_0_r by easy.
      apply inside_meet; [apply inside_join; now right | now apply inside_non_positive]. }
  apply yields_prefer; [| easy]. follow_equal. field. lra.
Qed.

Lemma yields_root a X x : yields a x -> inside X x -> yields (root a X) (sqrt x).
Proof.
  intros Ha HX. unfold root. generalize (yields_close_root a X x Ha HX).
  destruct close_root; auto using yields_prefer, yields_chord.
Qed.

Lemma yields_power a n x : yields a x -> yields (power a n) (x ^ n).
Proof.
  intros Ha. destruct n as [| n]; [apply yields_constant, (inside_integer 1) |].
  rewrite <- SuccNat2Pos.id_succ at 2. cbn [power].
  induction (Pos.of_succ_nat n) as [p IH | p IH |]; cbn [positive_power]; follow_equal.
  - rewrite Pos2Nat.inj_xI. cbn [pow]. now rewrite pow_sqr, Rpow_mult_distr.
  - now rewrite Pos2Nat.inj_xO, pow_sqr, Rpow_mult_distr.
  - symmetry. apply pow_1.
Qed.

Lemma yields_horner degree_at C c h y n :
  (forall k, inside (C k) (c k)) -> yields h y ->
  forall last x, yields last x -> yields (horner degree_at C n last h) (series c n x y).
Proof.
  intros Terms Hh. induction n as [| k IH]; intros last x Hl; [exact Hl |].
  apply IH. specialize (Terms k). follow.
Qed.

Lemma inside_wave k : forall X Y x y,
  inside X x -> inside Y y -> inside (wave (image Neg) k X Y) (wave Ropp k x y).
Proof.
  induction k as [| k IH]; intros X Y x y HX HY; [exact HX |].
  exact (IH _ _ _ _ HY (inside_image Neg _ _ HX)).
Qed.

Lemma inside_derivatives f X x k : inside X x -> inside (derivatives f X k) (derivative f k x).
Proof.
  intros HX. destruct f; cbn [derivatives derivative]; try apply (inside_integer 0).
  - now follow_equal.
  - destruct k; now follow_equal.
  - apply inside_wave; now follow_equal.
  - apply inside_wave; now follow_equal.
Qed.

Lemma has_series_on_correct f X x : has_series_on f X = true -> inside X x -> has_series f x.
Proof. destruct f; try easy. intros Sure HX. exact (surely_positive _ _ HX Sure). Qed.

Lemma yields_expansion f a X x : yields a x -> inside X x -> yields_if (expansion f a X) (apply f x).
Proof.
  intros Ha HX. unfold expansion. destruct (inside_at_centre a) as [c Hc].
  destruct has_series_on eqn:Domain; [| easy].
  assert (Start : inside (join (at_centre a) X) c) by (apply inside_join; now left).
  assert (End : inside (join (at_centre a) X) x) by (apply inside_join; now right).
  destruct (taylor_series f order c x) as (t & Place & ->); eauto using has_series_on_correct.
  apply yields_horner.
  - intros k. pose proof (inside_derivatives f _ _ k Hc). now follow_equal.
  - follow.
  - pose proof (inside_derivatives f _ t (S order) (inside_between _ _ _ t Start End Place)).
    now follow_equal.
Qed.

Lemma inside_atan_term k : inside (atan_term_interval k) (atan_term k).
Proof. unfold atan_term_interval. now follow_equal. Qed.

Lemma yields_small_atan t x : yields t x -> yields (small_atan t) (atan x).
Proof.
  intros Ht. unfold small_atan. destruct (atan_series (Nat.div2 (S order)) x) as (share & Size & ->).
  follow. apply yields_horner; follow; try apply inside_atan_term.
  apply inside_between with 0 1; [apply inside_join; left | apply inside_join; right | now left]; follow.
Qed.

Lemma yields_turned b a y x : yields b y -> yields a x -> 0 < x -> yields_if (turned b a) (atan (y / x)).
Proof.
  intros Hb Ha Right. unfold turned. destruct (inside_centre (at_centre b / at_centre a)%I) as [c Hc].
  destruct surely eqn:Ahead; [| easy]. apply surely_positive with (x := x + c * y) in Ahead; [| follow].
  rewrite (atan_from c).
  - replace ((y / x - c) / (1 + c * (y / x))) with ((y - c * x) / (x + c * y)) by (field; lra).
    apply yields_add; [now follow_equal |]. apply yields_small_atan, yields_quotient; follow. lra.
  - replace (1 + c * (y / x)) with ((x + c * y) / x) by (field; lra). now apply Rdiv_lt_0_compat.
Qed.

Lemma yields_if_sub C c result x :
  inside C c -> yields_if result x -> yields_if (option_map (sub (constant C)) result) (c - x).
Proof. destruct result; cbn [option_map yields_if]; intros; follow. Qed.

Lemma inside_right_angle : inside right_angle (PI / 2).
Proof. unfold right_angle. now follow_equal. Qed.

Lemma yields_direction b a Y X y x :
  yields b y -> yields a x -> inside Y y -> inside X x -> yields_if (direction b a Y X) (angle y x).
Proof.
  intros Hb Ha HY HX. unfold direction. pose proof inside_right_angle as Quarter.
  destruct (surely Positive X) eqn:Right.
  { apply (surely_positive _ _ HX) in Right. rewrite angle_right by easy. now apply yields_turned. }
  destruct (surely Positive Y) eqn:Above.
  { apply (surely_positive _ _ HY) in Above. rewrite angle_above by easy.
    now apply yields_if_sub, yields_turned. }
  destruct (surely Negative Y) eqn:Below; [apply (surely_negative _ _ HY) in Below | easy].
  rewrite angle_below by easy. replace (x / y) with (- x / - y) by (field; lra).
  apply yields_if_sub; [now follow_equal | apply yields_turned; follow; lra].
Qed.

Lemma yields_arcsine a X x : yields a x -> inside X x -> yields_if (arcsine a X) (asin x).
Proof.
  intros Ha HX. unfold arcsine. rewrite asin_as_angle. set (squares := meet _ _).
  assert (inside squares (1 - x * x)) by (apply inside_meet; follow_equal; ring).
  apply yields_direction; [easy | apply yields_root; follow | easy | now follow_equal].
Qed.

Lemma yields_either side a b x y z :
  yields a x -> yields b y -> z = x \/ z = y -> inside side (z - x) -> inside side (z - y) ->
  yields (either side a b) z.
Proof.
  intros Ha Hb Either Hx Hy. unfold either. apply yields_prefer; [destruct PrimFloat.leb |].
  - replace z with (x + (z - x)) by ring. follow. apply inside_meet; [apply inside_join | easy].
    destruct Either as [-> | ->]; [left | right]; follow_equal; ring.
  - replace z with (y + (z - y)) by ring. follow. apply inside_meet; [apply inside_join | easy].
    destruct Either as [-> | ->]; [right | left]; follow_equal; ring.
  - apply yields_constant, inside_join. destruct Either as [-> | ->]; [left | right]; follow.
Qed.

Lemma yields_close_image f a X x : yields a x -> inside X x -> yields_if (close_image f a X) (apply f x).
Proof.
  intros Ha HX. destruct f; try (now apply yields_expansion); cbn [close_image apply].
  - destruct surely eqn:NonZero; [apply (surely_non_zero _ _ HX) in NonZero | easy].
    replace (/ x) with (1 / x) by now field. apply yields_quotient; follow.
  - apply yields_either with x (- x); follow; try apply inside_non_negative;
      unfold Rabs; destruct Rcase_abs; lra.
  - replace x with (x / 1) by field. apply yields_turned; follow. lra.
  - now apply yields_arcsine.
  - rewrite acos_from_asin. apply yields_if_sub; [apply inside_right_angle | now apply yields_arcsine].
Qed.

Theorem yields_applied f a X x : yields a x -> inside X x -> yields (applied f a X) (apply f x).
Proof.
  intros Ha HX. assert (Values : yields (constant (image f X)) (apply f x)) by follow.
  assert (Rough : yields (rough_image f a X) (apply f x)).
  { unfold rough_image. generalize (yields_close_image f a X x Ha HX).
    destruct close_image; auto using yields_prefer. }
  unfold applied. destruct (degree a); [easy |]. destruct f; try exact Rough; cbn [apply].
  - follow.
  - destruct (surely NonNegative X) eqn:Above.
    { now rewrite Rabs_pos_eq by exact (surely_non_negative _ _ HX Above). }
    destruct (surely NonPositive X) eqn:Below; [| exact Rough].
    rewrite Rabs_left1 by exact (surely_non_positive _ _ HX Below). follow.
  - now apply yields_root.
  - now apply yields_power.
Qed.

End Functions.
