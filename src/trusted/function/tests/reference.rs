//! The functions at exact arguments, to over 200 significant bits, for tests.
//!
//! It computes in fixed point on big integers, and shares no code or constant with the enclosures.
//! An argument outside a function's domain panics.

use std::sync::OnceLock;

use dashu_base::{Abs, BitTest, SquareRoot};
use dashu_int::{IBig, UBig};

use crate::trusted::base::exact::{self, Exact};

/// Arithmetic on integers that count units of `2^-bits`.
struct Fixed {
    bits: usize,
}

impl Fixed {
    /// Enough bits for a huge argument, and for one next to a zero of the function.
    fn suited_to(x: &Exact) -> Self {
        Self { bits: 320 + 2 * exact::bits(x) }
    }

    fn one(&self) -> IBig {
        IBig::ONE << self.bits
    }

    fn read(&self, x: &Exact) -> IBig {
        (x.numerator() << self.bits) / x.denominator()
    }

    fn exact(&self, x: IBig) -> Exact {
        Exact::from_parts(x, UBig::ONE << self.bits)
    }

    /// Rounds toward zero, so that the terms of a series end at zero.
    fn mul(&self, x: &IBig, y: &IBig) -> IBig {
        let (sign, size) = (x * y).into_parts();
        IBig::from_parts(sign, size >> self.bits)
    }

    fn div(&self, x: &IBig, y: &IBig) -> IBig {
        (x << self.bits) / y
    }

    fn sqrt(&self, x: &IBig) -> IBig {
        (x << self.bits).sqrt().into()
    }

    /// The sum of a series whose term `k` is the one before times `factor · p/q`, with `(p, q) = ratio(k)`.
    fn sum(&self, first: IBig, factor: &IBig, ratio: fn(u64) -> (u64, u64)) -> IBig {
        let (mut sum, mut term, mut k) = (IBig::ZERO, first, 0);
        while !term.is_zero() {
            sum += &term;
            k += 1;
            let (p, q) = ratio(k);
            term = self.mul(&term, factor) * p / q;
        }
        sum
    }

    /// `x + sign · x³/3 + x⁵/5 + …`, which is `atanh x` for the sign 1 and `atan x` for -1.
    fn odd_series(&self, x: IBig, sign: i8) -> IBig {
        let factor = self.mul(&x, &x) * sign;
        self.sum(x, &factor, |k| (2 * k - 1, 2 * k + 1))
    }

    /// A constant, cut from one long value where that is long enough.
    fn constant(&self, long: &OnceLock<IBig>, compute: fn(&Self) -> IBig) -> IBig {
        const LONG: usize = 8192;
        match LONG.checked_sub(self.bits) {
            Some(excess) => long.get_or_init(|| compute(&Self { bits: LONG })) >> excess,
            None => compute(self),
        }
    }

    /// Machin's formula.
    fn pi(&self) -> IBig {
        static PI: OnceLock<IBig> = OnceLock::new();
        self.constant(&PI, |it| it.odd_series(it.one() / 5, -1) * 16 - it.odd_series(it.one() / 239, -1) * 4)
    }

    fn log_2(&self) -> IBig {
        static LOG_2: OnceLock<IBig> = OnceLock::new();
        self.constant(&LOG_2, |it| it.odd_series(it.one() / 3, 1) * 2)
    }

    /// Halves the angle eight times before it sums.
    fn atan(&self, x: IBig) -> IBig {
        let halve = |x: IBig, _| self.div(&x, &(self.one() + self.sqrt(&(self.one() + self.mul(&x, &x)))));
        self.odd_series((0..8).fold(x, halve), -1) << 8
    }

    fn within_a_turn(&self, x: &Exact) -> (IBig, IBig) {
        let x = self.read(x) % (self.pi() * 2);
        (-self.mul(&x, &x), x)
    }
}

pub fn pi() -> Exact {
    pi_to(320)
}

/// π with an error below `2^-bits`.
pub fn pi_to(bits: usize) -> Exact {
    let fixed = Fixed { bits: bits + 32 };
    fixed.exact(fixed.pi())
}

pub fn sqrt(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    fixed.exact(fixed.sqrt(&fixed.read(x)))
}

/// For `|x|` up to a million.
pub fn exp(x: &Exact) -> Exact {
    assert!(x.clone().abs() <= Exact::from(1_000_000), "exp of {x} is too long to write out");
    if *x < Exact::ZERO {
        return Exact::ONE / exp(&-x);
    }
    let fixed = Fixed::suited_to(x);
    let root = fixed.sum(fixed.one(), &(fixed.read(x) >> 20), |k| (1, k));
    fixed.exact((0..20).fold(root, |power, _| fixed.mul(&power, &power)))
}

pub fn log(x: &Exact) -> Exact {
    assert!(*x > Exact::ZERO, "log of {x}");
    let fixed = Fixed::suited_to(x);
    let (above, below) = (x.numerator().bit_len(), x.denominator().bit_len());
    let rest = Exact::from_parts(x.numerator() << below, x.denominator() << above);
    let near_one = fixed.odd_series(fixed.read(&((&rest - Exact::ONE) / (&rest + Exact::ONE))), 1) * 2;
    fixed.exact(near_one + fixed.log_2() * (above as i64 - below as i64))
}

pub fn sin(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    let (factor, x) = fixed.within_a_turn(x);
    fixed.exact(fixed.sum(x, &factor, |k| (1, 2 * k * (2 * k + 1))))
}

pub fn cos(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    fixed.exact(fixed.sum(fixed.one(), &fixed.within_a_turn(x).0, |k| (1, 2 * k * (2 * k - 1))))
}

pub fn tan(x: &Exact) -> Exact {
    sin(x) / cos(x)
}

pub fn atan(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    fixed.exact(fixed.atan(fixed.read(x)))
}

pub fn asin(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    let height = fixed.sqrt(&fixed.read(&(Exact::ONE - x.sqr())));
    fixed.exact(fixed.atan(fixed.div(&fixed.read(x), &(fixed.one() + height))) * 2)
}

pub fn acos(x: &Exact) -> Exact {
    if *x == Exact::NEG_ONE {
        return pi();
    }
    let fixed = Fixed::suited_to(x);
    fixed.exact(fixed.atan(fixed.sqrt(&fixed.read(&((Exact::ONE - x) / (Exact::ONE + x))))) * 2)
}

pub fn atan2(y: &Exact, x: &Exact) -> Exact {
    assert!(!x.is_zero() || !y.is_zero(), "atan2 at the origin");
    let half_turn = if *y < Exact::ZERO { -pi() } else { pi() };
    match x.cmp(&Exact::ZERO) {
        std::cmp::Ordering::Greater => atan(&(y / x)),
        std::cmp::Ordering::Equal => half_turn / Exact::from(2),
        std::cmp::Ordering::Less => half_turn + atan(&(y / x)),
    }
}

pub fn cbrt(x: &Exact) -> Exact {
    let fixed = Fixed::suited_to(x);
    let (sign, size) = (fixed.read(x) << (2 * fixed.bits)).into_parts();
    fixed.exact(IBig::from_parts(sign, size.nth_root(3)))
}

pub fn sinh(x: &Exact) -> Exact {
    let grown = exp(x);
    (&grown - Exact::ONE / &grown) / Exact::from(2)
}

pub fn cosh(x: &Exact) -> Exact {
    let grown = exp(x);
    (&grown + Exact::ONE / &grown) / Exact::from(2)
}

pub fn tanh(x: &Exact) -> Exact {
    let square = exp(x).sqr();
    (&square - Exact::ONE) / (square + Exact::ONE)
}

pub fn asinh(x: &Exact) -> Exact {
    if *x < Exact::ZERO { -asinh(&-x) } else { log(&(x + sqrt(&(x.sqr() + Exact::ONE)))) }
}

pub fn acosh(x: &Exact) -> Exact {
    log(&(x + sqrt(&(x.sqr() - Exact::ONE))))
}

pub fn atanh(x: &Exact) -> Exact {
    log(&((Exact::ONE + x) / (Exact::ONE - x))) / Exact::from(2)
}

pub fn matan(x: &Exact) -> Exact {
    let root = sqrt(&x.clone().abs());
    match x.cmp(&Exact::ZERO) {
        std::cmp::Ordering::Greater => atan(&root) / root,
        std::cmp::Ordering::Equal => Exact::ONE,
        std::cmp::Ordering::Less => atanh(&root) / root,
    }
}

pub fn segment(d: &Exact) -> Exact {
    let d = d.clone().clamp(Exact::NEG_ONE, Exact::ONE);
    acos(&d) - sqrt(&(Exact::ONE - d.sqr())) * d
}

/// For `|x|` up to 32, by the alternating series. It cancels, and so does `1 - erf x`.
pub fn erf(x: &Exact) -> Exact {
    let lost = 3 * usize::try_from(x.sqr().ceil()).expect("a moderate argument");
    let fixed = Fixed { bits: Fixed::suited_to(x).bits + lost };
    let x = fixed.read(x);
    let sum = fixed.sum(x.clone(), &-fixed.mul(&x, &x), |k| (2 * k - 1, k * (2 * k + 1)));
    fixed.exact(fixed.div(&(sum * 2), &fixed.sqrt(&fixed.pi())))
}

pub fn erfc(x: &Exact) -> Exact {
    Exact::ONE - erf(x)
}

/// For `|x|` up to a few hundred. On [1, 2) it is Euler's integral up to N = 320, which is
/// `Nˣ e⁻ᴺ` times the sum of `Nᵏ/(x(x + 1)…(x + k))`, and misses less than 2⁻⁴⁵⁰.
pub fn gamma(x: &Exact) -> Exact {
    const N: u32 = 320;
    let fixed = Fixed { bits: 512 };
    let shift = i64::try_from(x.floor()).expect("a moderate argument") - 1;
    let near = fixed.read(&(x - Exact::from(shift)));
    let mut term = fixed.div(&fixed.one(), &near);
    let mut sum = IBig::ZERO;
    for k in 1..4 * N {
        sum += &term;
        term = fixed.div(&(term * N), &(&near + fixed.one() * k));
    }
    let log_n = fixed.log_2() * 8 + fixed.odd_series(fixed.one() / 9, 1) * 2;
    let exponent = fixed.one() * N - fixed.mul(&near, &log_n);
    let root = fixed.sum(fixed.one(), &(exponent >> 20), |k| (1, k));
    let divisor = (0..20).fold(root, |power, _| fixed.mul(&power, &power));
    let steps: Exact =
        (shift.min(0)..shift.max(0)).fold(Exact::ONE, |product, i| product * (x - Exact::from(i + 1)));
    let value = fixed.exact(fixed.div(&sum, &divisor));
    if shift < 0 { value / steps } else { value * steps }
}

pub fn lgamma(x: &Exact) -> Exact {
    if x.is_one() || *x == Exact::from(2) { Exact::ZERO } else { log(&gamma(x)) }
}

/// A central difference, over a step that is tiny beside `x`.
pub fn digamma(x: &Exact) -> Exact {
    let step = x.clone().min(Exact::ONE) / Exact::from(UBig::ONE << 150);
    let (above, below) = (gamma(&(x + &step)), gamma(&(x - &step)));
    (&above - &below) / ((above + below) * step)
}

pub fn sinc(x: &Exact) -> Exact {
    if x.is_zero() { Exact::ONE } else { sin(x) / x }
}
