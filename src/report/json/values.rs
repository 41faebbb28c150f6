//! Points and enclosures in JSON.

use serde::{Serialize, Serializer, ser::Error};
use serde_json::value::RawValue;

use crate::{
    report::numbers::{Towards, rounded},
    trusted::base::{self, text::is_unprintable},
};

/// The same JSON, with escapes for the characters that it allows and a terminal would act on.
pub fn harmless(json: &str) -> String {
    let mut text = String::with_capacity(json.len());
    for c in json.chars() {
        match c != '\n' && is_unprintable(c) {
            true => text += &format!("\\u{:04x}", u32::from(c)),
            false => text.push(c),
        }
    }
    text
}

/// An object that keeps the order of its members.
pub struct Members<T>(pub Vec<(String, T)>);

impl<T: Serialize> Serialize for Members<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

pub type Point = Members<Coordinate>;

/// An exact number is a string, and an enclosure is two numbers.
pub struct Coordinate(String);

impl Serialize for Coordinate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.starts_with('[') {
            true => RawValue::from_string(self.0.clone()).map_err(S::Error::custom)?.serialize(serializer),
            false => self.0.serialize(serializer),
        }
    }
}

pub fn point(values: Vec<(String, String)>) -> Point {
    Members(values.into_iter().map(|(name, value)| (name, Coordinate(value))).collect())
}

#[derive(Serialize)]
pub struct Place<'a> {
    file: &'a str,
    line: usize,
    column: usize,
}

impl<'a> From<&'a base::Place> for Place<'a> {
    fn from(place: &'a base::Place) -> Self {
        let (line, column) = place.line_and_column();
        Self { file: &place.source.name, line, column }
    }
}

/// One end of an enclosure. It is a bound whether it is read as a float or as an exact decimal, which the
/// shortest digits of a float are not.
pub struct End(f64, Towards);

impl End {
    /// JSON has no infinite number.
    pub fn new(x: f64, towards: Towards) -> Option<Self> {
        x.is_finite().then_some(Self(x, towards))
    }
}

impl Serialize for End {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(rounded(self.0, 17, self.1)).map_err(S::Error::custom)?.serialize(serializer)
    }
}

pub type Enclosure = [End; 2];

pub fn enclosure([low, high]: [f64; 2]) -> Option<Enclosure> {
    Some([End::new(low, Towards::Down)?, End::new(high, Towards::Up)?])
}

/// An end is `null` where the range has none.
pub fn range([low, high]: [f64; 2]) -> [Option<End>; 2] {
    [End::new(low, Towards::Down), End::new(high, Towards::Up)]
}
