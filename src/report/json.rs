//! The JSON of each command. `docs/commands.md` describes it.

use serde::Serialize;

use super::{
    json_values::{Enclosure, End, Members, Point, enclosure, harmless},
    text_numbers::Towards,
};
use crate::{
    graph::Value,
    run::{
        Claim, ClaimReport, LemmaReport, Report,
        bound::{Margin, Margins},
        catalog,
        evaluation::{AtPoint, truth},
    },
    search::Stop,
};

fn document(body: impl Serialize) -> String {
    #[derive(Serialize)]
    struct Document<T> {
        schema: u32,
        version: &'static str,
        #[serde(flatten)]
        body: T,
    }
    let document = Document { schema: 1, version: Report::VERSION, body };
    let text = serde_json::to_string_pretty(&document).expect("all keys are strings, and all ends finite");
    harmless(&text) + "\n"
}

#[derive(Serialize)]
struct Run<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    commit: Option<&'a str>,
    verdict: &'a str,
    leaves: u64,
    seconds: f64,
    lemmas: Vec<LemmaResult<'a>>,
    claims: Vec<ClaimResult<'a>>,
}

#[derive(Serialize)]
struct LemmaResult<'a> {
    id: &'a str,
    title: &'a str,
    verdict: &'a str,
    coverage: f64,
    claims: &'a [&'a str],
}

#[derive(Serialize)]
struct ClaimResult<'a> {
    id: &'a str,
    digest: &'a str,
    verdict: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    smt: Option<&'a str>,
    coverage: f64,
    leaves: u64,
    seconds: f64,
    #[serde(flatten)]
    effort: Option<Effort>,
    example: Option<Point>,
    witness: Option<Point>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(flatten)]
    open: Option<Open>,
    #[serde(flatten)]
    undefined: Option<Undefined<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correction: Option<&'a str>,
}

#[derive(Serialize)]
struct Effort {
    boxes: u64,
    work_seconds: f64,
    span_seconds: f64,
}

#[derive(Serialize)]
struct Open {
    limit: &'static str,
    open_boxes: u64,
    open_hull: Members<Option<Enclosure>>,
}

#[derive(Serialize)]
struct Undefined<'a> {
    operation: &'a str,
    place: Place<'a>,
}

#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    line: usize,
    column: usize,
}

impl Report {
    /// The report as `boxproof verify --format json` prints it.
    pub fn to_json(&self) -> String {
        document(Run {
            commit: self.commit.as_deref(),
            verdict: self.verdict().as_str(),
            leaves: self.leaves(),
            seconds: self.seconds(),
            lemmas: self.lemmas().iter().map(lemma_result).collect(),
            claims: self.claims().iter().map(claim_result).collect(),
        })
    }
}

fn lemma_result(lemma: &LemmaReport) -> LemmaResult<'_> {
    let (verdict, coverage) = (lemma.verdict().as_str(), lemma.coverage());
    LemmaResult { id: lemma.id(), title: lemma.title(), verdict, coverage, claims: lemma.claims() }
}

fn claim_result(report: &ClaimReport) -> ClaimResult<'_> {
    let claim = report.claim();
    let effort = report.search().map(|search| Effort {
        boxes: search.boxes,
        work_seconds: search.work.as_secs_f64(),
        span_seconds: search.span.as_secs_f64(),
    });
    let open = report.stop().zip(report.search()).map(|(stop, search)| {
        let hull = search.open_hull.iter().copied().map(enclosure);
        let open_hull = Members(claim.variables().map(str::to_owned).zip(hull).collect());
        Open { limit: limit(stop), open_boxes: search.open_boxes, open_hull }
    });
    let undefined = report.undefined_operation().map(|place| {
        let (line, column) = place.line_and_column();
        Undefined { operation: place.text(), place: Place { file: &place.source.name, line, column } }
    });
    ClaimResult {
        id: claim.id(),
        digest: claim.digest(),
        verdict: report.verdict().as_str(),
        smt: report.smt(),
        coverage: report.coverage(),
        leaves: report.leaves(),
        seconds: report.seconds(),
        effort,
        example: report.example().map(Members),
        witness: report.witness().map(Members),
        reason: report.reason(),
        open,
        undefined,
        correction: report.correction(),
    }
}

fn limit(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "timeout",
        Stop::Boxes => "boxes",
        Stop::Memory => "memory",
        Stop::Interrupted => "interrupted",
        Stop::Precision => "precision",
    }
}

pub fn evaluation(at: &AtPoint) -> String {
    #[derive(Serialize)]
    struct Evaluation<'a> {
        id: &'a str,
        assumed: Option<bool>,
        shown: Option<bool>,
        margin: Option<Enclosure>,
        values: Members<Option<Enclosure>>,
        conditions: Members<Option<bool>>,
        unmet: Vec<String>,
    }
    let summary = at.summary();
    let values = summary.values.into_iter().map(|(name, value)| (name, value.and_then(enclosure)));
    let conditions = at.lets().filter(|(_, value, _)| matches!(value, Value::Condition(_)));
    document(Evaluation {
        id: at.claim.id(),
        assumed: summary.assumed,
        shown: summary.shown,
        margin: summary.margin.and_then(enclosure),
        values: Members(values.collect()),
        conditions: Members(conditions.map(|(name, _, fact)| (name.to_owned(), truth(fact.signs))).collect()),
        unmet: super::text_point::unmet(at),
    })
}

pub fn margins(margins: &Margins) -> String {
    #[derive(Serialize)]
    struct Bounds<'a> {
        tolerance: f64,
        claims: Vec<Bound<'a>>,
    }
    #[derive(Serialize)]
    struct Bound<'a> {
        id: &'a str,
        status: &'a str,
        lower: Option<End>,
        upper: Option<End>,
        at: Option<Point>,
        leaves: u64,
        seconds: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        witness: Option<Point>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    }
    fn bound(margin: &Margin) -> Bound<'_> {
        Bound {
            id: margin.claim.id(),
            status: margin.status().as_str(),
            lower: margin.lower().and_then(|lower| End::new(lower, Towards::Down)),
            upper: margin.upper().and_then(|upper| End::new(upper, Towards::Up)),
            at: margin.at().map(Members),
            leaves: margin.leaves(),
            seconds: margin.seconds,
            witness: margin.witness().map(Members),
            reason: margin.reason(),
        }
    }
    document(Bounds { tolerance: margins.tolerance, claims: margins.claims.iter().map(bound).collect() })
}

/// The claims, and the built-in lemmas and groups that they make up in full.
pub fn listing(claims: &[Claim]) -> String {
    #[derive(Serialize)]
    struct Listing<'a> {
        lemmas: Vec<Set<'a>>,
        groups: Vec<Set<'a>>,
        claims: Vec<Listed<'a>>,
    }
    #[derive(Serialize)]
    struct Set<'a> {
        id: &'a str,
        title: &'a str,
        claims: Vec<&'a str>,
    }
    #[derive(Serialize)]
    struct Listed<'a> {
        id: &'a str,
        digest: &'a str,
        variables: Vec<&'a str>,
        comment: String,
    }
    fn listed(claim: &Claim) -> Listed<'_> {
        let (variables, comment) = (claim.variables().collect(), claim.comment());
        Listed { id: claim.id(), digest: claim.digest(), variables, comment }
    }
    let is_listed = |id: &&str| claims.iter().any(|claim| claim.is_built_in() && claim.id() == *id);
    let is_whole = |set: &Set| set.claims.iter().all(is_listed);
    let lemmas = catalog::LEMMAS.iter().map(|l| Set { id: l.id, title: l.title, claims: l.claims.to_vec() });
    let groups = catalog::GROUPS.into_iter().map(|group| Set {
        id: group.name,
        title: group.title,
        claims: group.claims().iter().map(Claim::id).collect(),
    });
    document(Listing {
        lemmas: lemmas.filter(is_whole).collect(),
        groups: groups.filter(is_whole).collect(),
        claims: claims.iter().map(listed).collect(),
    })
}
