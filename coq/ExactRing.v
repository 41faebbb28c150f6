(** The polynomial of a node.

    The unknowns are nodes. A node stands for itself until it is expanded: sums, products, powers, constants
    and decided choices are then multiplied out, and equal functions of equal polynomials become one unknown. *)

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

Definition operation F r (o : op) : option polynomial :=
  let P := polynomial_of r in
  match o with
  | Var _ | Pi => None
  | Int z => Some #z
  | Apply Abs a =>
    if below (signs_at F a) then if above (signs_at F a) then call r Abs (P a) else Some (- P a) else Some (P a)
  | Apply f a => call r f (P a)
  | Add a b => Some (P a + P b)
  | Sub a b => Some (P a - P b)
  | Mul a b => Some (P a * P b)
  | Div a b => do q <- call r Inv (P b); Some (P a * q)
  | Min _ _ _ | Max _ _ _ | Choose _ _ _ => do a <- taken F o; Some (P a)
  end%P.

Definition expand defs F r n : ring :=
  match find n defs with
  | None => r
  | Some o =>
    match operation F r o, o with
    | Some p, _ => assign r n p
    | None, Apply f a => record r f (polynomial_of r a) (unknown n)
    | None, Pi => record r Acos #(-1) (unknown n)
    | None, _ => r
    end
  end.

Definition expand_all defs F nodes r := fold_left (expand defs F) nodes r.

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
Proof. split; [| easy]. intros n. unfold polynomial_of; cbn [expanded empty]. now rewrite PositiveMap.gempty, value_unknown. Qed.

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

Lemma operation_correct F r o x p :
  true_of v F -> faithful r -> means v o x -> operation F r o = Some p -> value v p = x.
Proof.
  intros T H M. pose proof (proj1 H) as P. pose proof (fun n => taken_correct v F o x n T M) as Taken.
  assert (Call : forall f a q, call r f (polynomial_of r a) = Some q -> value v q = apply f (v a)).
  { intros f a q E. rewrite <- P. now apply call_correct with r. }
  destruct M as [E _]. destruct o; cbn [operation eval] in *; try easy.
  7-9: destruct taken as [n |]; [intros [= <-]; now rewrite P, (Taken n) | easy].
  1, 3-5: intros [= <-]; autorewrite with values; now rewrite ?P.
  - rewrite E. destruct f; try apply Call. pose proof (proj2 (T a)) as S. unfold signs_at.
    destruct below eqn:B; [destruct above eqn:A; [apply Call |] |]; intros [= <-]; cbn [apply].
    + rewrite value_opposite, P, Rabs_left1; eauto using not_above.
    + rewrite P, Rabs_pos_eq; eauto using not_below.
  - destruct call eqn:C; [| easy]. intros [= <-]. now rewrite value_product, P, (Call _ _ _ C).
Qed.

Lemma faithful_expand_all defs F nodes : model v defs -> true_of v F ->
  forall r, faithful r -> faithful (expand_all defs F nodes r).
Proof.
  intros M T. induction nodes as [| n rest IH]; intros r H; [easy |]. apply IH. unfold expand.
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
