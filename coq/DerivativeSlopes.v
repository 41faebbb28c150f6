(** The derivative of each node by one variable, as a polynomial.

    A node gets one only if it is continuous on the whole way of the variable and differentiable inside it.
    The facts [Ends] hold on the whole way, and [Inside] inside it. *)

From Coq Require Import Reals Lra List FMapPositive.
From Checker Require Import Signs Tape Facts Polynomial ExactRing DerivativeCalculus DerivativeFlow.
Import ListNotations.
Local Open Scope R_scope.

Section Slopes.
Variables (defs : table op) (x : node) (fixed : table unit) (Ends Inside : facts) (r : ring).

Definition slope_of (slopes : table polynomial) n : option polynomial :=
  if (n =? x)%positive then Some (#1)%P else if member n fixed then Some (#0)%P else find n slopes.

Definition is_positive (p : polynomial) :=
  existsb (fun '(n, _) => only (signs_at Inside n) Positive &&& same (polynomial_of r n) p)
    (PositiveMap.elements Inside).

(** The derivative of [f] at the node [a]. *)
Definition outer (f : function) (a : node) : option polynomial :=
  let p := polynomial_of r a in
  let over_root q := do root <- call r Sqrt q; call r Inv root in
  let arcsine := if is_positive (#1 - p * p) then over_root (#1 - p * p)%P else None in
  match f with
  | Neg => Some #(-1)
  | Pow n => Some (#(Z.of_nat n) * power p (pred n))
  | Inv => if zero (signs_at Ends a) then None else do q <- call r Inv p; Some (- (q * q))
  | Sqrt =>
    if only (signs_at Inside a) Positive then do q <- over_root p; Some (constant (QArith_base.Qmake 1 2) * q) else None
  | Exp => call r Exp p
  | Ln => if only (signs_at Ends a) Positive then call r Inv p else None
  | Sin => call r Cos p
  | Cos => do q <- call r Sin p; Some (- q)
  | Atan => call r Inv (#1 + p * p)
  | Asin => arcsine
  | Acos => do q <- arcsine; Some (- q)
  | Abs | Floor => None
  end%P.

Definition rule slopes (o : op) : option polynomial :=
  let P := polynomial_of r in
  let both a b next := do da <- slope_of slopes a; do db <- slope_of slopes b; next da db in
  match o with
  | Apply f a => do da <- slope_of slopes a; do q <- outer f a; Some (q * da)
  | Add a b => both a b (fun da db => Some (da + db))
  | Sub a b => both a b (fun da db => Some (da - db))
  | Mul a b => both a b (fun da db => Some (da * P b + P a * db))
  | Div a b =>
    both a b (fun da db => do q <- call r Inv (P b); do dq <- outer Inv b; Some (da * q + P a * (dq * db)))
  | _ => None
  end%P.

Definition slopes_of (nodes : list node) : table polynomial :=
  fold_left (fun slopes n =>
    match (do o <- find n defs; rule slopes o) with Some p => store n p slopes | None => slopes end)
    nodes (PositiveMap.empty polynomial).

(** * Soundness *)

Variables (at_time : R -> node -> R) (from to : R).
Hypothesis Models : forall t, model (at_time t) defs.
Hypothesis Moves : forall t, at_time t x = t.
Hypothesis Stays : forall t n, member n fixed = true -> at_time t n = at_time to n.
Hypothesis OnEnds : forall t, between from to t -> true_of (at_time t) Ends.
Hypothesis OnInside : forall t, inside from to t -> true_of (at_time t) Inside /\ faithful (at_time t) r.

Definition has_slope (f : R -> R) (p : polynomial) :=
  (forall t, between from to t -> continuity_pt f t) /\
  (forall t, inside from to t -> derivable_pt_lim f t (value (at_time t) p)).

Definition right_slopes slopes := forall n p, slope_of slopes n = Some p -> has_slope (fun t => at_time t n) p.

Lemma has_slope_ext f g p : (forall t, g t = f t) -> has_slope f p -> has_slope g p.
Proof. intros E [C D]. split; intros t H; [apply continuity_ext with f | apply derivable_pt_lim_ext with f]; auto. Qed.

Lemma inside_between t : inside from to t -> between from to t.
Proof. unfold inside, between. lra. Qed.

Lemma only_positive v F n : true_of v F -> only (signs_at F n) Positive = true -> 0 < v n.
Proof. intros T O. now destruct (has_only _ _ _ O (proj2 (T n))) as [[] | [[] | []]]. Qed.

Lemma outer_continuous f a q t : outer f a = Some q -> between from to t -> continuity_pt (apply f) (at_time t a).
Proof.
  intros E T%OnEnds. destruct f; cbn [outer] in E; unfold apply; try easy.
  - reg.
  - destruct zero eqn:Z; [easy |].
    apply (continuity_pt_inv id); [apply continuity_id | exact (not_zero _ _ (proj2 (T a)) Z)].
  - apply continuity_sqrt.
  - reg.
  - destruct only eqn:O in E; [| easy]. apply derivable_continuous_pt. eexists.
    eapply derivable_pt_lim_ln, only_positive; eauto.
  - apply continuity_sin.
  - apply continuity_cos.
  - apply derivable_continuous_pt, derivable_pt_atan.
  - apply continuity_asin.
  - apply continuity_acos.
  - reg.
Qed.

Lemma outer_derivative f a q t :
  outer f a = Some q -> inside from to t -> derivable_pt_lim (apply f) (at_time t a) (value (at_time t) q).
Proof.
  intros E I. destruct (OnInside t I) as [T H]. pose proof (OnEnds t (inside_between t I)) as TE.
  set (v := at_time t) in *. pose proof (proj1 H a) as P.
  assert (Positive : forall p, is_positive p = true -> 0 < value v p).
  { intros p ([n _] & _ & B)%existsb_exists. destruct only eqn:O; [| easy].
    rewrite <- (value_same v _ _ B), (proj1 H). now apply only_positive with Inside. }
  destruct f; cbn [outer] in E; unfold apply;
    repeat match type of E with
    | context [if ?c then _ else _] => destruct c eqn:?; try discriminate E
    | context [match call ?r ?f ?p with _ => _ end] => destruct (call r f p) eqn:?; try discriminate E
    end; try discriminate E; try injection E as <-; autorewrite with values;
    repeat match goal with
    | C : call _ _ _ = Some _ |- _ => rewrite (call_correct v _ _ _ _ H C); clear C; cbn [apply]
    | C : is_positive _ = true |- _ => apply Positive in C; autorewrite with values in C; rewrite P in C
    end; autorewrite with values; rewrite ?P.
  - apply (derivable_pt_lim_opp id), derivable_pt_lim_id.
  - apply derivative_inv. now apply (not_zero _ _ (proj2 (TE a))).
  - replace (_ * _) with (/ (2 * sqrt (v a))) by (rewrite value_constant, Rinv_mult; unfold Q2R; cbn; lra).
    apply derivable_pt_lim_sqrt. now apply only_positive with Inside.
  - apply derivable_pt_lim_exp.
  - apply derivable_pt_lim_ln. now apply only_positive with Ends.
  - apply derivable_pt_lim_sin.
  - apply derivable_pt_lim_cos.
  - replace (v a * v a) with (v a ^ 2) by ring. apply derivable_pt_lim_atan.
  - now apply derivative_asin.
  - now apply derivative_acos.
  - rewrite <- INR_IZR_INZ. apply derivable_pt_lim_pow.
Qed.

Lemma slope_apply f a q da :
  outer f a = Some q -> has_slope (fun t => at_time t a) da -> has_slope (fun t => apply f (at_time t a)) (q * da).
Proof.
  intros E [C D]. split; intros t H.
  - apply (continuity_pt_comp (fun t => at_time t a)); eauto using outer_continuous.
  - rewrite value_product. apply (derivable_pt_lim_comp (fun t => at_time t a)); auto using outer_derivative.
Qed.

Lemma slope_product f g p q df dg :
  (forall t, inside from to t -> value (at_time t) p = f t /\ value (at_time t) q = g t) ->
  has_slope f df -> has_slope g dg -> has_slope (fun t => f t * g t) (df * q + p * dg).
Proof.
  intros E [] []. split; intros t I; [apply continuity_pt_mult; auto |].
  autorewrite with values. destruct (E t I) as [-> ->]. apply derivable_pt_lim_mult; auto.
Qed.

Lemma rule_correct slopes n o p :
  right_slopes slopes -> find n defs = Some o -> rule slopes o = Some p -> has_slope (fun t => at_time t n) p.
Proof.
  intros S D E. pose proof (fun t => Models t n o D) as Means.
  assert (P : forall t m, inside from to t -> value (at_time t) (polynomial_of r m) = at_time t m)
    by (intros; now apply OnInside).
  destruct o; cbn [rule] in E; try easy;
    (destruct (slope_of slopes a) as [da |] eqn:A; [apply S in A | easy]);
    try (destruct (slope_of slopes b) as [db |] eqn:B; [apply S in B | easy]).
  all: eapply has_slope_ext; [intros t; apply (Means t) | cbn [eval]].
  - destruct outer eqn:O; [| easy]. injection E as <-. now apply slope_apply.
  - injection E as <-. destruct A, B. split; intros; [| rewrite value_sum];
      [apply continuity_pt_plus | apply derivable_pt_lim_plus]; auto.
  - injection E as <-. destruct A, B. split; intros; [| rewrite value_difference];
      [apply continuity_pt_minus | apply derivable_pt_lim_minus]; auto.
  - injection E as <-. apply slope_product; auto.
  - destruct call eqn:C in E; [| easy]. destruct (outer Inv b) eqn:O; [| easy]. injection E as <-.
    apply (slope_product _ (fun t => / at_time t b)); [| easy | now apply (slope_apply Inv)].
    intros t I. now rewrite (call_correct _ _ _ _ _ (proj2 (OnInside t I)) C), !P.
Qed.

Theorem slopes_correct nodes : right_slopes (slopes_of nodes).
Proof.
  unfold slopes_of. induction nodes as [| m nodes IH] using rev_ind.
  - intros n p. unfold slope_of. cbn [fold_left]. rewrite PositiveMap.gempty.
    destruct (Pos.eqb_spec n x) as [-> |]; [| destruct member eqn:Fixed; [| easy]]; intros [= <-].
    + apply has_slope_ext with id; [easy |].
      split; intros; [apply continuity_id | rewrite value_whole; apply derivable_pt_lim_id].
    + apply has_slope_ext with (fun _ => at_time to n); [auto |].
      split; intros; [apply continuity_constant | rewrite value_whole; apply derivable_pt_lim_const].
  - rewrite fold_left_app. cbn [fold_left]. destruct (find m defs) as [o |] eqn:D; [| easy].
    destruct (rule _ o) as [q |] eqn:E; [| easy]. intros n p. generalize (IH n p). unfold slope_of.
    destruct Pos.eqb; [easy |]. destruct member; [easy |].
    destruct (Pos.eq_dec n m) as [-> |]; [| now rewrite PositiveMap.gso].
    rewrite PositiveMap.gss. intros _ [= <-]. exact (rule_correct _ _ _ _ IH D E).
Qed.

End Slopes.
