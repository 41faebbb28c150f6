(** Rational values of the functions. Terms are simplified by these, so polynomials must be too. *)

From Coq Require Import Reals QArith Qreals Qround Lra Lia.
From Checker Require Import Signs Tape Formula.
Local Open Scope R_scope.

Definition sign_of (q : Q) := match Qnum q with Z0 => Zero | Zpos _ => Positive | Zneg _ => Negative end.

(** Only a guess, which is checked. *)
Fixpoint cube_root (z : positive) : Z :=
  match z with
  | (xO (xO (xO rest)) | xO (xO (xI rest)) | xO (xI (xO rest)) | xO (xI (xI rest))
    | xI (xO (xO rest)) | xI (xO (xI rest)) | xI (xI (xO rest)) | xI (xI (xI rest))) =>
    let odd := 2 * cube_root rest + 1 in if odd * odd * odd <=? Zpos z then odd else odd - 1
  | _ => 1
  end%Z.

Definition rational_value (s : symbol) (q : Q) : option Q :=
  let at_ (x y : Z) := if Qeq_bool q (inject_Z x) then Some (inject_Z y) else None in
  match s with
  | Plain Inv => if Qeq_bool q 0 then None else Some (/ q)%Q
  | Plain Abs => Some (if below (sign_of q) then - q else q)%Q
  | Plain Floor => Some (inject_Z (Qfloor q))
  | Plain Sqrt =>
    let r := Z.sqrt (Qnum q) # Pos.sqrt (Qden q) in if negb (below (sign_of r)) &&& Qeq_bool (r * r) q then Some r else None
  | Cbrt =>
    let r := (Z.sgn (Qnum q) * cube_root (Z.to_pos (Z.abs (Qnum q)))) # Z.to_pos (cube_root (Qden q)) in
    if Qeq_bool (r * r * r) q then Some r else None
  | Plain (Exp | Cos) => at_ 0 1
  | Plain (Sin | Atan | Asin) => at_ 0 0
  | Plain Ln => at_ 1 0
  | Segment => if Qle_bool 1 q then Some (inject_Z 0) else None
  | _ => None
  end%Z.

Lemma Q2R_whole z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R; cbn; field. Qed.

Lemma sign_of_correct q : has (sign_of q) (Q2R q).
Proof.
  destruct q as [z d]. unfold Q2R, sign_of; cbn [Qnum Qden].
  assert (D : 0 < / IZR (Zpos d)) by now apply Rinv_0_lt_compat, IZR_lt.
  destruct z as [| n | n];
    [| assert (0 < IZR (Zpos n)) by now apply IZR_lt | assert (IZR (Zneg n) < 0) by now apply IZR_lt];
    [right; left | right; right | left]; (split; [easy | nra]).
Qed.

Lemma floor_is z x : IZR z <= x < IZR z + 1 -> IZR (Int_part x) = IZR z.
Proof. intros B. unfold Int_part. rewrite <- (tech_up x (z + 1)); rewrite ?minus_IZR, plus_IZR; lra. Qed.

Lemma cube_injective x y : x * x * x = y * y * y -> x = y.
Proof.
  intros E. destruct (Req_dec x y) as [| N]; [easy |].
  assert (Z : (x - y) * (x * x + x * y + y * y) = 0) by lra. apply Rmult_integral in Z as [Z | Z]; [lra |].
  assert (S : (x - y) * (x - y) = 0) by (pose proof (Rle_0_sqr (x + y)); pose proof (Rle_0_sqr (x - y)); unfold Rsqr in *; lra).
  apply Rmult_integral in S. lra.
Qed.

Theorem rational_value_correct s q r : rational_value s q = Some r -> Q2R r = denote s (Q2R q).
Proof.
  destruct s as [[] | | | | | |]; try discriminate; cbv beta iota zeta delta [rational_value denote apply].
  4-9: destruct (Qeq_bool q (inject_Z _)) eqn:E; [intros [= <-] | easy]; rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ E)), !Q2R_whole;
    now rewrite ?exp_0, ?ln_1, ?sin_0, ?cos_0, ?atan_0, ?asin_0.
  all: intros E.
  - destruct Qeq_bool eqn:N; [easy |]. injection E as <-. now apply Q2R_inv, Qeq_bool_neq.
  - injection E as <-. pose proof (sign_of_correct q) as S. destruct below eqn:B; symmetry; [| eauto using Rabs_pos_eq, not_below].
    rewrite Q2R_opp. apply Rabs_left1, (not_above _ _ S). unfold sign_of in *. now destruct Qnum.
  - set (root := Z.sqrt _ # _) in E. destruct below eqn:B; [easy |]. destruct Qeq_bool eqn:S; [| easy]. injection E as <-.
    apply Qeq_bool_eq, Qeq_eqR in S. rewrite <- S, Q2R_mult, sqrt_square; eauto using not_below, sign_of_correct.
  - injection E as <-. rewrite Q2R_whole. symmetry. apply floor_is. rewrite <- plus_IZR, <- !Q2R_whole.
    split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
  - set (root := _ # _) in E. destruct Qeq_bool eqn:S; [| easy]. injection E as <-.
    apply Qeq_bool_eq, Qeq_eqR in S. apply cube_injective. now rewrite cbrt_cubed, <- S, !Q2R_mult.
  - destruct Qle_bool eqn:B; [| easy]. injection E as <-. apply Qle_bool_iff, Qle_Rle in B. change 1%Q with (inject_Z 1) in B.
    rewrite Q2R_whole in *. unfold segment, clamped. rewrite Rmin_right, Rmax_right, acos_1, pow1, Rminus_diag_eq with (r1 := 1), sqrt_0; lra.
Qed.
