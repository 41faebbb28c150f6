(** Lemma F: what step 3 has built when it stops. The pockets have both stopped at the last square, and each
    subcontainer has stopped at the square that opens the next one. *)

From Geometry Require Import Basics Bins Subcontainer Runs.

(** [cascade u k a h A]: below the height a come k subcontainers, and then there is no room for u. The first
    of all these squares is h, which is u if k = 0. Their area, with that of u, is A. *)
Inductive cascade (u : R) : nat -> R -> R -> R -> Prop :=
| cascade_end a : 0 < u -> ~ room a u -> cascade u 0 a u (u ^ 2)
| cascade_row k a h v first rest :
  room a h -> 0 < v <= h -> row_bounds a h v first -> cascade u k (a - h) v rest ->
  cascade u (S k) a h (first + rest).

Lemma cascade_sides u k a h A : cascade u k a h A -> 0 < u <= h.
Proof. induction 1; lra. Qed.

(** Lemma F.1. A refusal leaves a pocket as it was, so it acts as if it saw its own squares only. *)
Lemma pockets_jam u l : forall P Q C a, let r := go P Q C a l in refused r = Some u ->
  jams P (sides_in Left_pocket r) u /\ jams Q (sides_in Right_pocket r) u.
Proof.
  induction l as [|t l IH]; intros P Q C a; cbn [go]; [easy|].
  destruct (put P t) as [[q G]|] eqn:HP.
  { cbn. rewrite (put_side _ _ _ _ HP). intros [? ?]%IH. eauto. }
  destruct (put Q t) as [[q G]|] eqn:HQ.
  { cbn. rewrite (put_side _ _ _ _ HQ). intros [? ?]%IH. eauto. }
  destruct (match C with Some F => put F t | None => None end) as [[q G]|]; [apply IH|].
  destruct has_room; [apply IH|]. now intros [= <-].
Qed.

(** Lemma F.2. The latest subcontainer C takes some more squares m and refuses v, with which a cascade
    begins. These squares and those in the pockets are all. *)
Lemma go_cascades u l : forall P Q C a b, let r := go P Q C a l in
  descending (b :: l) -> refused r = Some u ->
  exists m v A,
    match C with Some F => jams F m v | None => m = [] end /\
    descending (b :: m ++ [v]) /\
    cascade u (subcontainers r) a v A /\
    area (sides r) + u ^ 2 = area_in_pockets r + area m + A.
Proof.
  unfold subcontainers, area_in_pockets, sides.
  induction l as [|t l IH]; intros P Q C a b; cbn [go]; [easy|].
  intros [Ht Hdesc]%descending_next.
  assert (Hsingle : descending [b; t]) by (apply descending_next; now cbn).
  destruct (put P t) as [[q G]|]; [|destruct (put Q t) as [[q G]|]].
  (* The square t goes into a pocket. *)
  1, 2: intros (m & v & A & Hjams & Hm & Hcascade & Harea)%(IH _ _ _ _ t Hdesc); exists m, v, A.
  1, 2: apply (descending_raise b) in Hm; [|lra]; cbn [sides_in home_beq squares map area].
  1, 2: repeat (split; [assumption|]); lra.
  destruct (match C with Some F => put F t | None => None end) as [[q G]|] eqn:HC;
    [|destruct has_room as [Hroom|Hroom]].
  - (* It goes into the latest subcontainer. *)
    intros (m & v & A & Hjams & Hm & Hcascade & Harea)%(IH _ _ _ _ t Hdesc). exists (t :: m), v, A.
    destruct C as [F|]; [|easy]. cbn [sides_in home_beq squares map area jams]. rewrite (put_side _ _ _ _ HC).
    split; [eauto|]. split; [now apply descending_next|]. split; [easy|lra].
  - (* It opens a new one, to which Lemma D applies. *)
    intros (m & v & A & Hjams & Hm & Hcascade & Harea)%(IH _ _ _ _ t Hdesc). exists [], t, (t ^ 2 + area m + A).
    cbn [sides_in home_beq squares map area side length].
    split; [now destruct C|]. split; [easy|]. split; [|lra].
    pose proof (descending_hd _ _ _ Hm). destruct Hm as (_ & _ & Hm).
    destruct (descending_before _ _ _ Hm) as (_ & Hv & _).
    apply cascade_row with v; auto using lemma_D, jams_stops. lra.
  - (* It is refused. *)
    intros [= <-]. exists [], t, (t ^ 2). cbn [sides_in squares map area length].
    split; [now destruct C|]. split; [easy|]. split; [now constructor|lra].
Qed.

(** Lemma F for the squares after the top square s. The cascade starts with at most the second square. *)
Lemma lemma_F s l u : let r := below_top s l in descending (s :: l) -> refused r = Some u ->
  stops (left_pocket s) (sides_in Left_pocket r) u /\
  stops (right_pocket s) (sides_in Right_pocket r) u /\
  exists h A, h <= hd 0 l <= s /\ cascade u (subcontainers r) (Tinv s) h A /\
    area (sides r) + u ^ 2 = area_in_pockets r + A.
Proof.
  intros r Hdesc Hrefused. destruct (pockets_jam _ _ _ _ _ _ Hrefused) as [Hleft Hright].
  pose proof (fun h => descending_in h u r s l (go_follows _ _ _ _ _) Hrefused Hdesc) as Hhomes.
  split; [|split]; [apply jams_stops, Hhomes; easy..|].
  destruct l as [|t l]; [easy|]. apply descending_next in Hdesc as [Ht Hdesc].
  assert (Hsecond : descending (t :: t :: l)) by (apply descending_next; split; [lra|easy]).
  destruct (go_cascades _ _ _ _ _ _ _ Hsecond Hrefused) as (m & h & A & -> & Hh%descending_hd & Hcascade & Harea).
  exists h, A. cbn [hd] in *. split; [lra|]. split; [easy|].
  etransitivity; [exact Harea|]. fold (below_top s (t :: l)) r. cbn [area]. lra.
Qed.

(** * The end of a cascade *)

Lemma room_below a h u : room a h -> 0 < u <= h -> inside (u / 2) (a - h).
Proof. intros [_ Hbottom] Hu. pose proof (square_le (u / 2) (h / 2)). unfold inside in *. lra. Qed.

(** Lemma F.3. The upper corners of u would be in the disk, so it is the lower ones that are not. *)
Lemma no_room a u : 0 < u -> inside (u / 2) a -> ~ room a u ->
  (u / 2) ^ 2 + (a - u) ^ 2 > 1 /\ a + Tinv u < 0 /\ 1 + a - u < u ^ 2 / 4.
Proof.
  unfold room, inside, Tinv. intros Hu Htop Hroom. pose proof (pow2_ge_0 a). pose proof (pow2_ge_0 u).
  pose proof (le_root a (1 - u ^ 2 / 4)). pose proof (root_square (1 - u ^ 2 / 4)).
  pose proof (root_le_1 (1 - u ^ 2 / 4)). set (m := root _) in *.
  pose proof (square_le (a - u) m). pose proof (Rmult_le_pos m (1 - m)). lra.
Qed.
