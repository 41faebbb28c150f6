//! Where each rule of Section 4 puts a square. The expected corners are worked out from the geometry.

use super::{in_unit_disk, number, read};
use crate::{pack::packing::Role, trusted::base::exact};

/// A square's corner and the role of its container.
type Place = ([f64; 2], Role);

/// The step, and each square's place.
fn packed(text: &str) -> (u8, Vec<Option<Place>>) {
    let list = read(text).unwrap();
    let packing = in_unit_disk(&list).packing;
    let spots = packing.spots.iter().map(|spot| {
        let spot = spot.as_ref()?;
        let corner = [&spot.x, &spot.y].map(|units| packing.length(units).to_f64().value());
        Some((corner, packing.containers[spot.container].role))
    });
    (packing.step, spots.collect())
}

#[track_caller]
fn assert_at(text: &str, index: usize, expected: [f64; 2], expected_role: Role) {
    let ([x, y], role) = packed(text).1[index].unwrap();
    assert!((x - expected[0]).hypot(y - expected[1]) < 1e-9, "{x}, {y} is not {expected:?}");
    assert_eq!(role, expected_role);
}

fn chord(distance: f64) -> f64 {
    (1.0 - distance * distance).sqrt()
}

#[test]
fn the_thresholds_between_steps_are_exact() {
    let hair = "0".repeat(35);
    for (text, step) in [
        ("0.295".to_owned(), 1),
        (format!("0.295{hair}1"), 3),
        ("0.7 0.7 0.7 0.3".to_owned(), 2),
        (format!("0.7 0.7 0.7 0.2{}", "9".repeat(35)), 3),
        ("0.7071067811865475244008443621 0.6 0.6 0.6".to_owned(), 2),
        ("0.7071067811865475244008443622 0.6 0.6 0.6".to_owned(), 3),
    ] {
        assert_eq!(packed(&text).0, step, "{text}");
    }
}

#[test]
fn step_1_fills_the_side_squares_and_then_shelves() {
    let text = "side,count\n0.295,9";
    assert_at(text, 0, [-0.1475, 0.694], Role::Single);
    assert_at(text, 3, [-0.989, -0.1475], Role::Single);
    assert_at(text, 4, [-0.694, -0.694], Role::Shelved);
    assert_at(text, 7, [0.191, -0.694], Role::Shelved);
    assert_at(text, 8, [-0.694, -0.399], Role::Shelved);
}

#[test]
fn fractions_that_fill_a_shelf_exactly_all_fit() {
    let list = read("side,count\n1.388/7,54").unwrap();
    let packing = in_unit_disk(&list).packing;
    assert_eq!(packing.spots.iter().flatten().count(), 4 + 7 * 7);
    let last = packing.spots[52].as_ref().unwrap();
    assert_eq!(exact::format(&(packing.length(&last.x) + number("1.388/7"))), "0.694");
}

#[test]
fn step_2_fills_the_quadrants_and_then_the_square_above() {
    let text = "0.7 0.7 0.7 0.3 0.1";
    assert_at(text, 0, [-0.7, 0.0], Role::Single);
    assert_at(text, 3, [0.0, -0.3], Role::Single);
    assert_at(text, 4, [-0.02f64.sqrt(), 0.5f64.sqrt()], Role::Shelved);
}

#[test]
fn the_largest_square_goes_on_top_and_the_next_to_the_left_below() {
    assert_at("0.4 1.2", 1, [-0.6, -0.4], Role::Single);
    assert_at("0.4 1.2", 0, [-0.6, -0.8], Role::Subcontainer);
}

#[test]
fn shelves_in_a_pocket_run_along_its_shorter_side() {
    let floor = chord(0.15) - 0.3;
    assert_at("0.3 0.1 0.1", 1, [-0.25, floor], Role::Pocket);
    assert_at("0.3 0.1 0.1", 2, [-0.25, floor + 0.1], Role::Pocket);
    let floor = chord(0.5) - 1.0;
    assert_at("1 0.1 0.1", 2, [-0.7, floor], Role::Pocket);
}

#[test]
fn a_pocket_takes_sigma_and_no_more() {
    // σ(1) = 0.44906…, on the pocket's floor. σ(1.2) = T(0.6) = 0.38162…, level with the centre.
    for (largest, fits, too_large) in [("1", "0.449", "0.4491"), ("1.2", "0.3816", "0.3817")] {
        let role = |side: &str, index: usize| packed(&format!("{largest} {side} {side}")).1[index].unwrap().1;
        assert_eq!([role(fits, 1), role(fits, 2)], [Role::Pocket; 2]);
        assert_eq!(role(too_large, 1), Role::Subcontainer);
    }
}

#[test]
fn shelves_in_a_subcontainer_start_at_its_longer_cut() {
    let cut = chord(0.5) - 1.0;
    assert_at("1 0.6 0.5", 2, [0.6 - chord(cut - 0.6), cut - 0.5], Role::Subcontainer);
    let cut = chord(0.25) - 0.5;
    assert_at("0.5 0.45 0.4", 2, [0.45 - chord(cut), cut - 0.45], Role::Subcontainer);
}

#[test]
fn a_square_that_hits_the_circle_slides_toward_the_centre() {
    // The subcontainer spans the centre, and its fourth square does not fit against either cut.
    let top = chord(0.31) - 0.62;
    let left = 0.62 + 0.44 + 0.44 - chord(top);
    assert!(chord(top - 0.62) < left + 0.41);
    assert_at("0.62 0.62 0.44 0.44 0.41", 4, [left, -chord(left + 0.41)], Role::Subcontainer);
}

#[test]
fn smaller_squares_are_still_tried_after_one_fails() {
    let (_, spots) = packed("1.5 0.8945 0.8945 0.5");
    assert_eq!(spots.iter().map(Option::is_some).collect::<Vec<_>>(), [false, true, false, true]);
    assert!(packed("1.4142").1[0].is_some() && packed("1.4143").1[0].is_none());
}
