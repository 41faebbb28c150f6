//! One claim at one point, as text.

use super::layout::{Align::Left, at_point, paragraph, table};
use crate::{
    report::numbers::enclosed,
    run::evaluation::{AtPoint, Hypothesis, enclosure},
    trusted::{
        base::text::quoted,
        checker::Fact,
        graph::{Signs, Value},
    },
};

pub fn evaluation(at: &AtPoint) -> String {
    let value = |value, fact: Fact| match value {
        Value::Number(_) => number(fact),
        Value::Condition(_) => truth(fact.signs).to_owned(),
    };
    let mut rows: Vec<_> =
        at.lets().map(|(name, kind, fact)| [format!("let {name}"), value(kind, fact)]).collect();
    let label = if at.claim.is_smtlib() { "asserted" } else { "assumed" };
    rows.push([label.to_owned(), truth(at.facts.assumed).to_owned()]);
    rows.extend(unmet(at).into_iter().map(|fault| [String::new(), fault]));
    if !at.claim.is_smtlib() {
        rows.push(["shown".to_owned(), truth(at.facts.shown).to_owned()]);
    }
    rows.extend(at.facts.margin.map(|margin| ["margin".to_owned(), number(margin)]));
    let heading = at_point(0, &format!("claim {}", quoted(at.claim.id())), &at.point);
    format!("{heading}\n{}\n{}", table([Left, Left], &rows), paragraph(0, conclusion(at)))
}

/// A sentence for each range and assumption that is not certainly met.
pub fn unmet(at: &AtPoint) -> Vec<String> {
    let kind = if at.claim.is_smtlib() { "assertion" } else { "assumption" };
    let all = at.assumptions().filter(|hypothesis| matches!(hypothesis, Hypothesis::Assumption(_))).count();
    let end = |name: &str, is_open: bool, side: &str, end: &str, signs: Signs| match signs {
        Signs::FALSE if is_open => format!("{name} is at or {side} the open {end} end of its range"),
        Signs::FALSE => format!("{name} is {side} its range"),
        Signs::UNDEFINED => format!("the {end} end of the range of {name} is undefined"),
        _ => format!("{name} is too close to the {end} end of its range to call"),
    };
    let describe = |(hypothesis, signs)| match hypothesis {
        Hypothesis::LowerEnd(name, is_open) => end(name, is_open, "below", "lower", signs),
        Hypothesis::UpperEnd(name, is_open) => end(name, is_open, "above", "upper", signs),
        Hypothesis::Whole(name) => format!("{name} is not a whole number"),
        Hypothesis::Assumption(number) => format!("{kind} {number} of {all} is {}", truth(signs)),
    };
    at.unmet().map(describe).collect()
}

fn truth(signs: Signs) -> &'static str {
    match signs {
        Signs::TRUE => "true",
        Signs::FALSE => "false",
        Signs::UNDEFINED => "undefined",
        _ => "too close to call",
    }
}

fn number(fact: Fact) -> String {
    match enclosure(fact) {
        Some(ends) => enclosed(ends, 12),
        None if fact.signs == Signs::UNDEFINED => "undefined".to_owned(),
        None => "possibly undefined".to_owned(),
    }
}

fn conclusion(at: &AtPoint) -> &'static str {
    if at.claim.proposition().existence().is_some() {
        return match (at.facts.assumed, at.facts.shown) {
            (Signs::TRUE, Signs::TRUE) => "This point is a solution.",
            (Signs::FALSE | Signs::UNDEFINED, _) | (_, Signs::FALSE | Signs::UNDEFINED) => {
                "This point is no solution, which leaves open whether another is."
            }
            _ => "This point is too close to call.",
        };
    }
    match (at.facts.assumed, at.facts.shown) {
        (Signs::TRUE, _) if at.claim.is_smtlib() => "This point is a model.",
        (Signs::FALSE, _) if at.claim.is_smtlib() => "This point is no model.",
        (Signs::FALSE, _) => "The claim says nothing of this point.",
        (_, Signs::TRUE) => "The claim holds at this point.",
        (Signs::TRUE, Signs::FALSE) => "The claim is false at this point.",
        (Signs::TRUE | Signs::UNDEFINED, Signs::FALSE | Signs::UNDEFINED) => {
            "The claim is undefined at this point."
        }
        _ => "This point is too close to call.",
    }
}
