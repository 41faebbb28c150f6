(** The exact step: signs of polynomials, derived one from another until a constant has the wrong sign.

    Nothing is rounded here, so the step closes regions in which the two sides of a claim touch. *)

From Coq Require Import Reals QArith Qreals Lra List FMapPositive.
From Checker Require Import Signs Tape Formula Facts Rule Polynomial Values ExactRing.
From Checker Require Laws.
Import ListNotations.
Local Open Scope R_scope.

(** A sum of fractions, each times a product of nodes. *)
Inductive monomials := End | Term (numerator : Z) (denominator : positive) (factors : list node) (rest : monomials).

(** A term gives a polynomial, and the signs that it can have. *)
Inductive term :=
  | Free (p : monomials)
  | Node (n : node)
  | Line (i : positive)
  | Sum (s t : term)
  | Product (s t : term)
  | Power (t : term) (n : nat)
  | Law (l : Laws.law) (a b : monomials) (premises : list positive).

Inductive witness :=
  | Have (i : positive) (t : term) (w : witness)
  | Split (i : positive) (p : monomials) (s : signs) (inside outside : witness)
  | Absurd (i : positive).

Definition known := (polynomial * signs)%type.
Definition evident (p : polynomial) := match p with EnvRing.Pc q => sign_of q | _ => AnySign end.

Section Terms.
Variables (F : facts) (r : ring).

Fixpoint written (p : monomials) : polynomial :=
  match p with
  | End => #0
  | Term z d factors rest => fold_right (fun n => product (polynomial_of r n)) (constant (Qmake z d)) factors + written rest
  end.

(** A term of a law as a polynomial. The ring must have each call in it. *)
Fixpoint instance (a b : polynomial) (e : Laws.term) : option polynomial :=
  let both join e f := do p <- e; do q <- f; Some (join p q) in
  match e with
  | Laws.A => Some a
  | Laws.B => Some b
  | Laws.Digit n => Some (#(Z.of_nat n))%P
  | Laws.pi => pi r
  | Laws.Sum e f => both sum (instance a b e) (instance a b f)
  | Laws.Difference e f => both difference (instance a b e) (instance a b f)
  | Laws.Product e f => both product (instance a b e) (instance a b f)
  | Laws.Quotient e f => both product (instance a b e) (do q <- instance a b f; called r (Plain Inv) q)
  | Laws.Of s e => do p <- instance a b e; if symbol_dec s (Plain Neg) then Some (- p)%P else called r s p
  end.

Fixpoint meets (lines : table known) a b (premises : list (Laws.term * signs)) (given : list positive) : bool :=
  match premises, given with
  | [], _ => true
  | (e, s) :: premises, i :: given =>
    match instance a b e, find i lines with
    | Some q, Some (p, t) => same p q &&& only t s &&& meets lines a b premises given
    | _, _ => false
    end
  | _, [] => false
  end.

Fixpoint says (lines : table known) (t : term) : option known :=
  match t with
  | Free p => let p := written p in Some (p, evident p)
  | Node n => Some (polynomial_of r n, signs_at F n)
  | Line i => find i lines
  | Sum s t => do (p, s) <- says lines s; do (q, t) <- says lines t; Some ((p + q)%P, Sign.add s t)
  | Product s t => do (p, s) <- says lines s; do (q, t) <- says lines t; Some ((p * q)%P, Sign.mul s t)
  | Power t n => do (p, s) <- says lines t; Some (power p n, Sign.pow s n)
  | Law l a b given =>
    let (premises, conclusion) := Laws.statement l in
    if meets lines (written a) (written b) premises given
    then do p <- instance (written a) (written b) (fst conclusion); Some (p, snd conclusion)
    else None
  end.

Fixpoint derives lines (w : witness) : bool :=
  match w with
  | Have i t w => match says lines t with Some k => derives (store i k lines) w | None => false end
  | Split i p s inside outside =>
    derives (store i (written p, s) lines) inside &&& derives (store i (written p, Sign.others s) lines) outside
  | Absurd i => match find i lines with Some (p, s) => negb (Sign.overlap s (evident p)) | None => false end
  end.

(** * Soundness *)

Variable v : node -> R.
Hypotheses (T : true_of v F) (H : faithful v r).

Definition is_right (k : known) := has (snd k) (value v (fst k)).
Definition all_right (lines : table known) := forall i k, find i lines = Some k -> is_right k.

Lemma evident_correct p : has (evident p) (value v p).
Proof. destruct p; [apply sign_of_correct | apply has_any ..]. Qed.

Lemma all_right_store i k lines : all_right lines -> is_right k -> all_right (store i k lines).
Proof.
  intros L K j. destruct (Pos.eq_dec j i) as [-> | N].
  - rewrite PositiveMap.gss. now intros ? [= <-].
  - rewrite PositiveMap.gso by easy. apply L.
Qed.

Lemma instance_correct a b e : forall p, instance a b e = Some p -> value v p = Laws.value (value v a) (value v b) e.
Proof.
  induction e as [| | z | | e IHe f IHf | e IHe f IHf | e IHe f IHf | e IHe f IHf | g e IHe]; intros p;
    cbn [instance Laws.value].
  1-3: intros [= <-]; now rewrite ?value_whole.
  1: now apply pi_correct.
  all: destruct (instance a b e); [rewrite <- (IHe _ eq_refl) | discriminate].
  1-4: destruct (instance a b f); [rewrite <- (IHf _ eq_refl) | discriminate].
  1-3: intros [= <-]; now autorewrite with values.
  - destruct called eqn:C; [intros [= <-] | easy]. now rewrite value_product, (called_correct v _ _ _ _ H C).
  - destruct symbol_dec as [-> |]; [intros [= <-]; apply value_opposite | now apply called_correct].
Qed.

Lemma meets_correct lines a b premises : all_right lines -> forall given,
  meets lines a b premises given = true -> Forall (Laws.valid (value v a) (value v b)) premises.
Proof.
  intros L. induction premises as [| [e s] premises IH]; [easy |]. intros [| i given]; [easy |]. cbn [meets].
  destruct instance as [q |] eqn:E, (find i lines) as [[p t] |] eqn:K; try discriminate.
  destruct same eqn:S, (only t s) eqn:O; try discriminate. constructor; [| eauto]. unfold Laws.valid; cbn [fst snd].
  rewrite <- (instance_correct _ _ _ _ E), <- (value_same v _ _ S). exact (has_only _ _ _ O (L _ _ K)).
Qed.

Lemma says_correct lines t : all_right lines -> forall k, says lines t = Some k -> is_right k.
Proof.
  intros L. induction t as [p | n | i | s IHs t IHt | s IHs t IHt | t IHt n | l a b given]; intros k; cbn [says].
  4-5: destruct (says lines s) as [[p ps] |]; [specialize (IHs _ eq_refl) | discriminate].
  4-6: destruct (says lines t) as [[q qs] |]; [specialize (IHt _ eq_refl) | discriminate].
  1-2, 4-6: intros [= <-]; unfold is_right; cbn [fst snd]; autorewrite with values; rewrite ?(proj1 H).
  - apply evident_correct.
  - apply T.
  - now apply has_add.
  - now apply has_mul.
  - now apply has_pow.
  - apply L.
  - generalize (Laws.laws_hold l (value v (written a)) (value v (written b))).
    destruct Laws.statement as [premises conclusion]. intros Holds. destruct meets eqn:P; [| easy].
    destruct instance eqn:E; [| easy]. intros [= <-]. unfold is_right; cbn [fst snd].
    rewrite (instance_correct _ _ _ _ E). apply Holds. eapply meets_correct; eassumption.
Qed.

Lemma derives_correct w : forall lines, all_right lines -> derives lines w = true -> False.
Proof.
  induction w as [i t w IH | i p s inside IHi outside IHo | i]; intros lines L; cbn [derives].
  - destruct says eqn:E; [| easy]. apply IH. eauto using all_right_store, says_correct.
  - destruct (derives _ inside) eqn:I; [| easy]. destruct (Classical_Prop.classic (has s (value v (written p)))).
    + intros _. revert I. now apply IHi, all_right_store.
    + apply IHo, all_right_store; [easy | now apply has_others].
  - destruct (find i lines) as [[p s] |] eqn:E; [| easy]. now rewrite (has_overlap s _ _ (L _ _ E) (evident_correct p)).
Qed.

End Terms.

Definition refutes moves w defs (_ : facts -> option facts) (F : facts) : bool :=
  match ring_after defs F empty moves with Some r => derives F r (PositiveMap.empty known) w | None => false end.

Theorem refutes_correct moves w v defs refine F :
  model v defs -> (forall G, true_of v G -> survives v (refine G)) -> true_of v F -> refutes moves w defs refine F = true -> False.
Proof.
  intros M _ T. unfold refutes. destruct ring_after as [r |] eqn:E; [| easy].
  apply (ring_after_correct v) in E; auto using faithful_empty. apply (derives_correct F r v T E).
  intros i k. now rewrite PositiveMap.gempty.
Qed.

Definition exact (moves : list move) (w : witness) : rule := Rule _ (refutes_correct moves w).
