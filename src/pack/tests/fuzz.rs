//! Seeded fuzzing of the list reader. `BOXPROOF_FUZZ_ROUNDS` sets the rounds of each test.

use std::panic::catch_unwind;

use fastrand::Rng;

use super::{number, read};
use crate::{
    pack::{Radius, list::Entry, pack, show},
    trusted::base::{
        exact::{self, Exact},
        text::is_unprintable,
    },
};

const NAMES: [&str; 10] =
    ["a", "Café €", "a,b", "a;b", "a\tb", "5\" tile", "two\nlines", "#1", "<b>&", "side"];
const SPLINTERS: [&str; 32] = [
    "\n",
    "\r",
    "\"",
    ",",
    ";",
    "\t",
    " ",
    "#",
    "[",
    "]",
    "{",
    "}",
    ":",
    "/",
    ".",
    "-",
    "e",
    "0",
    "999999999",
    "e-9999",
    "side",
    "count",
    "name",
    "NaN",
    "null",
    "\\ud800",
    "\u{feff}",
    "\u{1b}[2J",
    "\u{202e}",
    "é",
    "\0",
    "|",
];

/// Each round has a seed of its own, so that a failure can be run again alone.
fn rounds() -> impl Iterator<Item = (u64, Rng)> {
    let rounds = std::env::var("BOXPROOF_FUZZ_ROUNDS").map_or(3000, |rounds| rounds.parse().unwrap());
    (0..rounds).map(|seed| (seed, Rng::with_seed(seed)))
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// A side and one of its spellings.
fn side(rng: &mut Rng, mark: &str) -> (Exact, String) {
    let text = match rng.u8(..4) {
        0 => format!("0.{:03}", rng.u128(1..) >> rng.u8(..127) | 1),
        1 => format!("{}/{}", rng.u16(1..), rng.u16(1..)),
        2 => format!("{}.{}{}{}", rng.u8(1..10), rng.u8(..), pick(rng, &["e", "E"]), rng.i8(-9..9)),
        _ => rng.u16(1..).to_string(),
    };
    (number(&text), text.replace('.', mark))
}

fn plain(rng: &mut Rng) -> (Vec<Entry>, String) {
    let (mut entries, mut text, mark) = (Vec::new(), String::new(), pick(rng, &[".", ","]));
    for _ in 0..rng.usize(1..8) {
        let (side, spelled) = side(rng, mark);
        text += &(spelled + pick(rng, &["\n", " ", "\t", ";", ", ", "\n\n", " # a \"note\n"]));
        entries.push(Entry { side, count: 1, name: None });
    }
    (entries, text)
}

fn json(rng: &mut Rng) -> (Vec<Entry>, String) {
    let element = |_| {
        let (side, spelled) = side(rng, ".");
        let spelled = if spelled.contains('/') || rng.bool() { format!("\"{spelled}\"") } else { spelled };
        if rng.bool() {
            return (Entry { side, count: 1, name: None }, spelled);
        }
        let (count, name) = (rng.usize(1..5), pick(rng, &NAMES));
        let object =
            format!(r#"{{"count": {count}, "side": {spelled}, "name": {}}}"#, serde_json::json!(name));
        (Entry { side, count, name: Some(name.into()) }, object)
    };
    let (entries, elements): (_, Vec<_>) = (0..4).map(element).unzip();
    (entries, format!("[{}]", elements.join(pick(rng, &[",", ", ", ",\n  "]))))
}

fn table(rng: &mut Rng) -> (Vec<Entry>, String) {
    let (separator, mark) = (pick(rng, &[",", ";", "\t"]), pick(rng, &[".", ","]));
    let mut columns = vec!["side"];
    columns.extend(["count", "name", "colour"].into_iter().filter(|_| rng.bool()));
    rng.shuffle(&mut columns);
    let line = |rng: &mut Rng, cells: Vec<String>| {
        let cells = cells.into_iter().map(|cell| {
            let needs_quotes = cell.contains(separator) || cell.contains(['"', '\n']);
            if needs_quotes || rng.u8(..5) == 0 { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
        });
        cells.collect::<Vec<_>>().join(separator) + pick(rng, &["\n", "\n", "\n\n", "\n# a,\"note\n"])
    };

    let mut text = pick(rng, &["", "Tiles of May\n", "Tiles, by side;\n\n", "# a note\n"]).to_owned();
    let headings =
        columns.iter().map(|&name| if rng.bool() { name.to_uppercase() } else { name.into() }).collect();
    text += &line(rng, headings);
    let mut entries = Vec::new();
    for _ in 0..rng.usize(1..6) {
        let (side, spelled) = side(rng, mark);
        let count = if columns.contains(&"count") { rng.usize(1..5) } else { 1 };
        let name = columns.contains(&"name").then(|| pick(rng, &NAMES));
        let cells = columns.iter().map(|&column| match column {
            "side" => spelled.clone(),
            "count" => count.to_string(),
            _ => name.unwrap_or("red").to_owned(),
        });
        text += &line(rng, cells.collect());
        entries.push(Entry { side, count, name: name.map(Box::from) });
    }
    (entries, text)
}

/// A good list, and a file that holds it.
fn generated(rng: &mut Rng) -> (Vec<Entry>, Vec<u8>) {
    let (entries, text) = pick(rng, &[plain, json, table, table])(rng);
    let text = text.replace('\n', pick(rng, &["\n", "\r\n", "\r"]));
    let marked = format!("\u{feff}{text}");
    let bytes = match rng.u8(..8) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => encoding_rs::WINDOWS_1252.encode(&text).0.to_vec(),
        3 => marked.into_bytes(),
        _ => text.into_bytes(),
    };
    (entries, bytes)
}

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let start = rng.usize(..=bytes.len());
    let end = (start + pick(rng, &[0, 0, 1, 1, 4, 1000])).min(bytes.len());
    let new = match rng.u8(..8) {
        0 => Vec::new(),
        1 => vec![rng.u8(..)],
        2 => bytes[start..end].repeat(rng.usize(2..5)),
        3 => generated(rng).1,
        _ => pick(rng, &SPLINTERS).into(),
    };
    bytes.splice(start..end, new);
}

#[test]
fn generated_lists_are_read_as_written() {
    for (seed, mut rng) in rounds() {
        let (entries, bytes) = generated(&mut rng);
        let text = String::from_utf8_lossy(&bytes);
        let list = read(&bytes).unwrap_or_else(|error| panic!("seed {seed}: {text:?}\n{error}"));
        assert_eq!(list.entries(), entries, "seed {seed}: {text:?}");
    }
}

#[test]
fn mutated_lists_are_packed_or_refused() {
    let mut packed = 0;
    for (seed, mut rng) in rounds() {
        let (_, mut bytes) = generated(&mut rng);
        for _ in 0..rng.usize(1..4) {
            mutate(&mut rng, &mut bytes);
        }
        let result = catch_unwind(|| pack_or_refuse(&bytes));
        packed += usize::from(result.unwrap_or_else(|_| panic!("seed {seed}: {}", bytes.escape_ascii())));
    }
    assert!(packed * 10 >= rounds().count(), "only {packed} lists got past the reader");
}

fn pack_or_refuse(bytes: &[u8]) -> bool {
    let assert_harmless =
        |text: &str| assert!(!text.contains(|c| c != '\n' && is_unprintable(c)), "{text:?}");
    let list = match read(bytes) {
        Ok(list) => list,
        Err(error) => {
            assert_harmless(&error.to_string());
            assert!(error.to_string().contains("list"), "{error}");
            return false;
        }
    };
    assert_harmless(&list.warnings.concat());
    if list.len() > 200 || list.entries().iter().any(|entry| exact::bits(&entry.side) > 2000) {
        return false;
    }
    let outcome = pack(&list, Radius::Fit).unwrap();
    assert!(outcome.is_complete());
    let [.., json] = [show::text, show::svg, show::json].map(|show| {
        let mut out = Vec::new();
        show(&outcome, &mut out).unwrap();
        assert_harmless(str::from_utf8(&out).unwrap());
        out
    });
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    for (index, entry) in list.squares().enumerate() {
        let (printed, spot) = (&json["squares"][index], outcome.packing.spots[index].as_ref().unwrap());
        assert_eq!(printed["name"].as_str(), entry.name.as_deref());
        assert_eq!(printed["x"], exact::format(&outcome.packing.length(&spot.x)));
        assert_eq!(printed["y"], exact::format(&outcome.packing.length(&spot.y)));
    }
    true
}
