//! The lemmas' area bounds against real packings. The prover evaluates each bound from `lemmas/`, so this
//! checks that the formulas mean what the geometry means.

use std::sync::LazyLock;

use fastrand::Rng;

use super::{
    in_unit_disk,
    instances::{SHAPES, of_critical_area, overflowing},
    list_of, number,
};
use crate::{
    Claim,
    pack::packing::Role,
    trusted::base::exact::{self, Exact},
};

const BUILT_IN: &str = "use \"bounds.lemma\"";

/// A sequence up to the first square that does not fit, and what each container holds by then.
struct Jam {
    step: u8,
    /// The last one does not fit.
    sides: Vec<Exact>,
    pockets: Exact,
    subcontainers: Vec<Subcontainer>,
}

struct Subcontainer {
    top: Exact,
    height: Exact,
    held: Exact,
}

impl Jam {
    fn of(sides: &[Exact]) -> Option<Self> {
        let stuck = in_unit_disk(&list_of(sides)).packing.spots.iter().position(Option::is_none)?;
        let sides = sides[..=stuck].to_vec();
        let packing = in_unit_disk(&list_of(&sides)).packing;
        assert!(packing.spots[stuck].is_none() && packing.spots[..stuck].iter().all(Option::is_some));

        let mut held = vec![Exact::ZERO; packing.containers.len()];
        for (spot, side) in packing.spots.iter().flatten().zip(&sides) {
            held[spot.container] += side.sqr();
        }
        let (mut pockets, mut subcontainers) = (Exact::ZERO, Vec::new());
        for (container, held) in packing.containers.iter().zip(held) {
            let [bottom, top] = container.y.each_ref().map(|y| packing.length(y));
            match container.role {
                Role::Pocket => pockets += held,
                Role::Subcontainer => subcontainers.push(Subcontainer { height: &top - bottom, top, held }),
                Role::Single | Role::Shelved => {}
            }
        }
        Some(Self { step: packing.step, sides, pockets, subcontainers })
    }

    fn stuck(&self) -> &Exact {
        self.sides.last().unwrap()
    }

    /// Each subcontainer as `a`, `h`, the square `u` that it has no room for, and the area that it holds.
    fn rows(&self) -> impl Iterator<Item = [&Exact; 4]> {
        let next = self.subcontainers.iter().skip(1).map(|next| &next.height).chain([self.stuck()]);
        self.subcontainers.iter().zip(next).map(|(row, u)| [&row.top, &row.height, u, &row.held])
    }

    /// The same, with the area of all from that subcontainer down, and of the stuck square.
    fn tails(&self) -> impl Iterator<Item = [Exact; 4]> {
        self.rows().enumerate().map(|(index, [a, h, u, _])| {
            let held =
                self.subcontainers[index..].iter().fold(self.stuck().sqr(), |sum, row| sum + &row.held);
            [a.clone(), h.clone(), u.clone(), held]
        })
    }
}

fn jams() -> impl Iterator<Item = &'static Jam> {
    static JAMS: LazyLock<Vec<Jam>> =
        LazyLock::new(|| seeded_jams().chain(jams_across_the_centre()).collect());
    JAMS.iter()
}

fn seeded_jams() -> impl Iterator<Item = Jam> {
    let mut rng = Rng::with_seed(5);
    (0..3000).filter_map(move |round| {
        if round % 3 > 0 {
            return Jam::of(&overflowing(&mut rng));
        }
        // A little above 8/5, where the bounds are nearest to what a packing holds.
        let scale = Exact::ONE + number(&format!("{}e-{}", rng.u8(1..5), rng.u8(1..3)));
        let sides = of_critical_area(&SHAPES[rng.usize(..SHAPES.len())](&mut rng), 9, false);
        Jam::of(&sides.into_iter().map(|side| side * &scale).collect::<Vec<_>>())
    })
}

/// X lets a square stand level with the centre. Random sides seldom need that, and some of these do.
fn jams_across_the_centre() -> impl Iterator<Item = Jam> {
    (400..450).filter_map(|thousandths| {
        let small = number(&format!("{thousandths}e-3"));
        Jam::of(&[vec![number("0.62"); 2], vec![small; 14]].concat())
    })
}

/// The claim that a container holds at least `bound`, with a tally of how it fares.
struct Bound {
    formula: &'static str,
    claim: Claim,
    held: usize,
    /// Where a formula jumps, an enclosure may cover both sides of the jump.
    undecided: usize,
    broken: Vec<String>,
    least_slack: f64,
}

impl Bound {
    /// The packer's square roots are off by up to 1e-12, and the claim allows for that.
    fn new(definitions: &str, hypothesis: &str, formula: &'static str) -> Self {
        let text = format!(
            "{definitions}
            claim \"bound\" {{
              for a in [-1, 2]  for h in [0, 2]  for u in [0, h]  for held in [0, 4]
              assume {hypothesis}
              show held + 1e-10 >= {formula}
            }}"
        );
        let claim = crate::parse("bound.lemma", &text).unwrap_or_else(|error| panic!("{error}")).remove(0);
        Self { formula, claim, held: 0, undecided: 0, broken: Vec::new(), least_slack: f64::INFINITY }
    }

    fn try_at(&mut self, point: [&Exact; 4]) {
        let [a, h, u, held] = point.map(exact::format);
        let point = [("a", a.as_str()), ("h", &h), ("u", &u), ("held", &held)];
        let evaluation = self.claim.eval(&point).unwrap();
        match (evaluation.assumed, evaluation.shown, evaluation.margin) {
            (Some(false), ..) => {}
            (Some(true), Some(true), Some([slack, _])) => {
                self.held += 1;
                self.least_slack = self.least_slack.min(slack);
            }
            (Some(true), Some(false), margin) => self.broken.push(format!("{point:?} by {margin:?}")),
            _ => self.undecided += 1,
        }
    }

    /// A bound that no packing comes within `reach` of would hold for a wrong formula too.
    fn assert_holds(&self, reach: f64) {
        let Self { formula, held, undecided, broken, least_slack, .. } = self;
        println!("{formula}: held {held} times, {undecided} undecided, least slack {least_slack:.1e}");
        assert!(broken.is_empty(), "{formula} fails {} times, first at {}", broken.len(), broken[0]);
        assert!(
            *held > 300 && undecided * 100 <= *held && *least_slack < reach,
            "{formula} is barely tested"
        );
    }
}

fn both_forms_of_b4(definitions: &str) -> [Bound; 2] {
    ["B4(a, h, width(a, h), u)", "B4_revised(a, h, width(a, h), u)"]
        .map(|formula| Bound::new(definitions, "h > 0", formula))
}

#[test]
fn a_sequence_jams_only_above_an_area_of_8_5() {
    let (mut by_step, mut by_subcontainers) = ([0; 3], [0; 7]);
    for jam in jams() {
        let area = jam.sides.iter().fold(Exact::ZERO, |sum, side| sum + side.sqr());
        assert!(area > number("8/5"), "{:?}", jam.sides);
        by_step[usize::from(jam.step) - 1] += 1;
        by_subcontainers[jam.subcontainers.len().min(6)] += usize::from(jam.step == 3);
    }
    println!("by step {by_step:?}, by subcontainers from 0 to 6 or more {by_subcontainers:?}");
    assert!(by_step.iter().chain(&by_subcontainers).all(|&count| count >= 30));
}

#[test]
fn every_container_holds_what_its_bound_promises() {
    let mut rows = both_forms_of_b4(BUILT_IN);
    // Lemma 12 starts at or below the centre, and rests on Lemma 24, which needs a square of at most 0.6.
    let mut tails =
        ["B5(h, 1 + a)", "B5_revised(h, 1 + a)"].map(|b5| Bound::new(BUILT_IN, "a <= 0 and h <= 0.6", b5));
    // Here `h` is the square on top.
    let mut pockets = Bound::new(BUILT_IN, "0.295 <= h <= sqrt(8/5) and u <= sigma(h)", "pockets(h)");
    for jam in jams().filter(|jam| jam.step == 3) {
        jam.rows().for_each(|row| rows.iter_mut().for_each(|bound| bound.try_at(row)));
        jam.tails().for_each(|tail| tails.iter_mut().for_each(|bound| bound.try_at(tail.each_ref())));
        pockets.try_at([&Exact::ZERO, &jam.sides[0], jam.stuck(), &jam.pockets]);
    }
    rows.iter().for_each(|bound| bound.assert_holds(1e-9));
    tails.iter().for_each(|bound| bound.assert_holds(0.03));
    pockets.assert_holds(0.01);
}

/// The built-in definitions, with X in the draft's four-case form.
fn with_the_drafts_x() -> String {
    let geometry = include_str!("../../../lemmas/geometry.lemma").replace("def X(", "def X_right(");
    let bounds = include_str!("../../../lemmas/bounds.lemma").replace("use \"geometry.lemma\"", "");
    let wrong = "def X(a, b, u) = if a < 0 then root(1 - (a + u)^2) - u else X_right(a, b, u)\n";
    geometry.replace("def Y(", &format!("{wrong}def Y(")) + &bounds
}

#[test]
fn the_drafts_branch_of_x_is_caught() {
    let jam = Jam::of(&["1.0716", "0.6504", "0.6504"].map(number)).unwrap();
    let row = jam.rows().next().unwrap();
    assert_eq!(*row[3], number("0.6504").sqr());
    for (definitions, failures) in [(BUILT_IN, 0), (&with_the_drafts_x(), 1)] {
        for mut bound in both_forms_of_b4(definitions) {
            bound.try_at(row);
            assert_eq!((bound.held, bound.broken.len()), (1 - failures, failures), "{}", bound.formula);
        }
    }

    // The seeded sequences find the fault without being shown it.
    let [mut bound, _] = both_forms_of_b4(&with_the_drafts_x());
    jams().take(300).for_each(|jam| jam.rows().for_each(|row| bound.try_at(row)));
    assert!(!bound.broken.is_empty());
}
