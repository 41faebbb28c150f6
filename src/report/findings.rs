//! What the HTML, JUnit and Markdown reports all say, as plain text that each escapes in its own way.

use super::text::numbers::{assignment, range};
use crate::{
    base::text::{counted, grouped, printable},
    run::{ClaimReport, Kind, Report, Verdict},
};

pub const WHAT_A_LEMMA_MEANS: &str = "A lemma's verdict is that of the inequalities listed for it. \
    The geometry that leads to them is not checked.";

/// One labelled line about a claim.
pub struct Finding {
    pub label: &'static str,
    pub text: String,
}

/// "28 of 28 claims proved", and then the count of each other verdict.
pub fn tally(report: &Report) -> String {
    let all = counted(report.claims().len(), "claim", "claims");
    let mut tally = format!("{} of {all} proved", grouped(report.count(Verdict::Proved) as u64));
    for verdict in Verdict::WORST_FIRST.into_iter().filter(|&verdict| verdict != Verdict::Proved) {
        let count = report.count(verdict) as u64;
        tally.extend((count > 0).then(|| format!(", {} {verdict}", grouped(count))));
    }
    tally
}

pub fn commit(report: &Report) -> String {
    printable(report.commit.as_deref().unwrap_or("not given"))
}

pub fn method(report: &Report) -> &'static str {
    match report.kind() {
        Kind::Search => "a search, with every box and point confirmed by the checker",
        Kind::Replay => "the replay of a certificate, by the checker alone",
    }
}

/// Whether a reader should look at this claim.
pub fn needs_attention(claim: &ClaimReport) -> bool {
    claim.verdict() != Verdict::Proved || claim.lacks_example()
}

/// The evidence or the cause comes first.
pub fn findings(claim: &ClaimReport) -> Vec<Finding> {
    let is_smtlib = claim.claim().is_smtlib();
    let witness_label = match claim.verdict() {
        Verdict::Undefined => "Undefined at",
        _ if is_smtlib => "Model",
        _ => "Counterexample",
    };
    let warning =
        "No point that satisfies the assumptions is known, so the claim may be true and say nothing.";
    let lines = [
        (witness_label, claim.witness().map(|witness| point(&witness))),
        ("Margin there", margin_at_witness(claim)),
        ("Example", claim.example().filter(|example| !example.is_empty()).map(|example| point(&example))),
        ("Warning", claim.lacks_example().then(|| warning.to_owned())),
        ("Cause", claim.reason()),
        ("Open boxes", open_boxes(claim)),
        ("Correction", claim.correction().map(str::to_owned)),
        ("SMT-LIB answer", claim.smt().map(str::to_owned)),
    ];
    lines.into_iter().filter_map(|(label, text)| Some(Finding { label, text: printable(&text?) })).collect()
}

fn point(point: &[(String, String)]) -> String {
    if point.is_empty() {
        return "the only case, since the claim has no variables".to_owned();
    }
    point.iter().map(|(name, value)| assignment(name, value)).collect::<Vec<_>>().join(", ")
}

fn margin_at_witness(claim: &ClaimReport) -> Option<String> {
    let witness = claim.witness()?;
    let values: Vec<(&str, &str)> = witness.iter().map(|(name, value)| (&**name, &**value)).collect();
    let margin = claim.claim().eval(&values).ok()?.margin?;
    Some(if margin == [0.0; 2] { "0".to_owned() } else { format!("in {}", range(margin, 4)) })
}

fn open_boxes(claim: &ClaimReport) -> Option<String> {
    let search =
        claim.search().filter(|search| claim.verdict() == Verdict::Unknown && search.open_boxes > 0)?;
    let sides = claim.claim().variables().zip(&search.open_hull);
    let sides: Vec<String> = sides.map(|(name, &side)| format!("{name} in {}", range(side, 6))).collect();
    let count = grouped(search.open_boxes);
    Some(if sides.is_empty() { count } else { format!("{count}, all with {}", sides.join(", ")) })
}
