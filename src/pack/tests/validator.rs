//! The validator from the false side.

use dashu_int::IBig;
use fastrand::Rng;

use super::{in_unit_disk, list_of, number, read};
use crate::{
    pack::{
        List,
        packing::{Packing, Spot},
        validate::{Fault, check},
    },
    trusted::base::exact::Exact,
};

/// Checks the list's own packing after moving one square by a multiple of 1e-30.
fn moved(list: &List, index: usize, [right, up]: [i8; 2]) -> Result<(), Fault> {
    let mut packing = in_unit_disk(list).packing;
    let unit = number("1e-30");
    let finer = (&packing.unit / &unit).floor();
    for spot in packing.spots.iter_mut().flatten() {
        spot.x *= &finer;
        spot.y *= &finer;
    }
    let spot = packing.spots[index].as_mut().unwrap();
    spot.x += right;
    spot.y += up;
    check(list, &Exact::ONE, &Packing { unit, ..packing })
}

#[test]
fn a_move_of_1e_minus_30_into_a_neighbour_is_rejected() {
    let list = read("0.7 0.7 0.7 0.3").unwrap();
    assert_eq!(moved(&list, 0, [-1, 1]), Ok(()));
    assert_eq!(moved(&list, 0, [1, 0]), Err(Fault::Overlap(0, 1)));
    assert_eq!(moved(&list, 0, [0, -1]), Err(Fault::Overlap(0, 2)));
    assert_eq!(moved(&list, 3, [-1, 0]), Err(Fault::Overlap(2, 3)));
    assert_eq!(moved(&list, 3, [0, 1]), Err(Fault::Overlap(1, 3)));
}

#[test]
fn a_move_of_1e_minus_30_out_of_the_disk_is_rejected() {
    let list = read("1.2 0.4").unwrap();
    assert_eq!(moved(&list, 1, [1, 0]), Ok(()));
    for (index, step) in [(0, [0, 1]), (0, [1, 0]), (0, [-1, 0]), (1, [-1, 0]), (1, [0, -1])] {
        assert_eq!(moved(&list, index, step), Err(Fault::Outside(index)));
    }
}

#[test]
fn a_lost_square_is_rejected() {
    let list = read("1.2 0.4").unwrap();
    let mut packing = in_unit_disk(&list).packing;
    packing.spots.pop();
    assert_eq!(check(&list, &Exact::ONE, &packing), Err(Fault::Miscounted));
}

/// On a coarse grid, squares often touch, share a corner or lie inside each other.
#[test]
fn the_sweep_agrees_with_checking_every_pair_and_corner() {
    let mut rng = Rng::with_seed(4);
    let mut seen = [0; 3];
    for _ in 0..20_000 {
        let unit = number("1/7");
        let sides: Vec<_> =
            (0..rng.usize(1..7)).map(|_| &unit * number(&format!("{}/3", rng.u8(1..10)))).collect();
        let mut coordinate = || IBig::from(rng.i8(-6..5));
        let spots: Vec<_> =
            sides.iter().map(|_| Spot { x: coordinate(), y: coordinate(), container: 0 }).collect();
        let ranges: Vec<_> = (sides.iter().zip(&spots))
            .map(|(side, spot)| [&spot.x, &spot.y].map(|low| [&unit * low, &unit * low + side]))
            .collect();
        let inside = |[xs, ys]: &[[Exact; 2]; 2]| {
            xs.iter().all(|x| ys.iter().all(|y| x.sqr() + y.sqr() <= Exact::ONE))
        };
        let overlap = |i: usize, j: usize| {
            (0..2).all(|axis| {
                let (a, b) = (&ranges[i][axis], &ranges[j][axis]);
                a[0] < b[1] && b[0] < a[1]
            })
        };

        let spots = spots.into_iter().map(Some).collect();
        match check(&list_of(&sides), &Exact::ONE, &Packing { unit, step: 3, containers: Vec::new(), spots })
        {
            Ok(()) => {
                assert!(
                    ranges.iter().all(inside) && (0..sides.len()).all(|i| (0..i).all(|j| !overlap(i, j)))
                );
                seen[0] += 1;
            }
            Err(Fault::Outside(index)) => {
                assert!(!inside(&ranges[index]));
                seen[1] += 1;
            }
            Err(Fault::Overlap(i, j)) => {
                assert!(i != j && overlap(i, j));
                seen[2] += 1;
            }
            Err(Fault::Miscounted) => panic!("every square has a spot"),
        }
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}
