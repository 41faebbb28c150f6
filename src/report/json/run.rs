//! The JSON of `verify`, `check` and `errata`.

use serde::Serialize;

use super::{
    document,
    values::{Enclosure, End, Members, Place, Point, enclosure, point, range},
};
use crate::{
    report::{diagnosis, wording::Solutions},
    run::{ClaimReport, LemmaReport, Report, Verdict},
    search::Stop,
    trusted::base::{self, Warning},
};

#[derive(Serialize)]
struct Run<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    commit: Option<&'a str>,
    verdict: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<Share>,
    leaves: u64,
    seconds: f64,
    warnings: Vec<Warned<'a>>,
    lemmas: Vec<LemmaResult<'a>>,
    claims: Vec<ClaimResult<'a>>,
}

#[derive(Serialize)]
struct Share {
    index: usize,
    count: usize,
    done: bool,
}

#[derive(Serialize)]
struct LemmaResult<'a> {
    id: &'a str,
    title: &'a str,
    verdict: &'a str,
    coverage: f64,
    claims: &'a [&'a str],
    theorem: String,
}

#[derive(Serialize)]
struct ClaimResult<'a> {
    id: &'a str,
    file: &'a str,
    line: usize,
    digest: &'a str,
    verdict: &'a str,
    #[serde(flatten)]
    vacuity: Option<Vacuity<'a>>,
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
    solutions: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    failing_part: Option<FailingPart<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(flatten)]
    open: Option<Open<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    failed_haves: Vec<FailedHave<'a>>,
    #[serde(flatten)]
    undefined: Option<Operation<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    correction: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Option<Vec<String>>>,
}

#[derive(Serialize)]
struct Effort {
    boxes: u64,
    work_seconds: f64,
    span_seconds: f64,
}

#[derive(Serialize)]
struct Open<'a> {
    limit: &'static str,
    open_boxes: u64,
    open_hull: Members<[Option<End>; 2]>,
    obstacle: Option<Obstacle<'a>>,
    advice: Option<String>,
}

#[derive(Serialize)]
pub struct Obstacle<'a> {
    kind: &'static str,
    message: String,
    /// Text, as it may be infinite.
    near: Members<String>,
    #[serde(flatten)]
    operation: Option<Operation<'a>>,
}

pub fn obstacle<'a>(claim: &crate::run::Claim, found: &'a crate::search::Obstacle) -> Obstacle<'a> {
    Obstacle {
        kind: diagnosis::name(found.kind),
        message: diagnosis::obstacle(claim, found),
        near: Members(
            claim.variables().map(str::to_owned).zip(found.point.iter().map(f64::to_string)).collect(),
        ),
        operation: found.operation.as_ref().map(operation),
    }
}

#[derive(Serialize)]
struct FailingPart<'a> {
    text: &'a str,
    place: Place<'a>,
    indices: Members<i64>,
    left: Option<Enclosure>,
    right: Option<Enclosure>,
}

#[derive(Serialize)]
struct FailedHave<'a> {
    text: &'a str,
    place: Place<'a>,
    witness: Option<Point>,
}

#[derive(Serialize)]
struct Operation<'a> {
    operation: &'a str,
    place: Place<'a>,
}

#[derive(Serialize)]
struct Vacuity<'a> {
    vacuous: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    empty_range: Option<&'a str>,
}

#[derive(Serialize)]
struct Warned<'a> {
    message: &'a str,
    #[serde(flatten)]
    place: Option<Place<'a>>,
    advice: &'a [String],
}

impl Report {
    /// The report as `boxproof verify --format json` prints it.
    pub fn to_json(&self) -> String {
        document(Run {
            commit: self.commit.as_deref(),
            verdict: self.verdict().as_str(),
            part: self.part.map(|part| Share { index: part.index, count: part.count, done: self.is_done() }),
            leaves: self.leaves(),
            seconds: self.seconds(),
            warnings: self.warnings().iter().map(warned).collect(),
            lemmas: self.lemmas().iter().map(lemma_result).collect(),
            claims: self.claims().iter().map(|claim| claim_result(claim, self.explains)).collect(),
        })
    }
}

fn warned(warning: &Warning) -> Warned<'_> {
    Warned { message: warning.message(), place: warning.place().map(Place::from), advice: warning.advice() }
}

fn lemma_result(lemma: &LemmaReport) -> LemmaResult<'_> {
    let verdict = lemma.verdict().as_str();
    let coverage = lemma.coverage();
    LemmaResult {
        id: lemma.id(),
        title: lemma.title(),
        verdict,
        coverage,
        claims: lemma.claims(),
        theorem: lemma.theorem(),
    }
}

fn claim_result(report: &ClaimReport, explains: bool) -> ClaimResult<'_> {
    let claim = report.claim();
    let effort = report.search().map(|search| Effort {
        boxes: search.boxes,
        work_seconds: search.work.as_secs_f64(),
        span_seconds: search.span.as_secs_f64(),
    });
    let open = report.stop().zip(report.search()).map(|(stop, search)| {
        let hull = search.open_hull.iter().copied().map(range);
        let open_hull = Members(claim.variables().map(str::to_owned).zip(hull).collect());
        let obstacle = search.obstacle.as_ref().map(|found| obstacle(claim, found));
        Open {
            limit: limit(stop),
            open_boxes: search.open_boxes,
            open_hull,
            obstacle,
            advice: report.advice(),
        }
    });
    let failed_haves = report.failed_haves().iter().map(|have| FailedHave {
        text: have.place.text(),
        place: (&have.place).into(),
        witness: have.witness.as_ref().map(|witness| point(claim.located(witness.location()))),
    });
    let failing_part = report.shortfall().and_then(|shortfall| shortfall.part.as_ref()).map(|part| {
        let [left, right] = [0, 1].map(|side| enclosure(part.sides?[side]));
        let text = part.place.text();
        let indices = Members(part.indices.clone());
        FailingPart { text, place: (&part.place).into(), indices, left, right }
    });
    let vacuity = (report.verdict() == Verdict::Proved && !claim.is_smtlib()).then(|| Vacuity {
        vacuous: report.is_vacuous(),
        empty_range: report.vacuity().and_then(|vacuity| vacuity.empty_range(claim)),
    });
    ClaimResult {
        id: claim.id(),
        file: claim.file(),
        line: claim.line(),
        digest: claim.digest(),
        vacuity,
        verdict: report.verdict().as_str(),
        smt: report.smt(),
        coverage: report.coverage(),
        leaves: report.leaves(),
        seconds: report.seconds(),
        effort,
        example: report.example().map(point),
        witness: report.witness().map(point),
        solutions: report.solutions_at_witness().map(|solutions| match solutions {
            Solutions::None => "none",
            Solutions::Several => "several",
        }),
        failing_part,
        reason: report.reason(),
        open,
        failed_haves: failed_haves.collect(),
        undefined: report.undefined_operation().map(operation),
        correction: report.correction(),
        explanation: explains.then(|| report.explanation()),
    }
}

fn operation(place: &base::Place) -> Operation<'_> {
    Operation { operation: place.text(), place: place.into() }
}

fn limit(stop: Stop) -> &'static str {
    match stop {
        Stop::Timeout => "timeout",
        Stop::Boxes => "boxes",
        Stop::Memory => "memory",
        Stop::Interrupted => "interrupted",
        Stop::Elsewhere => "part",
        Stop::Precision => "precision",
    }
}
