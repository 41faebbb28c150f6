(** Which nodes are continuous as one variable moves, and which node is the derivative of which.

    Both are about one point, at which some *guards* hold: signs that keep each operation off its poles and kinks. *)

From Coq Require Import ClassicalDedekindReals Reals Lra List Bool FMapPositive.
From Checker Require Import Signs Tape Formula DerivativeCalculus DerivativeFlow.
Import ListNotations.
Local Open Scope R_scope.

(** That a node has one of these signs. *)
Definition literal := (node * signs)%type.

Definition all (literals : list literal) : cond := fold_right (fun l => And (Sign (fst l) (snd l))) (Truth true) literals.

Lemma holds_all v literals : holds v (all literals) <-> forall l, In l literals -> has (snd l) (v (fst l)).
Proof. rewrite <- Forall_forall. induction literals; cbn; [easy | rewrite Forall_cons_iff; tauto]. Qed.

Lemma all_linked v literals : linked v (all literals).
Proof. now induction literals. Qed.

Section Guards.
Variables (defs : table op) (guards : list literal).

Definition guarded (e : formula) (s : signs) := existsb (fun l => only (snd l) s &&& spells defs e (fst l)) guards.
Definition one_less_square a := Minus (Whole 1) (Call (Pow 2) a).

Definition keeps_smooth (s : symbol) (a : formula) : bool :=
  match s with
  | Plain (Inv | Abs) | Cbrt => guarded a NonZero
  | Plain (Sqrt | Ln) => guarded a Positive
  | Plain (Asin | Acos) | Segment => guarded (one_less_square a) Positive
  | Plain Floor | Sinh | Cosh | Asinh => false
  | _ => true
  end.

Definition keeps_continuous (s : symbol) (a : formula) : bool :=
  match s with Plain (Abs | Sqrt | Asin | Acos) | Cbrt | Segment => true | _ => keeps_smooth s a end.

Fixpoint is_guarded (c : cond) : bool :=
  match c with Truth value => value | Sign d s => guarded (At d) s | And c e => is_guarded c && is_guarded e | _ => false end.

Variable v : node -> R.
Hypotheses (M : model v defs) (G : holds v (all guards)).

Lemma guarded_correct e s : guarded e s = true -> has s (number v e).
Proof.
  intros (l & L & E)%existsb_exists. destruct only eqn:O; [| easy]. rewrite <- (spells_correct _ _ M _ _ E).
  apply (has_only _ _ _ O), (proj1 (holds_all v guards) G), L.
Qed.

Lemma keeps_smooth_correct s a : keeps_smooth s a = true -> is_smooth_at s (number v a).
Proof.
  destruct s as [[] | | | | | |]; try easy; intros H%guarded_correct;
    first [exact (proj1 (has_non_zero _) H) | exact (proj1 (has_positive _) H)].
Qed.

Lemma keeps_continuous_correct s a : keeps_continuous s a = true -> is_continuous_at s (number v a).
Proof. pose proof (keeps_smooth_correct s a). now destruct s as [[] | | | | | |]. Qed.

Lemma is_guarded_correct c : is_guarded c = true -> holds v c.
Proof. induction c; try discriminate; cbn; [now intros -> | apply guarded_correct | intros []%andb_prop; auto]. Qed.

End Guards.

(** The derivative of the node [n], which is [s] of [a], from that of [a]. *)
Definition chain_rule (s : symbol) (n a da : formula) : formula :=
  match s with
  | Plain Neg => Call Neg da
  | Plain Inv => Over (Call Neg (Times n da)) a
  | Plain Abs => When Greater a (Whole 0) da (Call Neg da)
  | Plain Sqrt => Over da (Times (Whole 2) n)
  | Plain Exp => Times n da
  | Plain Ln => Over da a
  | Plain Sin => Times (Call Cos a) da
  | Plain Cos => Times (Call Neg (Call Sin a)) da
  | Plain Atan => Over da (Plus (Whole 1) (Call (Pow 2) a))
  | Plain Asin => Over da (Call Sqrt (one_less_square a))
  | Plain Acos => Call Neg (Over da (Call Sqrt (one_less_square a)))
  | Plain (Pow k) => Times (Times (Whole (Z.of_nat k)) (Call (Pow (pred k)) a)) da
  | Tanh => Over da (Call (Pow 2) (spelling Cosh a))
  | Cbrt => Over da (Times (Whole 3) (Call (Pow 2) n))
  | Segment => Times (Times (Whole (-2)) (Call Sqrt (Greatest (one_less_square a) (Whole 0)))) da
  | _ => Whole 0
  end.

Lemma chain_rule_correct v s n a da :
  number v n = denote s (number v a) -> number v (chain_rule s n a da) = derivative s (number v a) * number v da.
Proof.
  intros E. destruct s as [[] | | | | | |]; cbn [chain_rule number derivative apply one_less_square relates];
    rewrite ?E, ?spelling_correct; cbn [denote apply]; try destruct sig_not_dec; unfold Rdiv; ring.
Qed.

Section Slopes.
Variables (defs : table op) (calls : list call) (x : node) (fixed : table unit) (guards : list literal).

Definition is_fixed (c : cond) := forallb (fun n => member n fixed) (compared c).

Definition is_continuous (known : table unit) (n : node) : bool :=
  let C a := (a =? x)%positive || member a fixed || member a known in
  match call_at defs calls n, find n defs with
  | Some (s, a), _ => C a && keeps_continuous defs guards s (At a)
  | _, Some (Add a b | Sub a b | Mul a b | Min a b _ | Max a b _) => C a && C b
  | _, Some (Div a b) => C a && C b && guarded defs guards (At b) NonZero
  | _, Some (Choose c a b) => C a && C b && is_fixed c
  | _, _ => false
  end.

(** The nodes are in order. *)
Definition is_continuous_by (nodes : list node) (n : node) : bool :=
  let add known n := if is_continuous known n then store n tt known else known in
  (n =? x)%positive || member n fixed || member n (fold_left add nodes (PositiveMap.empty unit)).

Definition slope_of (slopes : table node) (zero one : node) (n : node) : option formula :=
  if (n =? x)%positive then Some (At one) else if member n fixed then Some (At zero) else do d <- find n slopes; Some (At d).

Section Rules.
Variable D : node -> option formula.

(** The condition keeps its truth value nearby. *)
Fixpoint is_steady (c : cond) : bool :=
  is_fixed c ||
  match c with
  | Truth _ => true
  | Compare _ _ _ d _ | Sign d _ => if D d then guarded defs guards (At d) NonZero else false
  | Not c => is_steady c
  | And c e | Or c e | Implies c e => is_steady c && is_steady e
  end.

Definition slope_rule (n : node) : option formula :=
  let both a b next := do da <- D a; do db <- D b; next da db in
  let unless_zero d e := if guarded defs guards (At d) NonZero then Some e else None in
  match call_at defs calls n, find n defs with
  | Some (s, a), _ => do da <- D a; if keeps_smooth defs guards s (At a) then Some (chain_rule s (At n) (At a) da) else None
  | _, Some (Add a b) => both a b (fun da db => Some (Plus da db))
  | _, Some (Sub a b) => both a b (fun da db => Some (Minus da db))
  | _, Some (Mul a b) => both a b (fun da db => Some (Plus (Times da (At b)) (Times (At a) db)))
  | _, Some (Div a b) => both a b (fun da db => unless_zero b (Over (Minus da (Times (At n) db)) (At b)))
  | _, Some (Min a b d) => both a b (fun da db => unless_zero d (When Greater (At a) (At b) db da))
  | _, Some (Max a b d) => both a b (fun da db => unless_zero d (When Greater (At a) (At b) da db))
  | _, Some (Choose c a b) =>
    if is_steady c then if is_guarded defs guards c then D a else both a b (fun da db => Some (Pick c da db)) else None
  | _, _ => None
  end.
End Rules.

(** The nodes of 0 and 1, and in order each node with its derivative. *)
Record slopes := Slopes { zero_node : node; one_node : node; pairs : list (node * node) }.

Definition has_slope (w : slopes) (n d : node) : bool :=
  let D known := slope_of known (zero_node w) (one_node w) in
  let add known '(n, d) :=
    match slope_rule (D known) n with Some e => if spells defs e d then store n d known else known | None => known end in
  is_int defs 0 (zero_node w) && is_int defs 1 (one_node w) &&
  match D (fold_left add (pairs w) (PositiveMap.empty node)) n with Some e => spells defs e d | None => false end.

(** * Soundness *)

Variables (path : R -> node -> R) (now : R).
Hypothesis Models : forall t, model (path t) defs.
Hypothesis Moves : forall t, path t x = t.
Hypothesis Stays : forall t n, member n fixed = true -> path t n = path now n.
Hypothesis Guards : holds (path now) (all guards).

Lemma is_fixed_correct c t : is_fixed c = true -> holds (path t) c = holds (path now) c.
Proof. unfold is_fixed. rewrite forallb_forall. intros F. apply holds_compared. auto. Qed.

Let continuous n := continuity_pt (fun t => path t n) now.

Lemma is_continuous_correct known n :
  (forall a, (a =? x)%positive || member a fixed || member a known = true -> continuous a) ->
  is_continuous known n = true -> continuous n.
Proof.
  intros C. unfold is_continuous. destruct call_at as [[s a] |] eqn:E.
  { intros [A%C K]%andb_prop. eapply continuity_ext; [intros t; apply (call_at_correct _ _ _ _ _ _ (Models t) E) |].
    apply (continuity_pt_comp _ _ _ A), continuity_correct, (keeps_continuous_correct _ _ _ (Models now) Guards _ _ K). }
  destruct (find n defs) as [o |] eqn:D; [| easy]. intros H. eapply continuity_ext; [intros t; apply (Models t _ _ D) |].
  destruct o; try discriminate; cbn [eval]; rewrite ?andb_true_iff in H;
    first [destruct H as [[A%C B%C] H] | destruct H as [A%C B%C]].
  - now apply continuity_pt_plus.
  - now apply continuity_pt_minus.
  - now apply continuity_pt_mult.
  - apply continuity_pt_div; try assumption. apply has_non_zero, (guarded_correct _ _ _ (Models now) Guards _ _ H).
  - now apply continuity_min.
  - now apply continuity_max.
  - eapply continuity_ext; [intros t; rewrite (is_fixed_correct c t H); reflexivity |]. now destruct sig_not_dec.
Qed.

Theorem continuity_holds nodes n : is_continuous_by nodes n = true -> continuous n.
Proof.
  revert n. unfold is_continuous_by. induction nodes as [| m nodes IH] using rev_ind; intros n.
  - cbn [fold_left]. unfold member at 2. rewrite PositiveMap.gempty, orb_false_r. intros [->%Pos.eqb_eq | F]%orb_prop.
    + apply (continuity_ext _ _ _ Moves), continuity_id.
    + apply (continuity_ext _ _ _ (fun t => Stays t n F)), continuity_constant.
  - rewrite fold_left_app. cbn [fold_left]. destruct is_continuous eqn:C; [| apply IH].
    destruct (Pos.eq_dec n m) as [-> | N]; [intros _; exact (is_continuous_correct _ _ IH C) |].
    unfold member at 2. rewrite PositiveMap.gso by easy. apply IH.
Qed.

Let has_derivative n e := derivable_pt_lim (fun t => path t n) now (number (path now) e).

Section RuleSoundness.
Variable D : node -> option formula.
Hypothesis Known : forall n e, D n = Some e -> has_derivative n e.

Lemma sign_is_steady d : (if D d then guarded defs guards (At d) NonZero else false) = true ->
  near now (fun t => 0 < path t d * path now d).
Proof.
  destruct (D d) eqn:E; [| easy]. intros N. apply (near_sign (fun t => path t d)).
  - apply derivable_continuous_pt. eexists. exact (Known _ _ E).
  - apply has_non_zero, (guarded_correct _ _ _ (Models now) Guards _ _ N).
Qed.

Lemma is_steady_correct c :
  (forall t, linked (path t) c) -> is_steady D c = true -> near now (fun t => holds (path t) c <-> holds (path now) c).
Proof.
  induction c as [own | r a b d flipped | d s | c IH | c IHc e IHe | c IHc e IHe | c IHc e IHe]; intros L [F | S]%orb_prop;
    try (apply near_all; intros t; now rewrite (is_fixed_correct _ t F)); cbn [holds].
  5-7: apply andb_prop in S as [C%IHc E%IHe]; try apply L; apply (near_both _ _ _ _ C E); intros t; tauto.
  - now apply near_all.
  - apply sign_is_steady in S. apply (near_both _ _ _ _ S S). intros t Same _. rewrite (L t), (L now) in Same.
    clear - Same. destruct r, flipped; cbn [relates]; split; intros; nra.
  - apply sign_is_steady in S. apply (near_both _ _ _ _ S S). intros t Same _.
    clear - Same. split; intros H; apply (has_same_sign _ _ _ H); nra.
  - apply (IH L) in S. apply (near_both _ _ _ _ S S). intros t. tauto.
Qed.

(** [max] is [(a + b + |a - b|) / 2], and [min] the same with [-1] for [k]. *)
Lemma slope_extremum k a b da db : has_derivative a da -> has_derivative b db -> path now a - path now b <> 0 ->
  derivable_pt_lim (fun t => / 2 * (path t a + path t b + k * Rabs (path t a - path t b))) now
    (/ 2 * (number (path now) da + number (path now) db
            + k * (derivative (Plain Abs) (path now a - path now b) * (number (path now) da - number (path now) db)))).
Proof.
  intros A B N. apply derivable_pt_lim_scal, derivable_pt_lim_plus; [now apply derivable_pt_lim_plus |].
  apply derivable_pt_lim_scal, (derivable_pt_lim_comp (fun t => path t a - path t b) Rabs);
    [now apply derivable_pt_lim_minus | exact (derivative_correct (Plain Abs) _ N)].
Qed.

Lemma slope_rule_correct n e : slope_rule D n = Some e -> has_derivative n e.
Proof.
  unfold slope_rule, has_derivative. destruct call_at as [[s a] |] eqn:E.
  { pose proof (fun t => call_at_correct _ _ _ _ _ _ (Models t) E) as Call.
    destruct (D a) as [da |] eqn:A; [apply Known in A | easy]. destruct keeps_smooth eqn:K; [intros [= <-] | easy].
    rewrite chain_rule_correct by apply Call. eapply derivable_pt_lim_ext; [intros t; symmetry; apply Call |].
    apply (derivable_pt_lim_comp _ _ _ _ _ A), derivative_correct, (keeps_smooth_correct _ _ _ (Models now) Guards _ _ K). }
  destruct (find n defs) as [o |] eqn:O; [| easy]. pose proof (fun t => Models t _ _ O) as Means.
  destruct o; try discriminate; intros H.
  1-6: destruct (D a) as [da |] eqn:A; [apply Known in A | easy]; destruct (D b) as [db |] eqn:B; [apply Known in B | easy].
  4-6: destruct guarded eqn:N; [| easy]; apply (guarded_correct _ _ _ (Models now) Guards), has_non_zero in N; cbn [number] in N.
  1-6: injection H as <-; cbn [number relates]; eapply derivable_pt_lim_ext; [intros t; symmetry; apply (Means t) | cbn [eval]].
  - now apply derivable_pt_lim_plus.
  - now apply derivable_pt_lim_minus.
  - now apply (derivable_pt_lim_mult (fun t => path t a) (fun t => path t b)).
  - eapply derivative_equal; [exact (derivable_pt_lim_div _ _ _ _ _ A B N) |].
    rewrite (proj1 (Means now)). cbn [eval]. unfold Rsqr. now field.
  - rewrite (proj2 (Means now)) in N. eapply derivable_pt_lim_ext, derivative_equal; [| exact (slope_extremum (-1) _ _ _ _ A B N) |].
    + intros t. cbv beta. unfold Rmin. destruct Rle_dec; split_Rabs; lra.
    + cbn [derivative]. do 2 destruct sig_not_dec; lra.
  - rewrite (proj2 (Means now)) in N. eapply derivable_pt_lim_ext, derivative_equal; [| exact (slope_extremum 1 _ _ _ _ A B N) |].
    + intros t. cbv beta. unfold Rmax. destruct Rle_dec; split_Rabs; lra.
    + cbn [derivative]. do 2 destruct sig_not_dec; lra.
  - destruct is_steady eqn:S; [apply is_steady_correct in S; [| apply Means] | easy].
    assert (Branch : near now (fun t => path t n = if sig_not_dec (holds (path now) c) then path t a else path t b)).
    { apply (near_both _ _ _ _ S S). intros t Same _. rewrite (proj1 (Means t)). cbn [eval].
      clear - Same. do 2 destruct sig_not_dec; reflexivity || (exfalso; tauto). }
    apply (derivative_near _ _ _ _ Branch). clear Branch S. destruct is_guarded eqn:C.
    + apply (is_guarded_correct _ _ _ (Models now) Guards) in C. destruct sig_not_dec; [now apply Known | contradiction].
    + destruct (D a) eqn:A, (D b) eqn:B; try discriminate. injection H as <-. cbn [number]. destruct sig_not_dec; now apply Known.
Qed.

End RuleSoundness.

Theorem slope_holds w n d : has_slope w n d = true -> derivable_pt_lim (fun t => path t n) now (path now d).
Proof.
  intros [[Zero One]%andb_prop H]%andb_prop. apply (is_int_correct _ _ (Models now)) in Zero, One.
  destruct slope_of as [e |] eqn:E; [| easy]. rewrite (spells_correct _ _ (Models now) _ _ H). clear H d.
  change (has_derivative n e). revert n e E. induction (pairs w) as [| [m d] pairs IH] using rev_ind; intros n e.
  - unfold slope_of, has_derivative. cbn [fold_left]. rewrite PositiveMap.gempty.
    destruct (Pos.eqb_spec n x) as [-> |]; [| destruct member eqn:F; [| easy]]; intros [= <-]; cbn [number].
    + rewrite One. apply (derivable_pt_lim_ext id); [intros t; now rewrite Moves | apply derivable_pt_lim_id].
    + rewrite Zero. apply (derivable_pt_lim_ext (fun _ => path now n)); [symmetry; auto | apply derivable_pt_lim_const].
  - rewrite fold_left_app. cbn [fold_left]. destruct slope_rule as [f |] eqn:Rule; [| apply IH].
    destruct spells eqn:S; [| apply IH]. apply (slope_rule_correct _ IH) in Rule. generalize (IH n e). unfold slope_of.
    destruct Pos.eqb; [easy |]. destruct member; [easy |].
    destruct (Pos.eq_dec n m) as [-> |]; [| now rewrite PositiveMap.gso].
    rewrite PositiveMap.gss. intros _ [= <-]. unfold has_derivative. cbn [number].
    now rewrite (spells_correct _ _ (Models now) _ _ S).
Qed.

End Slopes.
