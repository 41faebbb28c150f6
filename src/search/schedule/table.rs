//! The tactics in their order, each with the units that it gets. A new tactic is one row here.
//!
//! The first tactic that decides a claim ends the turn.

use crate::{
    search::{
        budget::{Budget, costs},
        room::LeastRoom,
        tactic::{Expect, Tactic},
        tactics::{
            boxes::Boxes,
            conjuncts::Conjuncts,
            coordinates::Coordinates,
            corner::Corner,
            counterexample::{Counterexample, Tie},
            derivative::{Derivative, is_transcendental},
            exact::Exact,
            integral::{Integrals, has_integral, has_varying_integral, needs_values},
            jumps::Jumps,
            places::{Places, PlacesOrNeighbourhood},
            powers::Powers,
            separable::Separable,
            tail::Tail,
            taylor::{self, Taylor},
            whole::Whole,
        },
    },
    trusted::checker::Checker,
};

pub struct Row {
    pub tactic: &'static dyn Tactic,
    pub when: When,
    pub units: Units,
}

const fn row(tactic: &'static dyn Tactic, when: When, units: Units) -> Row {
    Row { tactic, when, units }
}

use {Units::*, When::*};

/// One turn at a claim on which the boxes stall.
///
/// `docs/design.md` has the same table in words.
pub const TURN: &[Row] = &[
    // A counterexample is the cheapest to find.
    row(&Counterexample, Always, Descents),
    row(&Tie, Transcendental, Turns(1.0)),
    // Claims of a special form. Each tactic sees at once whether it applies, and then the others have little chance.
    row(&Whole, Always, Turns(8.0)),
    row(&Corner, Long, Turns(1.0)),
    row(&Exact, Algebraic, Turns(1.0)),
    row(&Jumps, Always, Turns(8.0)),
    row(&Separable, Always, Turns(4.0)),
    // Analysis, with the proofs that a person can read first. The exact tactic knows little of these functions,
    // and gets its due in the smaller claims of derivative steps.
    row(&Exact, Transcendental, Turns(0.25)),
    row(&Tail, Always, Turns(3.0)),
    row(&Derivative, Always, Turns(2.0)),
    row(&Integrals, WithIntegral, Turns(4.0)),
    row(&Taylor, Always, Turns(0.5)),
    // Last, the claim is restated or taken apart, and each part gets a whole search.
    row(&Coordinates, Always, Turns(3.0)),
    row(&Powers, Transcendental, Turns(2.0)),
    row(&Conjuncts, Always, Turns(2.0)),
    row(&PlacesOrNeighbourhood, Transcendental, Turns(3.0)),
    // A cut adds inequalities, which seldom make an exact proof easier.
    row(&Places, Algebraic, Turns(0.5)),
];

/// Once, as soon as the boxes go deep. On a long claim that is well before the first turn.
pub const FIRST_DIVE: &[Row] = &[row(&Corner, Long, Turns(1.0))];

/// Once, before the first turn.
pub const OPENING: &[Row] = &[
    row(&Integrals, IntegralWithRoom, Fixed(costs::INTEGRALS_TURN)),
    row(&Separable, ManyVariables, Fixed(costs::SEPARABLE_TURN)),
    row(&Jumps, Cancelling, Fixed(2 * costs::CANCELLING_TURN)),
    row(&Taylor, Cancelling, Fixed(costs::CANCELLING_TURN)),
];

/// That a function by cases is its stand-in, or close to it. Boxes are lost on its seams.
pub const LEMMA: &[Row] = &[row(&Exact, Always, Turns(1.0)), row(&Derivative, Always, Turns(16.0))];

/// Where nothing but a counterexample is sought.
pub const REFUTATION: &[Row] = &[row(&Counterexample, Always, Turns(1.0))];

/// For a claim that a tactic hands back. `None` stands for a whole search, with boxes and turns of its own.
pub fn for_smaller_claim(expect: Expect) -> Option<&'static [Row]> {
    const UNSURE: &[Row] = &[
        row(&Integrals, IntegralWithRoom, Glances(40.0)),
        row(&Boxes, WithoutIntegral, BoxCount(24)),
        row(&Boxes, BoundedWithRoom, Glances(1.0)),
        row(&Exact, Algebraic, Glances(8.0)),
        row(&Exact, Transcendental, Glances(0.5)),
    ];
    const EASY: &[Row] = &[
        row(&Integrals, WithIntegral, Glances(40.0)),
        row(&Boxes, WithoutIntegral, BoxCount(12)),
        row(&Exact, Always, Glances(8.0)),
        row(&Boxes, WithoutIntegral, Glances(3.0)),
    ];
    const ALGEBRA: &[Row] = &[row(&Exact, Always, Glances(8.0))];
    const ROOM: &[Row] = &[
        row(&Integrals, WithIntegral, Glances(100.0)),
        row(&Taylor, Always, Glances(4.0)),
        row(&Boxes, WithoutIntegral, Glances(40.0)),
    ];
    match expect {
        Expect::Unsure => Some(UNSURE),
        Expect::Easy => Some(EASY),
        Expect::Algebra => Some(ALGEBRA),
        Expect::Room => Some(ROOM),
        Expect::Hard => None,
    }
}

/// The claims that a row is for.
#[derive(Clone, Copy)]
pub enum When {
    Always,
    /// It has a function such as `exp` or `sin`.
    Transcendental,
    Algebraic,
    /// It has so many variables that boxes may need millions of parts.
    ManyVariables,
    /// It is too long for the derivative tactic's many tries.
    Long,
    /// Its ranges are finite, and a short walk finds no point where its sides touch.
    BoundedWithRoom,
    WithIntegral,
    WithoutIntegral,
    /// It has integrals, and they are constants, or only have to be defined, or a short walk finds no point where its sides touch.
    IntegralWithRoom,
    /// Most digits cancel at an ordinary point.
    Cancelling,
}

impl When {
    pub fn holds(self, claim: &Checker, budget: &mut Budget) -> bool {
        const STEPS: u64 = 150;
        let mut has_room = || {
            budget.spend(STEPS * costs::float_point(claim)).is_ok()
                && !LeastRoom::new(claim, &[], STEPS).is_tight()
        };
        match self {
            WithoutIntegral => !has_integral(claim),
            WithIntegral => has_integral(claim),
            IntegralWithRoom => {
                has_integral(claim) && (!has_varying_integral(claim) || !needs_values(claim) || has_room())
            }
            Always => true,
            Transcendental => is_transcendental(claim),
            Algebraic => !is_transcendental(claim),
            ManyVariables => claim.tape().variables() >= costs::MANY_VARIABLES,
            Long => claim.tape().ops.len() > costs::SHORT_CLAIM,
            BoundedWithRoom => {
                claim.bounding_box().iter().all(|range| range.is_common_interval())
                    && !has_integral(claim)
                    && has_room()
            }
            Cancelling => budget.within(costs::ONE_SAMPLE, |budget| taylor::is_called_for(claim, budget)),
        }
    }
}

/// A row's budget.
#[derive(Clone, Copy)]
pub enum Units {
    /// A multiple of the turn's length, which grows from turn to turn.
    Turns(f64),
    /// For one of many tries that are likely to fail. A glance grows as the root of the turn's length, so that
    /// a longer turn has both more tries and longer ones.
    Glances(f64),
    /// An eighth of the turn, but enough for a few descents. They always use all that they get.
    Descents,
    BoxCount(u64),
    Fixed(u64),
}

impl Units {
    pub fn in_turn(self, turn: u64, claim: &Checker) -> u64 {
        match self {
            Turns(factor) => (factor * turn as f64) as u64,
            Glances(factor) => (factor * 8.0 * (2 * turn).isqrt() as f64) as u64,
            Descents => u64::max(turn / 8, costs::LEAST_DESCENTS),
            BoxCount(boxes) => costs::STARTING_BOXES + boxes * costs::one_box(claim),
            Fixed(units) => units,
        }
    }
}
