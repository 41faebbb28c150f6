//! Users' text in messages.

/// Whether a character would act on a terminal or reorder a line, or is not allowed in XML.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(c, '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with unprintable characters spelled out.
pub fn printable(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        if is_unprintable(c) {
            line.extend(c.escape_default());
        } else {
            line.push(c);
        }
    }
    line
}

/// The start of the text in backticks, for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// "did you mean …?" for the known name nearest to `name`, if one is near.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let name: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let (distance, nearest) = known
        .into_iter()
        .filter(|other| other.len() <= 200)
        .take(5_000)
        .map(|other| (strsim::osa_distance(&name, &other.to_lowercase()), other))
        .min()?;
    (distance <= name.chars().count().div_ceil(3)).then(|| format!("did you mean {}?", quoted(nearest)))
}

/// The same for a name in a formula, where one letter, digit or prime often makes another name on purpose.
pub fn likely_name<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let lower: String = name.chars().take(100).flat_map(char::to_lowercase).collect();
    let is_mark = |c: char| c.is_numeric() || matches!(c, '\'' | '′');
    let is_likely = |other: &&str| {
        let other = other.to_lowercase();
        let slips = match lower.chars().count().max(other.chars().count()) {
            ..4 => 0,
            4..8 => 1,
            _ => 2,
        };
        let is_swapped = || lower.len() == 3 && strsim::levenshtein(&lower, &other) == 2;
        lower.matches(is_mark).eq(other.matches(is_mark))
            && strsim::osa_distance(&lower, &other) <= slips + usize::from(other.len() == 3 && is_swapped())
    };
    suggestion(name, known.into_iter().filter(|other| other.len() <= 200).take(5_000).filter(is_likely))
}

/// "1 claim", "2 claims".
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count as u64), if count == 1 { one } else { many })
}

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
