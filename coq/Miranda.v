(** The theorem of Poincaré and Miranda: continuous functions on a box, each of which has opposite signs on one pair
    of opposite faces, have a common zero.

    Lay a grid over the box, and label each vertex with the functions' signs. Counted modulo 2, the product of the
    labels' differences adds up to 1 over all cells, by Stokes' theorem. But it is 0 on a cell where one label is
    constant. Without a common zero, that is so on every cell of a fine grid. *)

From Coq Require Import Arith Bool List Reals Lra Lia Classical.
Import ListNotations.

(** * Cells, and functions on them modulo 2 *)

(** Along each axis a cell is the vertex [(i, false)], or the edge [(i, true)] from [i] to [i + 1]. *)
Definition cell := list (nat * bool).

Definition is_corner : list nat -> cell -> Prop := Forall2 (fun k x => k = fst x \/ snd x = true /\ k = S (fst x)).
Definition is_face (f c : cell) := forall v, is_corner v f -> is_corner v c.

Lemma first_corner c : is_corner (map fst c) c.
Proof. induction c; constructor; auto. Qed.

(** The sum over a cell's faces of one dimension less. *)
Fixpoint d (a : cell -> bool) (c : cell) : bool :=
  match c with
  | [] => false
  | (i, false) :: c => d (fun f => a ((i, false) :: f)) c
  | (i, true) :: c => xorb (xorb (a ((S i, false) :: c)) (a ((i, false) :: c))) (d (fun f => a ((i, true) :: f)) c)
  end.

Lemma d_local c : forall a b, (forall f, is_face f c -> a f = b f) -> d a c = d b c.
Proof.
  induction c as [| [i e] c IH]; intros a b Same; [easy |].
  assert (Rest : d (fun f => a ((i, e) :: f)) c = d (fun f => b ((i, e) :: f)) c).
  { apply IH. intros f F. apply Same. intros v V. inversion V. constructor; [easy | now apply F]. }
  destruct e; cbn [d]; [| exact Rest]. rewrite Rest, (Same ((S i, false) :: c)), (Same ((i, false) :: c)); [easy | |];
    intros v V; inversion V as [| ? ? ? ? Here]; constructor; cbn in *; intuition discriminate.
Qed.

Lemma d_constant k c : d (fun _ => k) c = false.
Proof. induction c as [| [i []] c IH]; cbn [d]; rewrite ?IH; now destruct k. Qed.

Lemma d_sum c : forall a b, d (fun f => xorb (a f) (b f)) c = xorb (d a c) (d b c).
Proof.
  induction c as [| [i []] c IH]; intros a b; cbn [d]; [easy | | apply IH]. rewrite IH.
  now destruct (a _), (b _), (a _), (b _), (d _ _), (d _ _).
Qed.

Lemma d_d c : forall a, d (d a) c = false.
Proof.
  induction c as [| [i []] c IH]; intros a; cbn [d]; [easy | | apply IH].
  rewrite !d_sum, (IH (fun f => a ((i, true) :: f))). now destruct (d _ _), (d _ _).
Qed.

(** The product of the differences of the first [n] labels. *)
Fixpoint form (n : nat) (label : nat -> list nat -> bool) : cell -> bool :=
  match n with
  | 0 => fun _ => true
  | S n => d (fun c => label 0 (map fst c) && form n (fun k => label (S k)) c)
  end.

Lemma form_vanishes n : forall label c k value,
  k < n -> (forall v, is_corner v c -> label k v = value) -> form n label c = false.
Proof.
  induction n as [| n IH]; intros label c [| k] value K Constant; try lia; cbn [form].
  - rewrite (d_local c _ (fun f => value && form n (fun k => label (S k)) f)).
    + destruct value; cbn [andb]; [| apply d_constant]. destruct n; [apply (d_constant true) | apply d_d].
    + intros f F. now rewrite Constant by apply F, first_corner.
  - rewrite <- (d_constant false c). apply d_local. intros f F. rewrite (IH _ f k value); auto using andb_false_r; lia.
Qed.

Lemma form_on_a_face i n : forall label c, form n label ((i, false) :: c) = form n (fun k v => label k (i :: v)) c.
Proof. induction n as [| n IH]; intros label c; [easy |]. cbn [form d]. apply d_local. intros f _. now rewrite IH. Qed.

(** * Sums over a grid *)

Fixpoint sum (count : nat) (term : nat -> bool) : bool :=
  match count with 0 => false | S i => xorb (sum i term) (term i) end.

Lemma sum_same count a b : (forall i, i < count -> a i = b i) -> sum count a = sum count b.
Proof. induction count as [| i IH]; intros Same; cbn [sum]; [easy |]. rewrite IH, Same; auto. Qed.

Lemma sum_zero count : sum count (fun _ => false) = false.
Proof. induction count as [| i IH]; cbn [sum]; now rewrite ?IH. Qed.

Lemma sum_sum count a b : sum count (fun i => xorb (a i) (b i)) = xorb (sum count a) (sum count b).
Proof. induction count as [| i IH]; cbn [sum]; [easy |]. rewrite IH. now destruct (sum i a), (sum i b), (a i), (b i). Qed.

Lemma sum_telescopes count a : sum count (fun i => xorb (a (S i)) (a i)) = xorb (a count) (a 0).
Proof.
  induction count as [| i IH]; cbn [sum]; [now destruct (a 0) |]. rewrite IH. now destruct (a (S i)), (a i), (a 0).
Qed.

Section Grid.
Variable size : nat.

Fixpoint total (n : nat) (a : cell -> bool) : bool :=
  match n with 0 => a [] | S n => sum size (fun i => total n (fun c => a ((i, true) :: c))) end.

Lemma total_same n : forall a b,
  (forall c, length c = n -> Forall (fun x => fst x < size) c -> a c = b c) -> total n a = total n b.
Proof.
  induction n as [| n IH]; intros a b Same; cbn [total]; [now apply Same |].
  apply sum_same. intros i I. apply IH. intros c L C. apply Same; cbn; auto.
Qed.

Lemma total_zero n a : (forall c, length c = n -> Forall (fun x => fst x < size) c -> a c = false) -> total n a = false.
Proof.
  intros Zero. rewrite (total_same n a (fun _ => false) Zero). clear.
  induction n as [| n IH]; cbn [total]; [easy |]. now rewrite (sum_same _ _ (fun _ => false)), sum_zero.
Qed.

Lemma total_sum n : forall a b, total n (fun c => xorb (a c) (b c)) = xorb (total n a) (total n b).
Proof. induction n as [| n IH]; intros a b; cbn [total]; [easy |]. rewrite <- sum_sum. apply sum_same. intros. apply IH. Qed.

Lemma total_of_d n a : total (S n) (d a) =
  xorb (xorb (total n (fun c => a ((size, false) :: c))) (total n (fun c => a ((0, false) :: c))))
       (sum size (fun i => total n (d (fun c => a ((i, true) :: c))))).
Proof.
  rewrite <- (sum_telescopes size (fun i => total n (fun c => a ((i, false) :: c)))), <- sum_sum.
  apply sum_same. intros i _. cbn [d]. now rewrite !total_sum.
Qed.

Definition is_on_the_boundary n (c : cell) :=
  exists k i, k < n /\ nth k c (0, false) = (i, false) /\ (i = 0 \/ i = size).

Lemma stokes n : forall a, (forall c, is_on_the_boundary n c -> a c = false) -> total n (d a) = false.
Proof.
  induction n as [| n IH]; intros a Zero; [easy |]. rewrite total_of_d, (sum_same _ _ (fun _ => false)), sum_zero.
  - rewrite !total_zero; [easy | |]; intros c _ _; apply Zero; [exists 0, 0 | exists 0, size]; cbn; auto with arith.
  - intros i _. apply IH. intros c (k & j & K & On). apply Zero. exists (S k), j. auto with arith.
Qed.

Lemma corner_at v c : is_corner v c -> forall k i, nth k c (0, false) = (i, false) -> nth k v 0 = i.
Proof.
  induction 1 as [| j x v c Here _ IH]; intros [| k] i; cbn; try congruence; [| apply IH].
  intros ->. cbn in Here. intuition discriminate.
Qed.

Theorem total_of_form n : forall label,
  (forall k v, nth k v 0 = 0 -> label k v = false) -> (forall k v, nth k v 0 = size -> label k v = true) ->
  total n (form n label) = true.
Proof.
  induction n as [| n IH]; intros label Low High; [easy |]. cbn [form].
  rewrite total_of_d, (sum_same _ _ (fun _ => false)), sum_zero.
  - rewrite (total_same n _ (form n (fun k v => label (S k) (size :: v)))), IH, total_zero; auto.
    + intros c _ _. now rewrite Low.
    + intros c _ _. now rewrite High, form_on_a_face.
  - intros i _. apply stokes. intros c (k & j & K & On & End). apply andb_false_iff. right.
    destruct End as [-> | ->]; [apply (form_vanishes n _ _ k false K) | apply (form_vanishes n _ _ k true K)];
      intros v V; [apply Low | apply High]; now apply (corner_at _ _ V).
Qed.

End Grid.

(** * A box is compact *)

Local Open Scope R_scope.

Definition in_box : list (R * R) -> list R -> Prop := Forall2 (fun range x => fst range <= x <= snd range).
Definition near (r : R) : list R -> list R -> Prop := Forall2 (fun x y => - r < y - x < r).

Lemma near_both a b c x y : near a x y -> forall z, near b y z -> a + b <= c -> near c x z.
Proof. induction 1 as [| ? ? ? ? ? _ IH]; intros z Z L; inversion Z; constructor; [lra | now apply IH]. Qed.

Lemma near_wider a b x y : near a x y -> a <= b -> near b x y.
Proof. induction 1 as [| ? ? ? ? ? _ IH]; constructor; [lra | now apply IH]. Qed.

Lemma below_both a b : 0 < a -> 0 < b -> exists c, 0 < c /\ c <= a /\ c <= b.
Proof. destruct (Rle_or_lt a b); [exists a | exists b]; lra. Qed.

(** What holds near each point for all small radii, holds everywhere for all small radii. *)
Lemma uniform_on_a_range low high (P : R -> R -> Prop) :
  (forall t, low <= t <= high -> exists r, 0 < r /\ forall e x, 0 < e < r -> - r < x - t < r -> P e x) ->
  exists r, 0 < r /\ forall e x, 0 < e < r -> low <= x <= high -> P e x.
Proof.
  intros Local. destruct (Rle_or_lt low high) as [Order | Empty]; [| exists 1; split; intros; lra].
  pose (Done b := b <= high /\ exists r, 0 < r /\ forall e x, 0 < e < r -> low <= x < b -> P e x).
  assert (Start : Done low) by (split; [easy | exists 1; split; intros; lra]).
  destruct (completeness Done) as (t & Above & Least); [now exists high; intros b [] | now exists low |].
  destruct (Local t) as (r & Positive & Near); [split; [now apply Above | now apply Least; intros b []] |].
  destruct (classic (exists b, Done b /\ t - r < b)) as [(b & (_ & q & Q & Before) & Close) | None].
  - destruct (below_both r q) as (s & Small); [easy .. |].
    assert (Further : forall e x, 0 < e < s -> low <= x < t + r -> P e x).
    { intros e x E X. destruct (Rle_or_lt b x); [apply Near | apply Before]; lra. }
    exists s. split; [easy |]. intros e x E X. apply Further; [easy |]. destruct (Rle_or_lt (t + r) high); [| lra].
    enough (t + r <= t) by lra. apply Above. split; [easy |]. now exists s.
  - enough (t <= t - r) by lra. apply Least. intros b B. apply Rnot_lt_le. eauto.
Qed.

Lemma uniform_on_a_box box : forall P : R -> list R -> Prop,
  (forall t, in_box box t -> exists r, 0 < r /\ forall e x, 0 < e < r -> near r t x -> P e x) ->
  exists r, 0 < r /\ forall e x, 0 < e < r -> in_box box x -> P e x.
Proof.
  induction box as [| [low high] box IH]; intros P Local.
  { destruct (Local []) as (r & ? & Near); [constructor |]. exists r. split; [easy |].
    intros e x E X. inversion X. apply Near; [easy | constructor]. }
  destruct (uniform_on_a_range low high (fun e x => forall xs, in_box box xs -> P e (x :: xs))) as (r & ? & All).
  - intros t T. destruct (IH (fun q xs => forall e x, 0 < e < q -> - q < x - t < q -> P e (x :: xs))) as (r & ? & All).
    + intros ts Ts. destruct (Local (t :: ts)) as (r & ? & Near); [now constructor |]. exists r. split; [easy |].
      intros q xs Q Xs e x E X. apply Near; [lra | constructor; [lra | easy]].
    + exists (r / 2). split; [lra |]. intros e x E X xs Xs. apply (All (r / 2)); try easy; lra.
  - exists r. split; [easy |]. intros e x E X. inversion X. now apply All.
Qed.

(** * The theorem *)

Definition continuous (f : list R -> R) (x : list R) :=
  forall gap, 0 < gap -> exists r, 0 < r /\ forall y, near r x y -> - gap < f y - f x < gap.

(** The vertex [v] of the grid that cuts each side into [size] pieces. *)
Fixpoint vertex (size : nat) (box : list (R * R)) (v : list nat) : list R :=
  match box, v with
  | (low, high) :: box, i :: v => low + INR i * ((high - low) / INR size) :: vertex size box v
  | _, _ => []
  end.

Definition is_fine size r (range : R * R) := 0 <= (snd range - fst range) / INR size < r.

Lemma a_fine_grid r box : 0 < r -> Forall (fun range => fst range <= snd range) box ->
  exists least, forall size, (least < size)%nat -> Forall (is_fine size r) box.
Proof.
  intros Positive. induction 1 as [| [low high] box Order _ [others Fine]]; [now exists 0%nat |].
  cbn [fst snd] in Order. pose (share := r / (high - low + 1)).
  assert (share * (high - low + 1) = r) by (unfold share; field; lra).
  destruct (archimed_cor1 share) as (own & Small & Own%lt_0_INR); [nra |]. exists (own + others)%nat. intros size Large.
  constructor; [| apply Fine; lia]. assert (INR own < INR size) by (apply lt_INR; lia).
  assert (0 < / INR size < / INR own) by (split; [apply Rinv_0_lt_compat | apply Rinv_lt_contravar]; nra).
  unfold is_fine, Rdiv. cbn [fst snd]. nra.
Qed.

Lemma corners_of_a_cell size r v c : is_corner v c -> forall box,
  Forall (is_fine size r) box -> length c = length box -> Forall (fun x => fst x < size)%nat c ->
  in_box box (vertex size box v) /\ near r (vertex size box (map fst c)) (vertex size box v) /\
  forall k, (nth k v 0 = 0 -> nth k (vertex size box v) 0%R = fst (nth k box (0, 0)%R))%nat /\
            (nth k v 0 = size -> nth k (vertex size box v) 0%R = snd (nth k box (0, 0)%R))%nat.
Proof.
  induction 1 as [| j [i e] v c Here _ IH]; intros [| [low high] box] Fine Length Bounded; try discriminate.
  { repeat split; try constructor; now destruct k. }
  inversion_clear Fine as [| ? ? Step Others]. inversion_clear Bounded as [| ? ? I Rest].
  destruct (IH box) as (Inside & Near & Faces); auto. unfold is_fine in Step. cbn [vertex map fst snd] in *.
  assert (INR i + 1 <= INR size) by (rewrite <- S_INR; now apply le_INR). pose proof (pos_INR i).
  set (step := _ / _) in *. assert (INR size * step = high - low) by (unfold step; field; lra).
  assert (J : INR j = INR i \/ INR j = INR i + 1) by (destruct Here as [-> | [_ ->]]; auto using S_INR).
  split; [| split]; try (constructor; [cbn [fst snd]; destruct J as [-> | ->]; nra | assumption]).
  intros [| k]; [| apply Faces]. cbn [nth fst snd]. split; intros ->; cbn [INR]; lra.
Qed.

Theorem miranda box (f : nat -> list R -> R) :
  Forall (fun range => fst range <= snd range) box ->
  (forall x k, in_box box x -> (k < length box)%nat ->
     continuous (f k) x /\
     (nth k x 0 = fst (nth k box (0, 0)) -> f k x <= 0) /\ (nth k x 0 = snd (nth k box (0, 0)) -> 0 <= f k x)) ->
  exists x, in_box box x /\ forall k, (k < length box)%nat -> f k x = 0.
Proof.
  intros Order Sides. apply NNPP. intros None.
  destruct (uniform_on_a_box box (fun e x => exists k, (k < length box)%nat /\
    ((forall y, near e x y -> f k y < 0) \/ (forall y, near e x y -> 0 < f k y)))) as (r & Positive & Signed).
  { intros t T. destruct (classic (exists k, (k < length box)%nat /\ f k t <> 0)) as [(k & K & NonZero) | Zero].
    - destruct (proj1 (Sides t k T K) (Rabs (f k t))) as (r & ? & Near); [now apply Rabs_pos_lt |].
      exists (r / 2). split; [lra |]. intros e x E X. exists k. split; [easy |].
      unfold Rabs in Near. destruct Rcase_abs; [left | right]; intros y Y;
        specialize (Near y (near_both _ _ r _ _ X _ Y ltac:(lra))); lra.
    - destruct None. exists t. split; [easy |]. intros k K. apply NNPP. eauto. }
  destruct (a_fine_grid (r / 2) box) as [least Fine]; [lra | easy |]. specialize (Fine (S least) (le_n _)).
  pose (label k v := if (nth k v 0 =? 0)%nat then false else if (nth k v 0 =? S least)%nat then true
                     else if Rlt_dec 0 (f k (vertex (S least) box v)) then true else false).
  apply diff_true_false. rewrite <- (total_of_form (S least) (length box) label).
  - apply total_zero. intros c Length Bounded.
    pose proof (fun v V => corners_of_a_cell (S least) (r / 2) v c V box Fine Length Bounded) as Corners.
    destruct (Signed (r / 2) (vertex (S least) box (map fst c))) as (k & K & [Sign | Sign]);
      [lra | apply Corners, first_corner | apply (form_vanishes _ _ _ k false K) | apply (form_vanishes _ _ _ k true K)];
      intros v (Inside & Near%Sign & Faces)%Corners;
      destruct (Faces k) as [First Last], (Sides _ k Inside K) as (_ & Low & High); unfold label;
      clear - First Last Low High Near; destruct (Nat.eqb_spec (nth k v 0%nat) 0); try reflexivity;
      destruct (Nat.eqb_spec (nth k v 0%nat) (S least)); try reflexivity;
      try destruct Rlt_dec; try reflexivity; exfalso; intuition lra.
  - intros k v Zero. unfold label. now rewrite Zero.
  - intros k v Last. unfold label. now rewrite Last, Nat.eqb_refl.
Qed.
