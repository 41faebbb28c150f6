//! The report as one page, which loads nothing and runs no script.

mod picture;
mod section;

use std::borrow::Borrow;

use askama::Template;
use rayon::prelude::*;

use self::section::{Section, excerpt};
use super::{
    findings::{self, Tone},
    numbers::{duration, percent},
};
use crate::{
    run::{ClaimReport, Report, Threads, Verdict, catalog},
    trusted::{
        base::{
            Result, float_mode,
            text::{grouped, printable},
        },
        language,
    },
};

/// What all claims together may spend. Each gets an equal share.
const PATH_BYTES: usize = 2_000_000;
const CURVE_OPERATIONS: usize = 6_000_000;
const STATEMENT_CHARACTERS: usize = 300_000;
/// More would take a browser long to lay out. Claims that are not proved come first.
const PICTURES: usize = 1_000;
const LINKS_AT_THE_TOP: usize = 30;
const WARNINGS: usize = 100;

pub fn html(report: &Report) -> String {
    let claims = report.claims();
    let mut ranking: Vec<usize> = (0..claims.len()).collect();
    ranking.sort_by_key(|&position| claims[position].verdict() == Verdict::Proved);
    let mut is_drawn = vec![false; claims.len()];
    ranking.iter().take(PICTURES).for_each(|&position| is_drawn[position] = true);

    let share = |total: usize| total / claims.len().clamp(28, PICTURES);
    let allowance = picture::Allowance { bytes: share(PATH_BYTES), operations: share(CURVE_OPERATIONS) * 2 };
    let section = |(position, claim)| {
        Section::new(claim, position, share(STATEMENT_CHARACTERS), is_drawn[position].then_some(allowance))
    };
    let sections = claims.par_iter().enumerate().map(section).collect();
    Document { report, sections, listing: listing(report) }.to_string() + "\n"
}

/// It uses no other thread, since those may be busy with pictures that were given up.
pub fn html_without_pictures(report: &Report) -> String {
    let characters = STATEMENT_CHARACTERS / report.claims().len().clamp(28, PICTURES);
    let section = |(position, claim)| Section {
        caption: String::new(),
        ..Section::new(claim, position, characters, None)
    };
    let sections = report.claims().iter().enumerate().map(section).collect();
    Document { report, sections, listing: listing(report) }.to_string() + "\n"
}

impl Report {
    /// The page that `boxproof verify --report` writes. It needs the feature `cli`.
    ///
    /// It has the boxes and the proofs if the [options](crate::Options) kept them.
    ///
    /// # Errors
    ///
    /// If no threads can be started to draw it.
    pub fn to_html(&self) -> Result<String> {
        // The global pool would have no threads in a forked process.
        Ok(Threads::new(None)?.install(|| html(self)))
    }
}

impl ClaimReport {
    /// The claim's picture from that page, if it has one. It needs the feature `cli`.
    pub fn to_svg(&self) -> Option<String> {
        float_mode::check().ok()?;
        let allowance = picture::Allowance { bytes: PATH_BYTES / 28, operations: CURVE_OPERATIONS / 14 };
        Some(Section::new(self, 0, 0, Some(allowance)).picture?.to_string())
    }
}

#[derive(Template)]
#[template(path = "page.html")]
struct Document<'a> {
    report: &'a Report,
    sections: Vec<Section<'a>>,
    listing: Option<String>,
}

impl Document<'_> {
    fn notable(&self) -> Vec<&Section<'_>> {
        self.sections.iter().filter(|section| findings::needs_attention(section.report)).collect()
    }

    fn sections_of(&self, ids: &[&str]) -> Vec<&Section<'_>> {
        let find = |id: &&str| self.sections.iter().find(|section| section.report.claim().id() == *id);
        ids.iter().filter_map(find).collect()
    }

    fn is_about_the_paper(&self) -> bool {
        self.report.claims().iter().any(|claim| catalog::is_the_papers(claim.claim()))
    }

    fn has_boxes(&self) -> bool {
        self.sections.iter().any(|section| section.picture.as_ref().is_some_and(picture::Picture::has_boxes))
    }
}

/// The claims with the definitions that they use, if they use any.
fn listing(report: &Report) -> Option<String> {
    let parsed: Vec<_> = report.claims().iter().filter_map(|claim| claim.claim().parsed()).collect();
    let text = language::standalone_text(&parsed);
    text.lines().any(|line| line.starts_with("def")).then(|| excerpt(&text, STATEMENT_CHARACTERS))
}

/// A sign beside the colour, for print and for readers who see colours otherwise.
fn sign(tone: impl Borrow<Tone>) -> char {
    match tone.borrow() {
        Tone::Good => '✓',
        Tone::Doubt => '?',
        Tone::Bad => '✗',
    }
}

fn class(tone: impl Borrow<Tone>) -> &'static str {
    match tone.borrow() {
        Tone::Good => "good",
        Tone::Doubt => "doubt",
        Tone::Bad => "bad",
    }
}

fn leaves(count: u64) -> String {
    format!("{} {}", grouped(count), if count == 1 { "leaf" } else { "leaves" })
}
