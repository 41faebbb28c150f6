//! A run as text: one table, a note on each claim that needs one, and the verdict.

use std::fmt;

use super::{
    layout::{
        Align::{Left, Right},
        at_point, listing, paragraph, table,
    },
    numbers::{duration, enclosed, percent, range},
};
use crate::{
    base::text::{counted, grouped, printable},
    run::{ClaimReport, Kind, LemmaReport, Report, Verdict},
};

/// The report as `boxproof verify` prints it.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", overview(self))?;
        let is_alone = self.claims().len() == 1;
        for report in self.claims().iter().filter(|report| is_alone || report.verdict() != Verdict::Proved) {
            let note = note(report);
            if !note.is_empty() {
                writeln!(f, "{}\n{note}", printable(report.claim().id()))?;
            }
        }
        if !self.lemmas().is_empty() {
            writeln!(
                f,
                "A lemma's row stands for its inequalities. The argument around them is not checked."
            )?;
        }
        f.write_str(&conclusion(self))
    }
}

/// The errata are there to be refuted, so each gets its story and none a row.
pub fn errata(report: &Report) -> String {
    let mut text = String::new();
    for erratum in report.claims() {
        let comment = paragraph(2, &erratum.claim().comment());
        text += &format!("{}: {}\n{comment}{}\n", erratum.claim().id(), erratum.verdict(), note(erratum));
    }
    let (refuted, all) = (report.count(Verdict::Refuted), report.claims().len());
    let word = if refuted == all { "refuted" } else { "not all refuted" };
    let time = duration(report.seconds());
    format!("{text}{word}: {refuted} of {all} statements of the draft have a counterexample ({time})\n")
}

fn overview(report: &Report) -> String {
    let mut rows = vec![["claim", "verdict", "coverage", "leaves", "time"].map(str::to_owned)];
    for lemma in report.lemmas() {
        rows.push(lemma_row(lemma));
        let is_part = |claim: &&ClaimReport| lemma.claims().contains(&claim.claim().id());
        rows.extend(report.claims().iter().filter(is_part).map(|claim| claim_row("  ", claim)));
    }
    let is_in_lemma = |id: &str| report.lemmas().iter().any(|lemma| lemma.claims().contains(&id));
    let others = report.claims().iter().filter(|claim| !is_in_lemma(claim.claim().id()));
    rows.extend(others.map(|claim| claim_row("", claim)));
    table([Left, Left, Right, Right, Right], &rows)
}

fn lemma_row(lemma: &LemmaReport) -> [String; 5] {
    let name = format!("Lemma {}: {}", lemma.id(), lemma.title());
    [name, lemma.verdict().to_string(), percent(lemma.coverage()), grouped(lemma.leaves()), String::new()]
}

fn claim_row(indent: &str, report: &ClaimReport) -> [String; 5] {
    let verdict = match report.smt().filter(|&smt| smt != report.verdict().as_str()) {
        Some(smt) => format!("{} ({smt})", report.verdict()),
        None => report.verdict().to_string(),
    };
    let name = format!("{indent}{}", report.claim().id());
    [name, verdict, percent(report.coverage()), grouped(report.leaves()), duration(report.seconds())]
}

fn note(report: &ClaimReport) -> String {
    let mut note = String::new();
    if let Some(example) = report.example().filter(|example| !example.is_empty()) {
        note += &at_point(2, "the assumptions hold, for example,", &example);
    }
    if let Some(witness) = report.witness() {
        let is_refuted = report.verdict() == Verdict::Refuted;
        let lead = match (is_refuted, report.claim().is_smtlib()) {
            (true, true) => "satisfied",
            (true, false) => "false",
            (false, _) => "undefined",
        };
        note += &at_point(2, lead, &witness);
        note.extend(is_refuted.then(|| margin_at(report, &witness)).flatten());
    }
    note.extend(report.reason().map(|reason| paragraph(2, &reason)));
    if let Some(search) = report.search().filter(|search| report.stop().is_some() && search.open_boxes > 0) {
        let lead = counted(search.open_boxes as usize, "box is open", "boxes are open");
        let sides = report.claim().variables().zip(&search.open_hull);
        let lead = if search.open_hull.is_empty() { lead } else { lead + ", within" };
        note += &listing(2, &lead, sides.map(|(name, side)| format!("{name} in {}", range(*side, 6))));
    }
    note.extend(report.correction().map(|correction| paragraph(2, &format!("correction: {correction}"))));
    note
}

fn margin_at(report: &ClaimReport, point: &[(String, String)]) -> Option<String> {
    let point: Vec<(&str, &str)> =
        point.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    let margin = report.claim().eval(&point).ok()?.margin?;
    Some(paragraph(2, &format!("margin: {}", enclosed(margin, 4))))
}

fn conclusion(report: &Report) -> String {
    let (verdict, all) = (report.verdict(), report.claims().len());
    let share = format!("{} of {}", grouped(report.count(verdict) as u64), counted(all, "claim", "claims"));
    let others =
        Verdict::WORST_FIRST.into_iter().filter(|&other| other != verdict && report.count(other) > 0);
    let others: String =
        others.map(|other| format!("; {} {other}", grouped(report.count(other) as u64))).collect();
    let replayed = if report.kind() == Kind::Replay { " replayed" } else { "" };
    let leaves = counted(report.leaves() as usize, "leaf", "leaves");
    format!("{verdict}: {share}{others} ({leaves}{replayed} in {})\n", duration(report.seconds()))
}
