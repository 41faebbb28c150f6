(** What every part of the proof uses: the algorithm, lists of sides, and a few facts about the disk. *)

From Coq Require Export Lra Lia Psatz.
Require Export Algorithm.
Export Claims(choose, segment, s_star, corner, X, Y, B1, B2, B3, reach, row, B5_revised, pockets, E, stuck).

(** Splits into the cases of each [Rmin] and [Rmax]. *)
Ltac min_max := unfold Rmax, Rmin in *; repeat destruct Rle_dec.

(** Splits into the cases of each [If] of Claims.v. *)
Ltac if_cases := unfold choose in *; repeat destruct ClassicalDedekindReals.sig_not_dec.

(** * Squares of numbers *)

Lemma square_le x y : - y <= x <= y -> x ^ 2 <= y ^ 2.
Proof. nra. Qed.

Lemma le_of_square x y : 0 <= y -> x ^ 2 <= y ^ 2 -> - y <= x <= y.
Proof. split; nra. Qed.

Lemma le_sqrt x y : x ^ 2 <= y -> x <= sqrt y.
Proof.
  intros Hx. apply le_of_square; [apply sqrt_pos|].
  rewrite pow2_sqrt; [easy|]. pose proof (pow2_ge_0 x). lra.
Qed.

Lemma root_nonneg x : 0 <= root x.
Proof. apply sqrt_pos. Qed.

Lemma root_square x : 0 <= x -> root x ^ 2 = x.
Proof. intros. unfold root. rewrite Rmax_left by easy. now apply pow2_sqrt. Qed.

Lemma root_mono x y : x <= y -> root x <= root y.
Proof. intros. apply sqrt_le_1_alt. min_max; lra. Qed.

Lemma le_root x y : x ^ 2 <= y -> - root y <= x <= root y.
Proof.
  intros. apply le_of_square; [apply root_nonneg|].
  rewrite root_square; [easy|]. pose proof (pow2_ge_0 x). lra.
Qed.

Lemma root_le_1 x : x <= 1 -> root x <= 1.
Proof. intros. rewrite <- sqrt_1. apply sqrt_le_1_alt. min_max; lra. Qed.

(** * The disk *)

Lemma inside_bounds x y : inside x y -> -1 <= x <= 1 /\ -1 <= y <= 1.
Proof. unfold inside. repeat split; nra. Qed.

(** A rectangle [-w, w] x [b, a] lies in the disk if its two right corners do. *)
Lemma within w b a x y : inside w b -> inside w a -> - w <= x <= w -> b <= y <= a -> inside x y.
Proof.
  unfold inside. intros Hb Ha Hx%square_le Hy. destruct (Rle_dec 0 y).
  - pose proof (square_le y a). lra.
  - pose proof (square_le y (- b)). lra.
Qed.

(** A square s fits with its bottom side at [Tinv s]. *)
Lemma top_square_fits s : 0 <= s -> s ^ 2 <= 2 -> inside (s / 2) (Tinv s) /\ inside (s / 2) (Tinv s + s).
Proof.
  intros Hs Hsmall. unfold inside, Tinv.
  pose proof (root_square (1 - s ^ 2 / 4)). pose proof (le_root (s / 2) (1 - s ^ 2 / 4)).
  set (m := root _) in *. pose proof (square_le (m - s) m). lra.
Qed.

Lemma Tinv_le s : Tinv s <= 1 - s.
Proof. unfold Tinv. pose proof (pow2_ge_0 s). pose proof (root_le_1 (1 - s ^ 2 / 4)). lra. Qed.

(** * Lists of sides *)

Fixpoint total (l : list R) : R := match l with [] => 0 | s :: r => s + total r end.

Lemma area_app l m : area (l ++ m) = area l + area m.
Proof. induction l; cbn [area app]; lra. Qed.

Lemma total_app l m : total (l ++ m) = total l + total m.
Proof. induction l; cbn [total app]; lra. Qed.

Lemma area_nonneg l : 0 <= area l.
Proof. induction l as [|s]; cbn [area]; [|pose proof (pow2_ge_0 s)]; lra. Qed.

(** Squares of side at least u cover a strip of height u and of their total length. *)
Lemma covers_strip u l : 0 <= u -> Forall (Rle u) l -> 0 <= total l /\ total l * u <= area l.
Proof. induction 2; cbn [total area]; nra. Qed.

Lemma hd_app (l : list R) t r v : hd v (l ++ t :: r) = hd t l.
Proof. now destruct l. Qed.

(** In a descending list, what comes before u is descending, and at least u. *)
Lemma descending_before l u r :
  descending (l ++ u :: r) -> descending (l ++ [u]) /\ 0 < u <= hd u l /\ Forall (Rle u) l.
Proof.
  induction l as [|t l IH]; cbn; [intuition|].
  intros (Ht & [Hl Hu%Forall_inv]%Forall_app & (? & ? & ?)%IH).
  rewrite Forall_app. repeat split; auto; try lra. constructor; auto; lra.
Qed.

(** The same, for a list that ends with a shelf t :: r and then the square v. *)
Lemma descending_shelf l t r v : descending ((l ++ t :: r) ++ [v]) ->
  descending (l ++ [t]) /\ 0 < v <= t /\ t <= hd t l /\ Forall (Rle v) r.
Proof.
  intros D. destruct (descending_before _ _ _ D) as (_ & ? & [_ Hshelf]%Forall_app).
  inversion_clear Hshelf. rewrite <- app_assoc in D. apply descending_before in D. tauto.
Qed.

(** Below, [descending (b :: l)] also serves to say that l is descending with sides of at most b. *)
Lemma descending_next b t l : descending (b :: t :: l) <-> 0 < t <= b /\ descending (t :: l).
Proof.
  cbn. split.
  - intros (_ & ?%Forall_inv & ?). intuition lra.
  - intros (? & ? & Hl & ?). repeat split; auto; [lra|].
    constructor; [lra|]. revert Hl. apply Forall_impl. intros. lra.
Qed.

Lemma descending_raise b t l : t <= b -> descending (t :: l) -> descending (b :: l).
Proof.
  intros ? (? & Hl & ?). repeat split; auto; [lra|]. revert Hl. apply Forall_impl. intros. lra.
Qed.

Lemma descending_hd b l v : descending (b :: l ++ [v]) -> hd v l <= b.
Proof. destruct l; intros H%descending_next; apply H. Qed.
