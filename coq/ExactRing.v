(** The polynomial of a node.

    The unknowns are nodes. A node stands for itself until it is expanded: sums, products, powers and
    constants are then multiplied out, and equal functions of equal polynomials become one unknown.
    This is what ties the terms of a proof, which are simplified, to those of the statement. *)

From Coq Require Import Reals QArith Qreals Qround Lra Lia List Bool FMapPositive.
From Checker Require Import Signs Tape Formula Facts Polynomial Values.
Import ListNotations.
Local Open Scope R_scope.

(** A call [(s, p, q)] says that [s] of [p] is [q]. *)
Record ring := Ring { expanded : table polynomial; calls : list (symbol * polynomial * polynomial) }.

Definition empty := Ring (PositiveMap.empty polynomial) [].
Definition polynomial_of r n := match find n (expanded r) with Some p => p | None => unknown n end.
Definition assign r n p := Ring (store n p (expanded r)) (calls r).
Definition record r s p q := Ring (expanded r) ((s, p, q) :: calls r).

Definition recorded r s p : option polynomial :=
  do c <- List.find (fun '(t, a, _) => symbol_dec s t &&& same p a) (calls r); Some (snd c).

Definition called r s (p : polynomial) : option polynomial :=
  match (match p with EnvRing.Pc q => rational_value s q | _ => None end) with
  | Some q => Some (constant q)
  | None => recorded r s p
  end.

(** Pi is filed as [acos (-1)]. *)
Definition pi r := recorded r (Plain Acos) #(-1).
Definition half (p : polynomial) := (constant (Qmake 1 2) * p)%P.

Definition operation r (o : op) : option polynomial :=
  let P := polynomial_of r in
  match o with
  | Int z => Some #z
  | Pi => pi r
  | Apply Neg a => Some (- P a)
  | Apply (Pow n) a => Some (power (P a) n)
  | Apply Acos a =>
    if same (P a) #1 then Some #0 else do p <- pi r; do q <- called r (Plain Asin) (P a); Some (half p - q)
  | Add a b => Some (P a + P b)
  | Sub a b => Some (P a - P b)
  | Mul a b => Some (P a * P b)
  | Div a b => do q <- called r (Plain Inv) (P b); Some (P a * q)
  | Min a b _ => do q <- called r (Plain Abs) (P a - P b); Some (half (P a + P b - q))
  | Max a b _ => do q <- called r (Plain Abs) (P a - P b); Some (half (P a + P b + q))
  | _ => None
  end%P.

(** The node [n] is [s] of [p]. It is [own], unless an equal call has come up before. *)
Definition declare r n s p own : ring :=
  match called r s p with Some q => assign r n q | None => record (assign r n own) s p own end.

Fixpoint is_whole defs (depth : nat) (n : node) : bool :=
  match depth, find n defs with
  | _, Some (Int _ | Apply Floor _) => true
  | S depth, Some (Add a b | Sub a b | Mul a b) => is_whole defs depth a &&& is_whole defs depth b
  | S depth, Some (Apply (Neg | Pow _) a) => is_whole defs depth a
  | _, _ => false
  end.

(** Each gives the node [n] a polynomial, from those that its arguments have by then. *)
Inductive move :=
  | Expand (n : node)
  | Spelled (n : node) (s : symbol) (a : node)
  | Decide (n : node) (first : bool)  (* an [abs] or an [if] has its first value, or its second, by the facts *)
  | Unroot (n : node)                 (* the square of a root *)
  | Unfloor (n : node)                (* the floor of a whole number *)
  | Solve (n gap : node) (c : Q).     (* [gap] is 0 by the facts, so [c] times it is taken off *)

Definition perform defs (F : facts) r (m : move) : option ring :=
  let P := polynomial_of r in
  match m with
  | Expand n =>
    do o <- find n defs;
    match operation r o, o with
    | Some p, _ => Some (assign r n p)
    | None, Apply f a => Some (declare r n (Plain f) (P a) (unknown n))
    | None, Pi => Some (record r (Plain Acos) #(-1) (unknown n))
    | None, _ => None
    end
  | Spelled n s a => if spells defs (spelling s (At a)) n then Some (declare r n s (P a) (unknown n)) else None
  | Decide n first =>
    match find n defs with
    | Some (Apply Abs a) =>
      if (if first then below else above) (signs_at F a) then None
      else Some (declare r n (Plain Abs) (P a) (if first then P a else - P a)%P)
    | Some (Choose c a b) => if may_be F c (negb first) then None else Some (assign r n (P (if first then a else b)))
    | _ => None
    end
  | Unroot n =>
    do root <- match find n defs with Some (Apply _ root | Mul root _) => Some root | _ => None end;
    do a <- match find root defs with Some (Apply _ a) => Some a | _ => None end;
    let root := Call Sqrt (At a) in
    if (spells defs (Call (Pow 2) root) n || spells defs (Times root root) n) &&& negb (below (signs_at F a))
    then Some (assign r n (P a)) else None
  | Unfloor n =>
    match find n defs with
    | Some (Apply Floor a) => if is_whole defs (Pos.to_nat a) a then Some (declare r n (Plain Floor) (P a) (P a)) else None
    | _ => None
    end
  | Solve n gap c => if only (signs_at F gap) Zero then Some (assign r n (P n - constant c * P gap)%P) else None
  end.

Fixpoint ring_after defs F r (moves : list move) : option ring :=
  match moves with [] => Some r | m :: moves => do r <- perform defs F r m; ring_after defs F r moves end.

Section Correctness.
Variable v : node -> R.

Definition faithful r :=
  (forall n, value v (polynomial_of r n) = v n) /\
  (forall s p q, In (s, p, q) (calls r) -> value v q = denote s (value v p)).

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

Lemma faithful_record r s p q : faithful r -> value v q = denote s (value v p) -> faithful (record r s p q).
Proof. intros [P C] E. split; [exact P |]. intros ? ? ? [[= <- <- <-] | H]; auto. Qed.

Lemma recorded_correct r s p q : faithful r -> recorded r s p = Some q -> value v q = denote s (value v p).
Proof.
  unfold recorded. intros [_ C]. destruct List.find as [[[g a] b] |] eqn:E; [| easy]. intros [= <-].
  apply find_some in E as [H E]. destruct symbol_dec as [-> |]; [| easy]. rewrite (value_same v _ _ E). auto.
Qed.

Lemma called_correct r s p q : faithful r -> called r s p = Some q -> value v q = denote s (value v p).
Proof.
  intros H. unfold called. destruct p; try now apply recorded_correct.
  destruct rational_value eqn:E; [intros [= <-]; exact (rational_value_correct _ _ _ E) | now apply recorded_correct].
Qed.

Lemma faithful_declare r n s p own :
  faithful r -> v n = denote s (value v p) -> value v own = v n -> faithful (declare r n s p own).
Proof.
  intros H E O. unfold declare. destruct called eqn:C; [apply called_correct in C; [| easy] | apply faithful_record];
    try apply faithful_assign; congruence || assumption.
Qed.

Lemma acos_minus_one : acos (-1) = PI.
Proof. unfold acos. destruct Rle_dec; lra. Qed.

Lemma pi_correct r q : faithful r -> pi r = Some q -> value v q = PI.
Proof. intros H E. rewrite (recorded_correct _ _ _ _ H E), value_whole. apply acos_minus_one. Qed.

Lemma value_half p : value v (half p) = value v p / 2.
Proof. unfold half. rewrite value_product, value_constant. unfold Q2R. cbn. lra. Qed.

Lemma operation_correct r o x p : faithful r -> means v o x -> operation r o = Some p -> value v p = x.
Proof.
  intros H [E _]. pose proof (proj1 H) as P.
  destruct o as [| | | [] | | | | | | |]; cbn [operation eval apply] in *; try discriminate; rewrite E; clear E.
  2: now apply pi_correct.
  3: destruct same eqn:One;
    [intros [= <-]; now rewrite <- P, (value_same v _ _ One), !value_whole, acos_1 |];
    destruct pi eqn:Pi; [apply pi_correct in Pi; [rewrite acos_by_asin | easy] | discriminate].
  all: try (destruct called eqn:C; [apply called_correct in C; [cbn [denote apply] in C | easy] | discriminate]).
  all: intros [= <-]; rewrite ?value_half; autorewrite with values; rewrite ?value_half, ?Pi, ?C, ?value_difference, ?P;
    try reflexivity.
  all: unfold Rmin, Rmax, Rabs; destruct Rle_dec, Rcase_abs; lra.
Qed.

Variables (defs : table op) (F : facts).
Hypotheses (M : model v defs) (T : true_of v F).

Lemma is_whole_correct depth : forall n, is_whole defs depth n = true -> exists z, v n = IZR z.
Proof.
  induction depth as [| depth IH]; intros n; cbn [is_whole]; (destruct (find n defs) as [o |] eqn:D; [| easy]);
    apply M, proj1 in D; destruct o as [| | | [] | | | | | | |]; try discriminate; cbn [eval apply] in D; rewrite D; eauto;
    rewrite <- ?andb_lazy_alt; (intros [[x ->]%IH [y ->]%IH]%andb_prop || intros [x ->]%IH);
    rewrite <- ?opp_IZR, ?pow_IZR, <- ?plus_IZR, <- ?minus_IZR, <- ?mult_IZR; eauto.
Qed.

Lemma perform_correct r m next : faithful r -> perform defs F r m = Some next -> faithful next.
Proof.
  intros H. pose proof (proj1 H) as P. destruct m as [n | n s a | n first | n | n | n gap c]; cbn [perform].
  - destruct (find n defs) as [o |] eqn:D; [apply M in D | easy].
    destruct operation eqn:E; [intros [= <-]; eauto using faithful_assign, operation_correct |].
    destruct D as [D _], o; try discriminate; intros [= <-].
    + apply faithful_record; [easy |]. rewrite value_unknown, value_whole, D. symmetry. apply acos_minus_one.
    + apply faithful_declare; now rewrite ?P, ?value_unknown.
  - destruct spells eqn:S; [intros [= <-] | easy]. apply (spells_correct _ _ M) in S. rewrite spelling_correct in S.
    apply faithful_declare; now rewrite ?P, ?value_unknown.
  - destruct (find n defs) as [[| | | [] | | | | | | |] |] eqn:D; try discriminate; apply M in D as [E L]; cbn [eval apply] in E.
    + destruct (_ (signs_at F a)) eqn:S; [easy |]. intros [= <-]. apply faithful_declare; [easy | now rewrite P |].
      rewrite E. destruct first; rewrite ?value_opposite, P; symmetry; [apply Rabs_pos_eq | apply Rabs_left1];
        [apply (not_below _ _ (proj2 (T _)) S) | apply (not_above _ _ (proj2 (T _)) S)].
    + destruct may_be eqn:S; [easy |]. intros [= <-]. apply faithful_assign; [easy |]. rewrite P, E.
      destruct (choose_cases (holds v c) (v a) (v b)) as [[C ->] | [C ->]], first; try reflexivity;
        now rewrite (may_be_correct v F c T L) in S.
  - destruct (match find n defs with Some _ => _ | None => _ end) as [root |]; [| easy].
    destruct (match find root defs with Some _ => _ | None => _ end) as [a |]; [| easy].
    destruct orb eqn:S; [| easy]. destruct below eqn:B; [easy |]. intros [= <-]. apply faithful_assign; [easy |].
    apply (not_below _ _ (proj2 (T _))), sqrt_sqrt in B. rewrite P.
    apply orb_prop in S as [S | S]; rewrite (spells_correct _ _ M _ _ S); cbn [number apply]; lra.
  - destruct (find n defs) as [[| | | [] | | | | | | |] |] eqn:D; try discriminate. apply M, proj1 in D.
    destruct is_whole eqn:W; [intros [= <-] | easy]. apply is_whole_correct in W as [z Z].
    apply faithful_declare; rewrite ?P; try assumption. rewrite D. cbn [eval apply]. rewrite Z, (floor_is z); lra.
  - destruct only eqn:Z; [intros [= <-] | easy]. apply faithful_assign; [easy |].
    rewrite value_difference, value_product, !P, (proj1 (has_zero _) (has_only _ _ _ Z (proj2 (T gap)))). ring.
Qed.

Theorem ring_after_correct moves : forall r next, faithful r -> ring_after defs F r moves = Some next -> faithful next.
Proof.
  induction moves as [| m moves IH]; intros r next H; cbn [ring_after]; [now intros [= <-] |].
  destruct perform eqn:E; [eauto using perform_correct | easy].
Qed.

End Correctness.
