(** The derivative step that starts at infinity. Its face is about the limit of the function, which the laws of limits
    give node by node. *)

From Coq Require Import Reals Lra List Bool FMapPositive.
From Coquelicot Require Import Rbar Hierarchy Lim_seq Continuity ElemFct.
From Checker Require Import Signs Tape Formula Facts Rule DerivativeCalculus DerivativeFlow DerivativeSlopes Derivative.
Local Open Scope R_scope.

Inductive limit := Value (e : formula) | Infinite (is_positive : bool).

Section Laws.
Variables (defs : table op) (guards : list literal).

Definition sign (l : limit) : option bool :=
  match l with
  | Infinite up => Some up
  | Value e => if guarded defs guards e Positive then Some true else if guarded defs guards e Negative then Some false else None
  end.

Definition sum (l m : limit) : option limit :=
  match l, m with
  | Value e, Value f => Some (Value (Plus e f))
  | Infinite up, Infinite other => if eqb up other then Some l else None
  | Infinite _, _ => Some l
  | _, _ => Some m
  end.

Definition product (l m : limit) : option limit :=
  match l, m with
  | Value e, Value f => Some (Value (Times e f))
  | _, _ => do p <- sign l; do q <- sign m; Some (Infinite (eqb p q))
  end.

Definition applied (s : symbol) (l : limit) : option limit :=
  let right_angle := Call Acos (Whole 0) in
  match l, s with
  | Value e, _ => if keeps_continuous defs guards s e then Some (Value (spelling s e)) else None
  | Infinite up, Plain Neg => Some (Infinite (negb up))
  | Infinite up, Plain (Pow (S n)) => Some (Infinite (up || Nat.odd n))
  | Infinite _, Plain Inv | Infinite false, Plain Exp => Some (Value (Whole 0))
  | Infinite true, Plain (Exp | Sqrt | Ln) => Some l
  | Infinite up, Plain Atan => Some (Value (if up then right_angle else Call Neg right_angle))
  | Infinite up, Tanh => Some (Value (Whole (if up then 1 else -1)))
  | _, _ => None
  end.

Variable v : node -> R.
Hypotheses (M : model v defs) (G : holds v (all guards)).

Definition infinity (up : bool) := if up then p_infty else m_infty.
Definition tends (u : nat -> R) (l : limit) :=
  is_lim_seq u match l with Value e => number v e | Infinite up => infinity up end.

Lemma sum_correct u w l m k : tends u l -> tends w m -> sum l m = Some k -> tends (fun i => u i + w i) k.
Proof. intros U W. destruct l as [| []], m as [| []]; intros [= <-]; now apply (is_lim_seq_plus _ _ _ _ _ U W). Qed.

Lemma infinite_product u w (p q : bool) m :
  is_lim_seq u (infinity p) -> tends w m -> sign m = Some q -> is_lim_seq (fun i => u i * w i) (infinity (eqb p q)).
Proof.
  intros U W S. apply (is_lim_seq_mult _ _ _ _ _ U W). destruct m as [e | r]; cbn [sign] in S; [| injection S as <-; now destruct p, r].
  destruct (guarded _ _ e Positive) eqn:E; [| clear E; destruct guarded eqn:E; [| easy]]; injection S as <-;
    apply (guarded_correct _ _ _ M G) in E; destruct E as [[? ?] | [[? ?] | [? ?]]]; try discriminate; destruct p;
    [apply is_Rbar_mult_p_infty_pos | apply is_Rbar_mult_m_infty_pos | apply is_Rbar_mult_p_infty_neg | apply is_Rbar_mult_m_infty_neg]; assumption.
Qed.

Lemma product_correct u w l m k : tends u l -> tends w m -> product l m = Some k -> tends (fun i => u i * w i) k.
Proof.
  intros U W. destruct l as [e | p]; [destruct m as [f | q] |]; cbn [product].
  - intros [= <-]. exact (is_lim_seq_mult' _ _ _ _ U W).
  - destruct (sign (Value e)) as [p |] eqn:S; [intros [= <-] | easy]. replace (eqb p q) with (eqb q p) by now destruct p, q.
    eapply is_lim_seq_ext; [intros i; apply Rmult_comm | exact (infinite_product _ _ _ _ _ W U S)].
  - cbn [sign]. destruct (sign m) eqn:S; [intros [= <-] | easy]. exact (infinite_product _ _ _ _ _ U W S).
Qed.

Lemma atan_at_infinity u : is_lim_seq u p_infty -> is_lim_seq (fun i => atan (u i)) (PI / 2).
Proof.
  intros U. apply (is_lim_seq_ext_loc (fun i => PI / 2 - atan (/ u i))).
  - apply is_lim_seq_spec in U. generalize (U 0). apply filter_imp. intros i P. rewrite atan_inv; lra.
  - replace (PI / 2) with (PI / 2 - atan 0) at 1 by (rewrite atan_0; lra).
    apply (is_lim_seq_continuous (fun t => PI / 2 - atan t)); [| now apply (is_lim_seq_inv _ _ U)].
    apply continuity_pt_minus; [apply continuity_constant | exact (continuity_correct (Plain Atan) 0 I)].
Qed.

Lemma applied_correct s u l k : tends u l -> applied s l = Some k -> tends (fun i => denote s (u i)) k.
Proof.
  unfold tends. destruct l as [e | up]; intros U; cbn [applied].
  { destruct keeps_continuous eqn:C; [intros [= <-] | easy]. rewrite spelling_correct.
    apply is_lim_seq_continuous, U. apply continuity_correct, (keeps_continuous_correct _ _ _ M G _ _ C). }
  assert (Exp : is_lim_seq (fun i => exp (u i)) (if up then p_infty else 0)).
  { destruct up; [exact (filterlim_comp _ _ _ u exp _ _ _ U is_lim_exp_p) | exact (filterlim_comp _ _ _ u exp _ _ _ U is_lim_exp_m)]. }
  destruct s as [[| | | | | | | | | | | | [| n]] | | | | | |], up; try discriminate; intros [= <-];
    cbn [denote apply number infinity negb orb] in *; try exact Exp.
  1-2: exact (proj1 (is_lim_seq_opp _ _) U).
  1-2: now apply (is_lim_seq_inv _ _ U).
  - exact (filterlim_comp _ _ _ u sqrt _ _ _ U filterlim_sqrt_p).
  - exact (filterlim_comp _ _ _ u ln _ _ _ U is_lim_ln_p).
  - rewrite acos_0. now apply atan_at_infinity.
  - rewrite acos_0. apply is_lim_seq_opp, atan_at_infinity, is_lim_seq_opp in U.
    eapply is_lim_seq_ext; [| exact U]. intros i. cbv beta. rewrite atan_opp. ring.
  - induction n as [| n IH]; [eapply is_lim_seq_ext; [| exact U]; intros; ring | now apply (is_lim_seq_mult _ _ _ _ _ U IH)].
  - induction n as [| n IH]; [eapply is_lim_seq_ext; [| exact U]; intros; ring | apply (is_lim_seq_mult _ _ _ _ _ U IH)].
    rewrite Nat.odd_succ, <- Nat.negb_odd. now destruct Nat.odd.
  - eapply is_lim_seq_ext; [intros i; symmetry; apply tanh_by_exp |]. replace (Finite 1) with (Finite (1 - 2 * 0)) by (f_equal; ring).
    apply (is_lim_seq_continuous (fun t => 1 - 2 * t)); [reg |]. apply (is_lim_seq_inv _ p_infty); [| easy].
    eapply is_lim_seq_plus; [now apply (is_lim_seq_mult _ _ _ _ p_infty Exp Exp) | apply is_lim_seq_const | easy].
  - eapply is_lim_seq_ext; [intros i; symmetry; apply tanh_by_exp |]. replace (-1) with (1 - 2 / (0 * 0 + 1)) by field.
    apply (is_lim_seq_continuous (fun t => 1 - 2 / (t * t + 1))); [reg; lra | exact Exp].
Qed.

End Laws.

Section Nodes.
Variables (defs : table op) (guards : list literal) (w : way).

Definition limit_of (fixed : table unit) (known : table limit) (n : node) : option limit :=
  if (n =? variable w)%positive then Some (Infinite (is_downward w))
  else if member n fixed then Some (Value (At n)) else find n known.

Definition limit_rule (L : node -> option limit) (n : node) : option limit :=
  let of s a := do l <- L a; applied defs guards s l in
  match call_at defs (calls w) n, find n defs with
  | Some (s, a), _ => of s a
  | _, Some (Add a b) => do l <- L a; do m <- L b; sum l m
  | _, Some (Sub a b) => do l <- L a; do m <- of (Plain Neg) b; sum l m
  | _, Some (Mul a b) => do l <- L a; do m <- L b; product defs guards l m
  | _, Some (Div a b) => do l <- L a; do m <- of (Plain Inv) b; product defs guards l m
  | _, _ => None
  end.

(** [pairs] has nodes in order, each with the node of its limit if that is finite. *)
Definition limits (fixed : table unit) (pairs : list (node * node)) : node -> option limit :=
  let add known '(n, l) :=
    match limit_rule (limit_of fixed known) n with
    | Some (Value e) => if spells defs e l then store n (Value (At l)) known else known
    | Some infinite => store n infinite known
    | None => known
    end in
  limit_of fixed (fold_left add pairs (PositiveMap.empty limit)).

Variables (v : node -> R) (u : nat -> node -> R) (fixed : table unit).
Hypotheses (M : model v defs) (G : holds v (all guards)) (Models : forall i, model (u i) defs).
Hypothesis Moves : is_lim_seq (fun i => u i (variable w)) (infinity (is_downward w)).
Hypothesis Stays : forall i n, member n fixed = true -> u i n = v n.

Lemma limit_rule_correct L n k :
  (forall n l, L n = Some l -> tends v (fun i => u i n) l) -> limit_rule L n = Some k -> tends v (fun i => u i n) k.
Proof.
  intros Known. unfold limit_rule. destruct call_at as [[s a] |] eqn:E.
  { destruct (L a) eqn:A; [apply Known in A | easy]. intros H.
    eapply is_lim_seq_ext; [intros i; symmetry; apply (call_at_correct _ _ _ _ _ _ (Models i) E) | exact (applied_correct _ _ _ M G _ _ _ _ A H)]. }
  destruct (find n defs) as [[] |] eqn:D; try discriminate; (destruct (L a) eqn:A; [apply Known in A | easy]);
    (destruct (L b) eqn:B; [apply Known in B | easy]);
    try (destruct applied eqn:C; [apply (applied_correct _ _ _ M G _ _ _ _ B) in C; clear B; rename C into B | easy]);
    intros H; (eapply is_lim_seq_ext; [intros i; symmetry; apply (Models i _ _ D) |]);
    first [exact (sum_correct _ _ _ _ _ _ A B H) | exact (product_correct _ _ _ M G _ _ _ _ _ A B H)].
Qed.

Theorem limits_correct pairs : forall n l, limits fixed pairs n = Some l -> tends v (fun i => u i n) l.
Proof.
  unfold limits. induction pairs as [| [m d] pairs IH] using rev_ind; intros n l.
  - unfold limit_of. cbn [fold_left]. rewrite PositiveMap.gempty.
    destruct (Pos.eqb_spec n (variable w)) as [-> |]; [| destruct member eqn:F; [| easy]]; intros [= <-]; [exact Moves |].
    apply (is_lim_seq_ext (fun _ => v n)); [symmetry; auto | apply is_lim_seq_const].
  - rewrite fold_left_app. cbn [fold_left]. set (known := fold_left _ _ _) in *.
    assert (Stored : forall k, tends v (fun i => u i m) k -> limit_of fixed (store m k known) n = Some l -> tends v (fun i => u i n) l).
    { intros k K. generalize (IH n l). unfold limit_of. destruct Pos.eqb; [easy |]. destruct member; [easy |].
      destruct (Pos.eq_dec n m) as [-> |]; [rewrite PositiveMap.gss; now intros _ [= <-] | now rewrite PositiveMap.gso]. }
    destruct limit_rule as [k |] eqn:R; [apply (limit_rule_correct _ _ _ IH) in R | apply IH].
    destruct k; [destruct spells eqn:S; [| apply IH] |]; apply Stored; [| exact R].
    unfold tends. cbn [number]. now rewrite (spells_correct _ _ M _ _ S).
Qed.

End Nodes.

Definition after_coming w guards pairs defs (_ : list (node * op)) supposed F : option (list region) :=
  match limits defs guards w (fixed_nodes defs (Pos.eqb (variable w))) pairs (function_ w) with
  | Some (Value (At l)) =>
    if fits_way w defs
    then Some (three_regions w defs None (Truth true) (And (all guards) (Sign l (face_signs w))) supposed F) else None
  | _ => None
  end.

Theorem limit_step_correct w guards pairs v defs watched supposed F regions :
  model v defs -> follows v watched -> all_hold v supposed -> true_of v F ->
  after_coming w guards pairs defs watched supposed F = Some regions -> List.Exists (has_point defs) regions.
Proof.
  intros M _ Supposed T. unfold after_coming. destruct limits as [[[l | | | | | | | | | |] |] |] eqn:L; try discriminate.
  destruct fits_way eqn:Fits; [intros [= <-] | easy]. apply (three_regions_correct w v); try assumption.
  { intros u. cbn. auto using all_linked. }
  set (x := variable w) in *. set (path := flow defs x v). set (f t := path t (function_ w)).
  intros Slope Face [[_ To] Ends]. pose proof (way_can_flow w defs Fits) as W. pose proof (flow_start defs x v M) as Here.
  generalize (Face (v x) I). rewrite (holds_compared _ v) by (intros; apply Here). intros [Guards Well].
  set (back k := v x - direction w * k).
  assert (Behind : forall t, 0 < direction w * (v x - t) -> holds (path t) (rises w)).
  { intros t B. apply Slope. split; [exact I | now apply (before_finish w v defs M Fits)]. }
  assert (Gap : forall j k, direction w * (back j - back k) = k - j) by (intros; unfold back; destruct (direction_cases w) as [-> | ->]; lra).
  assert (Zero : v x = back 0) by (unfold back; ring).
  assert (Rise : forall j k, 0 <= j < k -> has (rise_signs w) (f (back j) - f (back k))).
  { intros j k B. apply (rise_between w v defs M Fits); [rewrite Gap; lra | apply Behind; rewrite Zero, Gap; lra | |].
    - destruct B as [[P | <-] _]; [apply Behind; rewrite Zero, Gap; lra | rewrite <- Zero; fold x; now rewrite (holds_compared _ v)].
    - intros t _ Later. apply Behind. specialize (Gap 0 j). rewrite <- Zero in Gap. lra. }
  assert (Above : Rbar_le (v l) (f (back 1))).
  { apply (is_lim_seq_le (fun i => f (back (INR i + 2))) (fun _ => f (back 1))); [| | apply is_lim_seq_const].
    - intros i. pose proof (pos_INR i). apply Rge_le, Rminus_ge, Rle_ge, has_non_negative, (has_only (rise_signs w)), Rise; [| lra].
      unfold rise_signs. now destruct slope_is_strict.
    - refine (limits_correct defs guards w v (fun i => path (back (INR i + 2))) _ M Guards _ _ _ _ _ _ L).
      + intros i. now apply flow_model.
      + eapply is_lim_seq_ext; [intros i; symmetry; apply flow_variable |]. apply is_lim_seq_spec. unfold back, direction.
        destruct is_downward; intros bound; apply filter_imp with (fun i => Rabs (v x - bound) < INR i);
          try apply (proj2 (is_lim_seq_spec _ _) is_lim_seq_INR); intros i; split_Rabs; lra.
      + intros i n. now apply flow_fixed. }
  assert (Moved : has (Sign.add (face_signs w) (rise_signs w)) (v (function_ w))).
  { rewrite <- Here. change (flow _ _ _ _ _) with (f (v x)). rewrite Zero.
    replace (f (back 0)) with (f (back 1) + (f (back 0) - f (back 1))) by ring. apply has_add; [| apply Rise; lra].
    apply (has_only (Sign.at_least (face_signs w))), (has_at_least _ _ _ Well Above). unfold face_signs. now destruct face_is_strict. }
  split; [| now intros _]. revert Moved. apply has_only. unfold face_signs, rise_signs. now destruct face_is_strict, slope_is_strict.
Qed.

(** [guards] make the operations continuous at their limits. *)
Definition from_infinity (guards : list literal) (pairs : list (node * node)) (w : way) : step :=
  Step _ (limit_step_correct w guards pairs).
