//! Least margins as text.

use super::layout::{
    Align::{Left, Right},
    at_point, paragraph, table,
};
use crate::{
    report::numbers::{Towards, assignment, duration, rounded},
    run::bound::{Margin, Margins, Status, Tolerance},
    trusted::base::text::{counted, grouped, printable},
};

pub fn margins(margins: &Margins) -> String {
    let end = |x: Option<f64>, towards| {
        x.map_or("-".to_owned(), |x| end(x, margins.tolerance.for_search().at(x), towards))
    };
    let mut rows = vec![["claim", "status", "lower", "upper", "upper end at"].map(str::to_owned)];
    for margin in margins.claims() {
        // Without spaces, a line breaks only between variables, and `eval` takes the point as it stands.
        let at = margin.at().into_iter().flatten().map(|(name, value)| assignment(&name, &value));
        rows.push([
            margin.claim().id().to_owned(),
            margin.status().as_str().to_owned(),
            end(margin.lower(), Towards::Down),
            end(margin.upper(), Towards::Up),
            at.map(|assignment| assignment.replace(" = ", "=")).collect::<Vec<_>>().join(" "),
        ]);
    }
    let notes: String = margins.claims().iter().filter_map(note).collect();
    format!("{}\n{notes}{}", table([Left, Left, Right, Right, Left], &rows), conclusion(margins))
}

/// With three decimal places more than the tolerance has.
fn end(x: f64, tolerance: f64, towards: Towards) -> String {
    let places = (3.0 - tolerance.log10().floor()).max(0.0);
    let digits = (x.abs().log10().floor() + 1.0 + places).clamp(1.0, 17.0);
    let text = rounded(x, digits as usize, towards);
    match text.split_once('.') {
        _ if text.contains('e') || places == 0.0 || places > 18.0 => text,
        Some((whole, fraction)) => format!("{whole}.{fraction:0<0$}", places as usize),
        None => format!("{text}.{}", "0".repeat(places as usize)),
    }
}

fn note(margin: &Margin) -> Option<String> {
    let point = margin.witness().map(|witness| at_point(2, "undefined", &witness));
    let causes = margin.reason().into_iter().chain(margin.obstacle());
    let note: String = point.into_iter().chain(causes.map(|cause| paragraph(2, &cause))).collect();
    (!note.is_empty()).then(|| format!("{}\n{note}\n", printable(margin.claim().id())))
}

fn conclusion(margins: &Margins) -> String {
    let count = |status| margins.claims().iter().filter(|margin| margin.status() == status).count() as u64;
    let others = [Status::Undefined, Status::Unknown, Status::Vacuous].into_iter().filter(|&s| count(s) > 0);
    let others: String =
        others.map(|status| format!("; {} {}", grouped(count(status)), status.as_str())).collect();
    let tolerance = match margins.tolerance {
        Tolerance::Absolute(distance) => format!("{distance:e}"),
        Tolerance::Relative(share) => format!("a relative {share:e}"),
    };
    format!(
        "enclosed to {tolerance}: {} of {}{others} ({})\n",
        grouped(count(Status::Enclosed)),
        counted(margins.claims().len(), "least margin", "least margins"),
        duration(margins.seconds),
    )
}
