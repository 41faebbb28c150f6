//! Numbers as a few digits.

use dashu_int::IBig;

use crate::trusted::base::{
    exact::{self, Exact},
    text::grouped,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Towards {
    Down,
    Up,
}

/// At most so many significant digits, rounded in one direction.
pub fn rounded(x: f64, digits: usize, towards: Towards) -> String {
    match Exact::try_from(x) {
        Ok(exact) => rounded_exact(&exact, digits, towards),
        Err(_) => x.to_string(),
    }
}

pub fn rounded_exact(x: &Exact, digits: usize, towards: Towards) -> String {
    if x.is_zero() {
        return "0".to_owned();
    }
    let power = |exponent: isize| {
        let size = Exact::from(IBig::from(10u8).pow(exponent.unsigned_abs()));
        if exponent < 0 { Exact::ONE / size } else { size }
    };
    let length = |whole: String| whole.trim_start_matches('-').len() as isize;
    let guess = length(x.numerator().to_string()) - length(x.denominator().to_string());
    let exponent = if (x / power(guess)).trunc().is_zero() { guess - 1 } else { guess };
    let unit = power(exponent + 1 - digits as isize);
    let units = x / &unit;
    let near = Exact::from(if towards == Towards::Down { units.floor() } else { units.ceil() }) * unit;
    // Rounding may carry into the next power of ten.
    let exponent = if (&near / power(exponent + 1)).trunc().is_zero() { exponent } else { exponent + 1 };
    match exponent {
        -6..12 => exact::format(&near),
        _ => format!("{}e{exponent}", exact::format(&(near / power(exponent)))),
    }
}

/// `x = 0.25`, or for an exact number too long to read, its shortest form or its size.
pub fn assignment(name: &str, value: &str) -> String {
    const LONGEST: usize = 44;
    if value.starts_with('[') {
        return format!("{name} in {value}");
    }
    let Some(number) = exact::parse(value).ok().filter(|_| value.len() > LONGEST / 2) else {
        return format!("{name} = {value}");
    };
    let [low, high] = [Towards::Down, Towards::Up].map(|towards| rounded_exact(&number, 20, towards));
    if low == high {
        format!("{name} = {low}")
    } else if value.len() <= LONGEST {
        format!("{name} = {value}")
    } else {
        let digits = value.bytes().filter(u8::is_ascii_digit).count();
        format!("{name} ≈ {low} ({} digits)", grouped(digits as u64))
    }
}
