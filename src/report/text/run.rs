//! A run as text: one table, a note on each claim that needs one, and the verdict.

use std::fmt;

use super::{
    Paint,
    layout::{
        Align::{Left, Right},
        at_point, listing, painted_table, paragraph,
    },
};
use crate::{
    report::{
        findings::{self, Tone},
        numbers::{duration, enclosed, percent, range},
        wording::Solutions,
    },
    run::{ClaimReport, Kind, LemmaReport, Report, Verdict},
    trusted::base::text::{counted, grouped, printable},
};

#[derive(Clone, Copy, Default)]
pub struct Look {
    pub paint: Paint,
    /// Leaves out the table and all that went well.
    pub is_quiet: bool,
}

/// The report as `boxproof verify` prints it.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&run(self, Look::default()))
    }
}

pub fn run(report: &Report, Look { paint, is_quiet }: Look) -> String {
    let is_well = report.is_done() && !report.claims().iter().any(findings::needs_attention);
    if is_quiet && is_well && !report.fails_by_warnings() && !report.explains {
        return String::new();
    }
    let mut text = if is_quiet { String::new() } else { overview(report, paint) + "\n" };
    let is_alone = report.claims().len() == 1;
    for claim in report.claims() {
        let proof = if report.explains { explanation(claim) } else { String::new() };
        let note = if is_alone || findings::needs_attention(claim) { note(claim) + &proof } else { proof };
        let id = paint.bold(&printable(claim.claim().id()));
        if is_quiet && (!note.is_empty() || findings::needs_attention(claim)) {
            text += &format!("{id}: {}\n{note}\n", paint.toned(Tone::of_claim(claim), &verdict(claim)));
        } else if !note.is_empty() {
            text += &format!("{id}\n{note}\n");
        }
    }
    if !report.lemmas().is_empty() && !is_quiet {
        text +=
            "A lemma's row stands for its inequalities. To have Coq check the whole lemma, and Theorem 2:\n";
        text += &format!("  {}\n", findings::CHECK_THE_THEOREM);
    }
    let next = if report.is_done() { "; `boxproof check` on a folder with all parts joins them" } else { "" };
    let share = findings::share(report).map(|share| format!("{share}{next}\n"));
    text + &conclusion(report, paint) + &share.unwrap_or_default()
}

/// The errata are there to be refuted, so each gets its story and none a row.
pub fn errata(report: &Report, Look { paint, is_quiet }: Look) -> String {
    let mut text = String::new();
    for erratum in report.claims().iter().filter(|erratum| !is_quiet || erratum.verdict() != Verdict::Refuted)
    {
        let id = paint.bold(erratum.claim().id());
        let comment = paragraph(2, &erratum.claim().comment());
        text += &format!("{id}: {}\n{comment}{}\n", erratum.verdict(), note(erratum));
    }
    let refuted = report.count(Verdict::Refuted);
    let all = report.claims().len();
    let word = match refuted == all {
        true if is_quiet => return text,
        true => paint.toned(Tone::Good, "refuted"),
        false => paint.toned(Tone::Bad, "not all refuted"),
    };
    let time = duration(report.seconds());
    format!("{text}{word}: {refuted} of {all} statements of the draft have a counterexample ({time})\n")
}

type Row = (Option<Tone>, [String; 6]);

fn overview(report: &Report, paint: Paint) -> String {
    let theorem = if report.lemmas().is_empty() { "" } else { "in Coq" };
    let mut rows =
        vec![(None, ["claim", "verdict", "coverage", "leaves", "time", theorem].map(str::to_owned))];
    for lemma in report.lemmas() {
        rows.push(lemma_row(lemma));
        let is_part = |claim: &&ClaimReport| lemma.claims().contains(&claim.claim().id());
        rows.extend(report.claims().iter().filter(is_part).map(|claim| claim_row("  ", claim)));
    }
    let is_in_lemma = |id: &str| report.lemmas().iter().any(|lemma| lemma.claims().contains(&id));
    let others = report.claims().iter().filter(|claim| !is_in_lemma(claim.claim().id()));
    rows.extend(others.map(|claim| claim_row("", claim)));
    let (tones, rows): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
    painted_table([Left, Left, Right, Right, Right, Left], &rows, |row, column, cell| match tones[row] {
        Some(tone) if column == 1 => paint.toned(tone, cell),
        _ => cell.to_owned(),
    })
}

fn lemma_row(lemma: &LemmaReport) -> Row {
    let name = format!("Lemma {}: {}", lemma.id(), lemma.title());
    let verdict = lemma.verdict();
    let cells = [
        name,
        verdict.to_string(),
        percent(lemma.coverage()),
        grouped(lemma.leaves()),
        String::new(),
        lemma.theorem(),
    ];
    (Some(Tone::of(verdict)), cells)
}

fn claim_row(indent: &str, report: &ClaimReport) -> Row {
    let name = format!("{indent}{}", report.claim().id());
    let time = duration(report.seconds());
    let cells =
        [name, verdict(report), percent(report.coverage()), grouped(report.leaves()), time, String::new()];
    (Some(Tone::of_claim(report)), cells)
}

fn verdict(report: &ClaimReport) -> String {
    match report.smt().filter(|&smt| smt != report.verdict().as_str()) {
        Some(smt) => format!("{} ({smt})", report.verdict()),
        None => findings::verdict(report),
    }
}

fn note(report: &ClaimReport) -> String {
    let mut note = String::new();
    if let Some(example) = report.example().filter(|example| !example.is_empty()) {
        let lead =
            if report.has_solution() { "there is a solution" } else { "the assumptions hold, for example," };
        note += &at_point(2, lead, &example);
    }
    if let Some(witness) = report.witness() {
        let is_refuted = report.verdict() == Verdict::Refuted;
        let lead = match (is_refuted, report.claim().is_smtlib()) {
            _ if report.solutions_at_witness() == Some(Solutions::None) => "there is no solution",
            _ if report.solutions_at_witness() == Some(Solutions::Several) => "there are two solutions",
            (true, true) => "satisfied",
            (true, false) => "false",
            (false, _) => "undefined",
        };
        note += &at_point(2, lead, &witness);
        note.extend(findings::failing_part(report).map(|part| paragraph(2, &format!("the part {part}"))));
        let margin = report.shortfall().and_then(|shortfall| shortfall.margin);
        note.extend(margin.map(|margin| paragraph(2, &format!("margin: {}", enclosed(margin, 4)))));
    }
    let haves = findings::failed_haves(report).map(|have| format!("the step {have}"));
    let causes = report.reason().into_iter().chain(report.obstacle()).chain(haves);
    note.extend(causes.map(|cause| paragraph(2, &cause)));
    if let Some(search) = report.search().filter(|search| report.stop().is_some() && search.open_boxes > 0) {
        let lead = counted(search.open_boxes as usize, "box is open", "boxes are open");
        let sides = report.claim().variables().zip(&search.open_hull);
        let lead = if search.open_hull.is_empty() { lead } else { lead + ", within" };
        note += &listing(2, &lead, sides.map(|(name, side)| format!("{name} in {}", range(*side, 6))));
    }
    note.extend(report.advice().map(|advice| paragraph(2, &format!("try: {advice}"))));
    note.extend(report.correction().map(|correction| paragraph(2, &format!("correction: {correction}"))));
    note
}

fn explanation(report: &ClaimReport) -> String {
    match report.explanation() {
        Some(lines) => lines.iter().map(|line| format!("  {line}\n")).collect(),
        None if report.verdict() == Verdict::Proved => {
            let leaves = counted(report.leaves() as usize, "leaf", "leaves");
            format!("  The proof is a computation with {leaves}, and has no short argument to read.\n")
        }
        None => String::new(),
    }
}

fn conclusion(report: &Report, paint: Paint) -> String {
    let verdict = report.verdict();
    let all = report.claims().len();
    let share = format!("{} of {}", grouped(report.count(verdict) as u64), counted(all, "claim", "claims"));
    let others =
        Verdict::WORST_FIRST.into_iter().filter(|&other| other != verdict && report.count(other) > 0);
    let others = others.map(|other| format!("{} {other}", grouped(report.count(other) as u64)));
    let denied = report.fails_by_warnings().then(|| findings::denial(report));
    let others: String = others
        .chain(findings::vacuous_counts(report))
        .chain(denied)
        .map(|part| format!("; {part}"))
        .collect();
    let verdict = paint.toned(Tone::of_run(report), verdict.as_str());
    let replayed = if report.kind() == Kind::Replay { " replayed" } else { "" };
    let leaves = counted(report.leaves() as usize, "leaf", "leaves");
    format!("{verdict}: {share}{others} ({leaves}{replayed} in {})\n", duration(report.seconds()))
}
