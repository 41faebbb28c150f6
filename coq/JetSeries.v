(** Series over the reals: Taylor's theorem for the elementary functions, and facts on angles. *)

From Coq Require Import Reals Lra Lia.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Interval Require Real.Taylor.
From Checker Require Import Tape.
Local Open Scope R_scope.

(** [c 0 + h * (c 1 + h * (... + h * last))], with [n] of the [c]. *)
Fixpoint series (c : nat -> R) (n : nat) (last h : R) : R :=
  match n with
  | O => last
  | S n => series c n (c n + h * last) h
  end.

Lemma series_last c n h : forall last, series c n last h = series c n 0 h + last * h ^ n.
Proof.
  induction n as [| n IH]; intros last; cbn [series pow]; [ring |].
  rewrite IH, (IH (c n + h * 0)). ring.
Qed.

Lemma series_longer c n h : series c (S n) 0 h = series c n 0 h + c n * h ^ n.
Proof. cbn [series]. rewrite series_last. ring. Qed.

Definition between (a t b : R) : Prop := a <= t <= b \/ b <= t <= a.

(** * Taylor's theorem *)

Fixpoint factorial (k : nat) : Z :=
  match k with
  | O => 1
  | S j => Z.of_nat k * factorial j
  end.

Lemma factorial_correct k : IZR (factorial k) = INR (fact k).
Proof.
  induction k as [| k IH]; [easy |]. cbn [factorial].
  now rewrite mult_IZR, IH, <- INR_IZR_INZ, <- mult_INR.
Qed.

Lemma lagrange (D : nat -> R -> R) n c x :
  (forall k t, between c t x -> is_derive (D k) t (D (S k) t)) ->
  exists t, between c t x /\
    D O x = series (fun k => D k c / IZR (factorial k)) (S n) (D (S n) t / IZR (factorial (S n))) (x - c).
Proof.
  intros Derivatives.
  assert (Sum : forall n, series (fun k => D k c / IZR (factorial k)) (S n) 0 (x - c)
                          = sum_f_R0 (fun k => D k c / INR (fact k) * (x - c) ^ k) n).
  { intros m. induction m as [| m IH]; rewrite series_longer, factorial_correct; [| now rewrite IH].
    apply Rplus_0_l. }
  destruct (Interval.Real.Taylor.Cor_Taylor_Lagrange (Rmin c x) (Rmax c x) n D) with (x0 := c) (x := x)
    as (t & Rest & Place); auto using Rmin_l, Rmin_r, Rmax_l, Rmax_r.
  { intros k t _ Place. apply is_derive_Reals, Derivatives.
    unfold between, Rmin, Rmax in *. destruct Rle_dec; lra. }
  destruct (Req_dec c x) as [Same | Other%Place].
  - exists c. split; [unfold between; lra |]. rewrite series_last, Sum.
    replace ((x - c) ^ S n) with 0 in * by (rewrite Same; cbn [pow]; ring). lra.
  - exists t. split; [unfold between; lra |]. rewrite series_last, Sum, factorial_correct. lra.
Qed.

(** Item [k] of [a, b, -a, -b, a, ...], as in the derivatives of the sine. *)
Fixpoint wave {T : Type} (negative : T -> T) (k : nat) (a b : T) : T :=
  match k with
  | O => a
  | S k => wave negative k b (negative a)
  end.

Lemma is_derive_wave x k : forall f g : R -> R,
  is_derive f x (g x) -> is_derive g x (- f x) ->
  is_derive (fun t => wave Ropp k (f t) (g t)) x (wave Ropp (S k) (f x) (g x)).
Proof.
  induction k as [| k IH]; intros f g Df Dg; [exact Df |].
  apply (IH g (fun t => - f t) Dg). exact (is_derive_opp f x _ Df).
Qed.

(** Derivative number [k], for the functions that have a Taylor series here. *)
Definition derivative (f : function) (k : nat) (x : R) : R :=
  match f, k with
  | Exp, _ => exp x
  | Sin, _ => wave Ropp k (sin x) (cos x)
  | Cos, _ => wave Ropp k (cos x) (- sin x)
  | Ln, O => ln x
  | Ln, S j => - (IZR (factorial j) * (- / x) ^ k)
  | _, _ => 0
  end.

Definition has_series (f : function) (x : R) : Prop :=
  match f with
  | Exp | Sin | Cos => True
  | Ln => 0 < x
  | _ => False
  end.

Lemma is_derive_derivative f k x : has_series f x -> is_derive (derivative f k) x (derivative f (S k) x).
Proof.
  destruct f; intros Domain; try exact (False_ind _ Domain); cbn [has_series] in Domain; unfold derivative.
  - auto_derive; [easy | ring].
  - destruct k as [| j]; [auto_derive; [easy | cbn; ring] |].
    cbn [factorial]. rewrite mult_IZR, <- INR_IZR_INZ. generalize (IZR (factorial j)). intros c.
    assert (Inner : is_derive (fun t => - / t) x (/ x * / x)) by (auto_derive; [lra | field; lra]).
    apply (is_derive_pow _ (S j)), (is_derive_scal _ _ c), @is_derive_opp in Inner.
    replace (- (INR (S j) * c * (- / x) ^ S (S j)))
      with (- (c * (INR (S j) * (/ x * / x) * (- / x) ^ j))) by (cbn [pow]; ring).
    exact Inner.
  - apply is_derive_wave; (auto_derive; [easy | ring]).
  - apply (is_derive_wave x k cos (fun t => - sin t)); (auto_derive; [easy | ring]).
Qed.

Theorem taylor_series f n c x :
  has_series f c -> has_series f x ->
  exists t, between c t x /\
    apply f x = series (fun k => derivative f k c / IZR (factorial k)) (S n)
                       (derivative f (S n) t / IZR (factorial (S n))) (x - c).
Proof.
  intros Centre Point. replace (apply f x) with (derivative f 0 x) by now destruct f.
  apply lagrange. intros k t Place. apply is_derive_derivative.
  destruct f; try assumption. unfold between, has_series in *. lra.
Qed.

(** * The arctangent *)

Lemma mean_value (f slope : R -> R) a b :
  a <> b -> (forall t, between a t b -> is_derive f t (slope t)) ->
  exists t, t <> a /\ f b - f a = slope t * (b - a).
Proof.
  intros [Order | Order]%Rdichotomy Slope; destruct (MVT_cor2 f slope _ _ Order) as (t & Equal & Place).
  1, 3: intros t Place; apply is_derive_Reals, Slope; unfold between; lra.
  all: exists t; split; lra.
Qed.

Definition atan_term (k : nat) : R := (-1) ^ k / IZR (Z.of_nat (S (2 * k))).

Lemma is_derive_odd_power k x :
  is_derive (fun t => t * (t * t) ^ k) x (IZR (Z.of_nat (S (2 * k))) * (x * x) ^ k).
Proof.
  apply (is_derive_ext (fun t => t ^ S (2 * k))); [intros t; now rewrite <- pow_sqr |].
  rewrite <- INR_IZR_INZ, <- pow_sqr. apply is_derive_Reals. exact (derivable_pt_lim_pow x _).
Qed.

Lemma odd_is_not_zero k : IZR (Z.of_nat (S (2 * k))) <> 0.
Proof. apply not_0_IZR. lia. Qed.

Lemma is_derive_atan_rest n x :
  is_derive (fun t => atan t - t * series atan_term n 0 (t * t)) x ((-1) ^ n * (x * x) ^ n / (1 + x * x)).
Proof.
  assert (Positive : 1 + x * x <> 0) by nra. induction n as [| n IH].
  - cbn [series pow]. auto_derive; [easy | now field].
  - pose proof (is_derive_scal _ _ (atan_term n) _ (is_derive_odd_power n x)) as Term.
    pose proof (is_derive_minus _ _ _ _ _ IH Term) as Both.
    replace (_ / _) with ((-1) ^ n * (x * x) ^ n / (1 + x * x)
                          - atan_term n * (IZR (Z.of_nat (S (2 * n))) * (x * x) ^ n)).
    + revert Both. apply is_derive_ext. intros t. rewrite series_longer.
      unfold minus, plus, opp. cbn -[series atan_term]. ring.
    + unfold atan_term. cbn [pow]. field. auto using odd_is_not_zero.
Qed.

(** The series is off by at most its next term. *)
Theorem atan_series n x :
  exists share, 0 <= share <= 1 /\ atan x = x * series atan_term n (atan_term n * share) (x * x).
Proof.
  destruct (Req_dec 0 x) as [<- | NonZero]; [exists 0; rewrite atan_0; lra |].
  assert (Power : forall t, t <> 0 -> (t * t) ^ n <> 0) by (intros; apply pow_nonzero; nra).
  (* Rolle's theorem, where [last] makes the function 0 at both ends. *)
  pose (rest t := atan t - t * series atan_term n 0 (t * t)).
  pose (last := rest x / (x * (x * x) ^ n)).
  assert (Last : rest x = last * (x * (x * x) ^ n)) by (unfold last; field; auto).
  clearbody last. pose proof (odd_is_not_zero n) as Odd.
  destruct (mean_value (fun t => rest t - last * (t * (t * t) ^ n))
    (fun t => (-1) ^ n * (t * t) ^ n / (1 + t * t) - last * (IZR (Z.of_nat (S (2 * n))) * (t * t) ^ n))
    0 x NonZero) as (t & Inner & Flat).
  { intros t _. apply @is_derive_minus; [apply is_derive_atan_rest |].
    apply is_derive_scal, is_derive_odd_power. }
  assert (Large : 1 <= 1 + t * t) by nra.
  exists (/ (1 + t * t)). split.
  - split; [left; apply Rinv_0_lt_compat; lra | rewrite <- Rinv_1 at 2; apply Rinv_le_contravar; lra].
  - replace (atan_term n * / (1 + t * t)) with last; [rewrite series_last; unfold rest in Last; lra |].
    rewrite Last in Flat. unfold rest in Flat. rewrite atan_0 in Flat.
    apply Rmult_eq_reg_r with (IZR (Z.of_nat (S (2 * n))) * (t * t) ^ n * x).
    + unfold atan_term. transitivity ((-1) ^ n * (t * t) ^ n / (1 + t * t) * x); [lra | field; lra].
    + repeat apply Rmult_integral_contrapositive_currified; auto.
Qed.

(** The angle of a slope [x], as measured from the slope [c]. *)
Theorem atan_from c x : 0 < 1 + c * x -> atan x = atan c + atan ((x - c) / (1 + c * x)).
Proof.
  intros Ahead. pose (f t := atan t + atan ((x - t) / (1 + t * x))).
  assert (End : f x = atan x).
  { unfold f, Rdiv. rewrite Rminus_diag_eq, Rmult_0_l, atan_0 by easy. ring. }
  rewrite <- End. change (f x = f c). destruct (Req_dec c x) as [-> | Other]; [easy |].
  destruct (mean_value f (fun _ => 0) c x Other) as (t & _ & Flat); [| lra].
  intros t Place. assert (0 < 1 + t * x) by (destruct Place, (Rle_or_lt 0 x); nra).
  unfold f. auto_derive; [lra |]. field. repeat split; nra.
Qed.

(** * The angle of a point, as [Claims.v] defines [atan2] *)

Definition angle (y x : R) : R :=
  if Rlt_dec (Rabs y) x then atan (y / x)
  else if Rlt_dec 0 y then PI / 2 - atan (x / y)
  else if Rlt_dec y 0 then - (PI / 2) - atan (x / y)
  else PI.

Lemma atan_flipped_above y x : 0 < x -> 0 < y -> atan (y / x) = PI / 2 - atan (x / y).
Proof. intros. rewrite <- atan_inv by now apply Rdiv_lt_0_compat. f_equal. field. lra. Qed.

Lemma atan_flipped_below y x : 0 < x -> y < 0 -> atan (y / x) = - (PI / 2) - atan (x / y).
Proof.
  intros. replace (y / x) with (- (- y / x)) by (field; lra).
  replace (x / y) with (- (x / - y)) by (field; lra).
  rewrite !atan_opp, (atan_flipped_above (- y) x); lra.
Qed.

Lemma angle_right y x : 0 < x -> angle y x = atan (y / x).
Proof.
  intros. unfold angle. repeat destruct Rlt_dec; try easy.
  - symmetry. now apply atan_flipped_above.
  - symmetry. now apply atan_flipped_below.
  - rewrite Rabs_pos_eq in *; lra.
Qed.

Lemma angle_above y x : 0 < y -> angle y x = PI / 2 - atan (x / y).
Proof.
  intros. pose proof (Rabs_pos y). unfold angle. repeat destruct Rlt_dec; try lra.
  apply atan_flipped_above; lra.
Qed.

Lemma angle_below y x : y < 0 -> angle y x = - (PI / 2) - atan (x / y).
Proof.
  intros. pose proof (Rabs_pos y). unfold angle. repeat destruct Rlt_dec; try lra.
  apply atan_flipped_below; lra.
Qed.

Lemma asin_as_angle x : asin x = angle x (sqrt (1 - x * x)).
Proof.
  unfold asin, Rsqr. destruct Rle_dec; [| destruct Rle_dec].
  - rewrite sqrt_neg_0, angle_below by nra. unfold Rdiv at 3. rewrite Rmult_0_l, atan_0. ring.
  - rewrite sqrt_neg_0, angle_above by nra. unfold Rdiv at 3. rewrite Rmult_0_l, atan_0. ring.
  - rewrite angle_right; [easy | apply sqrt_lt_R0; nra].
Qed.
