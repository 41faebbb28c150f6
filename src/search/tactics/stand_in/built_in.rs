//! The built-in function that a function by cases spells out, if there is one.

use super::{ByCases, StandIn};
use crate::{
    search::evaluate::{FLOAT_BITS, Sampler, functions},
    trusted::{
        base::exact::Exact,
        function::Slope,
        graph::{Function, Number},
    },
};

/// Each argument takes these values. They lie on both sides of the usual seams, and on them.
const SAMPLES: [f64; 11] = [0.7, -0.3, 1.3, -2.9, 0.3, -0.7, 2.9, -1.3, 17.0, -17.0, 0.0];
/// Far above the rounding of a short formula.
const AGREEMENT: f64 = 1e-11;
/// The linear parts that are tried as arguments of the built-in function.
const MAX_PARTS: usize = 6;

/// A number, and its value at each sample point.
type Column = (Number, Vec<f64>);

impl ByCases<'_> {
    pub(super) fn as_built_in(&mut self) -> Option<StandIn> {
        let wanted = self.column(self.value).1;
        let mut columns: Vec<Column> = Vec::new();
        for part in self.linear_parts().into_iter().take(MAX_PARTS) {
            let opposite = self.terms.neg(part).ok()?;
            columns.extend([self.column(part), self.column(opposite)]);
        }
        let value = match self.arity {
            1 => {
                let mut pairs = smooth_functions().flat_map(|f| columns.iter().map(move |a| (f, a)));
                let (function, a) = pairs.find(|(f, a)| agree(&wanted, |i| functions::value(*f, a.1[i])))?;
                self.terms.apply(function, a.0, self.place)
            }
            _ => {
                let mut pairs = columns.iter().flat_map(|y| columns.iter().map(move |x| (y, x)));
                let (y, x) = pairs.find(|(y, x)| agree(&wanted, |i| functions::angle(y.1[i], x.1[i])))?;
                self.terms.atan2(y.0, x.0, self.place)
            }
        };
        Some(StandIn { given: self.terms.truth(true).ok()?, value: value.ok()?, tolerance: Exact::ZERO })
    }

    fn column(&self, number: Number) -> Column {
        let mut sampler = Sampler::<f64>::with_bits(self.terms, number, FLOAT_BITS);
        let count = SAMPLES.len();
        let at = |index: usize| sampler.at(&[SAMPLES[index % count], SAMPLES[index / count]]);
        (number, (0..count.pow(self.arity as u32)).map(at).collect())
    }
}

/// Another function with kinks would gain nothing.
fn smooth_functions() -> impl Iterator<Item = Function> {
    let is_smooth = |f: &Function| !matches!(f.row().slope, Slope::Sign | Slope::Steps | Slope::Power);
    Function::ALL.iter().copied().filter(is_smooth)
}

/// The built-in function may lack a value at one point, since people give `atan2` one at the origin.
fn agree(wanted: &[f64], built_in: impl Fn(usize) -> f64) -> bool {
    let mut gaps = 0;
    let fits = |(index, &wanted): (usize, &f64)| {
        let value = built_in(index);
        if value.is_finite() {
            return (value - wanted).abs() <= AGREEMENT * (1.0 + value.abs());
        }
        gaps += usize::from(wanted.is_finite());
        gaps <= 1
    };
    wanted.iter().enumerate().all(fits)
}
