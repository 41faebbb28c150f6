(** The bookkeeping of a run: it follows its input, and each bin sees only the squares that go into it. *)

From Geometry Require Import Basics Bins.

Lemma put_side F t q G : put F t = Some (q, G) -> side q = t.
Proof.
  destruct F as [B c d f]. cbn. destruct (spot B c d f t); [|destruct spot; [|easy]];
    intros [= <- _]; now destruct frame_of.
Qed.

(** * A run follows its input *)

Fixpoint follows (r : run) (l : list R) : Prop :=
  match r, l with
  | Done, [] => True
  | Stop u, t :: _ => u = t
  | Place _ q rest, t :: later => side q = t /\ follows rest later
  | _, _ => False
  end.

Lemma shelve_follows l : forall F, follows (shelve F l) l.
Proof.
  induction l as [|t l IH]; intros F; cbn; [easy|].
  destruct (put F t) as [[q G]|] eqn:Hput; cbn; eauto using put_side.
Qed.

Lemma go_follows l : forall P Q C a, follows (go P Q C a l) l.
Proof.
  induction l as [|t l IH]; intros P Q C a; cbn; [easy|].
  destruct (put P t) as [[q G]|] eqn:HP; [cbn; eauto using put_side|].
  destruct (put Q t) as [[q G]|] eqn:HQ; [cbn; eauto using put_side|].
  destruct C as [F|]; [destruct (put F t) as [[q G]|] eqn:HC; [cbn; eauto using put_side|]|];
    destruct has_room; cbn; auto.
Qed.

Lemma pack_follows l : follows (pack l) l.
Proof.
  unfold pack. destruct step_for.
  1, 2: destruct l as [|s1 [|s2 [|s3 [|s4 l]]]]; cbn; auto using shelve_follows.
  destruct l as [|s l]; cbn [top_and_bottom]; [easy|]. destruct Rle_dec; [split; [|apply go_follows]|]; easy.
Qed.

(** So the input is the sides that were placed, then the one that was refused, and then the rest. *)
Lemma follows_split r : forall l, follows r l ->
  match refused r with
  | None => l = sides r
  | Some u => exists rest, l = sides r ++ u :: rest
  end.
Proof.
  induction r as [|u|h q r IH]; intros [|t l]; cbn; try easy.
  - intros ->. eauto.
  - intros [-> Hrest%IH]. destruct (refused r); [destruct Hrest as [rest ->]; now exists rest|now subst].
Qed.

(** The squares of one home are descending, down to the square that is refused. *)
Lemma descending_in h u r : forall b l, follows r l -> refused r = Some u -> descending (b :: l) ->
  descending (b :: sides_in h r ++ [u]).
Proof.
  induction r as [|v|h' q r IH]; intros b [|t l]; try easy.
  - intros -> [= ->] [? _]%descending_next. apply descending_next. now cbn.
  - intros [Hside Hfollows] Hrefused [Ht Hdesc]%descending_next.
    specialize (IH t l Hfollows Hrefused Hdesc). cbn [sides_in]. destruct home_beq.
    + rewrite Hside. now apply descending_next.
    + now apply descending_raise with t.
Qed.

(** * A bin on its own *)

(** From the state F, a bin takes all of l and then refuses u. *)
Fixpoint jams (F : filling) (l : list R) (u : R) : Prop :=
  match l with
  | [] => put F u = None
  | t :: later => exists q G, put F t = Some (q, G) /\ jams G later u
  end.

(** That is the same as [stops], which looks back on the squares where [jams] looks ahead. *)
Lemma jams_after B u l : forall before c d f, took B before c d f -> jams (Filling B c d f) l u ->
  exists c d f, took B (before ++ l) c d f /\ spot B c d f u = None /\ spot B d (c1 B) (p0 B) u = None.
Proof.
  induction l as [|t l IH]; intros before c d f Htook; cbn [jams put].
  - rewrite app_nil_r. intros Hput. exists c, d, f.
    destruct (spot B c d f u); [easy|]. now destruct spot.
  - intros (q & G & Hput & Hjams). change (t :: l) with ([t] ++ l). rewrite app_assoc.
    destruct (spot B c d f t) eqn:Hopen; [|destruct (spot B d _ _ t) eqn:Hnew; [|easy]];
      injection Hput as _ <-; (eapply IH; [|exact Hjams]).
    + eapply took_in_open_shelf; eauto.
    + eapply took_in_new_shelf; eauto.
Qed.

Lemma jams_stops B l u : jams (empty B) l u -> descending (l ++ [u]) -> stops B l u.
Proof. intros Hjams Hdesc. split; [easy|]. exact (jams_after B u l [] _ _ _ (took_nothing B) Hjams). Qed.

Lemma shelve_jams l u : forall F, refused (shelve F l) = Some u -> jams F (sides (shelve F l)) u.
Proof.
  induction l as [|t l IH]; intros F; cbn [shelve]; [easy|].
  destruct (put F t) as [[q G]|] eqn:Hput; cbn.
  - rewrite (put_side _ _ _ _ Hput). eauto.
  - now intros [= <-].
Qed.

(** If shelves refuse u, they stop at u on the start of their input. *)
Lemma shelve_stops B l u : descending l -> refused (shelve (empty B) l) = Some u ->
  exists m, m = sides (shelve (empty B) l) /\ stops B m u /\ hd u m = hd 0 l.
Proof.
  intros Hdesc Hrefused. eexists. split; [easy|].
  pose proof (shelve_jams _ _ _ Hrefused) as Hjams.
  pose proof (follows_split _ _ (shelve_follows l (empty B))) as Hinput. rewrite Hrefused in Hinput.
  set (m := sides _) in *. clearbody m. destruct Hinput as [rest ->].
  apply descending_before in Hdesc as [Hdesc _]. rewrite hd_app. auto using jams_stops.
Qed.
