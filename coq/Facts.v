(** What is known of a number: a range and a set of signs. *)

From Coq Require Import Reals Lra Floats FMapPositive.
From Checker Require Import Signs Ranges Functions Tape.
Local Open Scope R_scope.

Record fact := Fact { range_of : range; signs_of : signs }.

Definition fits (f : fact) (x : R) : Prop := within (range_of f) x /\ has (signs_of f) x.

Module Fact.

Definition unknown := Fact Range.whole AnySign.
Definition of_range X := Fact X AnySign.
Definition of_signs s := Fact Range.whole s.

Definition lift (R : range -> range) (S : signs -> signs) f := Fact (R (range_of f)) (S (signs_of f)).
Definition lift2 (R : range -> range -> range) (S : signs -> signs -> signs) f g :=
  Fact (R (range_of f) (range_of g)) (S (signs_of f) (signs_of g)).

Definition neg := lift Range.neg Sign.neg.
Definition square := lift Range.square Sign.abs.
Definition at_least := lift Range.at_least Sign.at_least.
Definition at_most := lift Range.at_most Sign.at_most.
Definition add := lift2 Range.add Sign.add.
Definition sub := lift2 Range.sub (fun s t => Sign.add s (Sign.neg t)).
Definition mul := lift2 Range.mul Sign.mul.
Definition meet := lift2 Range.meet Sign.meet.
Definition join := lift2 Range.join Sign.join.

Definition inv f := if zero (signs_of f) then unknown else Fact (Range.inv (range_of f)) (signs_of f).

Definition apply (g : function) (f : fact) : fact :=
  let X := range_of f in
  match g with
  | Neg => neg f
  | Inv => inv f
  | Abs => lift Range.abs Sign.abs f
  | Sqrt => lift Range.sqrt Sign.sqrt f
  | Exp => Fact (exp_range X) Positive
  | Ln => if Sign.overlap (signs_of f) NonPositive then unknown else of_range (ln_range X)
  | Sin => of_range (sin_range X)
  | Cos => of_range (cos_range X)
  | Atan => of_range (atan_range X)
  | Asin => of_range (asin_range X)
  | Acos => of_range (acos_range X)
  | Floor => of_range (floor_range X)
  | Pow 2 => square f
  | Pow n => Fact (Range.pow X n) (Sign.pow (signs_of f) n)
  end.

(** Range and signs cut each other. [None] says that no number fits. *)
Definition settle (f : fact) : option fact :=
  let X := range_of f in
  if I.is_empty X then None else
  let own := Range.signs X in
  if Sign.overlap own (signs_of f) then
    if zero own then
      let s := Sign.meet own (signs_of f) in
      let X := if below s then X else Range.meet X Range.non_negative in
      Some (Fact (if above s then X else Range.meet X Range.non_positive) s)
    else Some (Fact X own)
  else None.

End Fact.

Lemma fits_range X x : within X x -> fits (Fact.of_range X) x.
Proof. split; [easy | apply has_any]. Qed.

Lemma fits_signs s x : has s x -> fits (Fact.of_signs s) x.
Proof. split; [apply within_whole | easy]. Qed.

Lemma fits_unknown x : fits Fact.unknown x.
Proof. apply fits_range, within_whole. Qed.

Lemma fits_equal f x y : fits f x -> x = y -> fits f y.
Proof. now intros H <-. Qed.

Lemma fits_meet f g x : fits f x -> fits g x -> fits (Fact.meet f g) x.
Proof. intros [] []. split; [now apply within_meet | now apply has_meet]. Qed.

Lemma fits_join f g x : fits f x \/ fits g x -> fits (Fact.join f g) x.
Proof. intros H. split; [apply within_join | apply has_join]; unfold fits in H; tauto. Qed.

Section Operations.
Variables (f g : fact) (x y : R).
Hypotheses (Hx : fits f x) (Hy : fits g y).

Lemma fits_neg : fits (Fact.neg f) (- x).
Proof. split; [apply within_neg | apply has_neg]; apply Hx. Qed.

Lemma fits_square : fits (Fact.square f) (x * x).
Proof. split; [apply within_square | apply has_square]; apply Hx. Qed.

Lemma fits_at_least : x <= y -> fits (Fact.at_least f) y.
Proof. split; [apply within_at_least with x | apply has_at_least with x]; now try apply Hx. Qed.

Lemma fits_at_most : y <= x -> fits (Fact.at_most f) y.
Proof. split; [apply within_at_most with x | apply has_at_most with x]; now try apply Hx. Qed.

Lemma fits_add : fits (Fact.add f g) (x + y).
Proof. destruct Hx, Hy. split; [now apply within_add | now apply has_add]. Qed.

Lemma fits_sub : fits (Fact.sub f g) (x - y).
Proof. destruct Hx, Hy. split; [now apply within_sub | now apply has_add, has_neg]. Qed.

Lemma fits_mul : fits (Fact.mul f g) (x * y).
Proof. destruct Hx, Hy. split; [now apply within_mul | now apply has_mul]. Qed.

Lemma fits_non_zero : zero (signs_of f) = false -> x <> 0.
Proof. apply not_zero, Hx. Qed.

Lemma fits_positive : Sign.overlap (signs_of f) NonPositive = false -> 0 < x.
Proof. destruct Hx as [_ H]. clear Hx Hy. destruct (signs_of f) as [[] [] []]; try easy; intros _; by_signs. Qed.

Lemma fits_inv : fits (Fact.inv f) (/ x).
Proof.
  unfold Fact.inv. destruct zero eqn:E; [apply fits_unknown |]. apply fits_non_zero in E.
  destruct Hx. split; [now apply within_inv | now apply has_inv].
Qed.

Lemma fits_apply h : fits (Fact.apply h f) (apply h x).
Proof.
  pose proof Hx as [W S]. destruct h; cbn [Fact.apply apply].
  - apply fits_neg.
  - apply fits_inv.
  - split; [now apply within_abs | now apply has_abs].
  - split; [now apply within_sqrt | now apply has_sqrt].
  - split; [now apply within_exp | right; right; split; [easy | apply exp_pos]].
  - destruct Sign.overlap eqn:E; [apply fits_unknown | now apply fits_range, within_ln, fits_positive].
  - now apply fits_range, within_sin.
  - now apply fits_range, within_cos.
  - now apply fits_range, within_atan.
  - now apply fits_range, within_asin.
  - now apply fits_range, within_acos.
  - now apply fits_range, within_floor.
  - destruct n as [| [| [| n]]]; try (split; [now apply within_pow | now apply has_pow]).
    eapply fits_equal; [apply fits_square | ring].
Qed.

Lemma fits_settle : match Fact.settle f with Some settled => fits settled x | None => False end.
Proof.
  destruct Hx as [W S]. unfold Fact.settle. destruct I.is_empty eqn:E; [exact (I.is_empty_correct _ _ W E) |].
  pose proof (within_signs _ _ W) as Own. rewrite (has_overlap _ _ _ Own S). destruct zero; [| now split].
  pose proof (has_meet _ _ _ Own S) as Both. split; [cbn [range_of] | easy].
  destruct above eqn:A, below eqn:B;
    repeat apply within_meet; eauto using within_non_negative, within_non_positive, not_below, not_above.
Qed.

End Operations.

(** * Facts for all nodes *)

Definition facts := table fact.
Definition at_ (F : facts) (n : node) : fact := match find n F with Some f => f | None => Fact.unknown end.
Definition signs_at F n := signs_of (at_ F n).
Definition range_at F n := range_of (at_ F n).

Definition true_of (v : node -> R) (F : facts) : Prop := forall n, fits (at_ F n) (v n).

(** A rule answers [None] when it has found a contradiction. *)
Definition survives v (result : option facts) : Prop := match result with Some F => true_of v F | None => False end.

Lemma true_of_empty v : true_of v (PositiveMap.empty fact).
Proof. intros n. unfold at_. rewrite PositiveMap.gempty. apply fits_unknown. Qed.

Lemma true_of_store v F n f : true_of v F -> fits f (v n) -> true_of v (store n f F).
Proof.
  intros T H m. unfold at_. destruct (Pos.eq_dec m n) as [-> | N].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso by easy. apply T.
Qed.

Lemma survives_then v result (next : facts -> option facts) :
  survives v result -> (forall F, true_of v F -> survives v (next F)) -> survives v (do F <- result; next F).
Proof. destruct result; cbn; auto. Qed.

(** * Conditions and choices that the facts decide *)

Definition signs_for r (flipped : bool) :=
  let s := match r with
           | Less => Negative | AtMost => NonPositive | Equal => Zero | AtLeast => NonNegative | Greater => Positive
           end in
  if flipped then Sign.neg s else s.

Lemma compare_by_sign v r a b d flipped :
  linked v (Compare r a b d flipped) -> relates r (v a) (v b) <-> has (signs_for r flipped) (v d).
Proof. cbn [linked]. intros ->. destruct r, flipped; cbn; split; intros; by_signs. Qed.

Definition sign_may_be F d s (value : bool) := Sign.overlap (signs_at F d) (if value then s else Sign.others s).

(** [false] says that the condition surely does not have this truth value. *)
Fixpoint may_be (F : facts) (c : cond) (value : bool) : bool :=
  match c with
  | Truth own => Bool.eqb own value
  | Compare r _ _ d flipped => sign_may_be F d (signs_for r flipped) value
  | Sign d s => sign_may_be F d s value
  | Not c => may_be F c (negb value)
  | And c e => if value then may_be F c true &&& may_be F e true else may_be F c false ||| may_be F e false
  | Or c e => if value then may_be F c true ||| may_be F e true else may_be F c false &&& may_be F e false
  | Implies c e => if value then may_be F c false ||| may_be F e true else may_be F c true &&& may_be F e false
  end.

Definition is (value : bool) (P : Prop) := if value then P else ~ P.

Lemma has_if (value : bool) s x : is value (has s x) -> has (if value then s else Sign.others s) x.
Proof. destruct value; [easy | apply has_others]. Qed.

Lemma may_be_correct v F c : true_of v F -> linked v c -> forall value, is value (holds v c) -> may_be F c value = true.
Proof.
  intros T. induction c as [own | r a b d flipped | d s | c IH | c IHc e IHe | c IHc e IHe | c IHc e IHe];
    intros L value H; cbn [may_be holds] in *.
  5-7: destruct L as [Lc Le]; specialize (IHc Lc); specialize (IHe Le); clear T Lc Le;
    destruct value, (Classical_Prop.classic (holds v c)) as [C | C], (Classical_Prop.classic (holds v e)) as [E | E];
    try (exfalso; clear IHc IHe; cbn in H; tauto);
    try rewrite (IHc true C); try rewrite (IHc false C); try rewrite (IHe true E); try rewrite (IHe false E);
    try reflexivity; destruct may_be; reflexivity.
  - destruct own, value; cbn in *; tauto.
  - apply compare_by_sign in L. apply has_overlap with (v d); [apply T | apply has_if]. destruct value; cbn in *; tauto.
  - apply has_overlap with (v d); [apply T | now apply has_if].
  - apply IH; [easy |]. destruct value; [easy | now apply Classical_Prop.NNPP].
Qed.

(** The argument that a [Min], [Max] or [Choose] surely takes. *)
Definition taken (F : facts) (o : op) : option node :=
  match o with
  | Min a b d => let s := signs_at F d in if above s then if below s then None else Some b else Some a
  | Max a b d => let s := signs_at F d in if below s then if above s then None else Some b else Some a
  | Choose c a b => if may_be F c false then if may_be F c true then None else Some b else Some a
  | _ => None
  end.

Lemma taken_correct v F o x n : true_of v F -> means v o x -> taken F o = Some n -> x = v n.
Proof.
  intros T [E L]. destruct o; try easy; cbn in E |- *; rewrite E; clear E.
  1-2: generalize (not_above _ _ (proj2 (T d))) (not_below _ _ (proj2 (T d))); unfold signs_at, Rmin, Rmax;
    destruct above, below, Rle_dec; intros A B [= <-]; try specialize (A eq_refl); try specialize (B eq_refl); lra.
  destruct (choose_cases (holds v c) (v a) (v b)) as [[H ->] | [H ->]].
  - rewrite (may_be_correct v F c T L true H). destruct may_be; congruence.
  - rewrite (may_be_correct v F c T L false H). destruct may_be; congruence.
Qed.

Lemma choice_is_either v o x :
  means v o x -> match o with Min a b _ | Max a b _ | Choose _ a b => x = v a \/ x = v b | _ => True end.
Proof.
  intros [E _]. destruct o; try easy; cbn in E; unfold Rmin, Rmax in E;
    destruct Rle_dec in E || destruct ClassicalDedekindReals.sig_not_dec in E; tauto.
Qed.
