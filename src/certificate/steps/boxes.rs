//! Cuts, cases and the leaves that interval arithmetic closes.

use std::fmt::Write;

use super::{Step, read_index, read_number, write_number};
use crate::trusted::{
    checker::{Hint, Leaf, Multiplier, Split, curved::Curvature},
    graph::Signs,
};

const CASES: [(&str, Signs); 3] = [("<=", Signs::NON_POSITIVE), ("<", Signs::NEGATIVE), ("=", Signs::ZERO)];

pub fn write_split(text: &mut String, split: Split) {
    match split {
        Split::Cut { variable, at } => {
            let _ = write!(text, "x{variable}:");
            write_number(text, at);
        }
        Split::Case { switch, signs } => {
            let relation = CASES.iter().find(|case| case.1 == signs).map_or("?", |case| case.0);
            let _ = write!(text, "s{switch}{relation}");
        }
    }
    text.push(' ');
}

pub fn write_leaf(text: &mut String, hint: &Hint) {
    if let Some(curvature) = &hint.curvature {
        let _ = write!(text, "c{}{}", curvature.order, hint.full_rounds);
        for &lift in &curvature.lifts {
            text.push('~');
            write_number(text, lift);
        }
    } else {
        let _ = write!(text, "{}{}", hint.hypothesis_rounds, hint.full_rounds);
        for switch in &hint.tightened {
            let _ = write!(text, "~{switch}");
        }
    }
    for multiplier in &hint.multipliers {
        let _ = write!(text, ",{}{}", multiplier.switch, if multiplier.at_least_zero { '>' } else { '<' });
        write_number(text, multiplier.weight);
    }
    text.push(' ');
}

/// An error names the cause.
pub(super) fn read(word: &str) -> Result<Step, &'static str> {
    if let Some(cut) = word.strip_prefix('x') {
        let (variable, at) = cut.split_once(':').ok_or("a cut needs a colon")?;
        let at = read_number(at).ok_or("the place of a cut must be a finite number")?;
        return Ok(Step::Split(Split::Cut { variable: read_index(variable)?, at }));
    }
    if let Some(case) = word.strip_prefix('s') {
        let parts = CASES.iter().find_map(|&(relation, signs)| Some((case.strip_suffix(relation)?, signs)));
        let (switch, signs) = parts.ok_or("a case must end in <, <= or =")?;
        return Ok(Step::Split(Split::Case { switch: read_index(switch)?, signs }));
    }
    let mut parts = word.strip_prefix('c').unwrap_or(word).split(',');
    let mut head = parts.next().unwrap_or_default().split('~');
    let Some(&[first @ b'0'..=b'9', second @ b'0'..=b'9']) = head.next().map(str::as_bytes) else {
        return Err("it is no cut, case or leaf");
    };
    let mut hint = Hint { full_rounds: second - b'0', ..Hint::default() };
    if word.starts_with('c') {
        let lifts = head.map(|text| read_number(text).filter(|&lift| lift >= 0.0)).collect::<Option<_>>();
        let lifts = lifts.ok_or("a lift must be finite and at least 0")?;
        hint.curvature = Some(Curvature { order: first - b'0', lifts });
    } else {
        hint.hypothesis_rounds = first - b'0';
        hint.tightened = head.map(read_index).collect::<Result<_, _>>()?;
    }
    hint.multipliers = parts.map(read_multiplier).collect::<Result<_, _>>()?;
    Ok(Step::Leaf(Leaf::Boxes(hint)))
}

fn read_multiplier(text: &str) -> Result<Multiplier, &'static str> {
    let (switch, weight) = text.split_once(['<', '>']).ok_or("a multiplier needs < or >")?;
    let weight = read_number(weight)
        .filter(|&weight| weight > 0.0)
        .ok_or("a multiplier must be finite and positive")?;
    Ok(Multiplier { switch: read_index(switch)?, at_least_zero: text.contains('>'), weight })
}
