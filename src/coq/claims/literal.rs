//! Numerals as they are written, and the terms that Coq reads them as.

use std::fmt;

use dashu_int::IBig;

use super::Refusal;
use crate::coq::tape::{Function, MAX_BITS, Node, Op, Tape};

/// It has no sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    is_hexadecimal: bool,
    whole: String,
    fraction: String,
    exponent: i32,
}

impl Literal {
    /// For a numeral that the reader has accepted.
    pub fn new(text: &str) -> Result<Self, Refusal> {
        let text = text.to_lowercase().replace('−', "-");
        let digits = text.strip_prefix("0x");
        let mark = if digits.is_some() { 'p' } else { 'e' };
        let unmarked = digits.unwrap_or(&text);
        let (mantissa, exponent) = unmarked.split_once(mark).unwrap_or((unmarked, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent =
            exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() < MAX_BITS as u32);
        Ok(Self {
            is_hexadecimal: digits.is_some(),
            whole: if whole.is_empty() { "0" } else { whole }.to_owned(),
            fraction: fraction.to_owned(),
            exponent: exponent.ok_or_else(too_large)?,
        })
    }

    pub fn is_zero(&self) -> bool {
        self.whole.chars().chain(self.fraction.chars()).all(|digit| digit == '0')
    }

    /// Coq reads `-1.5e-3` as `(-15 * / 10) / 1000`.
    pub fn node(&self, tape: &mut Tape, is_negative: bool) -> Node {
        let (radix, base) = if self.is_hexadecimal { (16, 2) } else { (10, 10) };
        let digits =
            IBig::from_str_radix(&format!("{}{}", self.whole, self.fraction), radix).unwrap_or_default();
        let mut node = tape.integer(if is_negative { -digits } else { digits });
        if !self.fraction.is_empty() {
            let unit = tape.integer(IBig::from(radix).pow(self.fraction.len()));
            let unit = tape.apply(Function::Inv, unit);
            node = tape.push(Op::Mul(node, unit));
        }
        if self.exponent == 0 {
            return node;
        }
        let scale = tape.integer(IBig::from(base).pow(self.exponent.unsigned_abs() as usize));
        tape.push(if self.exponent > 0 { Op::Mul(node, scale) } else { Op::Div(node, scale) })
    }
}

pub fn too_large() -> Refusal {
    format!("it has a constant of more than {MAX_BITS} bits")
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (prefix, mark) = if self.is_hexadecimal { ("0x", 'p') } else { ("", 'e') };
        let point = if self.fraction.is_empty() { "" } else { "." };
        write!(f, "{prefix}{}{point}{}", self.whole, self.fraction)?;
        if self.exponent == 0 { Ok(()) } else { write!(f, "{mark}{}", self.exponent) }
    }
}
