//! Why a claim is unknown or undefined, where, and what to try, in words.

use crate::{
    run::Claim,
    search::{Obstacle, ObstacleKind, Stop},
    trusted::base::{Place, text::quoted},
};

pub fn limit(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "the time limit was reached",
        Stop::Boxes => "the limit on boxes was reached",
        Stop::Memory => "the open boxes reached the limit on memory",
        Stop::Interrupted => "the run was interrupted",
        Stop::Elsewhere => "this part has proved its share, and the other parts have the rest",
        Stop::Precision => "a box too small to split stays open",
    }
}

pub fn undefined(operation: &Place) -> String {
    format!("{} has no value", excerpt(operation))
}

/// The text at a place, on one line, and then the place.
pub fn excerpt(place: &Place) -> String {
    format!("{} at {place}", quoted(&place.text().split_whitespace().collect::<Vec<_>>().join(" ")))
}

/// It is the search's guess from the boxes that stayed open, and nothing that the checker has confirmed.
pub fn obstacle(claim: &Claim, obstacle: &Obstacle) -> String {
    let near = near(claim, &obstacle.point);
    match (obstacle.kind, &obstacle.operation) {
        (ObstacleKind::Touching, _) if claim.is_smtlib() => format!("the assertions all but hold{near}"),
        (ObstacleKind::Touching, _) => format!("the two sides touch, or nearly so{near}"),
        (ObstacleKind::Singular, Some(place)) => format!("{} is singular{near}", excerpt(place)),
        (ObstacleKind::Singular, None) => format!("an operation is singular{near}"),
        (ObstacleKind::Precision, _) => format!("precision is lost, as numbers overflow or cancel{near}"),
        (ObstacleKind::FarEnd, _) => format!("the far end of a range stays open{near}"),
        (ObstacleKind::Cost, _) => {
            format!("a limit came first, and the sides are apart at the closest point found{near}")
        }
    }
}

fn near(claim: &Claim, point: &[f64]) -> String {
    let value = |(name, value): (&str, &f64)| {
        // Adding zero turns -0 into 0.
        let short = format!("{value:.5e}").parse().unwrap_or(*value) + 0.0;
        match short.abs() {
            f64::INFINITY => format!("{name} → {short}"),
            0.0 | 1e-4..1e7 => format!("{name} = {short}"),
            _ => format!("{name} = {short:e}"),
        }
    };
    let values: Vec<String> = claim.variables().zip(point).map(value).collect();
    if values.is_empty() { String::new() } else { format!(", near {}", values.join(", ")) }
}

pub fn advice(claim: &Claim, obstacle: Option<ObstacleKind>, stop: Stop) -> Option<String> {
    let more = match stop {
        Stop::Interrupted | Stop::Elsewhere => return None,
        Stop::Timeout => Some("raise `--timeout`"),
        Stop::Boxes => Some("raise `--max-boxes`"),
        Stop::Memory | Stop::Precision => None,
    };
    let remedy = match obstacle {
        Some(ObstacleKind::Touching) if claim.is_smtlib() => "tighten one of its bounds a little",
        Some(ObstacleKind::Touching) => "leave a little room in `show`",
        Some(ObstacleKind::Singular) => "keep the ranges off that point, or multiply the singular part away",
        Some(ObstacleKind::Precision) => "cancel the large terms on paper, or compare logarithms",
        Some(ObstacleKind::FarEnd) => "end the range, and state the rest as a claim about the reciprocal",
        Some(ObstacleKind::Cost) | None => {
            let more = more.map(|more| format!("{more}, or ")).unwrap_or_default();
            return Some(format!("{more}cut the ranges into several claims"));
        }
    };
    let step = (!claim.is_smtlib()).then_some("state the key step with `have`");
    Some([Some(remedy), step, more].into_iter().flatten().collect::<Vec<_>>().join("; or "))
}

/// As JSON has it.
pub fn name(kind: ObstacleKind) -> &'static str {
    match kind {
        ObstacleKind::Touching => "touching",
        ObstacleKind::Singular => "singular",
        ObstacleKind::Precision => "precision",
        ObstacleKind::FarEnd => "far_end",
        ObstacleKind::Cost => "cost",
    }
}
