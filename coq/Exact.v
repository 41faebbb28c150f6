(** The exact step: signs of polynomials, derived one from another until a constant has the wrong sign.

    Nothing is rounded here, so the step closes regions in which the two sides of a claim touch. *)

From Coq Require Import Reals QArith Qreals Lra List FMapPositive.
From Interval Require Import Xreal Basic Interval.
From Checker Require Import Signs Ranges Tape Facts Polynomial ExactRing.
From Checker Require Laws.
Import ListNotations.
Local Open Scope R_scope.

(** A sum of fractions, each times a product of unknowns. *)
Inductive monomials := End | Term (numerator : Z) (denominator : positive) (unknowns : list node) (rest : monomials).

(** A term gives a polynomial, and the signs that it can have. *)
Inductive term :=
  | Free (p : monomials)
  | Node (n : node)
  | Shifted (n : node) (numerator : Z) (denominator : positive)  (* the node less a fraction, by its range *)
  | Line (i : positive)
  | Plus (s t : term)
  | Times (s t : term)
  | Square (t : term)
  | Law (l : Laws.law) (a b : monomials) (first second : term).  (* with a term for each premise *)

Inductive witness :=
  | Expand (nodes : list node) (w : witness)
  | Decide (n : node) (first : bool) (w : witness)  (* a choice has its first value, or its second *)
  | Rewrite (n : node) (t : term) (w : witness)     (* [t] is 0, and is taken off the node's polynomial *)
  | Have (i : positive) (t : term) (w : witness)
  | Split (i : positive) (p : monomials) (s : signs) (inside outside : witness)
  | Absurd (t : term).

Definition known := (polynomial * signs)%type.

Fixpoint written (p : monomials) : polynomial :=
  match p with
  | End => (#0)%P
  | Term z d unknowns rest => fold_right (fun n => product (unknown n)) (constant (Qmake z d)) unknowns + written rest
  end.

Definition sign_of (q : Q) := match Qnum q with Z0 => Zero | Zpos _ => Positive | Zneg _ => Negative end.
Definition evident (p : polynomial) := match p with EnvRing.Pc q => sign_of q | _ => AnySign end.

(** The value of a finite float. *)
Definition fraction (f : PrimFloat.float) : option Q :=
  match I.F.toF f with
  | Fnan => None
  | Fzero => Some (inject_Z 0)
  | Basic.Float negative m e =>
    let z := if negative then Zneg m else Zpos m in
    Some match e with
         | Z0 => inject_Z z
         | Zpos e => inject_Z (z * Z.pow_pos 2 e)
         | Zneg e => inject_Z z / inject_Z (Z.pow_pos 2 e)
         end%Q
  end.

Definition shifted_signs (X : range) (q : Q) : signs :=
  let by_end side f := match fraction f with Some e => side (sign_of (e - q)) | None => AnySign end in
  Sign.meet (by_end Sign.at_least (Range.low X)) (by_end Sign.at_most (Range.high X)).

Section Terms.
Variables (F : facts) (r : ring) (lines : table known).

Fixpoint meets a b (premises : list (Laws.formula * signs)) (given : list known) : bool :=
  match premises, given with
  | [], _ => true
  | (e, s) :: premises, (p, t) :: given =>
    match Laws.instance r a b e with Some q => same p q &&& only t s &&& meets a b premises given | None => false end
  | _, [] => false
  end.

Fixpoint says (t : term) : option known :=
  match t with
  | Free p => let p := written p in Some (p, evident p)
  | Node n => Some (polynomial_of r n, signs_at F n)
  | Shifted n z d => Some ((polynomial_of r n - constant (Qmake z d))%P, shifted_signs (range_at F n) (Qmake z d))
  | Line i => find i lines
  | Plus s t => do (p, s) <- says s; do (q, t) <- says t; Some ((p + q)%P, Sign.add s t)
  | Times s t => do (p, s) <- says s; do (q, t) <- says t; Some ((p * q)%P, Sign.mul s t)
  | Square t => do (p, s) <- says t; Some ((p * p)%P, Sign.abs s)
  | Law l a b first second =>
    do first <- says first; do second <- says second;
    let (premises, conclusion) := Laws.statement l in
    if meets (written a) (written b) premises [first; second]
    then do p <- Laws.instance r (written a) (written b) (fst conclusion); Some (p, snd conclusion)
    else None
  end.
End Terms.

Fixpoint derives defs F r lines (w : witness) : bool :=
  let given t (next : known -> bool) := match says F r lines t with Some k => next k | None => false end in
  match w with
  | Expand nodes w => derives defs F (expand_all defs nodes r) lines w
  | Decide n first w =>
    match (do o <- find n defs; choice F r o first) with
    | Some p => derives defs F (assign r n p) lines w
    | None => false
    end
  | Rewrite n t w =>
    given t (fun '(p, s) => only s Zero &&& derives defs F (replace defs r n (polynomial_of r n - p)) lines w)
  | Have i t w => given t (fun k => derives defs F r (store i k lines) w)
  | Split i p s inside outside =>
    derives defs F r (store i (written p, s) lines) inside &&&
    derives defs F r (store i (written p, Sign.others s) lines) outside
  | Absurd t => given t (fun '(p, s) => negb (Sign.overlap s (evident p)))
  end.

Definition refutes (defs : table op) (F : facts) (w : witness) : bool :=
  derives defs F ExactRing.empty (PositiveMap.empty known) w.

(** * Soundness *)

Lemma sign_of_correct q : has (sign_of q) (Q2R q).
Proof.
  destruct q as [z d]. unfold Q2R, sign_of; cbn [Qnum Qden].
  assert (D : 0 < / IZR (Zpos d)) by now apply Rinv_0_lt_compat, IZR_lt.
  destruct z as [| n | n];
    [| assert (0 < IZR (Zpos n)) by now apply IZR_lt | assert (IZR (Zneg n) < 0) by now apply IZR_lt];
    [right; left | right; right | left]; (split; [easy | nra]).
Qed.

Lemma evident_correct v p : has (evident p) (value v p).
Proof. destruct p; [apply sign_of_correct | apply has_any ..]. Qed.

Lemma fraction_correct f q : fraction f = Some q -> I.F.toX f = Xreal (Q2R q).
Proof.
  assert (Whole : forall z, Q2R (inject_Z z) = IZR z) by (intros; unfold Q2R; cbn; field).
  unfold fraction, I.F.toX. destruct I.F.toF as [| | negative m [| e | e]]; intros [= <-]; cbn [FtoX FtoR];
    rewrite ?Q2R_div, ?Whole; try easy.
  intros E%Qeq_eqR. rewrite Whole, RMicromega.Q2R_0 in E. apply eq_IZR in E. revert E.
  now apply (Z.pow_nonzero 2 (Zpos e)).
Qed.

Lemma shifted_signs_correct X x q : within X x -> has (shifted_signs X q) (x - Q2R q).
Proof.
  intros H. assert (Some : not_empty (I.convert X)) by now exists x.
  apply has_meet; (destruct fraction as [e |] eqn:E; [apply fraction_correct in E | apply has_any]).
  1: apply has_at_least with (Q2R (e - q)); [apply sign_of_correct |]; unfold Range.low in E;
    rewrite I.lower_correct in E by easy.
  2: apply has_at_most with (Q2R (e - q)); [apply sign_of_correct |]; unfold Range.high in E;
    rewrite I.upper_correct in E by easy.
  all: rewrite Q2R_minus; unfold within in H; destruct (I.convert X); [easy |]; cbn in E, H; rewrite E in H; lra.
Qed.

Section Soundness.
Variables (v : node -> R) (defs : table op) (F : facts).
Hypotheses (M : model v defs) (T : true_of v F).

Definition is_right (k : known) := has (snd k) (value v (fst k)).
Definition all_right (lines : table known) := forall i k, find i lines = Some k -> is_right k.

Lemma all_right_store i k lines : all_right lines -> is_right k -> all_right (store i k lines).
Proof.
  intros L K j. destruct (Pos.eq_dec j i) as [-> | N].
  - rewrite PositiveMap.gss. now intros ? [= <-].
  - rewrite PositiveMap.gso by easy. apply L.
Qed.

Lemma meets_correct r a b premises : faithful v r -> forall given,
  Forall is_right given -> meets r a b premises given = true -> Forall (Laws.valid (value v a) (value v b)) premises.
Proof.
  intros H. induction premises as [| [e s] premises IH]; [easy |]. intros ? [| [p t] given K Rest]; [easy |].
  cbn [meets]. destruct Laws.instance as [q |] eqn:E, (only t s) eqn:O; try destruct same eqn:S; try easy.
  constructor; [| eauto]. unfold Laws.valid; cbn [fst snd].
  rewrite <- (Laws.instance_correct _ _ _ _ _ H _ E), <- (value_same v _ _ S). now apply has_only with t.
Qed.

Lemma says_correct r lines t : faithful v r -> all_right lines -> forall k, says F r lines t = Some k -> is_right k.
Proof.
  intros H L. induction t as [p | n | n z d | i | s IHs t IHt | s IHs t IHt | t IHt | l a b s IHs t IHt];
    intros k; cbn [says].
  5, 6, 8: destruct (says F r lines s) as [[p ps] |]; [specialize (IHs _ eq_refl) | easy].
  5-8: destruct (says F r lines t) as [[q qs] |]; [specialize (IHt _ eq_refl) | easy].
  1-3, 5-6, 8: intros [= <-]; unfold is_right; cbn [fst snd]; autorewrite with values; rewrite ?(proj1 H).
  - apply evident_correct.
  - apply T.
  - apply shifted_signs_correct, T.
  - now apply has_add.
  - now apply has_mul.
  - now apply has_square.
  - apply L.
  - generalize (Laws.laws_hold l (value v (written a)) (value v (written b))).
    destruct Laws.statement as [premises conclusion]. intros Holds. destruct meets eqn:P; [| easy].
    destruct Laws.instance eqn:E; [| easy]. intros [= <-]. unfold is_right; cbn [fst snd].
    rewrite (Laws.instance_correct _ _ _ _ _ H _ E). apply Holds.
    eapply meets_correct; [eassumption | | eassumption]. auto.
Qed.

Lemma derives_correct w : forall r lines, faithful v r -> all_right lines -> derives defs F r lines w = true -> False.
Proof.
  induction w as [nodes w IH | n first w IH | n t w IH | i t w IH | i p s inside IHi outside IHo | t];
    intros r lines H L; cbn [derives].
  3, 4, 6: destruct says as [[p s] |] eqn:E; [apply says_correct in E; [| easy ..] | easy].
  - apply IH; [now apply faithful_expand_all | easy].
  - destruct (find n defs) eqn:D; [| easy]. destruct choice eqn:E; [| easy].
    apply IH; eauto using faithful_assign, choice_correct.
  - destruct only eqn:O; [| easy]. apply IH; [| easy]. apply faithful_replace; [easy .. |].
    rewrite value_difference, (proj1 H). apply (has_only _ _ _ O) in E. cbn [fst] in E.
    destruct E as [[] | [[] | []]]; easy || lra.
  - apply IH; [easy | now apply all_right_store].
  - now rewrite (has_overlap s _ _ E (evident_correct v p)).
  - destruct (derives _ _ _ _ inside) eqn:I; [| easy]. destruct (has_or_others s (value v (written p))).
    + intros _. revert I. apply IHi; [easy | now apply all_right_store].
    + apply IHo; [easy | now apply all_right_store].
Qed.

End Soundness.

Theorem refutes_correct : forall v defs F w, model v defs -> true_of v F -> refutes defs F w = true -> False.
Proof.
  intros v defs F w M T. apply (derives_correct v defs F M T); [apply faithful_empty |].
  intros i k. now rewrite PositiveMap.gempty.
Qed.
