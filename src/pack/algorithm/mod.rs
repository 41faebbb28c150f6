//! Section 4 of the paper, on whole numbers. Squares arrive from the largest down.

mod disk;
mod four_and_shelves;
mod shelves;
mod top_and_bottom;

use dashu_int::IBig;

use self::{disk::Disk, four_and_shelves::FourAndShelves, top_and_bottom::TopAndBottom};
use super::{
    List,
    grid::Grid,
    packing::{Container, Packing, Spot},
};

/// One of the three steps, part of the way through a list.
trait Step {
    /// Changes nothing if the square does not fit, so a smaller one may still be tried.
    fn place(&mut self, side: &IBig) -> Option<Spot>;

    fn into_containers(self: Box<Self>) -> Vec<Container>;
}

/// Equal squares that follow each other in the list.
struct Batch {
    side: IBig,
    /// The nearest double settles most comparisons without a look at a long number's digits.
    rough_side: f64,
    indices: std::ops::Range<usize>,
}

pub fn run(list: &List, grid: &Grid) -> Packing {
    let disk = Disk::new(&grid.radius);
    let batches = largest_first(list, grid, &disk);
    let sides = batches.iter().flat_map(|batch| batch.indices.clone().map(|_| &batch.side));
    let (number, mut step) = choose_step(&disk, &sides.take(4).collect::<Vec<_>>());

    let mut spots = vec![None; list.len()];
    for Batch { side, indices, .. } in batches {
        for index in indices {
            let Some(spot) = step.place(&side) else { break };
            spots[index] = Some(spot);
        }
    }
    Packing { unit: grid.unit.clone(), step: number, containers: step.into_containers(), spots }
}

/// Leaves out what is too large for the empty disk, so that the rest is packed as if it came alone.
fn largest_first(list: &List, grid: &Grid, disk: &Disk) -> Vec<Batch> {
    let mut batches = Vec::with_capacity(list.entries().len());
    let mut first = 0;
    for entry in list.entries() {
        let side = grid.round_up(&entry.side);
        batches.push(Batch { rough_side: side.to_f64().value(), side, indices: first..first + entry.count });
        first += entry.count;
    }
    batches.sort_by(|a, b| b.rough_side.total_cmp(&a.rough_side).then_with(|| b.side.cmp(&a.side)));
    let too_large = batches.partition_point(|batch| disk.highest_bottom(&batch.side).is_none());
    batches.drain(..too_large);
    batches
}

/// The three cases of Section 4.1.
fn choose_step<'a>(disk: &'a Disk, largest_four: &[&IBig]) -> (u8, Box<dyn Step + 'a>) {
    let area: IBig = largest_four.iter().map(|&side| side * side).sum();
    match largest_four.first() {
        Some(&s1) if s1 * 1000 <= &disk.radius * 295 => (1, Box::new(FourAndShelves::around_centre(disk))),
        Some(&s1) if s1 * s1 * 2 <= disk.radius_squared && area * 25 >= &disk.radius_squared * 39 => {
            (2, Box::new(FourAndShelves::in_quadrants(disk)))
        }
        _ => (3, Box::new(TopAndBottom::new(disk))),
    }
}
