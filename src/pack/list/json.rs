//! A JSON array of numbers, strings or objects. Numbers are taken as text, never through a double.

use std::{
    borrow::Cow,
    collections::{BTreeMap, btree_map::Entry},
    fmt,
};

use serde::de::{Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{
    builder::{Builder, Fields},
    layout::Layout,
    lines, span_of,
};
use crate::trusted::base::{Error, Result, text::quoted};

pub fn read(start: usize, builder: &mut Builder) -> Result<()> {
    let text = builder.source.text.as_str();
    let mut elements = Elements { builder, layouts: BTreeMap::new(), failure: None };
    let mut parser = serde_json::Deserializer::from_str(&text[start..]);
    let Err(cause) = parser.deserialize_seq(&mut elements).and_then(|()| parser.end()) else {
        return elements.layouts.values().try_for_each(|layout| layout.finish(elements.builder));
    };
    Err(elements.failure.unwrap_or_else(|| {
        let line =
            lines(text, start).nth(cause.line().saturating_sub(1)).map_or(start..start, |(span, _)| span);
        let at = text.floor_char_boundary((line.start + cause.column().saturating_sub(1)).min(line.end));
        let cause = cause.to_string();
        let cause = cause.rsplit_once(" at line ").map_or(cause.as_str(), |(cause, _)| cause);
        builder.error(at..at, format!("bad JSON: {cause}"))
    }))
}

/// Takes the elements one by one, so that the limits stop a huge array early.
struct Elements<'a, 'b> {
    builder: &'a mut Builder<'b>,
    /// One for each list of keys that an object has.
    layouts: BTreeMap<Vec<String>, Layout>,
    failure: Option<Error>,
}

impl<'de> Visitor<'de> for &mut Elements<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an array of sides")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> std::result::Result<(), A::Error> {
        while let Some(element) = array.next_element::<&RawValue>()? {
            if let Err(error) = self.add(element.get()) {
                self.failure = Some(error);
                return Err(A::Error::custom("bad element"));
            }
        }
        Ok(())
    }
}

impl Elements<'_, '_> {
    fn add(&mut self, element: &str) -> Result<()> {
        let span = span_of(element, &self.builder.source.text);
        let place = self.builder.source.place(span.clone());
        if !element.starts_with('{') {
            let side = content(element).map_err(|error| error.or_at(&place))?;
            return self.builder.add(&Fields { side: &side, ..Fields::default() }, span);
        }
        let members = serde_json::Deserializer::from_str(element).deserialize_map(Members);
        let mut members = members.map_err(|_| Error::at(&place, "a key in this object is not valid text"))?;
        members.retain(|(_, value)| *value != "null");
        let (keys, values): (Vec<String>, Vec<&str>) = members.into_iter().unzip();
        let values = values.into_iter().map(content).collect::<Result<Vec<_>>>();
        let values = values.map_err(|error| error.or_at(&place))?;
        let layout = match self.layouts.entry(keys) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let layout = Layout::new(new.key(), span.clone(), self.builder)?;
                new.insert(layout)
            }
        };
        layout.add_row(|position| values[position].trim(), span, self.builder)
    }
}

/// What a string holds, or any other value as it is written.
fn content(value: &str) -> Result<Cow<'_, str>> {
    if !value.starts_with('"') {
        return Ok(value.into());
    }
    let string = serde_json::from_str::<String>(value);
    string.map(Cow::Owned).map_err(|_| Error::new(format!("{} is not valid text", quoted(value))))
}

/// An object's members in order. A map would hide a key that stands twice.
struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<(String, &'de str)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> std::result::Result<Self::Value, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = object.next_entry::<String, &RawValue>()? {
            members.push((key, value.get()));
        }
        Ok(members)
    }
}
