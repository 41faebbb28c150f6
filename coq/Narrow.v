(** From the fact of a result back to the facts of its arguments, and from a condition to its signs. *)

From Coq Require Import List Classical Reals Lra.
From Checker Require Import Signs Ranges Tape Facts Forward.
Import ListNotations.
Local Open Scope R_scope.

(** The factor [x], from the facts of [x * y] and [y]. *)
Definition factor (product other : fact) :=
  if zero (signs_of other) then Fact.unknown else Fact.mul product (Fact.inv other).

(** The number [x], from the facts of [|x|] and of [x] itself. *)
Definition either_side (size own : fact) := Fact.join (Fact.meet own size) (Fact.meet own (Fact.neg size)).

Lemma fits_factor f g z x y : fits f z -> fits g y -> (y <> 0 -> z = x * y) -> fits (factor f g) x.
Proof.
  intros Hz Hy E. unfold factor. destruct zero eqn:N; [apply fits_unknown |]. apply (fits_non_zero _ _ Hy) in N.
  eapply fits_equal; [apply fits_mul, fits_inv; eassumption | rewrite (E N); now field].
Qed.

Lemma fits_either_side f g x : fits f (Rabs x) -> fits g x -> fits (either_side f g) x.
Proof.
  intros S H. apply fits_join. unfold Rabs in S. destruct Rcase_abs; [right | left]; apply fits_meet; try easy.
  rewrite <- (Ropp_involutive x). now apply fits_neg.
Qed.

Lemma fits_root f g x : fits f (x * x) -> fits g x -> fits (either_side (Fact.apply Sqrt f) g) x.
Proof. intros H. apply fits_either_side. rewrite <- sqrt_Rsqr_abs. exact (fits_apply _ _ H Sqrt). Qed.

(** What the fact [f] of a result says of the arguments. *)
Definition demands (F : facts) (o : op) (f : fact) : list (node * fact) :=
  match taken F o with
  | Some n => [(n, f)]
  | None =>
    match o with
    | Add a b => [(a, Fact.sub f (at_ F b)); (b, Fact.sub f (at_ F a))]
    | Sub a b => [(a, Fact.add f (at_ F b)); (b, Fact.sub (at_ F a) f)]
    | Mul a b => if Pos.eqb a b then [(a, either_side (Fact.apply Sqrt f) (at_ F a))]
                 else [(a, factor f (at_ F b)); (b, factor f (at_ F a))]
    | Div a b => if zero (signs_at F b) then [] else [(a, Fact.mul f (at_ F b)); (b, factor (at_ F a) f)]
    | Min a b _ => [(a, Fact.at_least f); (b, Fact.at_least f)]
    | Max a b _ => [(a, Fact.at_most f); (b, Fact.at_most f)]
    | Apply Neg a => [(a, Fact.neg f)]
    | Apply Inv a => [(a, Fact.inv f)]
    | Apply Abs a => [(a, either_side f (at_ F a))]
    | Apply (Pow 2) a => [(a, either_side (Fact.apply Sqrt f) (at_ F a))]
    | Apply Sqrt a => [(a, if zero (signs_of f) then Fact.at_most (Fact.square f) else Fact.square f)]
    | Apply Exp a => [(a, Fact.apply Ln f)]
    | Apply Ln a => if Sign.overlap (signs_at F a) NonPositive then [] else [(a, Fact.apply Exp f)]
    | _ => []
    end
  end.

Definition all_fit (v : node -> R) := Forall (fun '(n, f) => fits f (v n)).

Lemma demands_correct v F o f x : true_of v F -> means v o x -> fits f x -> all_fit v (demands F o f).
Proof.
  intros T M H. unfold demands, all_fit. destruct taken eqn:E.
  { rewrite (taken_correct v F o x n T M E) in H. now repeat apply Forall_cons. }
  destruct M as [M _]. clear E. rewrite M in H. clear M.
  destruct o as [| | | [| | | | | | | | | | | | [| [| []]]] | | | | | | |]; cbn [eval apply] in H;
    try destruct (Pos.eqb_spec a b) as [<- | _] in |- *.
  all: try match goal with |- Forall _ (if ?test then _ else _) => destruct test eqn:E end.
  all: repeat apply Forall_cons; try apply Forall_nil.
  all: try solve [eapply fits_equal; [apply fits_neg + apply fits_add + apply fits_sub; (apply T || apply H) | ring]].
  all: try solve [eapply fits_factor; [apply H | apply T | intros; ring]].
  all: try solve [apply fits_root; [eapply fits_equal; [apply H | ring] | apply T]].
  all: try solve [eapply fits_at_least; [apply H | auto using Rmin_l, Rmin_r]].
  all: try solve [eapply fits_at_most; [apply H | auto using Rmax_l, Rmax_r]].
  all: try apply (fits_non_zero _ _ (T _)) in E.
  all: try solve [eapply fits_equal; [apply fits_mul; [apply H | apply T] | now field]].
  all: try solve [eapply fits_factor; [apply T | apply H | intros; now field]].
  - rewrite <- (Rinv_inv (v a)). now apply fits_inv.
  - now apply fits_either_side.
  - pose proof (fits_square _ _ H) as Square. destruct (Rle_or_lt 0 (v a)) as [P | P].
    + rewrite sqrt_sqrt in Square by easy. destruct zero; [eapply fits_at_most; [eassumption | lra] | easy].
    + rewrite sqrt_neg_0 in * by lra.
      destruct zero eqn:E; [eapply fits_at_most; [eassumption | lra] | now apply (fits_non_zero _ _ H) in E].
  - rewrite <- (ln_exp (v a)). exact (fits_apply _ _ H Ln).
  - rewrite <- (exp_ln (v a)) by exact (fits_positive _ _ (T a) E). exact (fits_apply _ _ H Exp).
Qed.

Section Narrowing.
Variable defs : table op.

Fixpoint each {A} (rule : A -> facts -> option facts) (items : list A) (F : facts) : option facts :=
  match items with [] => Some F | item :: rest => do G <- rule item F; each rule rest G end.

(** Adds a fact to a node, and goes on [below] it if that is news. *)
Definition learn (below : node -> facts -> option facts) (news : node * fact) (F : facts) : option facts :=
  let (n, f) := news in
  let old := at_ F n in
  do new <- Fact.settle (Fact.meet old f);
  if improves old new ||| loses_sign old new then below n (store n new F) else Some (store n new F).

Fixpoint narrow (depth : nat) (n : node) (F : facts) : option facts :=
  match depth, find n defs with
  | S depth, Some o => each (learn (narrow depth)) (demands F o (at_ F n)) F
  | _, _ => Some F
  end.

Definition narrow_below := narrow 24.
Definition restrict n f := learn narrow_below (n, f).

Definition restrict_sign d s (value : bool) := restrict d (Fact.of_signs (if value then s else Sign.others s)).

(** Takes the condition to have this truth value. Of two alternatives it takes one when the other is ruled out. *)
Fixpoint suppose (c : cond) (value : bool) (F : facts) : option facts :=
  let both c x e y := do G <- suppose c x F; suppose e y G in
  let either c x e y := if may_be F c x then if may_be F e y then Some F else suppose c x F else suppose e y F in
  match c with
  | Truth own => if Bool.eqb own value then Some F else None
  | Compare r _ _ d flipped => restrict_sign d (signs_for r flipped) value F
  | Sign d s => restrict_sign d s value F
  | Not c => suppose c (negb value) F
  | And c e => if value then both c true e true else either c false e false
  | Or c e => if value then either c true e true else both c false e false
  | Implies c e => if value then either c false e true else both c true e false
  end.

Variable v : node -> R.
Hypothesis M : model v defs.

Lemma each_correct {A} rule (items : list A) :
  Forall (fun item => forall F, true_of v F -> survives v (rule item F)) items ->
  forall F, true_of v F -> survives v (each rule items F).
Proof. induction 1; intros F T; [easy | apply survives_then; auto]. Qed.

Lemma learn_correct below n f F :
  (forall G, true_of v G -> survives v (below n G)) -> fits f (v n) -> true_of v F -> survives v (learn below (n, f) F).
Proof.
  intros B H T. unfold learn. apply (fits_meet _ _ _ (T n)), fits_settle in H. destruct Fact.settle; [| easy].
  destruct improves; [| destruct loses_sign]; try apply B; now apply true_of_store.
Qed.

Lemma narrow_correct depth : forall n F, true_of v F -> survives v (narrow depth n F).
Proof.
  induction depth as [| depth IH]; intros n F T; cbn [narrow]; [easy |]. destruct find as [o |] eqn:E; [| easy].
  apply each_correct; [| easy]. eapply Forall_impl; [| exact (demands_correct v F o _ _ T (M n o E) (T n))].
  intros [m f] H G. apply learn_correct; auto.
Qed.

Lemma restrict_correct n f F : fits f (v n) -> true_of v F -> survives v (restrict n f F).
Proof. apply learn_correct, narrow_correct. Qed.

Lemma suppose_correct c : linked v c -> forall value F, is value (holds v c) -> true_of v F -> survives v (suppose c value F).
Proof.
  induction c as [own | r a b d flipped | d s | c IH | c IHc e IHe | c IHc e IHe | c IHc e IHe];
    intros L value F H T; cbn [suppose holds] in *.
  5-7: destruct L as [Lc Le];
    pose proof (may_be_correct v F c T Lc) as Mc; pose proof (may_be_correct v F e T Le) as Me;
    pose proof (classic (holds v c)); pose proof (classic (holds v e)); destruct value; cbn [is] in H;
    try (apply survives_then; [apply IHc | intros; apply IHe]; cbn [is]; tauto);
    (destruct (may_be F c) eqn:Ec; [destruct (may_be F e) eqn:Ee; [easy | apply IHc] | apply IHe]); try easy;
    apply NNPP; intros N; [rewrite Me in Ee | rewrite Mc in Ec]; try easy; cbn [is] in *; tauto.
  - destruct own, value; cbn in *; tauto.
  - apply compare_by_sign in L. apply restrict_correct; [apply fits_signs, has_if | easy]. destruct value; cbn in *; tauto.
  - apply restrict_correct; [now apply fits_signs, has_if | easy].
  - apply IH; try easy. destruct value; [easy | now apply NNPP].
Qed.

End Narrowing.
