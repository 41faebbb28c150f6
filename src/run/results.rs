//! What a run found out about all of its claims.

use std::{collections::HashSet, time::Duration};

use super::{
    ClaimReport, Kind, Verdict,
    catalog::{self, Lemma},
    verdict::below_one,
    warnings,
};
use crate::{certificate::Part, trusted::base::Warning};

/// The result of [`verify`](crate::verify) or [`check`](crate::check). Nothing else can make one.
#[derive(Debug)]
pub struct Report {
    kind: Kind,
    claims: Vec<ClaimReport>,
    lemmas: Vec<LemmaReport>,
    time: Duration,
    pub(crate) warnings: Vec<Warning>,
    /// Whether a warning fails the run, which the reports then have to show.
    pub(crate) denies_warnings: bool,
    /// Whether the text and the JSON have the proofs as mathematics.
    pub(crate) explains: bool,
    /// If the run proves only a share.
    pub(crate) part: Option<Part>,
    /// The revision of the user's files, as the user names it.
    pub(crate) commit: Option<String>,
}

impl Report {
    pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

    pub(super) fn new(kind: Kind, claims: Vec<ClaimReport>, time: Duration) -> Self {
        let lemmas = catalog::LEMMAS.iter().filter_map(|lemma| LemmaReport::new(lemma, &claims)).collect();
        // Claims that were read together share one list.
        let mut seen = HashSet::new();
        let lists = claims.iter().map(|report| report.claim().warnings());
        let read = lists.filter(|list| seen.insert(list.as_ptr())).flatten().cloned();
        let warnings = read.chain(claims.iter().flat_map(warnings::of)).collect();
        Self {
            kind,
            claims,
            lemmas,
            time,
            warnings,
            denies_warnings: false,
            explains: false,
            part: None,
            commit: None,
        }
    }

    /// `Proved` if every claim is. Else the first of refuted, undefined, rejected and unknown that occurs.
    pub fn verdict(&self) -> Verdict {
        Verdict::of_all(self.claims.iter().map(ClaimReport::verdict))
    }

    /// In the order in which the claims were given.
    pub fn claims(&self) -> &[ClaimReport] {
        &self.claims
    }

    /// The lemmas of the paper that have all of their claims in the run.
    pub fn lemmas(&self) -> &[LemmaReport] {
        &self.lemmas
    }

    /// The wall-clock time.
    pub fn seconds(&self) -> f64 {
        self.time.as_secs_f64()
    }

    /// What may make a verdict mean less than it seems to: first from reading the claims, and then from the run.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether every claim is proved, or has this part's share proved.
    pub(crate) fn is_done(&self) -> bool {
        // Without other parts, only the checker's proof may end in success, whatever the search says.
        let has_others = self.part.is_some_and(|part| part.count > 1);
        let is_done = |claim: &ClaimReport| {
            claim.verdict() == Verdict::Proved || (has_others && claim.is_left_to_others())
        };
        self.claims.iter().all(is_done)
    }

    pub(crate) fn fails_by_warnings(&self) -> bool {
        self.denies_warnings && !self.warnings.is_empty()
    }

    pub(crate) fn kind(&self) -> Kind {
        self.kind
    }

    pub(crate) fn leaves(&self) -> u64 {
        self.claims.iter().map(ClaimReport::leaves).sum()
    }

    pub(crate) fn count(&self, verdict: Verdict) -> usize {
        self.claims.iter().filter(|claim| claim.verdict() == verdict).count()
    }
}

/// The result for the inequalities that one lemma of the paper rests on.
#[derive(Debug)]
pub struct LemmaReport {
    lemma: &'static Lemma,
    verdict: Verdict,
    coverage: f64,
    leaves: u64,
}

impl LemmaReport {
    fn new(lemma: &'static Lemma, reports: &[ClaimReport]) -> Option<Self> {
        let find = |id: &&str| reports.iter().find(|report| report.claim().id() == *id);
        let parts: Vec<&ClaimReport> = lemma.claims.iter().map(find).collect::<Option<_>>()?;
        if !parts.iter().all(|part| catalog::is_the_papers(part.claim())) {
            return None;
        }
        let verdict = Verdict::of_all(parts.iter().map(|part| part.verdict()));
        let mean = parts.iter().map(|part| part.coverage()).sum::<f64>() / parts.len() as f64;
        let coverage = if verdict == Verdict::Proved { 1.0 } else { below_one(mean) };
        Some(Self { lemma, verdict, coverage, leaves: parts.iter().map(|part| part.leaves()).sum() })
    }

    /// The lemma's number in the paper.
    pub fn id(&self) -> &str {
        self.lemma.id
    }

    /// The case that it covers, such as "two subcontainers".
    pub fn title(&self) -> &str {
        self.lemma.title
    }

    /// The ids of its claims.
    pub fn claims(&self) -> &[&str] {
        self.lemma.claims
    }

    /// The name of the theorem that covers the whole lemma in the Coq export of the group `theorem`.
    pub fn theorem(&self) -> String {
        self.lemma.theorem()
    }

    /// The verdict of its claims together, as in [`Report::verdict`].
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The mean of its claims' coverage. It is 1 only if all are proved.
    pub fn coverage(&self) -> f64 {
        self.coverage
    }

    pub(crate) fn leaves(&self) -> u64 {
        self.leaves
    }
}
