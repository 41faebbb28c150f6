//! Units of length. They are never converted: a list has one unit, which is that of the radius too.

/// A unit, by its usual symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unit(pub &'static str);

/// Each unit's symbol, and then its other spellings without a plural's `s`.
const SPELLINGS: [&[&str]; 9] = [
    &["mm", "millimetre", "millimeter"],
    &["cm", "centimetre", "centimeter"],
    &["dm"],
    &["m", "metre", "meter"],
    &["µm", "μm", "um", "micron"],
    &["in", "in.", "inch", "inche", "\"", "″", "”"],
    &["ft", "foot", "feet"],
    &["px", "pixel"],
    &["pt"],
];

impl Unit {
    pub fn named(word: &str) -> Option<Self> {
        let singular = word.strip_suffix(['s', 'S']).filter(|rest| rest.len() > 2).unwrap_or(word);
        let is_spelled =
            |spellings: &&&[&str]| spellings.iter().any(|known| known.eq_ignore_ascii_case(singular));
        SPELLINGS.iter().find(is_spelled).map(|spellings| Self(spellings[0]))
    }
}

/// Parts `12.5 mm` or `12.5mm` into the number and the unit. Any other text is left whole.
pub fn split(text: &str) -> (&str, Option<Unit>) {
    let Some(last_digit) = text.rfind(|c: char| c.is_ascii_digit()) else { return (text, None) };
    let (number, rest) = text.split_at(last_digit + 1);
    match Some(rest.trim()).filter(|rest| !rest.is_empty()).and_then(Unit::named) {
        Some(unit) => (number, Some(unit)),
        None => (text, None),
    }
}
