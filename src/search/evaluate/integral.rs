//! An integral in floats, by the Gauss-Kronrod rule of 15 points on pieces that are halved where it is unsure.

use super::{FLOAT_BITS, Rounded, Sampler};
use crate::trusted::graph::{Extended, Integral};

/// The points from the outside in, each with its weights in Kronrod's rule and in Gauss's.
const RULE: [[f64; 3]; 8] = [
    [0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0],
    [0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7],
    [0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0],
    [0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64],
    [0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0],
    [0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9],
    [0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0],
    [0.0, 0.209_482_141_084_727_82 / 2.0, 0.417_959_183_673_469_4 / 2.0],
];
/// The two rules agree this well where Kronrod's has nearly all digits.
const AGREEMENT: f64 = 1e-9;
const MOST_PIECES: usize = 64;
/// For an integrand that has integrals of its own.
const MOST_OUTER_PIECES: usize = 4;
/// Beyond this, an integrand without a value is taken to have overflowed on its way to 0.
const FAR: f64 = 25.0;

struct Piece {
    ends: [f64; 2],
    sum: f64,
    size: f64,
    error: f64,
}

pub fn in_floats(integral: &Integral<f64>) -> Rounded {
    let Integral { integrand, ends, parameters } = integral;
    let [from, to] = ends.map(|end| match end {
        Extended::Finite(end) => end,
        Extended::Infinite(is_positive) => f64::INFINITY.copysign(if is_positive { 1.0 } else { -1.0 }),
    });
    if from == to {
        return Rounded { value: 0.0, error: 0.0 };
    }
    let mut body = Sampler::<f64>::with_bits(&integrand.terms, integrand.body, FLOAT_BITS);
    let mut density = |u: f64| {
        let (t, slope) = place(from, to, u);
        let height = body.with(|k| if k == 0 { t } else { parameters[k - 1] });
        if t == from || t == to || (!height.is_finite() && t.abs() > FAR) { 0.0 } else { height * slope }
    };
    let most = if integrand.terms.integrals().next().is_some() { MOST_OUTER_PIECES } else { MOST_PIECES };
    let mut pieces = vec![piece([0.0, 1.0], &mut density)];
    loop {
        let total = |part: fn(&Piece) -> f64| pieces.iter().map(part).sum::<f64>();
        let (value, size, error) = (total(|p| p.sum), total(|p| p.size), total(|p| p.error));
        if value.is_nan() || error <= AGREEMENT * size {
            return Rounded { value, error: 1e-14 * size };
        } else if pieces.len() >= most {
            return Rounded { value, error: error / 8.0 };
        }
        pieces.sort_by(|a, b| a.error.total_cmp(&b.error));
        let [low, high] = pieces.pop().expect("there is a piece").ends;
        let middle = (low + high) / 2.0;
        pieces.extend([[low, middle], [middle, high]].map(|ends| piece(ends, &mut density)));
    }
}

/// The point for `0 < u < 1`, and its derivative. That is 0 at a finite end, which tames a root there.
fn place(from: f64, to: f64, u: f64) -> (f64, f64) {
    let smooth = |u: f64| u * u * (3.0 - 2.0 * u);
    let (done, left, slope) = (smooth(u), smooth(1.0 - u), 6.0 * u * (1.0 - u));
    let direction = (to - from).signum();
    let (t, rate) = match (from.is_finite(), to.is_finite()) {
        (true, true) => (from + (to - from) * done, to - from),
        (true, false) => (from + direction * done / left, direction / (left * left)),
        (false, true) => (to - direction * left / done, direction / (done * done)),
        (false, false) => {
            (direction * (1.0 / left - 1.0 / done), direction / (left * left) + direction / (done * done))
        }
    };
    (t, rate * slope)
}

fn piece(ends: [f64; 2], density: &mut impl FnMut(f64) -> f64) -> Piece {
    let (middle, radius) = ((ends[0] + ends[1]) / 2.0, (ends[1] - ends[0]) / 2.0);
    let (mut sum, mut rough, mut size) = (0.0, 0.0, 0.0);
    for [x, kronrod, gauss] in RULE {
        let [left, right] = [-x, x].map(|x| radius * density(middle + radius * x));
        sum += kronrod * (left + right);
        rough += gauss * (left + right);
        size += kronrod * (left.abs() + right.abs());
    }
    Piece { ends, sum, size, error: (sum - rough).abs() }
}
