(** What the derivative step needs of real analysis, beyond the standard library. *)

From Coq Require Import Reals Lra.
Local Open Scope R_scope.

(** [t] lies between [a] and [b], whichever is the greater. *)
Definition between (a b t : R) := a <= t <= b \/ b <= t <= a.
Definition inside (a b t : R) := a < t < b \/ b < t < a.

Theorem mean_value f a b (slope : R -> R) :
  a <> b ->
  (forall t, between a b t -> continuity_pt f t) ->
  (forall t, inside a b t -> derivable_pt_lim f t (slope t)) ->
  exists t, inside a b t /\ f b = f a + (b - a) * slope t.
Proof.
  assert (ordered : forall a b, a < b -> (forall t, a <= t <= b -> continuity_pt f t) ->
    (forall t, a < t < b -> derivable_pt_lim f t (slope t)) ->
    exists t, a < t < b /\ f b = f a + (b - a) * slope t).
  { clear; intros a b less continuous smooth.
    destruct (MVT f id a b (fun t H => exist _ _ (smooth t H)) (fun t _ => derivable_pt_id t) less continuous)
      as (t & H & E).
    - intros; apply derivable_continuous_pt, derivable_pt_id.
    - exists t. rewrite derive_pt_id in E. unfold id in E; simpl in E. lra. }
  unfold between, inside; intros [less | less]%Rdichotomy continuous smooth;
    destruct (ordered _ _ less) as (t & ? & ?); auto; exists t; lra.
Qed.

Lemma continuity_ext f g t : (forall t, g t = f t) -> continuity_pt f t -> continuity_pt g t.
Proof. intros E. apply (continuity_pt_locally_ext f g 1); auto; lra. Qed.

Lemma continuity_max f g t :
  continuity_pt f t -> continuity_pt g t -> continuity_pt (fun t => Rmax (f t) (g t)) t.
Proof.
  intros. apply (continuity_ext (mult_real_fct (/ 2) (f + g + comp Rabs (f - g))%F)).
  - intros; unfold mult_real_fct, plus_fct, minus_fct, comp, Rmax. destruct Rle_dec; split_Rabs; lra.
  - auto using continuity_pt_scal, continuity_pt_plus, continuity_pt_comp, continuity_pt_minus, Rcontinuity_abs.
Qed.

Lemma continuity_min f g t :
  continuity_pt f t -> continuity_pt g t -> continuity_pt (fun t => Rmin (f t) (g t)) t.
Proof.
  intros. apply (continuity_ext (f + g - fun t => Rmax (f t) (g t))%F).
  - intros; unfold plus_fct, minus_fct, Rmax, Rmin. destruct Rle_dec; lra.
  - auto using continuity_pt_plus, continuity_pt_minus, continuity_max.
Qed.

Lemma continuity_constant c t : continuity_pt (fun _ => c) t.
Proof. now apply continuity_pt_const. Qed.

Lemma continuity_id t : continuity_pt (fun t => t) t.
Proof. apply derivable_continuous_pt, derivable_pt_id. Qed.

(** Coq's square root is 0 below 0, and so continuous everywhere. *)
Lemma continuity_sqrt t : continuity_pt sqrt t.
Proof.
  apply (continuity_ext (comp sqrt (fun t => Rmax t 0))).
  - intros x; unfold comp, Rmax. destruct Rle_dec; [now rewrite sqrt_0, sqrt_neg_0 | easy].
  - apply continuity_pt_comp; [|apply continuity_pt_sqrt, Rmax_r].
    auto using continuity_max, continuity_id, continuity_constant.
Qed.

(** By the half-angle formula, which holds at -1 and 1 too. Beyond them, Coq's [asin] is constant. *)
Lemma continuity_asin t : continuity_pt asin t.
Proof.
  pose (clamp t := Rmax (-1) (Rmin 1 t)). pose (half s := s / (1 + sqrt (1 - s * s))).
  apply (continuity_ext (mult_real_fct 2 (comp atan (comp half clamp)))).
  - intros x; unfold mult_real_fct, comp, half. pose proof (asin_bound x). pose proof PI_RGT_0.
    assert (clamp x = sin (asin x)) as ->.
    { unfold clamp, Rmax, Rmin. destruct (Rle_dec 1 x), Rle_dec; try lra.
      - unfold asin; do 2 (destruct Rle_dec; try lra). now rewrite sin_PI2.
      - rewrite sin_asin; lra.
      - unfold asin; destruct Rle_dec; [|lra]. rewrite sin_neg, sin_PI2; lra. }
    fold (sin (asin x))². rewrite <- cos2, sqrt_Rsqr by (apply cos_ge_0; lra).
    set (h := asin x / 2). replace (asin x) with (2 * h) in * by (unfold h; lra).
    assert (0 < cos h) by (apply cos_gt_0; lra).
    replace (_ / _) with (tan h); [rewrite atan_tan; lra|].
    rewrite sin_2a, cos_2a_cos. unfold tan. field. nra.
  - apply continuity_pt_scal, continuity_pt_comp; [|apply derivable_continuous_pt, derivable_pt_atan].
    apply continuity_pt_comp.
    + unfold clamp; auto using continuity_max, continuity_min, continuity_id, continuity_constant.
    + generalize (clamp t); intros s. apply continuity_pt_div; [apply continuity_id | |].
      * apply continuity_pt_plus; [apply continuity_constant|].
        apply (continuity_pt_comp _ sqrt); [reg | apply continuity_sqrt].
      * pose proof (sqrt_pos (1 - s * s)); lra.
Qed.

Lemma acos_by_asin x : acos x = PI / 2 - asin x.
Proof. unfold acos, asin. repeat destruct Rle_dec; lra. Qed.

Lemma continuity_acos t : continuity_pt acos t.
Proof.
  apply (continuity_ext _ _ _ acos_by_asin), continuity_pt_minus; [apply continuity_constant | apply continuity_asin].
Qed.

Lemma derivative_inv x : x <> 0 -> derivable_pt_lim Rinv x (- (/ x * / x)).
Proof.
  intros H. apply (derivable_pt_lim_ext (fct_cte 1 / id)%F); [intros; apply Rmult_1_l|].
  replace (- _) with ((0 * id x - 1 * fct_cte 1 x) / (id x)²) by (unfold id, fct_cte, Rsqr; now field).
  auto using derivable_pt_lim_div, derivable_pt_lim_const, derivable_pt_lim_id.
Qed.

Lemma derivative_asin x : 0 < 1 - x * x -> derivable_pt_lim asin x (/ sqrt (1 - x * x)).
Proof.
  intros H. assert (range : -1 < x < 1) by nra. apply (derive_pt_eq_1 _ _ _ (derivable_pt_asin x range)).
  rewrite derive_pt_asin. apply Rmult_1_l.
Qed.

Lemma derivative_acos x : 0 < 1 - x * x -> derivable_pt_lim acos x (- / sqrt (1 - x * x)).
Proof.
  intros H. assert (range : -1 < x < 1) by nra. apply (derive_pt_eq_1 _ _ _ (derivable_pt_acos x range)).
  rewrite derive_pt_acos. unfold Rsqr; lra.
Qed.
