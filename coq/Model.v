(** The values of a well-formed tape satisfy its equations. *)

From Coq Require Import Reals Lia List Bool FMapPositive.
From Checker Require Import Signs Tape.
Import ListNotations.

Definition definitions (steps : list (node * op)) : table op :=
  fold_right (fun '(n, o) => store n o) (PositiveMap.empty op) steps.

Lemma definitions_in steps n o : find n (definitions steps) = Some o -> In (n, o) steps.
Proof.
  induction steps as [| [m p] rest IH]; cbn [definitions fold_right]; [now rewrite PositiveMap.gempty |].
  destruct (Pos.eq_dec n m) as [-> | N].
  - rewrite PositiveMap.gss. intros [= ->]. now left.
  - rewrite PositiveMap.gso by easy. right. now apply IH.
Qed.

Lemma numbered_from tape : forall first n o, In (n, o) (numbered first tape) -> (first <= n)%positive.
Proof. induction tape as [| p rest IH]; intros first n o []; [injection H | apply IH in H]; lia. Qed.

Lemma definitions_numbered tape : forall first n o,
  In (n, o) (numbered first tape) -> find n (definitions (numbered first tape)) = Some o.
Proof.
  induction tape as [| p rest IH]; intros first n o []; cbn [numbered definitions fold_right].
  - injection H as <- <-. apply PositiveMap.gss.
  - rewrite PositiveMap.gso; [now apply IH | apply numbered_from in H; lia].
Qed.

(** * An operation uses earlier nodes only *)

Fixpoint cond_before (n : node) c :=
  match c with
  | Truth _ => true
  | Compare _ a b _ _ => (a <? n) && (b <? n)
  | Sign d _ => d <? n
  | Not c => cond_before n c
  | And c e | Or c e | Implies c e => cond_before n c && cond_before n e
  end%positive.

Definition before (n : node) o :=
  match o with
  | Var _ | Int _ | Pi => true
  | Apply _ a => a <? n
  | Add a b | Sub a b | Mul a b | Div a b | Min a b _ | Max a b _ => (a <? n) && (b <? n)
  | Choose c a b => cond_before n c && ((a <? n) && (b <? n))
  end%positive.

Ltac conjuncts := repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.

Lemma eval_before point v w n o :
  (forall m, (m <? n)%positive = true -> v m = w m) -> before n o = true -> eval point v o = eval point w o.
Proof.
  intros E B.
  assert (C : forall c, cond_before n c = true -> holds v c = holds w c).
  { induction c; cbn; intros; conjuncts; now rewrite ?IHc, ?IHc1, ?IHc2, ?E by easy. }
  destruct o; cbn in *; conjuncts; now rewrite ?C, ?E by easy.
Qed.

Lemma values_keep point tape : forall n T m, (m < n)%positive -> read (values point n tape T) m = read T m.
Proof.
  induction tape as [| o rest IH]; intros n T m L; cbn [values]; [easy |].
  rewrite IH by lia. unfold read. rewrite PositiveMap.gso; [easy | lia].
Qed.

Lemma values_satisfy point tape : forall first T n o,
  In (n, o) (numbered first tape) -> before n o = true ->
  let v := read (values point first tape T) in v n = eval point v o.
Proof.
  induction tape as [| p rest IH]; intros first T n o; [easy |]. intros [[= <- <-] | Later] B; [| now apply IH].
  cbv zeta. transitivity (eval point (read T) p).
  - cbn [values]. rewrite values_keep by lia. unfold read at 1. now rewrite PositiveMap.gss.
  - apply eval_before with first; [| easy]. intros m L. symmetry. now apply values_keep, Pos.ltb_lt.
Qed.

(** * A node that is said to be a difference is one *)

Definition is_difference (defs : table op) d a b :=
  match find d defs with Some (Sub x y) => (x =? a) && (y =? b) | _ => false end%positive.

Fixpoint is_linked defs c :=
  match c with
  | Truth _ | Sign _ _ => true
  | Compare _ a b d flipped => if flipped then is_difference defs d b a else is_difference defs d a b
  | Not c => is_linked defs c
  | And c e | Or c e | Implies c e => is_linked defs c && is_linked defs e
  end.

Section Links.
Variables (v : node -> R) (defs : table op).
Hypothesis differences : forall d a b, find d defs = Some (Sub a b) -> v d = (v a - v b)%R.

Lemma is_difference_correct d a b : is_difference defs d a b = true -> v d = (v a - v b)%R.
Proof.
  unfold is_difference. destruct (find d defs) as [[] |] eqn:E; try easy.
  intros [<-%Pos.eqb_eq <-%Pos.eqb_eq]%andb_prop. now apply differences.
Qed.

Lemma is_linked_correct c : is_linked defs c = true -> linked v c.
Proof. induction c as [| ? ? ? ? [] | | | | |]; cbn; intros; conjuncts; auto using is_difference_correct. Qed.

End Links.

Definition is_well_formed defs (steps : list (node * op)) :=
  forallb (fun '(n, o) => before n o &&
    match o with
    | Min a b d | Max a b d => is_difference defs d a b
    | Choose c _ _ => is_linked defs c
    | _ => true
    end) steps.

Theorem values_follow point tape :
  let steps := numbered 1 tape in
  is_well_formed (definitions steps) steps = true -> follows (values_at point tape) steps.
Proof.
  intros steps W. unfold is_well_formed in W. rewrite forallb_forall in W. set (v := values_at point tape).
  assert (E : forall n o, In (n, o) steps -> v n = eval (fun i => nth i point 0%R) v o).
  { intros n o H. apply values_satisfy; [easy |]. now apply W, andb_prop in H. }
  assert (D : forall d a b, find d (definitions steps) = Some (Sub a b) -> v d = (v a - v b)%R).
  { now intros d a b H%definitions_in%E. }
  intros n o H. split.
  - apply E in H. now destruct o.
  - apply W, andb_prop in H as [_ H]. destruct o; eauto using is_difference_correct, is_linked_correct.
Qed.
