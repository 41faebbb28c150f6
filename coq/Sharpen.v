(** A slow round of refinement, for claims that touch their bound at the end of a range.

    It goes forward and back over all watched nodes in [Tight] arithmetic, and knows where each function is 0 or 1. *)

From Coq Require Import List Reals Lra.
From Checker Require Import Signs Ranges Tape Formula Facts Forward Narrow Rule.
From Checker Require Tight.
Import ListNotations.
Local Open Scope R_scope.

Definition with_signs (s : signs) : range :=
  Range.meet (if below s then Range.whole else Range.non_negative) (if above s then Range.whole else Range.non_positive).

Definition against (X : range) (z : Z) : signs := Range.signs (Tight.sub X (Range.int z)).
Definition unit_range := Range.join (Range.int (-1)) (Range.int 1).

Definition quotient (f g : fact) : fact :=
  if zero (signs_of g) then Fact.unknown else Fact.of_range (Tight.div (range_of f) (range_of g)).

Definition applied (g : symbol) (f : fact) : fact :=
  let X := range_of f in
  let s := signs_of f in
  match g with
  | Plain Inv => quotient (Fact.of_range Range.one) f
  | Plain Sqrt => Fact.of_range (Tight.sqrt X)
  | Plain (Pow n) => Fact.of_range (Tight.pow X n)
  | Plain Exp => Fact.of_range (Tight.add Range.one (with_signs s))
  | Plain Ln => if only s Positive then Fact.of_signs (against X 1) else Fact.unknown
  | Plain Sin => Fact unit_range (if above (against X 3) ||| below (against X (-3)) then AnySign else s)
  | Plain Cos => Fact.of_range (if only s Zero then Range.one else unit_range)
  | Plain (Atan | Asin) | Sinh | Asinh | Cbrt => Fact.of_signs s
  | Plain Acos => Fact.of_signs (if below (against X 1) then NonNegative else Zero)
  | Cosh => Fact.of_range (Range.at_least Range.one)
  | Tanh =>
    let grown := Tight.add (Range.square (range_of (Fact.apply Exp f))) Range.one in
    Fact.of_range (Tight.sub Range.one (Tight.div Range.two grown))
  | Segment => Fact.of_signs NonNegative
  | Plain _ => Fact.unknown
  end.

Definition tight_image (F : facts) (o : op) : fact :=
  let R := range_at F in
  match o with
  | Add a b => Fact.of_range (Tight.add (R a) (R b))
  | Sub a b => Fact.of_range (Tight.sub (R a) (R b))
  | Mul a b => Fact.of_range (Tight.mul (R a) (R b))
  | Div a b => quotient (at_ F a) (at_ F b)
  | _ => Fact.unknown
  end.

Definition tight_demands (F : facts) (o : op) (f : fact) : list (node * fact) :=
  let R := range_at F in
  let Y := range_of f in
  match o with
  | Add a b => [(a, Fact.of_range (Tight.sub Y (R b))); (b, Fact.of_range (Tight.sub Y (R a)))]
  | Sub a b => [(a, Fact.of_range (Tight.add Y (R b))); (b, Fact.of_range (Tight.sub (R a) Y))]
  | Mul a b => [(a, quotient f (at_ F b)); (b, quotient f (at_ F a))]
  | Div a b => if zero (signs_at F b) then [] else [(a, Fact.of_range (Tight.mul Y (R b))); (b, quotient (at_ F a) f)]
  | Apply (Pow 2) a => [(a, either_side (applied (Plain Sqrt) f) (at_ F a))]
  | Apply Sqrt a => if below (signs_at F a) then [] else [(a, applied (Plain (Pow 2)) f)]
  | Apply Exp a => [(a, applied (Plain Ln) f)]
  | Apply Ln a => if only (signs_at F a) Positive then [(a, applied (Plain Exp) f)] else []
  | _ => []
  end.

Definition add_fact := learn (fun _ F => Some F).

Section Round.
Variables (defs : table op) (calls : list call).

Definition ahead '((n, o) : node * op) (F : facts) :=
  let tight := match call_at defs calls n with Some (g, a) => applied g (at_ F a) | None => tight_image F o end in
  add_fact (n, Fact.meet (image F o) tight) F.

Definition back '((n, o) : node * op) (F : facts) :=
  each add_fact (demands F o (at_ F n) ++ tight_demands F o (at_ F n)) F.

Definition round watched (supposed : suppositions) F : option facts :=
  do F <- each ahead watched F;
  do F <- each (fun '(c, value) => suppose defs c value) supposed F;
  do F <- each back (rev' watched) F;
  each ahead watched F.

End Round.

(** * Soundness *)

Lemma within_with_signs s x : has s x -> within (with_signs s) x.
Proof.
  intros H. apply within_meet; [destruct below eqn:E | destruct above eqn:E];
    eauto using within_whole, within_non_negative, within_non_positive, not_below, not_above.
Qed.

Lemma has_against X x z : within X x -> has (against X z) (x - IZR z).
Proof. intros H. apply within_signs, Tight.sub_correct; [easy | apply within_int]. Qed.

Lemma within_unit x : -1 <= x <= 1 -> within unit_range x.
Proof. intros B. apply (within_between _ (-1) 1); auto; apply within_join; auto using within_int. Qed.

Lemma fits_quotient f g x y z : fits f x -> fits g y -> (y <> 0 -> z = x / y) -> fits (quotient f g) z.
Proof.
  intros Hx Hy E. unfold quotient. destruct zero eqn:N; [apply fits_unknown | apply (fits_non_zero _ _ Hy) in N].
  rewrite (E N). apply fits_range, Tight.div_correct; [apply Hx | apply Hy | easy].
Qed.

Lemma has_rising s (g : R -> R) x : has s x -> g 0 = 0 -> (forall a b, a < b -> g a < g b) -> has s (g x).
Proof. intros H Z Rises. apply (has_same_sign _ _ _ H); [intros ?%Rises | intros -> | intros ?%Rises]; lra. Qed.

Lemma asin_positive x : 0 < x -> 0 < asin x.
Proof.
  intros P. pose proof PI_RGT_0. unfold asin. repeat destruct Rle_dec; try lra. rewrite <- atan_0.
  apply atan_increasing, Rdiv_lt_0_compat, sqrt_lt_R0; unfold Rsqr; nra.
Qed.

Lemma segment_non_negative x : 0 <= segment x.
Proof.
  unfold segment. assert (B : -1 <= clamped x <= 1) by (unfold clamped, Rmax, Rmin; repeat destruct Rle_dec; lra).
  set (c := clamped x) in *. replace (c ^ 2) with c² by (unfold Rsqr; ring). rewrite <- sin_acos by easy.
  pose proof (acos_bound c) as [[P | <-] Top]; [| rewrite sin_0; lra].
  pose proof (sin_lt_x _ P). assert (0 <= sin (acos c)) by (apply sin_ge_0; lra). nra.
Qed.

Lemma fits_applied g f x : fits f x -> fits (applied g f) (denote g x).
Proof.
  intros H. pose proof H as [W S]. pose proof (fun z => has_against _ _ z W) as Against.
  destruct g as [[] | | | | | |]; cbn [applied denote apply]; try apply fits_unknown.
  - apply (fits_quotient _ _ 1 x); [apply fits_range, within_one | easy | lra].
  - now apply fits_range, Tight.sqrt_correct.
  - replace (exp x) with (1 + (exp x - 1)) by ring. apply fits_range, Tight.add_correct; [apply within_one |].
    apply within_with_signs, (has_rising _ (fun x => exp x - 1)); [easy | rewrite exp_0 | intros a b ?%exp_increasing]; lra.
  - destruct only eqn:P; [| apply fits_unknown]. pose proof (proj1 (has_positive x) (has_only _ _ _ P S)).
    apply fits_signs, (has_same_sign _ _ _ (Against 1%Z)); intros; rewrite <- ln_1; try apply ln_increasing; try f_equal; lra.
  - split; [apply within_unit, SIN_bound | cbn [signs_of]].
    destruct above eqn:A; [apply has_any |]. destruct below eqn:B; [apply has_any |].
    apply (not_above _ _ (Against _)) in A. apply (not_below _ _ (Against _)) in B. pose proof PI2_3_2.
    apply (has_same_sign _ _ _ S); [intros; apply sin_lt_0_var | intros ->; apply sin_0 | intros; apply sin_gt_0]; lra.
  - apply fits_range. destruct only eqn:Z; [| apply within_unit, COS_bound].
    rewrite (proj1 (has_zero x) (has_only _ _ _ Z S)), cos_0. apply within_one.
  - apply fits_signs, has_rising; auto using atan_0, atan_increasing.
  - apply fits_signs, (has_same_sign _ _ _ S); [| intros ->; apply asin_0 | apply asin_positive].
    generalize (asin_positive (- x)). rewrite asin_opp. lra.
  - apply fits_signs. destruct below eqn:B; [apply has_non_negative, acos_bound |].
    apply (not_below _ _ (Against _)) in B. apply has_zero. unfold acos. repeat destruct Rle_dec; lra.
  - now apply fits_range, Tight.pow_correct.
  - apply fits_signs, has_rising; auto using sinh_0, sinh_lt.
  - apply fits_range, (within_at_least _ _ _ within_one). unfold cosh.
    pose proof (exp_ineq1_le x). pose proof (exp_ineq1_le (- x)). lra.
  - rewrite tanh_by_exp. apply fits_range, Tight.sub_correct, Tight.div_correct; [apply within_one | apply within_two | | nra].
    apply Tight.add_correct; [apply within_square, (fits_apply _ _ H Exp) | apply within_one].
  - apply fits_signs, has_rising; auto using arcsinh_0, arcsinh_lt.
  - apply fits_signs, (has_same_sign _ _ _ S); [| intros ->; apply cbrt_zero |]; pose proof (cbrt_cubed x); nra.
  - apply fits_signs, has_non_negative, segment_non_negative.
Qed.

Lemma tight_image_correct v F o x : true_of v F -> means v o x -> fits (tight_image F o) x.
Proof.
  intros T [E _]. destruct o; try apply fits_unknown; cbn [eval tight_image] in *; rewrite E.
  1-3: apply fits_range; apply Tight.add_correct || apply Tight.sub_correct || apply Tight.mul_correct; apply T.
  now apply (fits_quotient _ _ (v a) (v b)).
Qed.

Lemma tight_demands_correct v F o f x : true_of v F -> means v o x -> fits f x -> all_fit v (tight_demands F o f).
Proof.
  intros T [E _] H. rewrite E in H. clear E. unfold all_fit.
  destruct o as [| | | [| | | | | | | | | | | | [| [| []]]] | | | | | | |]; cbn [eval apply tight_demands] in *.
  all: try match goal with |- Forall _ (if ?test then _ else _) => destruct test eqn:E end.
  all: repeat apply Forall_cons; try apply Forall_nil.
  - apply (not_below _ _ (proj2 (T a))), pow2_sqrt in E. rewrite <- E. exact (fits_applied (Plain (Pow 2)) _ _ H).
  - rewrite <- (ln_exp (v a)). exact (fits_applied (Plain Ln) _ _ H).
  - rewrite <- (exp_ln (v a)) by apply has_positive, (has_only _ _ _ E), T. exact (fits_applied (Plain Exp) _ _ H).
  - apply fits_either_side; [| apply T]. rewrite <- sqrt_Rsqr_abs, Rsqr_pow2. exact (fits_applied (Plain Sqrt) _ _ H).
  - eapply fits_range, within_equal; [apply Tight.sub_correct; [apply H | apply T] | ring].
  - eapply fits_range, within_equal; [apply Tight.sub_correct; [apply H | apply T] | ring].
  - eapply fits_range, within_equal; [apply Tight.add_correct; [apply H | apply T] | ring].
  - eapply fits_range, within_equal; [apply Tight.sub_correct; [apply T | apply H] | ring].
  - eapply fits_quotient; [apply H | apply T | intros; now field].
  - eapply fits_quotient; [apply H | apply T | intros; now field].
  - apply (fits_non_zero _ _ (T _)) in E.
    eapply fits_range, within_equal; [apply Tight.mul_correct; [apply H | apply T] | now field].
  - apply (fits_non_zero _ _ (T _)) in E. eapply fits_quotient; [apply T | apply H | intros N].
    field. split; [easy |]. intros Z. rewrite Z in N. lra.
Qed.

Theorem round_correct v defs calls watched supposed F :
  model v defs -> follows v watched -> all_hold v supposed -> true_of v F -> survives v (round defs calls watched supposed F).
Proof.
  intros M Watched Supposed T.
  assert (Ahead : forall F, true_of v F -> survives v (each (ahead defs calls) watched F)).
  { apply each_correct, Forall_forall. intros [n o] Means%Watched G TG. apply learn_correct; try easy.
    apply fits_meet; [now apply (image_correct v) |]. destruct call_at as [[g a] |] eqn:E; [| now apply (tight_image_correct v)].
    rewrite (call_at_correct v _ _ _ _ _ M E). apply fits_applied, TG. }
  apply survives_then; [auto | intros G TG]. apply survives_then; [| intros H TH; apply survives_then; [| easy]];
    apply each_correct; try easy.
  - eapply Forall_impl; [| exact Supposed]. intros [c value] [] ?. now apply suppose_correct.
  - unfold rev'. rewrite <- rev_alt. apply Forall_rev, Forall_forall. intros [n o] Means%Watched K TK.
    apply each_correct; [| easy]. apply Forall_impl with (fun '(n, f) => fits f (v n)).
    + intros [m f] Fits L. now apply learn_correct.
    + apply Forall_app. split; [apply demands_correct with (v n) | apply tight_demands_correct with (v n)]; auto.
Qed.

Definition sharpen (calls : list call) : step.
Proof.
  refine (Step (fun defs watched supposed F => Some (sharpened supposed (round defs calls watched supposed F))) _).
  abstract (intros v defs watched supposed F ? M ? ? ? [= <-]; apply (sharpened_correct v); auto using round_correct).
Defined.
