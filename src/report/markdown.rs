//! The report as a summary in GitHub's and GitLab's Markdown.

use super::{
    findings::{self, AUTHORS, Finding, PAPER, WHAT_A_LEMMA_MEANS},
    numbers::{duration, percent},
};
use crate::{
    run::Report,
    trusted::base::text::{grouped, printable},
};

pub fn markdown(report: &Report) -> String {
    let mut lines = vec![
        format!("# boxproof: {}", findings::run_verdict(report)),
        format!("\n**{}**, in {}.\n", findings::tally(report), duration(report.seconds())),
        format!("- Version: {}", Report::VERSION),
        format!("- Commit: {}", escaped(&findings::commit(report))),
        format!("- Method: {}", findings::method(report)),
    ];

    let mut notable = report.claims().iter().filter(|claim| findings::needs_attention(claim)).peekable();
    lines.extend(notable.peek().map(|_| "\n## Findings\n".to_owned()));
    for claim in notable {
        let id = escaped(claim.claim().id());
        let verdict = escaped(&findings::verdict(claim));
        lines.push(format!("- Claim “{id}” is **{verdict}**."));
        let line = |Finding { label, text }| format!("  - {label}: {}", escaped(&text));
        lines.extend(findings::findings(claim).into_iter().map(line));
    }

    lines.extend((!report.warnings().is_empty()).then(|| "\n## Warnings\n".to_owned()));
    let line = |warning| format!("- Warning: {}", escaped(&findings::warning(warning)));
    lines.extend(report.warnings().iter().map(line));

    if !report.lemmas().is_empty() {
        lines.push(format!("\n## Lemmas\n\nOf “{PAPER}”, by {AUTHORS}. {WHAT_A_LEMMA_MEANS}\n"));
        lines.push(format!("    {}\n", findings::CHECK_THE_THEOREM));
        lines.push(
            "| Lemma | Case | Verdict | Coverage | Claims | In Coq |\n|---|---|---|--:|---|---|".to_owned(),
        );
    }
    for lemma in report.lemmas() {
        let verdict = lemma.verdict().as_str();
        let coverage = percent(lemma.coverage());
        let claims = lemma.claims().join(", ");
        let theorem = format!("`{}`", lemma.theorem());
        lines.push(row([lemma.id(), lemma.title(), verdict, &coverage, &claims, &theorem]));
    }

    lines.push(
        "\n## Claims\n\n| Claim | Verdict | Coverage | Leaves | Digest |\n|---|---|--:|--:|---|".to_owned(),
    );
    for claim in report.claims() {
        let id = escaped(claim.claim().id());
        let digest = format!("`{}`", claim.claim().digest());
        let coverage = percent(claim.coverage());
        let leaves = grouped(claim.leaves());
        lines.push(row([&id, &escaped(&findings::verdict(claim)), &coverage, &leaves, &digest]));
    }
    lines.join("\n") + "\n"
}

fn row<const N: usize>(cells: [&str; N]) -> String {
    format!("| {} |", cells.join(" | "))
}

/// Safe in a table's cell, and anywhere in a line but at its start.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for c in printable(text).chars() {
        match c {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            // Tables are cut into cells before backslashes are read.
            '|' => safe += "&#124;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | ':' | '@' | '#' | '{' => safe.extend(['\\', c]),
            '.' if safe.ends_with("www") => safe += "\\.",
            _ => safe.push(c),
        }
    }
    safe
}
