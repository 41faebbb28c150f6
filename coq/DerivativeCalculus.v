(** What the derivative step needs of real analysis, beyond the standard library. *)

From Coq Require Import Reals Lra.
From Checker Require Import Tape Formula.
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

(** * Near a point *)

Definition near (x : R) (P : R -> Prop) := exists d, 0 < d /\ forall t, x - d < t < x + d -> P t.

Lemma near_all x (P : R -> Prop) : (forall t, P t) -> near x P.
Proof. exists 1. split; [lra | auto]. Qed.

Lemma near_both x (P Q S : R -> Prop) : near x P -> near x Q -> (forall t, P t -> Q t -> S t) -> near x S.
Proof.
  intros (d & D & HP) (e & E & HQ) H. exists (Rmin d e). split; [now apply Rmin_pos |].
  pose proof (Rmin_l d e). pose proof (Rmin_r d e). intros t B. apply H; [apply HP | apply HQ]; lra.
Qed.

Lemma near_sign f x : continuity_pt f x -> f x <> 0 -> near x (fun t => 0 < f t * f x).
Proof.
  intros C N. destruct (C (Rabs (f x)) (Rabs_pos_lt _ N)) as (d & D & Close). exists d. split; [easy |]. intros t B.
  destruct (Req_dec x t) as [<- | Apart]; [nra |]. assert (G : Rabs (f t - f x) < Rabs (f x)).
  { apply Close. split; [now split |]. apply Rabs_def1; lra. }
  revert G. split_Rabs; nra.
Qed.

Lemma derivative_near f g x l : near x (fun t => g t = f t) -> derivable_pt_lim f x l -> derivable_pt_lim g x l.
Proof. intros (d & D & E). apply (derivable_pt_lim_locally_ext f g x (x - d) (x + d)); [lra | symmetry; auto]. Qed.

Lemma derivative_equal f x l m : derivable_pt_lim f x l -> l = m -> derivable_pt_lim f x m.
Proof. now intros H <-. Qed.

(** * Each function *)

Definition derivative (s : symbol) (x : R) : R :=
  match s with
  | Plain Neg => -1
  | Plain Inv => - (/ x * / x)
  | Plain Abs => if ClassicalDedekindReals.sig_not_dec (x > 0) then 1 else -1
  | Plain Sqrt => / (2 * sqrt x)
  | Plain Exp => exp x
  | Plain Ln => / x
  | Plain Sin => cos x
  | Plain Cos => - sin x
  | Plain Atan => / (1 + x ^ 2)
  | Plain Asin => / sqrt (1 - x ^ 2)
  | Plain Acos => - / sqrt (1 - x ^ 2)
  | Plain (Pow n) => IZR (Z.of_nat n) * x ^ pred n
  | Tanh => / cosh x ^ 2
  | Cbrt => / (3 * cbrt x ^ 2)
  | Segment => -2 * sqrt (Rmax (1 - x ^ 2) 0)
  | _ => 0
  end.

(** [Sinh], [Cosh] and [Asinh] are left to the parts that they are spelled with. *)
Definition is_smooth_at (s : symbol) (x : R) : Prop :=
  match s with
  | Plain (Inv | Abs) | Cbrt => x <> 0
  | Plain (Sqrt | Ln) => 0 < x
  | Plain (Asin | Acos) | Segment => 0 < 1 - x ^ 2
  | Plain Floor | Sinh | Cosh | Asinh => False
  | _ => True
  end.

Definition is_continuous_at (s : symbol) (x : R) : Prop :=
  match s with Plain (Abs | Sqrt | Asin | Acos) | Cbrt | Segment => True | _ => is_smooth_at s x end.

Lemma derivative_cbrt x : x <> 0 -> derivable_pt_lim cbrt x (/ (3 * cbrt x ^ 2)).
Proof.
  assert (Above : forall x, 0 < x -> derivable_pt_lim cbrt x (/ (3 * cbrt x ^ 2))).
  { clear. intros x P. apply (derivative_near (comp exp (mult_real_fct (1 / 3) ln))).
    - exists x. split; [easy |]. intros t B. apply cbrt_positive. lra.
    - eapply derivative_equal; [apply derivable_pt_lim_comp; [now apply derivable_pt_lim_scal, derivable_pt_lim_ln | apply derivable_pt_lim_exp] |].
      unfold mult_real_fct. rewrite <- cbrt_positive by easy. pose proof (cbrt_cubed x) as E.
      set (c := cbrt x) in *. rewrite <- E. field. nra. }
  intros [N | P]%Rdichotomy; [| auto].
  apply (derivable_pt_lim_ext (- comp cbrt (- id))%F); [intros t; unfold opp_fct, comp, id; rewrite cbrt_odd; ring |].
  eapply derivative_equal.
  - apply derivable_pt_lim_opp, derivable_pt_lim_comp; [apply derivable_pt_lim_opp, derivable_pt_lim_id | apply Above].
    unfold opp_fct, id. lra.
  - unfold opp_fct, id. rewrite cbrt_odd. replace ((- cbrt x) ^ 2) with (cbrt x ^ 2); ring.
Qed.

Lemma continuity_cbrt x : continuity_pt cbrt x.
Proof.
  destruct (Req_dec x 0) as [-> | N]; [| apply derivable_continuous_pt; eexists; now apply derivative_cbrt].
  intros e E. exists (e * e * e). split; [now repeat apply Rmult_lt_0_compat |]. intros t [_ B]. cbn in *. unfold R_dist in *.
  rewrite cbrt_zero, Rminus_0_r in *. rewrite <- (cbrt_cubed t), !Rabs_mult in B. apply Rnot_le_lt. intros L.
  apply (Rlt_not_le _ _ B). repeat apply Rmult_le_compat; nra.
Qed.

Lemma derivative_segment x : 0 < 1 - x * x -> derivable_pt_lim segment x (-2 * sqrt (1 - x * x)).
Proof.
  intros P. apply (derivative_near (acos - id * comp sqrt (fct_cte 1 - id * id))%F).
  - exists (1 - Rabs x). split; [split_Rabs; nra |]. intros t B. unfold segment.
    rewrite clamped_inside by (revert B; split_Rabs; lra). now replace (t ^ 2) with (t * t) by ring.
  - eapply derivative_equal.
    + apply derivable_pt_lim_minus, derivable_pt_lim_mult, derivable_pt_lim_comp;
        [now apply derivative_acos | apply derivable_pt_lim_id | | exact (derivable_pt_lim_sqrt _ P)].
      apply derivable_pt_lim_minus, derivable_pt_lim_mult; apply derivable_pt_lim_const || apply derivable_pt_lim_id.
    + unfold comp, minus_fct, mult_fct, fct_cte, id. pose proof (sqrt_lt_R0 _ P). pose proof (sqrt_sqrt _ (Rlt_le _ _ P)).
      set (r := sqrt _) in *. apply (Rmult_eq_reg_l r); [field_simplify |]; lra.
Qed.

Theorem derivative_correct s x : is_smooth_at s x -> derivable_pt_lim (denote s) x (derivative s x).
Proof.
  destruct s as [[] | | | | | |]; cbn [is_smooth_at denote derivative]; unfold apply; intros S; try contradiction.
  - apply (derivable_pt_lim_opp id), derivable_pt_lim_id.
  - now apply derivative_inv.
  - destruct ClassicalDedekindReals.sig_not_dec; [apply Rabs_derive_1 | apply Rabs_derive_2]; lra.
  - now apply derivable_pt_lim_sqrt.
  - apply derivable_pt_lim_exp.
  - now apply derivable_pt_lim_ln.
  - apply derivable_pt_lim_sin.
  - apply derivable_pt_lim_cos.
  - apply derivable_pt_lim_atan.
  - replace (x ^ 2) with (x * x) in * by ring. now apply derivative_asin.
  - replace (x ^ 2) with (x * x) in * by ring. now apply derivative_acos.
  - rewrite <- INR_IZR_INZ. apply derivable_pt_lim_pow.
  - pose proof (cosh_positive x). eapply derivative_equal.
    + apply (derivable_pt_lim_div sinh cosh); [apply derivable_pt_lim_sinh | apply derivable_pt_lim_cosh | lra].
    + replace (_ - _) with 1; [unfold Rsqr; field; lra |]. unfold sinh, cosh. rewrite exp_Ropp. field. apply Rgt_not_eq, exp_pos.
  - now apply derivative_cbrt.
  - rewrite Rmax_left by lra. replace (x ^ 2) with (x * x) in * by ring. now apply derivative_segment.
Qed.

Theorem continuity_correct s x : is_continuous_at s x -> continuity_pt (denote s) x.
Proof.
  destruct s as [[] | | | | | |]; intros S; try (apply derivable_continuous_pt; eexists; apply derivative_correct, S).
  - apply Rcontinuity_abs.
  - apply continuity_sqrt.
  - apply continuity_asin.
  - apply continuity_acos.
  - apply continuity_cbrt.
  - apply (continuity_pt_comp clamped (fun c => acos c - c * sqrt (1 - c ^ 2))).
    + unfold clamped. auto using continuity_max, continuity_min, continuity_id, continuity_constant.
    + apply continuity_pt_minus, continuity_pt_mult, (continuity_pt_comp _ sqrt);
        [apply continuity_acos | apply continuity_id | reg | apply continuity_sqrt].
Qed.
