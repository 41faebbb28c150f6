//! The built-in words that stand for a formula. The checker never sees them.

use dashu_base::{BitTest, UnsignedAbs};

use crate::trusted::{
    base::{Error, Place, Result, exact::Exact},
    graph::{Function, Number, Relation, Terms},
};

#[derive(Debug)]
pub struct Defined {
    pub name: &'static str,
    pub arity: usize,
    pub build: fn(&mut Terms, &[Number], &Place) -> Result<Number>,
}

impl Defined {
    /// Whether it takes a constant to a constant, and so has no formula.
    pub fn is_rounding(&self) -> bool {
        self.name.starts_with("binary")
    }
}

const fn defined(
    name: &'static str,
    arity: usize,
    build: fn(&mut Terms, &[Number], &Place) -> Result<Number>,
) -> Defined {
    Defined { name, arity, build }
}

pub static DEFINED: [Defined; 11] = [
    // exp(x) - 1
    defined("expm1", 1, |terms, x, place| {
        let power = terms.apply(Function::Exp, x[0], place)?;
        terms.constant(Exact::ONE).and_then(|one| terms.sub(power, one))
    }),
    // log(1 + x)
    defined("log1p", 1, |terms, x, place| {
        let sum = terms.constant(Exact::ONE).and_then(|one| terms.add(one, x[0]))?;
        terms.apply(Function::Log, sum, place)
    }),
    // sqrt(x^2 + y^2)
    defined("hypot", 2, |terms, x, place| {
        let first = terms.power(x[0], 2, place)?;
        let sum = terms.power(x[1], 2, place).and_then(|second| terms.add(first, second))?;
        terms.apply(Function::Sqrt, sum, place)
    }),
    // if x > 0 then 1 else if x < 0 then -1 else 0
    defined("sign", 1, |terms, x, _| {
        let zero = terms.constant(Exact::ZERO)?;
        [(Relation::Less, -1), (Relation::Greater, 1)].into_iter().try_fold(
            zero,
            |other, (relation, sign)| {
                let test = terms.compare(relation, x[0], zero)?;
                terms.constant(sign.into()).and_then(|sign| terms.choose(test, sign, other))
            },
        )
    }),
    // cos(x)/sin(x)
    defined("cot", 1, |terms, x, place| {
        let cosine = terms.apply(Function::Cos, x[0], place)?;
        terms.apply(Function::Sin, x[0], place).and_then(|sine| terms.div(cosine, sine, place))
    }),
    defined("sec", 1, |terms, x, place| one_over(terms, Function::Cos, x[0], place)),
    defined("csc", 1, |terms, x, place| one_over(terms, Function::Sin, x[0], place)),
    // erfc(-x/sqrt(2))/2, which keeps its digits far to the left
    defined("normal_cdf", 1, |terms, x, place| {
        let two = terms.constant(2.into())?;
        let root = terms.apply(Function::Sqrt, two, place)?;
        let argument = terms.neg(x[0]).and_then(|negated| terms.div(negated, root, place))?;
        terms.apply(Function::Erfc, argument, place).and_then(|twice| terms.div(twice, two, place))
    }),
    // -digamma(1)
    defined("euler_gamma", 0, |terms, _, place| {
        let one = terms.constant(Exact::ONE)?;
        terms.apply(Function::Digamma, one, place).and_then(|value| terms.neg(value))
    }),
    defined("binary64", 1, |terms, c, _| rounded(terms, c[0], "binary64", 53, 1024)),
    defined("binary32", 1, |terms, c, _| rounded(terms, c[0], "binary32", 24, 128)),
];

fn one_over(terms: &mut Terms, function: Function, x: Number, place: &Place) -> Result<Number> {
    let one = terms.constant(Exact::ONE)?;
    terms.apply(function, x, place).and_then(|divisor| terms.div(one, divisor, place))
}

/// The nearest float of IEEE 754 with so many binary digits, of those below `2^limit`. A tie goes to the even one.
fn rounded(terms: &mut Terms, c: Number, name: &str, digits: isize, limit: isize) -> Result<Number> {
    let value = terms.as_constant(c).ok_or_else(|| {
        Error::new(format!("the argument of `{name}` must be a rational constant"))
            .help(format!("write out the digits, as in `{name}(3.14159265358979323846)`"))
    })?;
    let power = |n: isize| Exact::from(2).pow(n);
    let size = Exact::from_parts(value.numerator().unsigned_abs().into(), value.denominator().clone());
    // The lengths leave two choices for the n with 2ⁿ⁻¹ ≤ size < 2ⁿ.
    let guess = size.numerator().bit_len() as isize - size.denominator().bit_len() as isize;
    let n = guess + isize::from(size >= power(guess));
    // Subnormal floats have the spacing of the least normal ones.
    let unit = power(n.max(3 - limit) - digits);
    let raised = size / &unit + power(-1);
    let is_odd_tie = raised.denominator().is_one() && raised.numerator().bit(0);
    let nearest = Exact::from(raised.floor() - u8::from(is_odd_tie)) * unit;
    if nearest >= power(limit) {
        return Err(Error::new(format!("this constant is too large for `{name}`")));
    }
    terms.constant(if *value < Exact::ZERO { -nearest } else { nearest })
}
