//! Whether a proved claim is about no point at all, and which of its hypotheses is to blame.

use super::{Claim, Kind};
use crate::trusted::{
    base::{Result, Warning, exact, text::quoted},
    checker::{Checker, Hint, Obligation, Workspace},
    graph::{Proposition, Relation, Statement},
};

const ROUNDS: u8 = 8;

/// Why a proved claim has no example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vacuity {
    /// None was found, but there may be one.
    Possible,
    /// The range of the variable at this position has no point, whatever the earlier variables are.
    EmptyRange(usize),
    /// No point of the ranges satisfies the assumptions up to the one at this position.
    Assumptions(usize),
    /// No point satisfies all of them, and it took a search to show that.
    Together,
}

impl Vacuity {
    /// The checker alone tries ever fewer of the hypotheses, so a replay can tell too.
    pub(super) fn of(claim: &Proposition, is_known_vacuous: bool) -> Self {
        match claim {
            Proposition::Universal(statement) => Self::of_hypotheses(statement, is_known_vacuous),
            Proposition::Existence(existence) => existence
                .domain()
                .map_or(Self::Possible, |domain| Self::of_hypotheses(&domain, is_known_vacuous)),
        }
    }

    fn of_hypotheses(statement: &Statement, is_known_vacuous: bool) -> Self {
        let ranges = statement.variables.len();
        let clash = |count: usize| first_hypotheses(statement, count).is_ok_and(has_no_point);
        let mut too_few = 0;
        let mut enough = ranges + statement.assumptions.len();
        if !clash(enough) {
            return if is_known_vacuous { Self::Together } else { Self::Possible };
        }
        while too_few + 1 < enough {
            let middle = too_few.midpoint(enough);
            if clash(middle) {
                enough = middle;
            } else {
                too_few = middle;
            }
        }
        too_few.checked_sub(ranges).map_or(Self::EmptyRange(too_few), Self::Assumptions)
    }

    pub fn is_certain(self) -> bool {
        self != Self::Possible
    }

    /// The name of the variable whose range is empty.
    pub fn empty_range(self, claim: &Claim) -> Option<&str> {
        if let Self::EmptyRange(position) = self { claim.variables().nth(position) } else { None }
    }

    pub fn cause(self, claim: &Claim, kind: Kind) -> String {
        let proposition = claim.proposition();
        match (self, kind) {
            (Self::Possible, Kind::Search) => "no example of its assumptions was found".to_owned(),
            (Self::Possible, Kind::Replay) => {
                "the certificate has no valid example of its assumptions".to_owned()
            }
            (Self::EmptyRange(position), _) => {
                let variable = &proposition.variables()[position];
                let ends = variable.range.map(|end| proposition.terms().as_constant(end?.value));
                let detail = match ends {
                    [Some(low), Some(high)] if low > high => {
                        format!(", as {} is above {}", exact::format(low), exact::format(high))
                    }
                    _ => String::new(),
                };
                format!("the range of {} is empty{detail}", quoted(&variable.name))
            }
            (Self::Assumptions(position), _) if position + 1 < proposition.assumptions().len() => {
                match position {
                    0 => "no point of the ranges satisfies the first assumption".to_owned(),
                    _ => format!("no point of the ranges satisfies the first {} assumptions", position + 1),
                }
            }
            _ => "no point of the ranges satisfies the assumptions".to_owned(),
        }
    }

    pub(super) fn warning(self, claim: &Claim, kind: Kind) -> Warning {
        let place = match self {
            Self::EmptyRange(position) => &claim.proposition().variables()[position].place,
            _ => claim.proposition().place(),
        };
        let verb = if self.is_certain() { "is" } else { "may be" };
        Warning::at(
            place,
            format!("claim {} {verb} vacuous: {}", quoted(claim.id()), self.cause(claim, kind)),
        )
        .help("a claim about no point is true, and says nothing")
    }
}

/// The claim that the first `count` of the ranges and then the assumptions never hold together.
fn first_hypotheses(statement: &Statement, count: usize) -> Result<Statement> {
    let mut never = statement.clone();
    never.show = never.terms.truth(false)?;
    never.haves.clear();
    never.assumptions.truncate(count.saturating_sub(never.variables.len()));
    never.variables.iter_mut().skip(count).for_each(|variable| variable.range = [None; 2]);
    for variable in &never.variables {
        // The range implies this, and here what the two ends share cancels.
        if let [Some(low), Some(high)] = variable.range {
            let relation = if low.is_open || high.is_open { Relation::Less } else { Relation::AtMost };
            never.assumptions.push(never.terms.compare(relation, low.value, high.value)?);
        }
    }
    Ok(never)
}

fn has_no_point(never: Statement) -> bool {
    let checker = Checker::new(never);
    let (obligation, whole) = Obligation::new(&checker);
    let hint = Hint { hypothesis_rounds: ROUNDS, ..Hint::default() };
    obligation.close(whole, &hint, &mut Workspace::default()).is_ok()
}
