//! Bare sides, one or several on a line.

use super::{
    bare,
    builder::{Builder, Fields},
    lines, marks, span_of,
    units::{self, Unit},
    without_comment,
};
use crate::trusted::base::{Result, text::quoted};

pub fn read(start: usize, builder: &mut Builder) -> Result<()> {
    let text = builder.source.text.as_str();
    for word in lines(text, start).flat_map(|(_, line)| words(line)) {
        // The unit of `12.5 mm` is a word of its own.
        if let Some(unit) = Unit::named(word) {
            builder.note_unit(unit, span_of(word, text))?;
            continue;
        }
        let commas = word.matches(',').count();
        // In `0.5,0.25` the comma parts two sides, and in `0,5` it is a decimal mark.
        let comma_parts = commas > 0 && word.split(',').all(|part| part.contains(['.', '/', 'e', 'E']));
        if !comma_parts && commas + usize::from(word.contains('.')) > 1 && marks::is_numeric(word) {
            let message = format!("{} could be one number or several", quoted(word));
            return Err(builder
                .error(span_of(word, text), message)
                .help("put spaces between sides, and write them without thousands separators")
                .help("a table needs a header that names its columns, such as `side,count`"));
        }
        for side in word.split(|c| comma_parts && c == ',').map(bare) {
            builder.add(&Fields { side, ..Fields::default() }, span_of(side, text)).map_err(|error| {
                let advice = "start a comment with `#`; a table needs a header with a column `side`";
                error.maybe_help(side.starts_with(char::is_alphabetic).then_some(advice))
            })?;
        }
    }
    Ok(())
}

/// Whether a line holds numbers and nothing else.
pub fn holds_sides(line: &str) -> bool {
    let mut numbers =
        words(line).filter(|word| Unit::named(word).is_none()).map(|word| units::split(word).0).peekable();
    numbers.peek().is_some() && numbers.all(|word| marks::is_numeric(word) && !is_date(word))
}

/// A title may be no more than `2024-05-31`, `31.05.2024` or `5/31/2024`.
pub fn is_date(word: &str) -> bool {
    ['-', '.', '/']
        .into_iter()
        .any(|mark| word.split(mark).count() == 3 && word.chars().all(|c| c == mark || c.is_ascii_digit()))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = without_comment(line).split(|c: char| c.is_ascii_whitespace() || c == ';');
    words.map(|word| word.trim_matches(',')).map(unquoted).filter(|word| !word.is_empty())
}

/// `"0.5","0.4"` keeps its quotes until it is parted at the comma.
fn unquoted(word: &str) -> &str {
    if word.contains("\",\"") { word } else { bare(word) }
}
