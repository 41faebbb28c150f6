(** The polynomial of a node.

    The unknowns are nodes. A node stands for itself until it is expanded: sums, products, powers and
    constants are then multiplied out, and equal functions of equal polynomials become one unknown. *)

From Coq Require Import Reals QArith Lra List FMapPositive.
From Checker Require Import Signs Tape Facts Polynomial.
Import ListNotations.
Local Open Scope R_scope.

(** A call [(f, p, q)] says that [f] of [p] is [q]. *)
Record ring := Ring { expanded : table polynomial; calls : list (function * polynomial * polynomial) }.

Definition empty := Ring (PositiveMap.empty polynomial) [].
Definition polynomial_of r n := match find n (expanded r) with Some p => p | None => unknown n end.
Definition assign r n p := Ring (store n p (expanded r)) (calls r).
Definition record r f p q := Ring (expanded r) ((f, p, q) :: calls r).

Definition function_dec (f g : function) : {f = g} + {f <> g}.
Proof. decide equality; apply Nat.eq_dec. Defined.

Definition recorded r f p : option polynomial :=
  do c <- List.find (fun '(g, a, _) => function_dec f g &&& same p a) (calls r); Some (snd c).

Definition call r f p : option polynomial :=
  match f with
  | Neg => Some (- p)%P
  | Pow n => Some (power p n)
  | Inv => match inverse p with Some q => Some q | None => recorded r f p end
  | _ => recorded r f p
  end.

(** Pi is filed as [acos (-1)]. *)
Definition pi r := recorded r Acos #(-1).

Definition operation r (o : op) : option polynomial :=
  let P := polynomial_of r in
  match o with
  | Int z => Some #z
  | Apply f a => call r f (P a)
  | Add a b => Some (P a + P b)
  | Sub a b => Some (P a - P b)
  | Mul a b => Some (P a * P b)
  | Div a b => do q <- call r Inv (P b); Some (P a * q)
  | _ => None
  end%P.

(** The first or the second value of a choice, if the facts show that it has that one. *)
Definition choice F r (o : op) (first : bool) : option polynomial :=
  let P := polynomial_of r in
  let by_sign d (positive : bool) p := if (if positive then below else above) (signs_at F d) then None else Some p in
  match o with
  | Apply Abs a => by_sign a first (if first then P a else - P a)%P
  | Min a b d => by_sign d (negb first) (P (if first then a else b))
  | Max a b d => by_sign d first (P (if first then a else b))
  | Choose c a b => if may_be F c (negb first) then None else Some (P (if first then a else b))
  | _ => None
  end.

Definition expand defs r n : ring :=
  match find n defs with
  | None => r
  | Some o =>
    match operation r o, o with
    | Some p, _ => assign r n p
    | None, Apply f a => record r f (polynomial_of r a) (unknown n)
    | None, Pi => record r Acos #(-1) (unknown n)
    | None, _ => r
    end
  end.

Definition expand_all defs nodes r := fold_left (expand defs) nodes r.

(** Says that the node is [p]. If it is a call, then so are the equal calls that follow. *)
Definition replace defs r n p :=
  match find n defs with
  | Some (Apply f a) => record (assign r n p) f (polynomial_of r a) p
  | _ => assign r n p
  end.

Section Correctness.
Variable v : node -> R.

Definition faithful r :=
  (forall n, value v (polynomial_of r n) = v n) /\
  (forall f p q, In (f, p, q) (calls r) -> value v q = apply f (value v p)).

Lemma faithful_empty : faithful empty.
Proof.
  split; [| easy]. intros n. unfold polynomial_of; cbn [expanded empty].
  now rewrite PositiveMap.gempty, value_unknown.
Qed.

Lemma faithful_assign r n p : faithful r -> value v p = v n -> faithful (assign r n p).
Proof.
  intros [P C] E. split; [| exact C]. intros m. unfold polynomial_of; cbn [expanded assign].
  destruct (Pos.eq_dec m n) as [-> | N]; [now rewrite PositiveMap.gss | rewrite PositiveMap.gso by easy; apply P].
Qed.

Lemma faithful_record r f p q : faithful r -> value v q = apply f (value v p) -> faithful (record r f p q).
Proof. intros [P C] E. split; [exact P |]. intros ? ? ? [[= <- <- <-] | H]; auto. Qed.

Lemma recorded_correct r f p q : faithful r -> recorded r f p = Some q -> value v q = apply f (value v p).
Proof.
  unfold recorded. intros [_ C]. destruct List.find as [[[g a] b] |] eqn:E; [| easy]. intros [= <-].
  apply find_some in E as [H E]. destruct function_dec as [-> |]; [| easy]. rewrite (value_same v _ _ E). auto.
Qed.

Lemma call_correct r f p q : faithful r -> call r f p = Some q -> value v q = apply f (value v p).
Proof.
  intros H. destruct f; cbn [call]; try now apply recorded_correct.
  - intros [= <-]. apply value_opposite.
  - destruct inverse eqn:E; [intros [= <-]; now apply value_inverse | now apply recorded_correct].
  - intros [= <-]. apply value_power.
Qed.

Lemma acos_minus_one : acos (-1) = PI.
Proof. unfold acos. destruct Rle_dec; lra. Qed.

Lemma pi_correct r q : faithful r -> pi r = Some q -> value v q = PI.
Proof. intros H E. rewrite (recorded_correct _ _ _ _ H E), value_whole. apply acos_minus_one. Qed.

Lemma operation_correct r o x p : faithful r -> means v o x -> operation r o = Some p -> value v p = x.
Proof.
  intros H [E _]. pose proof (proj1 H) as P.
  assert (Call : forall f a q, call r f (polynomial_of r a) = Some q -> value v q = apply f (v a)).
  { intros f a q C. rewrite <- P. now apply call_correct with r. }
  destruct o; cbn [operation eval] in *; try easy.
  1, 3-5: intros [= <-]; autorewrite with values; now rewrite ?P.
  - rewrite E. apply Call.
  - destruct call eqn:C; [| easy]. intros [= <-]. now rewrite value_product, P, (Call _ _ _ C).
Qed.

Lemma choice_correct F r o first x p :
  true_of v F -> faithful r -> means v o x -> choice F r o first = Some p -> value v p = x.
Proof.
  intros T [P _] [E L]. destruct o as [| | | [] | | | | | | |]; try easy; cbn [choice eval apply] in *; rewrite E;
    clear E.
  1-3: destruct first; cbn [negb]; (destruct (_ (signs_at _ _)) eqn:S; [easy |]); intros [= <-];
    (apply (not_below _ _ (proj2 (T _))) in S || apply (not_above _ _ (proj2 (T _))) in S);
    rewrite ?value_opposite, P; unfold Rabs, Rmin, Rmax; destruct Rcase_abs || destruct Rle_dec; lra.
  destruct may_be eqn:S; [easy |]. intros [= <-]. rewrite P.
  destruct (choose_cases (holds v c) (v a) (v b)) as [[H ->] | [H ->]], first; try easy;
    now rewrite (may_be_correct v F c T L) in S.
Qed.

Lemma faithful_expand_all defs nodes : model v defs -> forall r, faithful r -> faithful (expand_all defs nodes r).
Proof.
  intros M. induction nodes as [| n rest IH]; intros r H; [easy |]. apply IH. unfold expand.
  destruct (find n defs) as [o |] eqn:D; [apply M in D | easy].
  destruct operation eqn:E; [eauto using faithful_assign, operation_correct |].
  destruct D as [D _], o; try easy; apply faithful_record; try easy; rewrite value_unknown, D.
  - rewrite value_whole. symmetry. apply acos_minus_one.
  - now rewrite (proj1 H).
Qed.

Lemma faithful_replace defs r n p : model v defs -> faithful r -> value v p = v n -> faithful (replace defs r n p).
Proof.
  intros M H E. pose proof (faithful_assign r n p H E). unfold replace.
  destruct (find n defs) as [[] |] eqn:D; try easy. apply faithful_record; [easy |].
  rewrite E, (proj1 H). apply (M _ _ D).
Qed.

End Correctness.

(** * Signs *)

Definition only (s t : signs) := negb (Sign.overlap s (Sign.others t)).

Lemma has_only s t x : only s t = true -> has s x -> has t x.
Proof. unfold has. destruct s as [[] [] []], t as [[] [] []]; cbn; intuition discriminate. Qed.

Lemma has_or_others s x : has s x \/ has (Sign.others s) x.
Proof. rewrite has_others. apply Classical_Prop.classic. Qed.
