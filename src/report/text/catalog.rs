//! Lists of claims as text.

use super::layout::{Align::Left, paragraph, table};
use crate::run::{Claim, catalog};

/// All that is built in.
pub fn built_in() -> String {
    let mut rows = vec![["lemma", "case", "claims"].map(str::to_owned)];
    rows.extend(
        catalog::LEMMAS.iter().map(|lemma| [lemma.id.into(), lemma.title.into(), lemma.claims.join(" ")]),
    );
    let mut text = table([Left; 3], &rows);
    for group in catalog::GROUPS {
        text += &format!(
            "\n{}: {}\n{}",
            group.name,
            group.title,
            table([Left; 2], &rows_of("  ", group.claims()))
        );
        if !group.borrowed.is_empty() {
            text += &paragraph(2, &format!("and {}", group.borrowed.join(" ")));
        }
    }
    let targets = "A target is a lemma, a claim, a group, `all` for the first four groups, a lemma \
        of Appendix C (30 to 35), or a path. No target means draft and revised.";
    format!("{text}\n{}", paragraph(0, targets))
}

pub fn claims(claims: &[Claim]) -> String {
    table([Left; 2], &rows_of("", claims))
}

fn rows_of(indent: &str, claims: &[Claim]) -> Vec<[String; 2]> {
    let row = |claim: &Claim| {
        let variables = claim.variables().collect::<Vec<_>>().join(", ");
        let variables = if variables.is_empty() { "no variables" } else { &variables };
        [format!("{indent}{}", claim.id()), format!("({variables}) {}", claim.comment())]
    };
    claims.iter().map(row).collect()
}
