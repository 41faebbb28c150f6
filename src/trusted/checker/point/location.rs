//! Where a point is. Each coordinate is exact, or lies in a small range and helps to solve an equation.

use std::collections::BTreeMap;

use crate::trusted::{base::exact::Exact, enclose};

/// It is plain data, and shows nothing until the checker has confirmed it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// A number for each variable. It is the coordinate itself, unless the variable has a root.
    pub centre: Vec<Exact>,
    /// The coordinates that are only enclosed, by variable. Their equations all hold at the point.
    pub roots: BTreeMap<usize, Root>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    /// The coordinate is at most this far from the centre.
    pub radius: Exact,
    pub equation: Equation,
}

/// Terms that add up to 0. Each is a number times a product.
pub type Equation = Vec<(Exact, Vec<Symbol>)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Pi,
    Variable(u32),
    /// An index into the tape's switches.
    Switch(u32),
}

impl From<&[Exact]> for Location {
    fn from(point: &[Exact]) -> Self {
        Self { centre: point.to_vec(), roots: BTreeMap::new() }
    }
}

impl Location {
    /// The ends of a coordinate's range, unless it is exact.
    pub fn ends(&self, variable: usize) -> Option<[Exact; 2]> {
        let (centre, radius) = (self.centre.get(variable)?, &self.roots.get(&variable)?.radius);
        Some([centre - radius, centre + radius])
    }

    /// The same, rounded outward to floats.
    pub fn enclosure(&self, variable: usize) -> Option<[f64; 2]> {
        let [low, high] = self.ends(variable)?.map(|end| enclose::rational(&end));
        Some([low.inf(), high.sup()])
    }
}
