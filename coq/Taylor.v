(** Taylor's theorem of the second order, and the two derivatives of each smooth function. *)

From Coq Require Import Reals Lra.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Checker Require Import Signs Ranges Functions Tape.
Local Open Scope R_scope.

Lemma taylor (f f1 f2 : R -> R) m x :
  (forall t, m <= t <= x \/ x <= t <= m -> is_derive f t (f1 t) /\ is_derive f1 t (f2 t)) ->
  exists t, (m <= t <= x \/ x <= t <= m) /\ f x = f m + f1 m * (x - m) + f2 t / 2 * ((x - m) * (x - m)).
Proof.
  intros D. destruct (Req_dec m x) as [-> | N]; [exists x; split; lra |].
  (* Rolle's theorem for [g], where [k] makes it take the same value at both ends. *)
  set (k := (f x - f m - f1 m * (x - m)) / ((x - m) * (x - m))).
  set (g t := f t + f1 t * (x - t) + k * ((x - t) * (x - t))).
  assert (Ends : g x = g m) by (unfold g, k; field; lra).
  assert (G : forall t, m <= t <= x \/ x <= t <= m -> derivable_pt_lim g t ((f2 t - 2 * k) * (x - t))).
  { intros t [D1 D2]%D. apply is_derive_Reals. unfold g. auto_derive; [repeat split; eexists; eassumption |].
    change (fun y => f y) with f. change (fun y => f1 y) with f1.
    rewrite (is_derive_unique _ _ _ D1), (is_derive_unique _ _ _ D2). ring. }
  assert (Flat : exists t, (m < t < x \/ x < t < m) /\ (f2 t - 2 * k) * (x - t) * (x - m) = 0).
  { destruct (Rdichotomy _ _ N) as [L | L]; (destruct (MVT_cor2 g (fun t => (f2 t - 2 * k) * (x - t)) _ _ L) as (t & E & B);
      [intros; apply G; lra | exists t; split; lra]). }
  destruct Flat as (t & B & [[E | E]%Rmult_integral | E]%Rmult_integral); try lra.
  exists t. split; [lra |]. replace (f2 t / 2) with k by lra. unfold k. field. lra.
Qed.

Definition cosine_of_asin X := Range.sqrt (Range.sub Range.one (Range.square X)).

(** Whether the function has two derivatives on all of the range. *)
Definition is_smooth (f : function) (X : range) : bool :=
  match f with
  | Inv => negb (zero (Range.signs X))
  | Ln => negb (Sign.overlap (Range.signs X) NonPositive)
  | Asin | Acos => negb (zero (Range.signs (cosine_of_asin X)))
  | Exp | Sin | Cos | Atan | Pow (S (S _)) => true
  | _ => false
  end.

Definition first_range (f : function) (X : range) : range :=
  match f with
  | Inv => Range.neg (Range.square (Range.inv X))
  | Ln => Range.inv X
  | Exp => exp_range X
  | Sin => cos_range X
  | Cos => Range.neg (sin_range X)
  | Atan => Range.inv (Range.add Range.one (Range.square X))
  | Asin => Range.inv (cosine_of_asin X)
  | Acos => Range.neg (Range.inv (cosine_of_asin X))
  | Pow (S n) => Range.mul (Range.int (Z.of_nat (S n))) (Range.pow X n)
  | _ => Range.whole
  end.

Definition second_range (f : function) (X : range) : range :=
  match f with
  | Inv => Range.mul Range.two (Range.pow (Range.inv X) 3)
  | Ln => Range.neg (Range.square (Range.inv X))
  | Exp => exp_range X
  | Sin => Range.neg (sin_range X)
  | Cos => Range.neg (cos_range X)
  | Atan => Range.neg (Range.mul (Range.mul Range.two X) (Range.square (first_range Atan X)))
  | Asin => Range.mul X (Range.pow (first_range Asin X) 3)
  | Acos => Range.neg (Range.mul X (Range.pow (first_range Asin X) 3))
  | Pow (S (S n)) => Range.mul (Range.int (Z.of_nat (S (S n)))) (Range.mul (Range.int (Z.of_nat (S n))) (Range.pow X n))
  | _ => Range.whole
  end.

Definition first (f : function) (x : R) : R :=
  match f with
  | Inv => - (/ x * / x)
  | Ln => / x
  | Exp => exp x
  | Sin => cos x
  | Cos => - sin x
  | Atan => / (1 + x * x)
  | Asin => / sqrt (1 - x * x)
  | Acos => - / sqrt (1 - x * x)
  | Pow (S n) => IZR (Z.of_nat (S n)) * x ^ n
  | _ => 0
  end.

Definition second (f : function) (x : R) : R :=
  match f with
  | Inv => 2 * (/ x) ^ 3
  | Ln => - (/ x * / x)
  | Exp => exp x
  | Sin => - sin x
  | Cos => - cos x
  | Atan => - (2 * x * (first Atan x * first Atan x))
  | Asin => x * first Asin x ^ 3
  | Acos => - (x * first Asin x ^ 3)
  | Pow (S (S n)) => IZR (Z.of_nat (S (S n))) * (IZR (Z.of_nat (S n)) * x ^ n)
  | _ => 0
  end.

Definition smooth_at (f : function) (x : R) : Prop :=
  match f with
  | Inv => x <> 0
  | Ln => 0 < x
  | Asin | Acos => sqrt (1 - x * x) <> 0
  | Exp | Sin | Cos | Atan | Pow (S (S _)) => True
  | _ => False
  end.

Lemma is_smooth_correct f X x : is_smooth f X = true -> within X x -> smooth_at f x.
Proof.
  intros S H. destruct f as [| | | | | | | | | | | | [| []]]; try easy; apply Bool.negb_true_iff in S; cbn [smooth_at].
  3-4: eapply not_zero; [apply within_signs | exact S]; unfold cosine_of_asin; enclose.
  - eapply not_zero; [apply within_signs |]; eassumption.
  - apply within_signs in H. destruct (Range.signs X) as [[] [] []]; try easy; by_signs.
Qed.

Lemma within_derivatives f X x :
  smooth_at f x -> within X x -> within (first_range f X) (first f x) /\ within (second_range f X) (second f x).
Proof.
  intros S H. destruct f as [| | | | | | | | | | | | [| []]]; try exact (False_ind _ S);
    cbn [smooth_at first second first_range second_range] in *; unfold cosine_of_asin;
    split; enclose; lazymatch goal with
      | |- within (exp_range _) _ => now apply within_exp
      | |- within (sin_range _) _ => now apply within_sin
      | |- within (cos_range _) _ => now apply within_cos
      | |- _ => clear H; nra
      end.
Qed.

Lemma is_derive_asin x : 0 < 1 - x * x -> is_derive asin x (/ sqrt (1 - x * x)).
Proof.
  intros P. assert (B : -1 < x < 1) by nra. apply is_derive_Reals, (derive_pt_eq_1 _ _ _ (derivable_pt_asin x B)).
  rewrite derive_pt_asin. apply Rmult_1_l.
Qed.

Lemma derivatives f x :
  smooth_at f x -> is_derive (apply f) x (first f x) /\ is_derive (first f) x (second f x).
Proof.
  assert (Root : sqrt (1 - x * x) <> 0 -> 0 < 1 - x * x).
  { intros N. apply Rnot_le_lt. now intros L%sqrt_neg_0. }
  intros S. destruct f as [| | | | | | | | | | | | [| [| n]]]; try exact (False_ind _ S);
    unfold apply, second, first; cbn [smooth_at] in S; split.
  13: now apply is_derive_asin, Root.
  14: apply (is_derive_ext (fun t => PI / 2 - asin t)); [intros; now rewrite acos_from_asin |];
    pose proof (is_derive_asin x (Root S)) as D; auto_derive; [eexists; exact D |];
    change (fun y => asin y) with asin; rewrite (is_derive_unique _ _ _ D); ring.
  16: apply is_derive_scal.
  15-16: rewrite <- INR_IZR_INZ; apply is_derive_Reals; exact (derivable_pt_lim_pow x _).
  13-14: specialize (Root S).
  all: auto_derive; unfold Rminus in *; try exact I.
  all: try match goal with |- _ = _ => field end; repeat apply conj; try assumption; try exact I.
  all: try apply Rmult_integral_contrapositive_currified; try assumption; clear - S; nra.
Qed.
