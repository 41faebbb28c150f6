(** Lemma D: what a subcontainer holds when it refuses a square. It takes the place of the draft's Lemmas 8,
    10 and 21 to 23, and of its Corollaries 7 and 11.

    The subcontainer has its top side at the height a, and h is its first square. The widest rectangle in it
    has the width w. Its columns start at the cut that is nearer to the centre, at the distance
    e from it. If the centre lies outside the strip, e is negative. *)

From Geometry Require Import Basics Bins Shelves.

(** The far cut is at the distance h - e from the centre, and w is its length. *)
Lemma width_spec a h : 0 < h -> room a h ->
  let e := Rmin a (h - a) in let w := width a h in
  e <= h / 2 /\ h <= w /\ (w / 2) ^ 2 = 1 - (h - e) ^ 2.
Proof.
  intros Hh [Htop Hbottom] e w. unfold inside in *.
  assert (He : e <= h / 2 /\
    Rmin (1 - a ^ 2) (1 - (a - h) ^ 2) = 1 - (h - e) ^ 2 /\ (h / 2) ^ 2 <= 1 - (h - e) ^ 2).
  { pose proof (square_le a (h - a)). pose proof (square_le (h - a) a). unfold e. min_max; lra. }
  destruct He as (He & Hfar & Hfits). unfold w, width. rewrite Hfar.
  pose proof (le_root _ _ Hfits). pose proof (pow2_ge_0 (h / 2)). pose proof (root_square (1 - (h - e) ^ 2)). lra.
Qed.

(** Beside its first square, the subcontainer holds the rest of that rectangle. *)
Lemma subcontainer_holds a h : 0 < h -> room a h -> holds (subcontainer a h) h (width a h - h).
Proof.
  intros Hh Hroom. destruct (width_spec a h Hh Hroom) as (He & Hw & Hcorner).
  unfold subcontainer, holds. cbn [p0 c0 p1 c1]. set (e := Rmin _ _) in *. set (w := width a h) in *.
  assert (Hright : inside (h - e) (w / 2)) by (unfold inside; lra).
  assert (Hleft : inside (h - e) (- w / 2)) by (unfold inside; lra).
  pose proof (inside_bounds _ _ Hright). repeat split; [lra..|].
  intros. apply (within _ _ _ _ _ Hleft Hright); lra.
Qed.

(** The two cases of X in one formula. A square u in the strip cannot keep closer than m to the x-axis. *)
Lemma X_spec a h u : let m := Rmax (u / 2) (u - Rmin a (h - a)) in X a (a - h) u = root (1 - m ^ 2) - u.
Proof.
  unfold X, Tinv. replace (- (a - h)) with (h - a) by ring. generalize (Rmin a (h - a)). intros e. if_cases.
  - rewrite Rmax_left by lra. do 2 f_equal. lra.
  - now rewrite Rmax_right by lra.
Qed.

(** The squares behind the first one reach beyond Y, or a new column would take u. That column may have to
    slide u toward the x-axis. This is Lemma 10 without its hypothesis w >= 2 h. *)
Lemma reaches_Y a h l u : 0 < h -> room a h -> stops (subcontainer a h) l u -> u <= h ->
  width a h - h - u <= Y a h (width a h) u < total l.
Proof.
  intros Hh Hroom (Hdesc & c & d & f & Htook & _ & Hnew) Hsmall.
  destruct (descending_before _ _ _ Hdesc) as (_ & [Hu _] & Hl).
  assert (Hdepth : 0 <= d - c0 (subcontainer a h) <= total l).
  { apply (depth_le_total _ _ _ _ _ Htook). revert Hl. apply Forall_impl. intros. lra. }
  destruct (width_spec a h Hh Hroom) as (He & Hw & Hcorner). clear Htook Hdesc Hl Hroom.
  unfold Y. rewrite X_spec. unfold spot, subcontainer in *. cbn [p0 c0 p1 c1] in *.
  set (e := Rmin a (h - a)) in *. set (w := width a h) in *. clearbody e w.
  set (m := Rmax (u / 2) (u - e)).
  assert (Hm : u / 2 <= m /\ u - e <= m /\ m <= h - e) by (clear Hnew; unfold m; min_max; lra).
  clearbody m. pose proof (square_le m (h - e)) as Hm2. pose proof (pow2_ge_0 (w / 2)).
  (* At the distance m from the x-axis, the disk reaches from -b to b. *)
  pose proof (le_root (w / 2) (1 - m ^ 2)) as Hb. pose proof (root_square (1 - m ^ 2)) as Hb2.
  set (b := root _) in *. clearbody b. split; [lra|]. apply Rnot_le_lt. intros Hshort.
  assert (Hright : inside m b) by (unfold inside; lra).
  assert (Hleft : inside m (- b)) by (unfold inside; lra).
  destruct (half_covers m d u) as [_ Hhalf]; try (apply (within _ _ _ _ _ Hleft Hright); lra).
  pose proof (inside_bounds _ _ Hright). assert (d + u <= 1) by lra. clear Hb Hb2 Hm2 Hcorner.
  revert Hnew. min_max; try easy; lra.
Qed.

(** Squares of at least u with the total length y are a single one, or at least two. *)
Lemma line_area y u l : 0 < u -> Forall (Rle u) l -> 0 <= y <= total l ->
  Rmax (y * u) (Rmin (y ^ 2) (2 * u ^ 2)) <= area l.
Proof.
  intros Hu Hl Hy. apply Rmax_lub.
  - destruct (covers_strip u l); [lra|easy|]. pose proof (Rmult_le_pos (total l - y) u). lra.
  - pose proof (Rmin_l (y ^ 2) (2 * u ^ 2)). pose proof (Rmin_r (y ^ 2) (2 * u ^ 2)).
    destruct Hl as [|s l Hs [|t r Ht _]]; cbn [total area] in *.
    + pose proof (square_le y 0). lra.
    + pose proof (square_le y s). lra.
    + pose proof (area_nonneg r). pose proof (square_le u s). pose proof (square_le u t). lra.
Qed.

(** The lower bounds on the area A in a subcontainer that has refused u. *)
Record row_bounds (a h u A : R) : Prop := {
  (** Lemma 22. *)
  by_strip : h ^ 2 + (width a h - h - u) * u <= A;
  (** If u would fit beside the first square, then some square lies there. *)
  by_second_square : h + u <= width a h -> h ^ 2 + u ^ 2 <= A;
  (** Lemma 21. *)
  by_half : 2 * h <= width a h -> h * width a h / 2 + h ^ 2 / 4 <= A;
  (** Corollary 11, in the form of the revised claims. *)
  by_row : row a h u <= A }.

(** Lemma D. Each bound follows from how far the squares reach, or from Lemma 4 for the rectangle. *)
Lemma lemma_D a h l u : room a h -> stops (subcontainer a h) l u -> hd u l <= h ->
  row_bounds a h u (h ^ 2 + area l).
Proof.
  intros Hroom Hstops Hfirst. destruct (descending_before _ _ _ (proj1 Hstops)) as (_ & Hu & Hl).
  assert (Hh : 0 < h) by lra. pose proof (area_nonneg l).
  pose proof (reaches_Y a h l u Hh Hroom Hstops ltac:(lra)) as Hreach.
  pose proof (lemma_4 _ _ _ l u (subcontainer_holds a h Hh Hroom) Hstops) as lemma_23.
  destruct (covers_strip u l) as [Htotal Hcovers]; [lra|easy|]. set (w := width a h) in *.
  assert (Hstrip : (w - h - u) * u <= area l).
  { pose proof (Rmult_le_pos (total l - (w - h - u)) u). lra. }
  assert (Hsecond : h + u <= w -> u ^ 2 <= area l).
  { destruct Hl as [|t l]; cbn [total area] in *; [lra|].
    pose proof (area_nonneg l). pose proof (square_le u t). lra. }
  assert (Hhalf : 2 * h <= w -> h * w / 2 + h ^ 2 / 4 <= h ^ 2 + area l).
  { intros Hwide. destruct (Rle_dec u (h / 2)); [|destruct (Rle_dec (u + h / 2) (w - h))].
    - pose proof (square_le u (h / 2)). lra.
    - pose proof (Rmult_le_pos (u - h / 2) (w - h - u - h / 2)). lra.
    - pose proof (Rmult_le_pos h (u + h / 2 - (w - h))). pose proof (Rmult_le_pos u (u - h / 2)). lra. }
  split; fold w; try lra. unfold row. fold w. apply Rmax_lub.
  - unfold B2, B1. if_cases; try lra. repeat apply Rmax_lub; lra.
  - apply Rplus_le_compat_l, line_area; [lra|easy|]. clear - Hreach Htotal. unfold reach. min_max; lra.
Qed.
