//! The packer puts each square where the algorithm of the Coq proof does, and stops where that stops.

use std::collections::HashSet;

use dashu_base::Abs;
use fastrand::Rng;

use super::{
    in_unit_disk,
    instances::{SHAPES, of_critical_area, overflowing},
    list_of, number,
    reading::{self, Frame, Home, Place},
};
use crate::{pack::packing::Role, trusted::base::exact::Exact};

/// The packer's grid has twelve places or more, and rounds each root to it.
const TOLERANCE: &str = "1e-10";

#[track_caller]
fn agreed_places(sides: &[Exact]) -> Vec<Place> {
    let list = list_of(sides);
    let packing = in_unit_disk(&list).packing;
    let places = reading::pack(sides);
    let tolerance = number(TOLERANCE);
    assert_eq!(packing.step, reading::step_for(sides), "{sides:?}");
    for (index, (place, spot)) in places.iter().zip(&packing.spots).enumerate() {
        let spot = spot.as_ref().unwrap_or_else(|| panic!("square {index} is not packed: {sides:?}"));
        for (expected, found) in place.corner.iter().zip([&spot.x, &spot.y]) {
            assert!((expected - packing.length(found)).abs() < tolerance, "square {index} of {sides:?}");
        }
        assert_eq!(packing.containers[spot.container].role, role(place.home));
    }
    assert!(packing.spots.get(places.len()).is_none_or(Option::is_none), "it does not stop: {sides:?}");
    places
}

fn role(home: Home) -> Role {
    match home {
        Home::Alone => Role::Single,
        Home::Shelved => Role::Shelved,
        Home::LeftPocket | Home::RightPocket => Role::Pocket,
        Home::NewSubcontainer | Home::Subcontainer => Role::Subcontainer,
    }
}

#[test]
fn lists_of_critical_area_get_the_places_of_the_proof() {
    let mut rng = Rng::with_seed(4);
    let mut steps = HashSet::new();
    for round in 0..240 {
        let sides = of_critical_area(&SHAPES[round % SHAPES.len()](&mut rng), rng.usize(9..=30), rng.bool());
        assert_eq!(agreed_places(&sides).len(), sides.len(), "{sides:?}");
        steps.insert(reading::step_for(&sides));
    }
    assert_eq!(steps.len(), 3);
}

#[test]
fn lists_that_overflow_stop_where_the_proof_says() {
    let mut rng = Rng::with_seed(5);
    let mut counts = HashSet::new();
    let mut shelves = HashSet::new();
    for _ in 0..600 {
        let sides = overflowing(&mut rng);
        let places = agreed_places(&sides);
        let area = sides[..=places.len()].iter().fold(Exact::ZERO, |area, side| area + side.sqr());
        assert!(area > number("8/5"), "{sides:?}");
        counts.insert(places.iter().filter(|place| place.home == Home::NewSubcontainer).count());
        shelves.extend(places.iter().filter_map(|place| Some((place.home, place.shelf?))));
    }

    // The lists reach each of Lemmas 15 to 20, each way of filling a bin, and the slide.
    assert!((0..=8).all(|count| counts.contains(&count)), "{counts:?}");
    for shelf in [
        (Home::Shelved, (Frame::Rows, false)),
        (Home::LeftPocket, (Frame::RowsFromRight, false)),
        (Home::LeftPocket, (Frame::ColumnsFromRight, false)),
        (Home::RightPocket, (Frame::Rows, false)),
        (Home::RightPocket, (Frame::Columns, false)),
        (Home::Subcontainer, (Frame::Columns, true)),
        (Home::Subcontainer, (Frame::ColumnsFromTop, true)),
    ] {
        assert!(shelves.contains(&shelf), "{shelf:?}");
    }
}

#[test]
fn the_attic_of_step_2_overflows_at_the_same_square() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..50 {
        let mut billionths: Vec<u32> = (0..4).map(|_| rng.u32(630_000_000..707_000_000)).collect();
        let largest_small = rng.u32(60_000_000..300_000_000);
        billionths.extend((0..40).map(|_| rng.u32(50_000_000..largest_small)));
        billionths.sort_by(|a, b| b.cmp(a));
        let sides: Vec<_> = billionths.iter().map(|side| number(&format!("{side}e-9"))).collect();
        assert_eq!(reading::step_for(&sides), 2);
        assert!(agreed_places(&sides).len() < sides.len());
    }
}
