//! Exact rational numbers, and their spelling as decimals or fractions.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::{Error, Result, limits, text::quoted};

pub type Exact = dashu_ratio::RBig;

/// Reads `12`, `-0.25`, `.5`, `1e-3` or a fraction of two such numbers.
pub fn parse(text: &str) -> Result<Exact> {
    let Some((numerator, denominator)) = text.split_once('/') else {
        return parse_decimal(text.trim(), text);
    };
    let numerator = parse_decimal(numerator.trim(), text)?;
    let denominator = parse_decimal(denominator.trim(), text)?;
    if denominator.is_zero() {
        return Err(Error::new(format!("{} divides by zero", quoted(text))));
    }
    Ok(numerator / denominator)
}

/// The same, or a hexadecimal float such as `-0x1.8p-3`.
pub fn parse_literal(text: &str) -> Result<Exact> {
    let (negative, unsigned) = split_sign(text.trim());
    let Some(rest) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) else { return parse(text) };
    let (mantissa, exponent) = rest.split_once(['p', 'P']).unwrap_or((rest, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (digits, (shrinks, exponent)) = ([whole, fraction].concat(), split_sign(exponent));
    let is_in_base = |part: &str, base| !part.is_empty() && part.chars().all(|c| c.is_digit(base));
    if !is_in_base(&digits, 16) || !is_in_base(exponent, 10) {
        return Err(malformed(text));
    }
    let exponent = i64::from(exponent.parse::<u32>().map_err(|_| too_long(text))?);
    let scale = if shrinks { -exponent } else { exponent } - 4 * fraction.len() as i64;
    if (4 * digits.len() as i64 + scale.max(0)).max(-scale) > limits::BITS as i64 {
        return Err(too_long(text));
    }
    let digits = IBig::from_str_radix(&digits, 16).map_err(|_| malformed(text))?;
    let size = Exact::from_parts(digits << scale.max(0) as usize, UBig::ONE << (-scale).max(0) as usize);
    Ok(if negative { -size } else { size })
}

fn malformed(text: &str) -> Error {
    Error::new(format!("{} is not a number", quoted(text)))
}

fn too_long(text: &str) -> Error {
    Error::new(format!("{} has more than {} digits when written out", quoted(text), limits::DIGITS))
}

fn parse_decimal(decimal: &str, whole_text: &str) -> Result<Exact> {
    let (malformed, too_long) = (|| malformed(whole_text), || too_long(whole_text));
    let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());

    let (negative, unsigned) = split_sign(decimal);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let (shrinks, exponent) = split_sign(exponent);
    let length = whole.len() + fraction.len();
    if length == 0 || exponent.is_empty() || ![whole, fraction, exponent].into_iter().all(all_digits) {
        return Err(malformed());
    }
    let exponent = i64::from(exponent.parse::<u32>().map_err(|_| too_long())?);
    let scale = if shrinks { -exponent } else { exponent } - fraction.len() as i64;
    if (length as i64 + scale.max(0)).max(-scale) > limits::DIGITS as i64 {
        return Err(too_long());
    }

    let digits = IBig::from_str_radix(&[whole, fraction].concat(), 10).map_err(|_| malformed())?;
    if digits.is_zero() {
        // Zero is short, so nothing pays for the power in `0e9999`.
        return Ok(Exact::ZERO);
    }
    let digits = if negative { -digits } else { digits };
    let power = UBig::from(10u8).pow(scale.unsigned_abs() as usize);
    Ok(if scale < 0 { Exact::from_parts(digits, power) } else { Exact::from(digits * power) })
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix(['-', '−']) {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// A decimal if the number has a finite one, else a fraction.
pub fn format(number: &Exact) -> String {
    let denominator = number.denominator();
    let twos = denominator.trailing_zeros().unwrap_or(0);
    let mut rest = denominator >> twos;
    let fives = rest.remove(&UBig::from(5u8)).unwrap_or(0);
    if !rest.is_one() {
        return format!("{}/{denominator}", number.numerator());
    }
    let places = twos.max(fives);
    let digits = (number.numerator().unsigned_abs() * UBig::from(5u8).pow(places - fives)) << (places - twos);
    let digits = digits.to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if *number < Exact::ZERO { "-" } else { "" };
    format!("{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
}

/// The length of the longer of numerator and denominator.
pub fn bits(number: &Exact) -> usize {
    number.numerator().bit_len().max(number.denominator().bit_len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_and_written_exactly() {
        for (text, expected) in [
            ("0.295", "0.295"),
            ("-3/8", "-0.375"),
            ("+1e-3", "0.001"),
            ("2.50E2", "250"),
            (".5 / 1.5", "1/3"),
            ("−2/6", "-1/3"),
            ("-0.0", "0"),
            ("5.", "5"),
        ] {
            assert_eq!(format(&parse(text).unwrap()), expected);
        }
    }

    #[test]
    fn bad_numbers_name_their_fault() {
        for (text, cause) in [
            ("", "not a number"),
            ("NaN", "not a number"),
            ("1_0", "not a number"),
            ("1e", "not a number"),
            ("--1", "not a number"),
            ("1/2/3", "not a number"),
            ("1/0", "divides by zero"),
            ("1e999999999", "digits"),
            ("1e-99999999999999999999", "digits"),
        ] {
            assert!(parse(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }
}
