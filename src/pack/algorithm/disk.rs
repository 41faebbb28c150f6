//! The disk on the grid. Every root is rounded toward the inside.

use dashu_base::{Abs, SquareRoot};
use dashu_int::{IBig, UBig};

pub struct Disk {
    pub radius: IBig,
    pub radius_squared: IBig,
}

impl Disk {
    pub fn new(radius: &IBig) -> Self {
        Self { radius: radius.clone(), radius_squared: radius * radius }
    }

    pub fn contains(&self, x: &IBig, y: &IBig) -> bool {
        x * x + y * y <= self.radius_squared
    }

    /// Half the length of the chord at this distance from the centre.
    pub fn half_chord(&self, distance: &IBig) -> Option<IBig> {
        root(&self.radius_squared - distance * distance)
    }

    /// The paper's T: the largest square whose bottom side is at this height.
    pub fn largest_above(&self, height: &IBig) -> IBig {
        let root = root((&self.radius_squared * 5 - height * height) * 4).unwrap_or_default();
        (root - height * 4) / 5
    }

    /// The inverse of T: the highest bottom side of a square, if the square fits at all.
    pub fn highest_bottom(&self, side: &IBig) -> Option<IBig> {
        let top = self.half_chord(&half_up(side))?;
        (&top * 2 >= *side).then(|| top - side)
    }

    /// The largest square that has a corner at the centre.
    pub fn largest_in_quadrant(&self) -> IBig {
        root(&self.radius_squared / 2).unwrap_or_default()
    }
}

/// How far the stretch from `start` to `start + length` gets from zero.
pub fn farthest(start: &IBig, length: &IBig) -> IBig {
    (start + length).abs().max(start.abs())
}

pub fn half_up(length: &IBig) -> IBig {
    (length + 1) / 2
}

fn root(number: IBig) -> Option<IBig> {
    UBig::try_from(number).ok().map(|number| number.sqrt().into())
}
