(** The linear bound.

    A weighted sum of nodes, less that same sum as the facts bound it, is 0. Replacing each node by its line,
    from the last to the first, lets the variables cancel before their ranges come in. If the result leaves
    out 0, then the facts contradict each other. *)

From Coq Require Import List Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts Lines Segment.
Import ListNotations.

(** The terms are kept with the last node first, so that each is replaced once. *)
Fixpoint insert (n : node) (W : range) (terms : list (node * range)) :=
  match terms with
  | [] => [(n, W)]
  | (m, V) as term :: rest =>
    match Pos.compare n m with
    | Gt => (n, W) :: terms
    | Eq => (m, Range.add V W) :: rest
    | Lt => term :: insert n W rest
    end
  end.

Fixpoint add_line (W : range) (added : list (node * range)) (rest : range) (sum : line) : line :=
  match added with
  | [] => (fst sum, Range.add (snd sum) (Range.mul W rest))
  | (n, Slope) :: added => add_line W added rest (insert n (Range.mul W Slope) (fst sum), snd sum)
  end.

Fixpoint expand (defs : table op) (F : facts) (fuel : nat) (sum : line) : range :=
  match fst sum, fuel with
  | [], _ => snd sum
  | (n, W) :: terms, S fuel =>
    let (added, rest) := line_at defs F (0 <=? Range.middle W)%float n in
    expand defs F fuel (add_line W added rest (terms, snd sum))
  | _, O => Range.whole
  end.

Fixpoint balanced (F : facts) (weights : list (node * PrimFloat.float)) : line :=
  match weights with
  | [] => ([], Range.zero)
  | (n, w) :: rest => add_line (Range.point w) [(n, Range.one)] (Range.neg (range_at F n)) (balanced F rest)
  end.

Definition refutes_linearly defs F fuel weights : bool :=
  negb (zero (Range.signs (expand defs F fuel (balanced F weights)))).

Local Open Scope R_scope.

Section Soundness.
Variable v : node -> R.

Lemma sums_equal terms rest x y : sums v terms rest x -> x = y -> sums v terms rest y.
Proof. now intros H <-. Qed.

Lemma insert_correct n W w rest terms :
  within W w -> forall x, sums v terms rest x -> sums v (insert n W terms) rest (x + w * v n).
Proof.
  intros Hw. assert (Front : forall terms x, sums v terms rest x -> sums v ((n, W) :: terms) rest (x + w * v n)).
  { intros ? x H. exists w. split; [easy |]. eapply sums_equal; [eassumption | ring]. }
  induction terms as [| [m V] terms IH]; intros x H; cbn [insert]; [now apply Front |].
  destruct (Pos.compare_spec n m) as [-> | _ | _]; [| | now apply Front]; destruct H as (u & Hu & H).
  - exists (u + w). split; [enclose |]. eapply sums_equal; [eassumption | ring].
  - exists u. split; [easy |]. eapply sums_equal; [apply IH, H | ring].
Qed.

Lemma add_rest terms rest X y : within X y -> forall x, sums v terms rest x -> sums v terms (Range.add rest X) (x + y).
Proof.
  intros Hy. induction terms as [| [m V] terms IH]; intros x H; [now apply within_add |].
  destruct H as (u & Hu & H). exists u. split; [easy |]. eapply sums_equal; [apply IH, H | ring].
Qed.

Lemma add_line_correct W w rest added :
  within W w -> forall sum x y, spans v sum x -> sums v added rest y -> spans v (add_line W added rest sum) (x + w * y).
Proof.
  intros Hw. induction added as [| [n Slope] added IH]; intros sum x y Hx Hy; cbn [add_line].
  - apply add_rest; [now apply within_mul | easy].
  - destruct Hy as (s & Hs & Hy). replace (x + w * y) with (x + w * s * v n + w * (y - s * v n)) by ring.
    apply IH; [| easy]. apply insert_correct; [enclose | easy].
Qed.

Variables (defs : table op) (F : facts).
Hypotheses (M : model v defs) (T : true_of v F).

Lemma expand_correct fuel x : forall sum, spans v sum x -> within (expand defs F fuel sum) x.
Proof.
  induction fuel as [| fuel IH]; intros [[| [n W] terms] total] H; try exact H; [apply within_whole |].
  destruct H as (w & Hw & H). cbn [expand fst snd].
  pose proof (line_at_correct v defs F (0 <=? Range.middle W)%float n M T) as L.
  destruct line_at. apply IH. replace x with (x - w * v n + w * v n) by ring. now apply add_line_correct.
Qed.

Lemma balanced_correct weights : spans v (balanced F weights) 0.
Proof.
  induction weights as [| [n w] rest IH]; [apply within_zero |]. cbn [balanced].
  replace 0 with (0 + real w * 0) by ring. apply add_line_correct; [enclose | easy |].
  exists 1. split; [enclose |]. eapply within_equal; [apply within_neg, T | ring].
Qed.

Theorem refutes_linearly_correct fuel weights : refutes_linearly defs F fuel weights = true -> False.
Proof.
  intros N%Bool.negb_true_iff. eapply not_zero; [| exact N | reflexivity].
  apply within_signs, expand_correct, balanced_correct.
Qed.

End Soundness.
