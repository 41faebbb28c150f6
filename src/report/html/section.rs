//! One claim's part of the page.

use super::picture::{Allowance, Picture, PointKind, Subject};
use crate::{
    report::findings::{self, Finding, Tone},
    run::{ClaimReport, Verdict, claim_report::Search},
    trusted::base::text::{counted, grouped, printable},
};

const OPEN_LINES: usize = 16;

pub struct Section<'a> {
    pub report: &'a ClaimReport,
    /// Anchors are numbers, since an id can be any text.
    pub number: usize,
    pub tone: Tone,
    pub id: String,
    pub comment: String,
    pub statement: String,
    pub findings: Vec<Finding>,
    /// The proof as mathematics, and whether it is short enough to stand open.
    pub proof: Option<(String, bool)>,
    pub picture: Option<Picture>,
    pub caption: String,
}

impl<'a> Section<'a> {
    pub fn new(
        report: &'a ClaimReport,
        position: usize,
        characters: usize,
        drawing: Option<Allowance>,
    ) -> Self {
        let claim = report.claim();
        let (picture, caption) = match (report.search(), drawing) {
            (None, _) => (None, String::new()),
            (Some(_), None) => (None, "The page has no room for this claim's picture.".to_owned()),
            (Some(search), Some(allowance)) => {
                let picture = draw(report, search, allowance);
                let caption = picture.as_ref().map(|picture| caption(report, search, picture));
                (picture, caption.unwrap_or_default())
            }
        };
        Self {
            report,
            number: position + 1,
            tone: Tone::of_claim(report),
            id: printable(claim.id()),
            comment: excerpt(&claim.comment(), characters),
            statement: excerpt(claim.proposition().place().text(), characters),
            findings: findings::findings(report),
            proof: report
                .explanation()
                .map(|lines| (excerpt(&lines.join("\n"), characters), lines.len() <= OPEN_LINES)),
            picture,
            caption,
        }
    }
}

fn draw(report: &ClaimReport, search: &Search, allowance: Allowance) -> Option<Picture> {
    let (kind, point) = match report.verdict() {
        Verdict::Proved => (PointKind::Example, report.example_location()),
        Verdict::Undefined => (PointKind::Undefined, report.witness_location()),
        _ => (PointKind::Counterexample, report.witness_location()),
    };
    let subject = Subject {
        statement: report.claim().universal()?,
        bounding_box: &search.bounding_box,
        tiles: &search.tiles,
        open_hull: if report.verdict() == Verdict::Unknown { &search.open_hull } else { &[] },
        point: point.map(|location| (kind, location.centre.as_slice())),
    };
    Picture::new(&subject, allowance)
}

fn caption(report: &ClaimReport, search: &Search, picture: &Picture) -> String {
    let mut sentences = Vec::new();
    let variables = report.claim().variables().len();
    if let Some((least, at, is_clipped)) = &picture.least {
        sentences.push(format!("The least sampled margin is {least}, at {at}."));
        sentences.extend(is_clipped.then(|| "Part of the curve lies off the picture.".to_owned()));
    }
    if search.bounding_box.iter().take(2).flatten().any(|end| end.is_infinite()) {
        sentences.push("An unbounded range is drawn through the arc tangent.".to_owned());
    }
    if variables > 2 {
        sentences.push(format!("Projected from {variables} variables, so boxes overlap."));
    }
    if report.verdict() == Verdict::Unknown && search.open_boxes > 0 {
        sentences.push("Every open box lies within the dashed frame.".to_owned());
    }
    if report.witness().is_some() {
        sentences.push(
            "The search ended at the marked point, and says nothing of the open boxes around it.".to_owned(),
        );
    }
    let open = search.tiles.iter().filter(|tile| tile.closure.is_none()).count();
    let closed = search.tiles.len() - open;
    for (kept, all, kind) in [(closed, report.leaves(), "closed"), (open, search.open_boxes, "open")] {
        if (1..all).contains(&(kept as u64)) {
            let kept = grouped(kept as u64);
            let all = grouped(all);
            sentences.push(format!("Only {kept} of the {all} {kind} boxes are drawn."));
        }
    }
    sentences.join(" ")
}

/// The start of a text, with its line breaks kept and any other control character spelled out.
pub fn excerpt(text: &str, characters: usize) -> String {
    let text = text.trim();
    let (start, rest) = text.split_at(text.char_indices().nth(characters).map_or(text.len(), |(end, _)| end));
    let lines = start.lines().flat_map(|line| line.split('\r'));
    let shown = lines.map(|line| printable(&line.replace('\t', "  "))).collect::<Vec<_>>().join("\n");
    match rest.chars().count() {
        0 => shown,
        left_out => format!("{shown}\n… and {} more", counted(left_out, "character", "characters")),
    }
}
