//! Refined Shelf Packing (Section 4.2.1). In a container that the circle does not cut, it is the plain
//! Shelf Packing of Moon and Moser.

use dashu_int::IBig;

use super::disk::{Disk, farthest};
use crate::pack::packing::{Container, Spot};

/// Which way the shelves lie, and from which of the container's corners they are filled.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub vertical: bool,
    pub from_right: bool,
    pub from_top: bool,
}

/// Works in a mirrored and turned frame, in which squares line up *along* a shelf and shelves pile up
/// *across*, both toward greater numbers. The disk looks the same in every such frame.
pub struct Shelves {
    container: usize,
    layout: Layout,
    along: [IBig; 2],
    across_end: IBig,
    /// The two cuts that bound the open shelf. They coincide until the first square arrives.
    open: [IBig; 2],
    /// Where the free part of the open shelf starts.
    free: IBig,
}

impl Shelves {
    pub fn new(index: usize, container: &Container, layout: Layout) -> Self {
        let mirrored = |[low, high]: &[IBig; 2], mirror| {
            if mirror { [-high, -low] } else { [low.clone(), high.clone()] }
        };
        let (x, y) = (mirrored(&container.x, layout.from_right), mirrored(&container.y, layout.from_top));
        let (along, [start, across_end]) = if layout.vertical { (y, x) } else { (x, y) };
        let free = along[0].clone();
        Self { container: index, layout, along, across_end, open: [start.clone(), start], free }
    }

    /// Tries the open shelf and then a new one. Earlier shelves are closed for good.
    pub fn place(&mut self, disk: &Disk, side: &IBig) -> Option<Spot> {
        let [support, cut] = &self.open;
        let along = match self.room(disk, side, [support, cut], &self.free) {
            Some(along) => along,
            None => {
                let along = self.room(disk, side, [cut, &self.across_end], &self.along[0])?;
                self.open = [cut.clone(), cut + side];
                along
            }
        };
        self.free = &along + side;
        Some(self.spot(along, self.open[0].clone(), side))
    }

    /// The first place at or after `free` for a square that stands on `support`.
    fn room(&self, disk: &Disk, side: &IBig, [support, cut]: [&IBig; 2], free: &IBig) -> Option<IBig> {
        let within_shelf = |along: &IBig| along + side <= self.along[1];
        if support + side > *cut || !within_shelf(free) {
            return None;
        }
        let across = farthest(support, side);
        let within_disk = |along: &IBig| disk.contains(&across, &farthest(along, side));
        if within_disk(free) {
            return Some(free.clone());
        }
        // The refinement: a square that hits the circle slides on, which helps only toward the centre.
        if *free >= IBig::ZERO {
            return None;
        }
        let slid = -disk.half_chord(&across)?;
        (slid > *free && within_shelf(&slid) && within_disk(&slid)).then_some(slid)
    }

    fn spot(&self, along: IBig, across: IBig, side: &IBig) -> Spot {
        let (x, y) = if self.layout.vertical { (across, along) } else { (along, across) };
        let mirrored = |low: IBig, mirror| if mirror { -(low + side) } else { low };
        Spot {
            x: mirrored(x, self.layout.from_right),
            y: mirrored(y, self.layout.from_top),
            container: self.container,
        }
    }
}
