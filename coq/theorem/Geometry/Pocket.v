(** A pocket that refuses a square of at most sigma holds an area of (0.645 sigma)^2. Two of them give
    Lemma 5. Throughout, g is sigma, q is g / sqrt 8 and r is 0.645 g. *)

Require Theorems.
From Geometry Require Import Basics Bins Shelves.

(** * Three boxes are enough *)

(** A full shelf of length g has one square above g/2, or two above q. Either way it holds g^2 / 4. *)
Lemma shelf_holds_quarter g t r v : 0 < g < t + total r + v -> 0 < v <= t -> Forall (Rle v) r ->
  g ^ 2 / 8 <= v ^ 2 -> g ^ 2 / 4 <= area (t :: r).
Proof.
  intros Hfull Hv Hr Hlarge. destruct Hr as [|w r' Hw _]; cbn [total area] in *.
  - pose proof (square_le g (2 * t)). lra.
  - pose proof (area_nonneg r'). pose proof (square_le v t). pose proof (square_le v w). lra.
Qed.

(** A stack that is deeper than its first square has two shelves. *)
Lemma two_shelves g l x u : stack g l x u -> descending (l ++ [u]) -> hd u l < x -> 0 < g ->
  g ^ 2 / 8 <= u ^ 2 -> g ^ 2 / 2 <= area l.
Proof.
  intros Hstack Hdesc Hdeep Hg Hlarge.
  destruct Hstack as [u|l x t r u Hstack Hfull]; [cbn in *; lra|].
  destruct (descending_shelf _ _ _ _ Hdesc) as (Hdesc' & Hu & _ & Hr). rewrite hd_app in Hdeep.
  destruct Hstack as [t|l x t' r' t _ Hfull']; [cbn in *; lra|].
  destruct (descending_shelf _ _ _ _ Hdesc') as (_ & Ht & _ & Hr').
  pose proof (shelf_holds_quarter g t r u (conj Hg Hfull) Hu Hr).
  pose proof (shelf_holds_quarter g t' r' t (conj Hg Hfull') Ht Hr').
  pose proof (square_le u t). pose proof (area_nonneg l). rewrite !area_app. lra.
Qed.

Lemma q_spec g : 0 < g -> let q := g / sqrt 8 in 0 < q < g /\ q ^ 2 = g ^ 2 / 8.
Proof.
  intros Hg q. assert (Hroot : 1 < sqrt 8) by (rewrite <- sqrt_1; apply sqrt_lt_1; lra).
  assert (Hq : g = q * sqrt 8) by (unfold q; field; lra). clearbody q. split; [nra|].
  rewrite Hq, Rpow_mult_distr, pow2_sqrt; lra.
Qed.

(** A square of g, a narrow box that is deeper than it, and a box for two squares of r. *)
Definition holds_three_boxes (B : bin) (g : R) : Prop :=
  holds B g g /\ holds B (g / sqrt 8) (g + g / sqrt 8) /\ holds B (0.645 * g) (2 * (0.645 * g)).

(** This replaces the five cases in the draft's proof of Lemma 5. *)
Lemma three_boxes_suffice B g l u : holds_three_boxes B g -> stops B l u -> u <= g -> (0.645 * g) ^ 2 <= area l.
Proof.
  intros (Hsquare & Hnarrow & Hdouble) (Hdesc & c & d & f & Htook & Hopen & Hnew) Hsmall.
  destruct (descending_before _ _ _ Hdesc) as (_ & Hu & _).
  destruct (q_spec g) as [Hq Hq2]; [lra|]. set (q := g / sqrt 8) in *. pose proof (pow2_ge_0 g).
  destruct (Rle_dec (0.645 * g) (hd u l)) as [Hfirst|Hfirst].
  { (* The first square is enough. There is one, since an empty bin would take u. *)
    destruct l as [|t l]; cbn [hd area] in *.
    - pose proof (depth_le_total _ _ _ _ _ Htook (Forall_nil _)).
      pose proof (no_new_shelf _ _ _ _ _ Hsquare Hnew). cbn [total] in *. lra.
    - pose proof (area_nonneg l). pose proof (square_le (0.645 * g) t). lra. }
  (* Otherwise the bin holds even g^2 / 2. *)
  destruct (lemma_B B g g Hsquare ltac:(lra) ltac:(lra) l c d f u Hdesc Hsmall Htook Hopen Hnew)
    as [Hcrossed|(Hstack & Hdepth & _)].
  - pose proof (crossed_half _ _ _ _ Hcrossed Hdesc). lra.
  - (* The narrow box shows u > q, and the double one that there are two shelves. *)
    pose proof (no_new_shelf _ _ _ _ _ Hnarrow Hnew). pose proof (no_new_shelf _ _ _ _ _ Hdouble Hnew).
    pose proof (square_le q u). pose proof (two_shelves _ _ _ _ Hstack Hdesc). lra.
Qed.

(** * A pocket holds them *)

(** A box in the right half of the disk needs only its two right corners. *)
Lemma holds_by_corners f x y L D : 0 <= x -> 0 <= L -> inside (x + L) y -> inside (x + L) (y + D) ->
  holds (Bin f x y 1 1) L D.
Proof.
  intros Hx HL Hlow Hhigh. pose proof (inside_bounds _ _ Hhigh). repeat split; cbn; [lra..|].
  intros. apply (within _ _ _ _ _ Hlow Hhigh); lra.
Qed.

(** [base s] is the height at which the claims top.1, top.2 and sigma.fits let the shelves start. *)
Lemma base_spec s : 0.295 <= s <= sqrt (8 / 5) ->
  base s = Rmax (Tinv s) (- sigma s / 2) /\ base s = choose (s <= s_star) (Tinv s) (- sigma s / 2).
Proof.
  intros Hs. pose proof (Theorems.claim_base_low s Hs). pose proof (Theorems.claim_base_high s Hs).
  unfold base, sigma in *. if_cases; min_max; lra.
Qed.

(** The largest square of a pocket stands at [base s]. *)
Lemma sigma_fits s : 0.295 <= s <= sqrt (8 / 5) ->
  inside (s / 2 + sigma s) (base s) /\ inside (s / 2 + sigma s) (base s + sigma s).
Proof. intros Hs. rewrite (proj1 (base_spec s Hs)). apply (Theorems.claim_sigma_fits s Hs). Qed.

(** Shelves are rows: the far corners of the narrow and the double box are the claims top.1 and top.2. *)
Lemma rows_hold_boxes f s : 0.295 <= s <= sqrt (8 / 5) -> 0 < sigma s -> pocket_floor s <= s ->
  holds_three_boxes (Bin f (s / 2) (base s) 1 1) (sigma s).
Proof.
  intros Hs Hg Hrows. destruct (sigma_fits s Hs) as [Hlow Hhigh], (q_spec _ Hg) as [Hq _].
  split; [|split]; apply holds_by_corners; try easy; try lra.
  - apply (within _ _ _ _ _ Hlow Hhigh); lra.
  - pose proof (Theorems.claim_top_1 s Hs Hrows) as Hcorner. rewrite (proj2 (base_spec s Hs)).
    clear - Hcorner. unfold inside, corner in *. if_cases; lra.
  - apply (within _ _ _ _ _ Hlow Hhigh); lra.
  - pose proof (Theorems.claim_top_2 s Hs Hrows) as Hcorner. rewrite (proj2 (base_spec s Hs)).
    clear - Hcorner. unfold inside, corner in *. if_cases; lra.
Qed.

(** Shelves are columns only beside a square below 2/3. They then start on the pocket's floor, which is
    above the centre. *)
Lemma columns_start_on_floor s : 0.295 <= s <= sqrt (8 / 5) -> s < pocket_floor s ->
  base s = Tinv s /\ 0 <= Tinv s.
Proof.
  intros Hs Hcolumns. assert (Hsmall : s < 2 / 3).
  { pose proof (pow2_ge_0 (Tinv s)). pose proof (root_le_1 (1 - Tinv s ^ 2)). unfold pocket_floor in *. lra. }
  pose proof (square_le s (2 / 3)). split.
  - assert (s <= s_star) by (apply le_sqrt; pose proof (sqrt_pos 2); lra).
    rewrite (proj2 (base_spec s Hs)). if_cases; lra.
  - pose proof (le_root s (1 - s ^ 2 / 4)). unfold Tinv. lra.
Qed.

(** Shelves are columns: the two far corners are the claims 30.1 and 30.2. *)
Lemma columns_hold_boxes f s : 0.295 <= s <= sqrt (8 / 5) -> 0 < sigma s -> s < pocket_floor s ->
  holds_three_boxes (Bin f (base s) (s / 2) 1 1) (sigma s).
Proof.
  intros Hs Hg Hcolumns. destruct (sigma_fits s Hs) as [_ Hcorner], (q_spec _ Hg) as [Hq _].
  destruct (columns_start_on_floor s Hs Hcolumns) as [Hbase Hfloor]. rewrite Hbase in *.
  assert (by_far_corner : forall L D, 0 <= L -> 0 <= D -> corner s D (Tinv s + L) <= 1 ->
    holds (Bin f (Tinv s) (s / 2) 1 1) L D).
  { intros L D ? ? Hfar. pose proof (square_le (s / 2) (s / 2 + D)).
    apply holds_by_corners; unfold inside, corner in *; lra. }
  split; [|split]; apply by_far_corner; try lra.
  - exact Hcorner.
  - pose proof (Theorems.claim_30_1 s Hs) as Hfar. cbn zeta in Hfar. if_cases; lra.
  - pose proof (Theorems.claim_30_2 s Hs) as Hfar. cbn zeta in Hfar. if_cases; lra.
Qed.

(** * Both pockets *)

Lemma pocket_area columns rows s l u : 0.295 <= s <= sqrt (8 / 5) ->
  stops (pocket columns rows s) l u -> u <= sigma s -> (0.645 * sigma s) ^ 2 <= area l.
Proof.
  intros Hs Hstops Hu. refine (three_boxes_suffice _ _ _ _ _ Hstops Hu).
  destruct (descending_before _ _ _ (proj1 Hstops)) as (_ & ? & _). unfold pocket. destruct Rlt_dec.
  - apply columns_hold_boxes; lra.
  - apply rows_hold_boxes; lra.
Qed.

(** Lemma 5, given that both pockets stop at u. *)
Lemma pockets_area s l m u : 0.295 <= s <= sqrt (8 / 5) ->
  stops (left_pocket s) l u -> stops (right_pocket s) m u -> u <= sigma s -> pockets s <= area l + area m.
Proof.
  intros Hs Hleft Hright Hu.
  pose proof (pocket_area _ _ _ _ _ Hs Hleft Hu). pose proof (pocket_area _ _ _ _ _ Hs Hright Hu).
  pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (sigma s)) (Rlt_le _ _ Theorems.claim_5_large)).
  unfold pockets. lra.
Qed.
