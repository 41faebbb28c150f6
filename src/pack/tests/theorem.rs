//! Theorem 2 on real lists: an area of 8/5 is always packed.

use dashu_int::UBig;
use fastrand::Rng;

use super::{
    in_unit_disk,
    instances::{SHAPES, of_critical_area},
    list_of, number, read,
};
use crate::{
    pack::{Radius, area::Promise, pack},
    trusted::base::exact::Exact,
};

fn area(sides: &[Exact]) -> Exact {
    sides.iter().fold(Exact::ZERO, |sum, side| sum + side.sqr())
}

#[test]
fn thousands_of_lists_of_critical_area_are_packed() {
    let mut rng = Rng::with_seed(1);
    let mut by_step = [0; 3];
    for round in 0..4000 {
        let fill = rng.bool();
        let mut sides = of_critical_area(&SHAPES[round % SHAPES.len()](&mut rng), rng.usize(3..=40), fill);
        rng.shuffle(&mut sides);
        let list = list_of(&sides);
        let outcome = in_unit_disk(&list);
        assert!(outcome.is_complete(), "{sides:?}");
        assert!(!fill || outcome.area.high == number("8/5"));
        by_step[usize::from(outcome.packing.step) - 1] += 1;
    }
    assert!(by_step.iter().all(|&count| count > 200), "{by_step:?}");
}

#[test]
fn round_lists_of_critical_area_are_packed() {
    for (text, step) in
        [("1.2 0.4", 3), ("1.04 0.72", 3), ("side,count\n0.4,10", 3), ("side,count\n0.2,40", 1)]
    {
        let list = read(text).unwrap();
        let outcome = in_unit_disk(&list);
        assert_eq!((outcome.is_complete(), outcome.packing.step), (true, step), "{text}");
        assert_eq!(outcome.area.high, number("8/5"));
    }
}

#[test]
fn the_worst_case_is_decided_by_its_last_digit() {
    for digits in [3, 16, 17, 40, 99, 101, 1000, 9000] {
        let sides = of_critical_area(&[1.0, 1.0], digits, false);
        assert!(in_unit_disk(&list_of(&sides)).is_complete(), "{digits}");

        let above = &sides[0] + number(&format!("1e-{digits}"));
        assert!(!in_unit_disk(&list_of(&[above.clone(), above])).is_complete(), "{digits}");
    }
}

/// The convergents of 2/√5 come as near to it as fractions of their size can, so the first grid fails.
#[test]
fn the_worst_case_is_packed_as_best_fractions() {
    let (mut root, mut before) = ([UBig::from(9u8), 4u8.into()], [UBig::from(2u8), UBig::ONE]);
    for _ in 0..200 {
        let side = Exact::from_parts((&root[1] * 2u8).into(), root[0].clone());
        let sides = [side.clone(), side];
        assert_eq!(in_unit_disk(&list_of(&sides)).is_complete(), area(&sides) <= number("8/5"));
        let next = [0, 1].map(|part| &root[part] * 4u8 + &before[part]);
        before = std::mem::replace(&mut root, next);
    }
}

#[test]
fn the_tight_case_of_step_2_is_packed() {
    for digits in [3, 40, 300] {
        let mut sides = ["0.7", "0.7", "0.7", "0.3"].map(number).to_vec();
        assert_eq!(area(&sides), number("39/25"));
        // Two squares of √2/10 would span the last container exactly.
        let scale = UBig::from(10u8).pow(digits);
        let small = dashu_base::SquareRoot::sqrt(&(scale.sqr() / 50u8));
        sides.extend(vec![Exact::from_parts(small.into(), scale); 2]);
        let list = list_of(&sides);
        let outcome = in_unit_disk(&list);
        assert_eq!((outcome.is_complete(), outcome.packing.step), (true, 2), "{digits}");
    }
}

#[test]
fn a_fitted_radius_is_the_promised_one_at_every_scale() {
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let scale = number(&format!("{}e{}/{}", rng.u32(1..), rng.i32(-400..400), rng.u8(1..)));
        let sides = of_critical_area(&SHAPES[round % SHAPES.len()](&mut rng), rng.usize(3..=40), false);
        let sides: Vec<_> = sides.into_iter().map(|side| side * &scale).collect();
        let list = list_of(&sides);
        let outcome = pack(&list, Radius::Fit).unwrap();
        let least = area(&sides) * number("5/8");
        assert!(outcome.is_complete(), "{sides:?}");
        assert!(least <= outcome.radius.sqr() && outcome.radius.sqr() <= least * number("1.0000001").sqr());
        assert!(pack(&list, Radius::Given(scale)).unwrap().is_complete(), "{sides:?}");
    }
}

#[test]
fn unrelated_fractions_get_short_positions_and_an_enclosed_area() {
    let mut rng = Rng::with_seed(3);
    let mut fraction = || number(&format!("{}/{}", rng.u64(1..1 << 40), rng.u64(1 << 40..1 << 41)));
    let sides: Vec<_> = (0..1200).map(|_| fraction()).collect();
    let list = list_of(&sides);
    let outcome = pack(&list, Radius::Fit).unwrap();
    assert!(outcome.is_complete() && outcome.area.promise(&outcome.radius) == Promise::Holds);
    assert!(crate::trusted::base::exact::bits(&outcome.packing.unit) < 64);

    let (exact, enclosure) = (area(&sides), &outcome.area);
    assert!(enclosure.low < exact && exact < enclosure.high);
    assert!(&enclosure.high - &enclosure.low < exact * number("1e-28"));
}
