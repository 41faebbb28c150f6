(** A line for the area of a disk's segment as a whole.

    Near the ends of the disk its two terms have infinite slopes, which cancel. Lines for each of them would
    be of no use there. *)

From Coq Require Import List Floats Reals Lra.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From Interval Require Import Interval.
From Checker Require Import Signs Ranges Functions Tape Facts Lines.
Import ListNotations.
Local Open Scope R_scope.

Definition area c := acos c - c * R_sqrt.sqrt (1 - c ^ 2).
Definition slope c := - (2 * R_sqrt.sqrt (1 - c * c)).

Lemma area_by_angle c : -1 <= c <= 1 -> area c = acos c - c * sin (acos c).
Proof. intros B. rewrite sin_acos by assumption. unfold area, Rsqr. now replace (c ^ 2) with (c * c) by ring. Qed.

(** Cauchy's mean value theorem in the angle, in which all is smooth. *)
Lemma mean_slope a b : -1 <= a -> a <= b -> b <= 1 -> exists c, a <= c <= b /\ area b - area a = slope c * (b - a).
Proof.
  intros Low [Less | ->] High; [| exists b; split; lra]. rewrite !area_by_angle by lra.
  pose proof (acos_bound a) as Ba. pose proof (acos_bound b) as Bb.
  assert (Ca : cos (acos a) = a) by (apply cos_acos; lra). assert (Cb : cos (acos b) = b) by (apply cos_acos; lra).
  set (rise := _ - _ - (_ - _)). assert (Falls : acos b < acos a) by (apply cos_decreasing_0; lra).
  destruct (MVT_cor2 (fun t => (t - cos t * sin t) * (b - a) - cos t * rise)
                     (fun t => sin t * (2 * sin t * (b - a) + rise)) _ _ Falls) as (t & E & T).
  { intros t _. apply is_derive_Reals. auto_derive; [exact I |].
    pose proof (sin2_cos2 t) as One. unfold Rsqr in One. nra. }
  assert (Sine : 0 < sin t) by (apply sin_gt_0; lra). exists (cos t). split.
  - rewrite <- Ca at 1. rewrite <- Cb at 1. split; apply cos_decr_1; lra.
  - unfold slope. replace (1 - cos t * cos t) with (sin t * sin t) by apply sin2. rewrite sqrt_square by lra.
    rewrite Ca, Cb in E. assert (Flat : sin t * (2 * sin t * (b - a) + rise) * (acos a - acos b) = 0).
    { rewrite <- E. unfold rise. ring. }
    apply Rmult_integral in Flat as [[? | ?]%Rmult_integral | ?]; lra.
Qed.

Definition diameter : range := I.bnd (I.F.fromZ (-1)) (I.F.fromZ 1).

Lemma on_diameter X x : within X x -> I.subset X diameter = true -> -1 <= x <= 1.
Proof.
  intros H S. apply (I.subset_correct _ _ _ H) in S. unfold diameter in S.
  rewrite I.bnd_correct, !I.F.fromZ_correct in S by easy. exact S.
Qed.

Definition slope_range X := Range.neg (Range.mul Range.two (Range.sqrt (Range.sub Range.one (Range.square X)))).

(** Each side of the centre has its own rest, which then keeps its sign where the area is convex. *)
Definition segment_line (c : node) (C : range) : line :=
  let M := centre C in let S := centre (slope_range M) in let angle := acos_range M in
  let rest Side := Range.mul (Range.sub (slope_range (Range.join Side M)) S) (Range.sub Side M) in
  ([(c, S)], Range.add (Range.sub (Range.sub angle (Range.mul M (sin_range angle))) (Range.mul S M))
                       (Range.join (rest (Range.meet C (Range.at_most M))) (rest (Range.meet C (Range.at_least M))))).

Lemma segment_line_correct v c C :
  within C (v c) -> I.subset (Range.join C (centre C)) diameter = true -> spans v (segment_line c C) (area (v c)).
Proof.
  intros Hc D. unfold segment_line. pose proof (within_point (Range.middle C)) as Hm. fold (centre C) in Hm.
  set (m := real _) in Hm. set (M := centre C) in *. clearbody m M.
  assert (Bc : -1 <= v c <= 1) by (eapply on_diameter; [apply within_join; left |]; eassumption).
  assert (Bm : -1 <= m <= 1) by (eapply on_diameter; [apply within_join; right |]; eassumption).
  pose proof (within_acos _ _ Hm) as Angle. pose proof (within_sin _ _ Angle) as Sine.
  pose proof (within_point (Range.middle (slope_range M))) as Hs. fold (centre (slope_range M)) in Hs.
  set (s := real _) in Hs. set (S := centre _) in *. clearbody s S. exists s. split; [assumption |].
  assert (Rest : forall Side t, within Side (v c) -> v c <= t <= m \/ m <= t <= v c ->
    within (Range.mul (Range.sub (slope_range (Range.join Side M)) S) (Range.sub Side M)) ((slope t - s) * (v c - m))).
  { intros Side t H B. assert (within (Range.join Side M) t).
    { apply (within_between _ (v c) m); [apply within_join; auto .. | assumption]. }
    unfold slope_range, slope. enclose. }
  cbn [sums snd]. replace (area (v c) - s * v c) with (area m - s * m + (area (v c) - area m - s * (v c - m))) by ring.
  apply within_add; [rewrite area_by_angle by assumption; enclose | apply within_join].
  destruct (Rle_or_lt (v c) m) as [L | L%Rlt_le]; [left | right];
    destruct (fun low high => mean_slope _ _ low L high) as (t & T & E); try lra;
    (eapply within_equal; [apply (Rest _ t); [apply within_meet; [assumption |] | lra] | lra]).
  - now apply within_at_most with m.
  - now apply within_at_least with m.
Qed.

(** The node [c], if the operation is [area] of it. *)
Definition segment_argument (defs : table op) (o : op) : option node :=
  let op_at n := find n defs in
  match o with
  | Sub a b =>
    do c <- match op_at a with Some (Apply Acos c) => Some c | _ => None end;
    do r <- match op_at b with Some (Mul d r) => if Pos.eqb c d then Some r else None | _ => None end;
    do s <- match op_at r with Some (Apply Sqrt s) => Some s | _ => None end;
    do (one, square) <- match op_at s with Some (Sub one square) => Some (one, square) | _ => None end;
    do _ <- match op_at one with Some (Int z) => if Z.eqb z 1 then Some tt else None | _ => None end;
    match op_at square with
    | Some (Apply (Pow n) d) => if Nat.eqb n 2 then if Pos.eqb c d then Some c else None else None
    | _ => None
    end
  | _ => None
  end.

Lemma segment_argument_correct v defs o x c :
  model v defs -> means v o x -> segment_argument defs o = Some c -> x = area (v c).
Proof.
  intros M [X _]. destruct o; try discriminate. cbn [segment_argument eval] in *. rewrite X. clear X.
  repeat match goal with
  | |- context [find ?n defs] => destruct (find n defs) as [[] |] eqn:E; try discriminate;
                                 apply M, proj1 in E; cbn [eval] in E; rewrite E; clear E
  | |- context [match ?f with Neg => _ | _ => _ end] => destruct f; try discriminate
  | |- context [Pos.eqb ?a ?b] => destruct (Pos.eqb_spec a b) as [<- | _]; [| discriminate]
  | |- context [Z.eqb ?z 1] => destruct (Z.eqb_spec z 1) as [-> | _]; [| discriminate]
  | |- context [Nat.eqb ?n 2] => is_var n; destruct (PeanoNat.Nat.eqb_spec n 2) as [-> | _]; [| discriminate]
  end.
  now intros [= <-].
Qed.

(** The best line for a node. *)
Definition line_at (defs : table op) (F : facts) (lower : bool) (n : node) : line :=
  match find n defs with
  | None => ([], range_at F n)
  | Some o =>
    match segment_argument defs o with
    | Some c => let C := range_at F c in
        if I.subset (Range.join C (centre C)) diameter then segment_line c C else line_of F lower o (range_at F n)
    | None => line_of F lower o (range_at F n)
    end
  end.

Lemma line_at_correct v defs F lower n : model v defs -> true_of v F -> spans v (line_at defs F lower n) (v n).
Proof.
  intros M T. unfold line_at. destruct find as [o |] eqn:E; [apply M in E | apply T].
  pose proof (line_correct v F lower o _ _ T E (proj1 (T n))) as Plain.
  destruct segment_argument as [c |] eqn:S; [| exact Plain]. cbv zeta. destruct I.subset eqn:D; [| exact Plain].
  rewrite (segment_argument_correct v defs o _ c M E S). apply segment_line_correct; [apply T | exact D].
Qed.
