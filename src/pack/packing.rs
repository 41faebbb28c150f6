//! A packing as plain data.

use dashu_int::IBig;

use crate::trusted::base::exact::Exact;

/// The disk's centre is the origin, and every coordinate is a whole number of `unit`s.
#[derive(Clone)]
pub struct Packing {
    pub unit: Exact,
    /// Which of the algorithm's three steps made it.
    pub step: u8,
    pub containers: Vec<Container>,
    /// One for each square in the list's order, and `None` for a square that did not fit.
    pub spots: Vec<Option<Spot>>,
}

/// The lower left corner of a square.
#[derive(Clone)]
pub struct Spot {
    pub x: IBig,
    pub y: IBig,
    /// An index into `Packing::containers`.
    pub container: usize,
}

/// The part of the disk that lies in a rectangle.
#[derive(Clone)]
pub struct Container {
    pub role: Role,
    pub x: [IBig; 2],
    pub y: [IBig; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Holds one of the largest squares and nothing else.
    Single,
    /// The square that steps 1 and 2 fill with shelves.
    Shelved,
    Pocket,
    Subcontainer,
}

impl Packing {
    pub fn is_complete(&self) -> bool {
        self.spots.iter().all(Option::is_some)
    }

    pub fn length(&self, units: &IBig) -> Exact {
        &self.unit * units
    }
}
