//! The vectors of the Interval Test Framework for IEEE 1788, which are not part of this project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::*;

/// A literal stands for the nearest float, as in the C++ tests that the vectors come from.
fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, hexadecimal)) = text.split_once("0x") else { return text.parse().unwrap() };
    let (digits, exponent) = hexadecimal.split_once('p').unwrap();
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<i32>().unwrap() - 4 * fraction.len() as i32;
    let digits = Exact::from(u128::from_str_radix(&[whole, fraction].concat(), 16).unwrap());
    let scale = Exact::from(2).pow(exponent.unsigned_abs() as _);
    let size = if exponent < 0 { digits / scale } else { digits * scale }.to_f64().value();
    if sign == "-" { -size } else { size }
}

/// The intervals in `text`, and what follows the last.
fn intervals(text: &str) -> (Vec<Interval>, &str) {
    let (list, rest) = text.rsplit_once(']').unwrap();
    let read = |item: &str| match item.trim_start_matches([' ', '[']).trim() {
        "empty" => Interval::EMPTY,
        "entire" => Interval::ENTIRE,
        ends => ends.split_once(',').map(|(low, high)| range(number(low), number(high))).unwrap(),
    };
    (list.split(']').map(read).collect(), rest.trim())
}

const OPERATIONS: &str = "neg add sub mul div recip sqr sqrt pown exp log sin cos tan asin acos atan atan2 abs min max \
    sinh cosh tanh asinh acosh atanh floor ceil log2 log10";

fn apply(name: &str, arguments: &str) -> Interval {
    let (arguments, exponent) = intervals(arguments);
    match (name, &arguments[..]) {
        ("neg", &[x]) => -x,
        ("add", &[x, y]) => x + y,
        ("sub", &[x, y]) => x - y,
        ("mul", &[x, y]) => x * y,
        ("div", &[x, y]) => x / y,
        ("recip", &[x]) => x.recip(),
        ("sqr", &[x]) => x.sqr(),
        ("sqrt", &[x]) => x.sqrt(),
        ("pown", &[x]) => powi(x, exponent.parse().unwrap()),
        ("atan2", &[y, x]) => atan2(y, x),
        ("abs", &[x]) => x.abs(),
        ("floor", &[x]) => x.floor(),
        ("ceil", &[x]) => -(-x).floor(),
        ("log2", &[x]) => log(x) / log(point(2.0)),
        ("log10", &[x]) => log(x) / log(point(10.0)),
        ("min", &[x, y]) => x.min(y),
        ("max", &[x, y]) => x.max(y),
        _ => (FUNCTIONS.iter().find(|function| function.name == name).unwrap().enclosure)(arguments[0]),
    }
}

#[test]
#[ignore = "needs the outside test files"]
fn every_enclosure_contains_the_expected_one() {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/outside");
    let outside = std::env::var_os("BOXPROOF_OUTSIDE").map_or_else(beside, PathBuf::from);
    let path = outside.join("itf1788/libieeep1788_elem.itl");
    let text = std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("{}: {error}; set BOXPROOF_OUTSIDE", path.display()));

    let mut excesses: BTreeMap<&str, Vec<u64>> = OPERATIONS.split(' ').map(|name| (name, vec![])).collect();
    let mut decorated = false;
    for line in text.lines().map(str::trim) {
        let Some((name, rest)) = line.split_once(' ') else { continue };
        if name == "testcase" {
            decorated = rest.contains("_dec_");
        }
        let Some(excesses) = excesses.get_mut(name).filter(|_| !decorated) else { continue };
        let (arguments, expected) = rest.split_once('=').unwrap();
        let (result, expected) = (apply(name, arguments), intervals(expected).0[0]);
        assert!(expected.subset(result), "{line} but got {result:?}");
        let excess = ulps(result.inf(), expected.inf()).saturating_add(ulps(result.sup(), expected.sup()));
        assert!(excess <= 12, "{line} but got {result:?}");
        excesses.push(excess);
    }
    for (name, excesses) in excesses {
        let worst = excesses.iter().max().unwrap_or_else(|| panic!("no vectors for {name}"));
        println!("{name}: {} vectors, worst excess {worst} ulps", excesses.len());
    }
}
