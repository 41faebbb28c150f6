//! What the HTML, JUnit and Markdown reports all say, as plain text that each escapes in its own way.

use super::{
    diagnosis::excerpt,
    numbers::{about, assignment, range},
    wording::Solutions,
};
use crate::{
    run::{ClaimReport, Kind, Report, Verdict, warnings},
    trusted::base::{
        Warning,
        text::{counted, grouped, printable},
    },
};

pub const WHAT_A_LEMMA_MEANS: &str = "A lemma's verdict is that of the inequalities listed for it. \
    The geometry that leads to them is not checked by this run. Coq checks the whole lemma, as the theorem named \
    beside it, and Theorem 2 with it.";

/// The commands that have Coq check the paper's lemmas and Theorem 2.
pub const CHECK_THE_THEOREM: &str = "boxproof export --to coq --out checked theorem && make -j -C checked";

/// One labelled line about a claim.
pub struct Finding {
    pub label: &'static str,
    pub text: String,
}

pub const PAPER: &str = "Packing Squares into a Disk with Optimal Worst-Case Density";
pub const AUTHORS: &str = "Fekete, Gurunathan, Juneja, Keldenich, Kleist and Scheffer";

/// How a result should strike a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Good,
    Doubt,
    Bad,
}

impl Tone {
    pub fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved => Self::Good,
            Verdict::Unknown => Self::Doubt,
            _ => Self::Bad,
        }
    }

    pub fn of_claim(claim: &ClaimReport) -> Self {
        if claim.vacuity().is_some() { Self::Doubt } else { Self::of(claim.verdict()) }
    }

    pub fn of_run(report: &Report) -> Self {
        if run_caveat(report).is_some() { Self::Doubt } else { Self::of(report.verdict()) }
    }
}

/// The verdict as a claim's row has it, so that a worthless proof never looks like any other.
pub fn verdict(claim: &ClaimReport) -> String {
    if claim.is_left_to_others() {
        return "unknown (share done)".to_owned();
    }
    let Some(vacuity) = claim.vacuity() else { return claim.verdict().to_string() };
    match vacuity.empty_range(claim.claim()) {
        Some(name) => format!("proved (vacuous: the range of {} is empty)", printable(name)),
        None if vacuity.is_certain() => "proved (vacuous)".to_owned(),
        None => "proved (may be vacuous)".to_owned(),
    }
}

/// The same for the headline of a run.
pub fn run_verdict(report: &Report) -> String {
    let caveat = run_caveat(report).or_else(|| share(report)).map(|caveat| format!(" ({caveat})"));
    format!("{}{}", report.verdict(), caveat.unwrap_or_default())
}

pub fn share(report: &Report) -> Option<String> {
    Some(format!("part {} is {}", report.part?, if report.is_done() { "done" } else { "not done" }))
}

fn run_caveat(report: &Report) -> Option<String> {
    let denied = report.fails_by_warnings().then(|| denial(report));
    let caveats: Vec<String> = vacuous_counts(report).chain(denied).collect();
    (report.verdict() == Verdict::Proved && !caveats.is_empty()).then(|| caveats.join(", "))
}

/// "2 vacuous" and "1 may be vacuous", where there are such claims.
pub fn vacuous_counts(report: &Report) -> impl Iterator<Item = String> {
    [(true, "vacuous"), (false, "may be vacuous")].into_iter().filter_map(|(is_certain, words)| {
        let vacuities = report.claims().iter().filter_map(ClaimReport::vacuity);
        let count = vacuities.filter(|vacuity| vacuity.is_certain() == is_certain).count();
        (count > 0).then(|| format!("{} {words}", grouped(count as u64)))
    })
}

pub fn denial(report: &Report) -> String {
    format!("{} denied", counted(report.warnings().len(), "warning", "warnings"))
}

/// On one line.
pub fn warning(warning: &Warning) -> String {
    let place = warning.place().map(|place| format!("{place}: ")).unwrap_or_default();
    let advice: String = warning.advice().iter().map(|advice| format!("; {advice}")).collect();
    format!("{place}{}{advice}", warning.message())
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
    Tone::of_claim(claim) != Tone::Good && !claim.is_left_to_others()
}

/// The evidence or the cause comes first.
pub fn findings(claim: &ClaimReport) -> Vec<Finding> {
    let is_smtlib = claim.claim().is_smtlib();
    let witness_label = match claim.verdict() {
        Verdict::Undefined => "Undefined at",
        _ if is_smtlib => "Model",
        _ if claim.solutions_at_witness() == Some(Solutions::None) => "No solution at",
        _ if claim.solutions_at_witness() == Some(Solutions::Several) => "Two solutions",
        _ => "Counterexample",
    };
    let example_label = if claim.has_solution() { "Solution" } else { "Example" };
    let vacuity = claim.vacuity().map(|vacuity| {
        let meaning = if vacuity.is_certain() { "is true and says" } else { "may be true and say" };
        format!("{}, so the claim {meaning} nothing", vacuity.cause(claim.claim(), claim.kind()))
    });
    let lines = [
        (witness_label, claim.witness().map(|witness| point(&witness))),
        ("Failing part", failing_part(claim)),
        ("Margin there", margin_at_witness(claim)),
        (example_label, claim.example().filter(|example| !example.is_empty()).map(|example| point(&example))),
        ("Warning", vacuity),
        ("Cause", claim.reason()),
        ("Obstacle", claim.obstacle()),
        (
            "Failed steps",
            Some(failed_haves(claim).collect::<Vec<_>>().join("; ")).filter(|all| !all.is_empty()),
        ),
        ("Try", claim.advice()),
        ("Open boxes", open_boxes(claim)),
        ("Correction", claim.correction().map(str::to_owned)),
        ("SMT-LIB answer", claim.smt().map(str::to_owned)),
    ];
    lines.into_iter().filter_map(|(label, text)| Some(Finding { label, text: printable(&text?) })).collect()
}

/// A sentence for each `have` that is not proved.
pub fn failed_haves(claim: &ClaimReport) -> impl Iterator<Item = String> {
    let haves = claim.failed_haves().iter();
    haves.map(|have| format!("{} {}", excerpt(&have.place), warnings::fate(claim.claim(), have)))
}

fn point(point: &[(String, String)]) -> String {
    if point.is_empty() {
        return "the only case, since the claim has no variables".to_owned();
    }
    point.iter().map(|(name, value)| assignment(name, value)).collect::<Vec<_>>().join(", ")
}

/// Such as "`x^i < 3` at a.lemma:1:9 is false for i = 2: its left side is 4, and its right side is 3".
pub fn failing_part(claim: &ClaimReport) -> Option<String> {
    let part = claim.shortfall()?.part.as_ref()?;
    let indices: Vec<String> = part.indices.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    let indices = if indices.is_empty() { String::new() } else { format!(" for {}", indices.join(", ")) };
    let sides = part.sides.map(|sides| sides.map(about));
    let sides =
        sides.map(|[left, right]| format!(": its left side is {left}, and its right side is {right}"));
    Some(format!("{} is false{indices}{}", excerpt(&part.place), sides.unwrap_or_default()))
}

fn margin_at_witness(claim: &ClaimReport) -> Option<String> {
    let margin = claim.shortfall()?.margin?;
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
