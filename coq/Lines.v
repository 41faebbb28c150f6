(** Each operation as a linear function of its arguments, plus a rest that is small on small ranges.

    Centres and slopes come from plain floats. Each line rests on an identity that holds whatever they are. *)

From Coq Require Import List Floats Reals Lra.
From Checker Require Import Signs Ranges Tape Facts Taylor.
Import ListNotations.

(** Nodes with their weights, and the rest. *)
Definition line := (list (node * range) * range)%type.

Fixpoint sums (v : node -> R) (terms : list (node * range)) (rest : range) (x : R) : Prop :=
  match terms with
  | [] => within rest x
  | (n, W) :: terms => exists w, within W w /\ sums v terms rest (x - w * v n)
  end.

Definition spans v (l : line) x := sums v (fst l) (snd l) x.

Declare Scope range_scope.
Local Notation "- X" := (Range.neg X) : range_scope.
Local Infix "+" := Range.add : range_scope.
Local Infix "-" := Range.sub : range_scope.
Local Infix "*" := Range.mul : range_scope.
Local Open Scope range_scope.

Definition centre X := Range.point (Range.middle X).
Definition is_bounded X := (Range.width X <? infinity)%float.
Definition is_thin X := is_bounded X &&& (Range.width X <=? abs (Range.low X) * 0x1p-45)%float.
Definition scaled (a : node) W : line := ([(a, W)], Range.zero).

Definition product a A (b : node) B : line :=
  let M := centre A in let N := centre B in ([(a, N); (b, M)], (A - M) * (B - N) - M * N).

Definition square (a : node) A : line := let M := centre A in ([(a, M + M)], Range.square (A - M) - M * M).

(** With [q * b = a]. *)
Definition quotient Q a (b : node) B : line :=
  let M := centre Q in let S := Range.point (1 / Range.middle B)%float in
  ([(a, S); (b, - (M * S))], (Q - M) * (Range.one - S * B) + M).

(** With [y * y = a]. The slope is that of the chord. *)
Definition root Y (a : node) : line :=
  let M := centre Y in let S := Range.point (0.5 / Range.middle Y)%float in
  ([(a, S)], (Range.one - S * (M + M)) * Y + S * (M * M - Range.square (Y - M))).

Definition share_above D := (Range.high D / Range.width D)%float.

Definition clamp t := (if t <? 1 then if 0 <? t then t else 0 else 1)%float.

(** On the side where each branch is a bound by itself, the likelier one is best. The change from one to the other
    is steep but has no jump, so that a last bit cannot matter. *)
Definition lean (is_bound : bool) t := if is_bound then clamp (16 * t - 7.5) else t.

Definition magnitude (a : node) A : line :=
  let S := Range.point (2 * share_above A - 1)%float in
  ([(a, S)], Range.join ((Range.one - S) * Range.meet A Range.non_negative)
                        ((- Range.one - S) * Range.meet A Range.non_positive)).

(** A mixture of two branches. Their difference is in [First] where [a] is taken, and else in [Second]. *)
Definition mixture (t : PrimFloat.float) a (b : node) First Second : line :=
  let T := Range.point t in let U := Range.one - T in ([(a, T); (b, U)], Range.join (U * First) (- T * Second)).

Definition tangent f (a : node) A : line :=
  let M := centre A in let S := first_range f M in
  let value := range_of (Fact.apply f (Fact M (Range.signs M))) in
  ([(a, S)], value - S * M + second_range f (Range.join A M) * Range.inv Range.two * Range.square (A - M)).

(** The line for a node that has the operation [o] and the range [Y]. An open choice leans towards the branch
    that is better for the side that is wanted, which is the [lower] or the upper. *)
Definition line_of (F : facts) (lower : bool) (o : op) (Y : range) : line :=
  let flat : line := ([], Y) in
  if is_thin Y then flat else
  match taken F o with
  | Some n => scaled n Range.one
  | None =>
    match o with
    | Add a b => ([(a, Range.one); (b, Range.one)], Range.zero)
    | Sub a b => ([(a, Range.one); (b, - Range.one)], Range.zero)
    | Apply Neg a => scaled a (- Range.one)
    | Mul a b =>
      let A := range_at F a in let B := range_at F b in
      if is_thin A then scaled b A else if is_thin B then scaled a B
      else if is_bounded A &&& is_bounded B then if Pos.eqb a b then square a A else product a A b B else flat
    | Div a b =>
      let B := range_at F b in
      if zero (signs_at F b) then flat else if is_thin B then scaled a (Range.inv B)
      else if is_bounded Y &&& is_bounded B then quotient Y a b B else flat
    | Min a b d =>
      let D := range_at F d in
      if is_bounded D
      then mixture (lean (negb lower) (share_above (- D))) a b
             (Range.meet D Range.non_positive) (Range.meet D Range.non_negative)
      else flat
    | Max a b d =>
      let D := range_at F d in
      if is_bounded D
      then mixture (lean lower (share_above D)) a b (Range.meet D Range.non_negative) (Range.meet D Range.non_positive)
      else flat
    | Choose _ a b =>
      let D := range_at F a - range_at F b in
      let t := share_above (if lower then - D else D) in
      if is_bounded D then mixture (clamp t) a b D D else flat
    | Apply Abs a =>
      if below (signs_at F a) then
        if above (signs_at F a) then if is_bounded Y then magnitude a (range_at F a) else flat
        else scaled a (- Range.one)
      else scaled a Range.one
    | Apply Sqrt a => if below (signs_at F a) then flat else if is_bounded Y then root Y a else flat
    | Apply Floor a => ([(a, Range.one)], Range.join (- Range.one) Range.zero)
    | Apply (Pow 1) a => scaled a Range.one
    | Apply (Pow 2) a => if is_bounded Y then square a (range_at F a) else flat
    | Apply f a =>
      let A := range_at F a in
      if is_bounded A &&& is_smooth f (Range.join A (centre A)) then
        let l := tangent f a A in if (Range.width (snd l) <? Range.width Y)%float then l else flat
      else flat
    | _ => flat
    end
  end.

Local Close Scope range_scope.
Local Open Scope R_scope.

(** The weights are the numbers that their ranges spell out. What is left is the rest. *)
Ltac weights := unfold spans, scaled, centre; cbn [fst snd sums]; repeat (eexists; split; [enclose |]).
Ltac by_identity := weights; enclose_equal; try ring.

Section Soundness.
Variables (v : node -> R) (a b : node) (A B Y : range).
Hypotheses (Ha : within A (v a)) (Hb : within B (v b)).

Lemma product_correct : spans v (product a A b B) (v a * v b).
Proof. unfold product. by_identity. Qed.

Lemma square_correct : spans v (square a A) (v a * v a).
Proof. unfold square. by_identity. Qed.

Lemma quotient_correct : v b <> 0 -> within Y (v a / v b) -> spans v (quotient Y a b B) (v a / v b).
Proof. intros N H. unfold quotient. by_identity. now field. Qed.

Lemma root_correct : 0 <= v a -> within Y (sqrt (v a)) -> spans v (root Y a) (sqrt (v a)).
Proof.
  intros P%sqrt_sqrt H. unfold root. weights. set (y := sqrt (v a)) in *. rewrite <- P. enclose_equal. ring.
Qed.

Lemma magnitude_correct : spans v (magnitude a A) (Rabs (v a)).
Proof.
  unfold magnitude. weights. apply within_join. unfold Rabs. destruct Rcase_abs as [S | S]; [right | left].
  - pose proof (within_meet _ _ _ Ha (within_non_positive _ (Rlt_le _ _ S))). enclose_equal. ring.
  - pose proof (within_meet _ _ _ Ha (within_non_negative _ (Rge_le _ _ S))). enclose_equal. ring.
Qed.

Lemma mixture_correct t First Second x :
  (x = v a /\ within First (v a - v b)) \/ (x = v b /\ within Second (v a - v b)) ->
  spans v (mixture t a b First Second) x.
Proof.
  intros H. unfold mixture. weights. apply within_join. destruct H as [[-> H] | [-> H]]; [left | right]; enclose_equal; ring.
Qed.

Lemma tangent_correct f : is_smooth f (Range.join A (centre A)) = true -> spans v (tangent f a A) (apply f (v a)).
Proof.
  intros S. unfold tangent. pose proof (within_point (Range.middle A)) as Hm. fold (centre A) in Hm.
  set (m := real _) in Hm. set (M := centre A) in *. clearbody m M.
  assert (Between : forall t, m <= t <= v a \/ v a <= t <= m -> within (Range.join A M) t).
  { intros t. apply within_between; apply within_join; auto. }
  assert (Smooth : forall t, m <= t <= v a \/ v a <= t <= m -> smooth_at f t) by eauto using is_smooth_correct.
  destruct (taylor (apply f) (first f) (second f) m (v a)) as (t & T & ->); [auto using derivatives |].
  assert (Sm : smooth_at f m) by (apply Smooth; lra).
  destruct (within_derivatives f _ _ Sm Hm) as [Slope _], (within_derivatives f _ _ (Smooth t T) (Between t T)) as [_ Bend].
  destruct (fits_apply (Fact M (Range.signs M)) m (conj Hm (within_signs _ _ Hm)) f) as [Value _].
  weights. enclose_equal; [lra | field].
Qed.

End Soundness.

Lemma line_correct v F lower o Y x : true_of v F -> means v o x -> within Y x -> spans v (line_of F lower o Y) x.
Proof.
  intros T M H. unfold line_of. destruct (is_thin Y); [exact H |]. destruct taken eqn:E.
  { rewrite (taken_correct v F o x n T M E). by_identity. }
  clear E. pose proof (choice_is_either v o x M) as Either. destruct M as [M L].
  assert (W : forall n, within (range_at F n) (v n)) by apply T.
  assert (S : forall n, has (signs_at F n) (v n)) by apply T.
  destruct o as [| | | f a | a b | a b | a b | a b | a b d | a b d | c a b]; try exact H; cbn [eval] in M; cbv zeta.
  all: try pose proof (W a); try pose proof (W b).
  - assert (Tangent : forall test : bool, spans v
      (if is_bounded (range_at F a) &&& is_smooth f (Range.join (range_at F a) (centre (range_at F a)))
       then if test then tangent f a (range_at F a) else ([], Y) else ([], Y)) x).
    { intros test. destruct is_bounded; [| exact H]. destruct is_smooth eqn:E, test; try exact H.
      rewrite M. now apply tangent_correct. }
    subst x. destruct f as [| | | | | | | | | | | | [| [| []]]]; try apply Tangent; clear Tangent; cbn [apply] in *.
    + by_identity.
    + destruct below eqn:B; [destruct above eqn:A |].
      * destruct is_bounded; [now apply magnitude_correct | exact H].
      * rewrite Rabs_left1 by eauto using not_above. by_identity.
      * rewrite Rabs_pos_eq by eauto using not_below. by_identity.
    + destruct below eqn:B; [exact H |]. destruct is_bounded; [apply root_correct; eauto using not_below | exact H].
    + weights. apply (within_between _ (- (1)) 0); [apply within_join; left | apply within_join; right |]; try enclose.
      pose proof (base_Int_part (v a)). lra.
    + by_identity.
    + destruct is_bounded; [| exact H]. replace (v a ^ 2) with (v a * v a) by ring. now apply square_correct.
  - subst x. by_identity.
  - subst x. by_identity.
  - subst x. destruct is_thin; [by_identity |]. destruct is_thin; [by_identity |]. do 2 (destruct is_bounded; [| exact H]).
    destruct (Pos.eqb_spec a b) as [<- | _]; [now apply square_correct | now apply product_correct].
  - subst x. destruct zero eqn:N; [exact H |]. apply (not_zero _ _ (S b)) in N.
    destruct is_thin; [| do 2 (destruct is_bounded; [| exact H]); now apply quotient_correct].
    exists (/ v b). split; [now enclose |]. cbn [sums snd scaled]. enclose_equal. now field.
  - destruct is_bounded; [| exact H]. apply mixture_correct. rewrite M, <- L. unfold Rmin.
    destruct Rle_dec; [left | right]; (split; [easy | apply within_meet; [apply W |]]);
      [apply within_non_positive | apply within_non_negative]; lra.
  - destruct is_bounded; [| exact H]. apply mixture_correct. rewrite M, <- L. unfold Rmax.
    destruct Rle_dec; [right | left]; (split; [easy | apply within_meet; [apply W |]]);
      [apply within_non_positive | apply within_non_negative]; lra.
  - destruct is_bounded; [| exact H]. apply mixture_correct. destruct Either; [left | right]; (split; [easy | enclose]).
Qed.
