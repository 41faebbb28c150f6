(** Polynomials in offsets whose coefficients are sets of numbers.

    One _yields_ a number at a point if some choice of its coefficients gives that number there. The
    choice may differ from point to point. So a remainder needs no place of its own: where a term's degree
    is too high, the ranges of some of its factors go into its coefficient.

    No proof here speaks of degrees. They matter only for speed and for tightness. *)

From Coq Require Import List Reals Lra Lia.
From Checker Require Import Signs Tape JetNumbers.
Import ListNotations.

Section Polynomials.
Context {A : arithmetic}.

(** [Split p q] is [u * p + q], where [u] is the first offset and [q] has only the later ones. *)
Inductive polynomial := Nil | Const (c : coefficient) | Split (p q : polynomial).

Definition constant (X : interval) : polynomial := Const (of_interval X).

Fixpoint add_constant (c : coefficient) (a : polynomial) : polynomial :=
  match a with
  | Nil => Const c
  | Const d => Const (plus c d)
  | Split p q => Split p (add_constant c q)
  end.

Fixpoint add (a b : polynomial) {struct a} : polynomial :=
  match a with
  | Nil => b
  | Const c => add_constant c b
  | Split p q =>
    match b with
    | Nil => a
    | Const c => add_constant c a
    | Split r s => Split (add p r) (add q s)
    end
  end.

Fixpoint scale (c : coefficient) (a : polynomial) : polynomial :=
  match a with
  | Nil => Nil
  | Const d => Const (times c d)
  | Split p q => Split (scale c p) (scale c q)
  end.

Fixpoint map_coefficients (f : coefficient -> coefficient) (a : polynomial) : polynomial :=
  match a with
  | Nil => Nil
  | Const c => Const (f c)
  | Split p q => Split (map_coefficients f p) (map_coefficients f q)
  end.

Definition neg (a : polynomial) := map_coefficients opposite a.
Definition sub (a b : polynomial) := add a (neg b).
Definition stretch (X : interval) (a : polynomial) := scale (of_interval X) a.

(** A polynomial near [a] that has single numbers as its coefficients. *)
Definition middles (a : polynomial) := map_coefficients middle a.

(** Offset number [i], times the coefficient. *)
Fixpoint monomial (i : nat) (c : coefficient) : polynomial :=
  match i with
  | O => Split (Const c) Nil
  | S i => Split Nil (monomial i c)
  end.

Fixpoint times_offset (i : nat) (a : polynomial) {struct a} : polynomial :=
  match a, i with
  | Nil, _ => Nil
  | Const c, _ => monomial i c
  | Split _ _, O => Split a Nil
  | Split p q, S later => Split (times_offset i p) (times_offset later q)
  end.

Fixpoint constant_term (a : polynomial) : coefficient :=
  match a with
  | Nil => of_interval (integer 0)
  | Const c => c
  | Split _ q => constant_term q
  end.

Fixpoint degree (a : polynomial) : nat :=
  match a with
  | Split Nil q => degree q
  | Split p q => Nat.max (S (degree p)) (degree q)
  | _ => O
  end.

(** * Lowering the degree

    A _box_ lists the range of each offset. Offsets beyond its end are 0, so on the empty box the terms of
    high degree are simply dropped. *)

(** Horner's scheme on the box. The result is a constant. *)
Fixpoint collapse (box : list coefficient) (a : polynomial) {struct a} : polynomial :=
  match a, box with
  | Split p q, U :: later => add (scale U (collapse box p)) (collapse later q)
  | Split _ q, [] => collapse [] q
  | _, _ => a
  end.

Definition bound (box : list coefficient) (a : polynomial) : interval :=
  to_interval (constant_term (collapse box a)).

Fixpoint lower (box : list coefficient) (order : nat) (a : polynomial) {struct a} : polynomial :=
  match a, order with
  | Split p q, S less => Split (lower box less p) (lower (tl box) order q)
  | Split _ _, O => collapse box a
  | _, _ => a
  end.

(** * Products

    A term of degree [k] is multiplied by the other factor lowered to [order - k]. So no term beyond the
    order is ever computed. *)

Fixpoint lowerings (box : list coefficient) (order count : nat) (b : polynomial) : list polynomial :=
  match count with
  | O => []
  | S count => let b := lower box (pred order) b in b :: lowerings box (pred order) count b
  end.

(** [a], whose first offset is number [i], times [b]. *)
Fixpoint distribute (a : polynomial) (i : nat) (b : polynomial) (lowered : list polynomial) :=
  match a with
  | Nil => Nil
  | Const c => scale c b
  | Split Nil q => distribute q (S i) b lowered
  | Split p q =>
    add (times_offset i (distribute p i (hd b lowered) (tl lowered))) (distribute q (S i) b lowered)
  end.

(** Neither factor should be above the order. *)
Definition mul (box : list coefficient) (order : nat) (a b : polynomial) : polynomial :=
  let m := degree a in
  let n := degree b in
  let count := if m + n <=? order then O else Nat.min m n in
  if m <=? n
  then distribute a 0 b (lowerings box order count b)
  else distribute b 0 a (lowerings box order count a).

(** * Factors *)

Fixpoint vanishes (a : polynomial) : bool :=
  match a with
  | Nil => true
  | Const c => surely Zero (to_interval c)
  | Split p q => vanishes q &&& vanishes p
  end.

(** * Soundness *)

Context {L : lawful A}.
Local Open Scope R_scope.

Fixpoint yields (us : list R) (a : polynomial) (x : R) : Prop :=
  match a with
  | Nil => x = 0
  | Const c => allows c x
  | Split p q => exists y z, yields us p y /\ yields (tl us) q z /\ x = hd 0 us * y + z
  end.

Definition in_box (box : list coefficient) (us : list R) : Prop := Forall2 allows box us.

Lemma yields_equal us a x y : yields us a x -> x = y -> yields us a y.
Proof. now intros H <-. Qed.

Lemma yields_split us p q x y z :
  yields us p y -> yields (tl us) q z -> x = hd 0 us * y + z -> yields us (Split p q) x.
Proof. intros. now exists y, z. Qed.

Lemma yields_constant us X x : inside X x -> yields us (constant X) x.
Proof. apply allows_interval. Qed.

Lemma yields_add_constant c x a :
  allows c x -> forall us y, yields us a y -> yields us (add_constant c a) (x + y).
Proof.
  intros Hc. induction a as [| d | p _ q IH]; intros us y H; cbn [add_constant].
  - rewrite H, Rplus_0_r. exact Hc.
  - exact (allows_plus _ _ _ _ Hc H).
  - destruct H as (s & t & Hs & Ht & ->). eapply yields_split; [exact Hs | apply IH, Ht | ring].
Qed.

Lemma yields_add a : forall b us x y, yields us a x -> yields us b y -> yields us (add a b) (x + y).
Proof.
  induction a as [| c | p IHp q IHq]; intros b us x y Ha Hb; cbn [add].
  - now rewrite Ha, Rplus_0_l.
  - now apply yields_add_constant.
  - destruct b as [| d | r s].
    + now rewrite Hb, Rplus_0_r.
    + rewrite Rplus_comm. now apply yields_add_constant.
    + destruct Ha as (x1 & x2 & Hp & Hq & ->), Hb as (y1 & y2 & Hr & Hs & ->).
      eapply yields_split; [apply IHp; eassumption | apply IHq; eassumption | ring].
Qed.

Lemma yields_scale c x a : allows c x -> forall us y, yields us a y -> yields us (scale c a) (x * y).
Proof.
  intros Hc. induction a as [| d | p IHp q IHq]; intros us y H; cbn [scale].
  - rewrite H. apply Rmult_0_r.
  - exact (allows_times _ _ _ _ Hc H).
  - destruct H as (s & t & Hs & Ht & ->). eapply yields_split; [apply IHp, Hs | apply IHq, Ht | ring].
Qed.

Lemma yields_stretch us X a x y : inside X x -> yields us a y -> yields us (stretch X a) (x * y).
Proof. intros H%allows_interval. now apply yields_scale. Qed.

Lemma yields_neg a : forall us x, yields us a x -> yields us (neg a) (- x).
Proof.
  unfold neg. induction a as [| c | p IHp q IHq]; intros us x H; cbn [map_coefficients].
  - rewrite H. apply Ropp_0.
  - exact (allows_opposite _ _ H).
  - destruct H as (s & t & Hs & Ht & ->). eapply yields_split; [apply IHp, Hs | apply IHq, Ht | ring].
Qed.

Lemma yields_sub us a b x y : yields us a x -> yields us b y -> yields us (sub a b) (x - y).
Proof. intros. now apply yields_add, yields_neg. Qed.

Lemma yields_middles a : forall us, exists x, yields us (middles a) x.
Proof.
  induction a as [| c | p IHp q IHq]; intros us; [now exists 0 | apply allows_middle |].
  destruct (IHp us) as [y Hy], (IHq (tl us)) as [z Hz]. now exists (hd 0 us * y + z), y, z.
Qed.

Lemma nth_first (us : list R) : nth 0 us 0 = hd 0 us.
Proof. now destruct us. Qed.

Lemma nth_later i (us : list R) : nth (S i) us 0 = nth i (tl us) 0.
Proof. now destruct us, i. Qed.

Lemma yields_monomial c x i : allows c x -> forall us, yields us (monomial i c) (nth i us 0 * x).
Proof.
  intros H. induction i as [| i IH]; intros us; cbn [monomial].
  - apply yields_split with x 0; [exact H | reflexivity | rewrite nth_first; ring].
  - eapply yields_split; [reflexivity | apply IH | rewrite nth_later; ring].
Qed.

Lemma yields_times_offset a :
  forall i us x, yields us a x -> yields us (times_offset i a) (nth i us 0 * x).
Proof.
  induction a as [| c | p IHp q IHq]; intros i us x H; cbn [times_offset].
  - rewrite H. apply Rmult_0_r.
  - now apply yields_monomial.
  - destruct i as [| i].
    + apply yields_split with x 0; [exact H | reflexivity | rewrite nth_first; ring].
    + destruct H as (y & z & Hy & Hz & ->).
      eapply yields_split; [apply IHp, Hy | apply IHq, Hz | rewrite nth_later; ring].
Qed.

Lemma in_box_later box us : in_box box us -> in_box (tl box) (tl us).
Proof. now intros []; [constructor |]. Qed.

(** The result yields the number at every point. *)
Lemma yields_collapse a anywhere :
  forall box us x, in_box box us -> yields us a x -> yields anywhere (collapse box a) x.
Proof.
  induction a as [| c | p IHp q IHq]; intros box us x Box H; [exact H | exact H |].
  destruct H as (y & z & Hy & Hz & ->). pose proof (in_box_later _ _ Box) as Later.
  specialize (IHp _ _ _ Box Hy). specialize (IHq _ _ _ Later Hz).
  destruct Box as [| U u later ws First _]; cbn [collapse hd tl] in *.
  - eapply yields_equal; [exact IHq | ring].
  - apply yields_add; [now apply yields_scale | exact IHq].
Qed.

Lemma allows_constant_term a : forall x, yields [] a x -> allows (constant_term a) x.
Proof.
  induction a as [| c | p _ q IH]; intros x H; [| exact H |].
  - rewrite H. apply allows_interval, (inside_integer 0).
  - destruct H as (y & z & _ & Hz & ->). cbn [hd]. rewrite Rmult_0_l, Rplus_0_l. now apply IH.
Qed.

Lemma inside_bound box us a x : in_box box us -> yields us a x -> inside (bound box a) x.
Proof. intros. now apply inside_coefficient, allows_constant_term, yields_collapse with us. Qed.

Lemma yields_lower a :
  forall box order us x, in_box box us -> yields us a x -> yields us (lower box order a) x.
Proof.
  induction a as [| c | p IHp q IHq]; intros box order us x Box H; [exact H | exact H |].
  destruct order as [| less]; [exact (yields_collapse (Split p q) _ _ _ _ Box H) |].
  destruct H as (y & z & Hy & Hz & ->). exists y, z. auto using in_box_later.
Qed.

Lemma yields_lowerings box us y count : in_box box us -> forall order b,
  yields us b y -> Forall (fun c => yields us c y) (lowerings box order count b).
Proof. intros Box. induction count; constructor; auto using yields_lower. Qed.

Lemma yields_distribute us y a : forall i later x b lowered,
  (forall k, nth k later 0 = nth (k + i) us 0) -> yields later a x ->
  yields us b y -> Forall (fun c => yields us c y) lowered ->
  yields us (distribute a i b lowered) (x * y).
Proof.
  induction a as [| c | p IHp q IHq]; intros i later x b lowered Later Ha Hb Lowered.
  - rewrite Ha. apply Rmult_0_l.
  - now apply yields_scale.
  - destruct Ha as (s & t & Hs & Ht & ->). rewrite <- nth_first, Later.
    assert (First : yields us (distribute p i (hd b lowered) (tl lowered)) (s * y)).
    { apply IHp with later; try assumption; destruct Lowered; easy || constructor. }
    assert (Rest : yields us (distribute q (S i) b lowered) (t * y)).
    { apply IHq with (tl later); try assumption. intros k. rewrite <- nth_later, Later. f_equal. lia. }
    apply (yields_times_offset _ i) in First. pose proof (yields_add _ _ _ _ _ First Rest) as Both.
    destruct p; (eapply yields_equal; [exact Both | cbn [Nat.add]; ring]).
Qed.

Lemma yields_mul box order us a b x y :
  in_box box us -> yields us a x -> yields us b y -> yields us (mul box order a b) (x * y).
Proof.
  intros Box Ha Hb. unfold mul. destruct (degree a <=? degree b); [| rewrite Rmult_comm].
  all: apply yields_distribute with us; auto using yields_lowerings; intros k; now rewrite Nat.add_0_r.
Qed.

Lemma vanishes_correct a : forall us x, yields us a x -> vanishes a = true -> x = 0.
Proof.
  induction a as [| c | p IHp q IHq]; intros us x H; cbn [vanishes]; [easy | |].
  - now apply surely_zero, inside_coefficient.
  - destruct H as (y & z & Hy & Hz & ->). rewrite <- Bool.andb_lazy_alt. intros [Q P]%andb_prop.
    rewrite (IHp _ _ Hy P), (IHq _ _ Hz Q). ring.
Qed.

Lemma yields_factor us p q x :
  yields us (Split p q) x -> vanishes q = true -> exists y, yields us p y /\ x = hd 0 us * y.
Proof.
  intros (y & z & Hy & Hz & ->) Q. exists y. rewrite (vanishes_correct _ _ _ Hz Q). split; [easy | ring].
Qed.

End Polynomials.

(** Follows a polynomial down its operations, to show that it yields the same term over the reals. *)
Ltac follow :=
  lazymatch goal with
  | |- yields _ (constant _) _ => apply yields_constant; follow
  | |- yields _ (add _ _) _ => apply yields_add; follow
  | |- yields _ (sub _ _) _ => apply yields_sub; follow
  | |- yields _ (neg _) _ => apply yields_neg; follow
  | |- yields _ (stretch _ _) _ => apply yields_stretch; follow
  | |- yields _ (lower _ _ _) _ => apply yields_lower; follow
  | |- yields _ (mul _ _ _ _) _ => apply yields_mul; follow
  | |- inside (bound _ _) _ => eapply inside_bound; [eassumption | follow]
  | |- inside (integer _) _ => apply inside_integer
  | |- inside pi _ => apply inside_pi
  | |- inside (image _ _) _ => apply inside_image; follow
  | |- inside (sum _ _) _ => apply inside_sum; follow
  | |- inside (product _ _) _ => apply inside_product; follow
  | |- _ => try eassumption
  end.

(** The same, for a term that is only equal to the one that is spelled out. *)
Ltac follow_equal :=
  lazymatch goal with
  | |- yields _ _ _ => eapply yields_equal; [follow | cbn [apply]]
  | |- inside _ _ => eapply inside_equal; [follow | cbn [apply]]
  end.
