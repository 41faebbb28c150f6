//! Other people's problems, with the release and a peer beside us at the same time limit.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use rayon::prelude::*;

use crate::{
    options::{Options, Section},
    peers::{Answer, Peer, ask_boxproof, read_smt_answer},
    plot::Panel,
};

/// The angle as Flyspeck defines it. The files' own definition calls the built-in `atan2`.
const ANGLE_BY_CASES: &str = "def atn2(x, y) = if abs(y) < x then atan(y/x) \
    else if 0 < y then pi/2 - atan(x/y) else if y < 0 then -(pi/2) - atan(x/y) else pi";

/// How one folder of problems is run.
pub struct Suite {
    /// Seconds for each problem.
    limit: u32,
    threads: u32,
    peer: Option<Peer>,
}

impl Suite {
    /// `None` for a section that needs no outside problems.
    pub fn of(section: Section, options: &Options) -> Option<Self> {
        let limit = options.limit();
        match section {
            Section::MetiTarski | Section::MetiTarskiMore => {
                Some(Self { limit: 1, threads: 2, peer: Some(Peer::Z3) })
            }
            Section::Flyspeck => Some(Self { limit, threads: 2, peer: Some(Peer::Z3) }),
            Section::Kepler | Section::KeplerByCases => Some(Self { limit, threads: 2, peer: None }),
            Section::Olympiad => Some(Self { limit, threads: 1, peer: Some(Peer::Triples) }),
            _ => None,
        }
    }

    /// Problems that take one thread run two at a time, on two cores.
    fn each<'a>(
        files: &'a [PathBuf],
        threads: u32,
        ask: impl Fn(&'a Path) -> Answer<'a> + Sync,
    ) -> Vec<Answer<'a>> {
        let at_once = if threads == 1 { 2 } else { 1 };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(at_once).build().expect("threads start");
        pool.install(|| files.par_iter().with_max_len(1).map(|file| ask(file)).collect())
    }

    fn ask_boxproof<'a>(&self, binary: &Path, files: &'a [PathBuf]) -> Vec<Answer<'a>> {
        Self::each(files, self.threads, |file| ask_boxproof(binary, file, self.limit, self.threads))
    }

    pub fn report(
        &self,
        options: &Options,
        title: &str,
        release: Option<&Path>,
        scratch: &Path,
    ) -> Result<Panel, String> {
        let folder = options.outside.as_ref().ok_or(format!("{title} needs --outside"))?.join(title);
        let files = spread(&problems(&folder)?, options.sample.or(options.short.then_some(30)));
        let shared = spread(&files, options.rival_sample.or(options.short.then_some(6)));
        print_heading("solver");

        let mut ours = self.ask_boxproof(Path::new(env!("CARGO_BIN_EXE_boxproof")), &files);
        self.print_row("boxproof", &ours);
        print_surprises(&ours);
        if !shared.is_empty() && shared.len() < files.len() {
            ours.retain(|answer| shared.iter().any(|file| file == answer.file));
            self.print_row("boxproof", &ours);
        }
        let curves = vec![("boxproof", times(&ours))];
        let mut panel = Panel { title: title.into(), problems: ours.len(), limit: self.limit.into(), curves };
        if shared.is_empty() {
            return Ok(panel);
        }

        if let Some(release) = release {
            let theirs = self.ask_boxproof(release, &shared);
            self.compare("release", &ours, &theirs);
        }
        match self.peer {
            Some(peer) if peer.is_installed() => {
                let theirs = Self::each(&shared, 1, |file| peer.ask(file, self.limit, scratch));
                self.compare(peer.name(), &ours, &theirs);
                panel.curves.push((peer.name(), times(&theirs)));
            }
            Some(peer) => println!("{} is not installed.", peer.name()),
            None => {}
        }
        Ok(panel)
    }

    /// The same files with two definitions of one function.
    pub fn report_by_cases(&self, options: &Options, scratch: &Path) -> Result<(), String> {
        let folder = options.outside.as_ref().ok_or("kepler-by-cases needs --outside")?.join("kepler");
        let all = problems(&folder)?;
        let files = match options.sample {
            None => all.into_iter().step_by(20).collect(),
            count => spread(&all, count),
        };
        let copies = copy_by_cases(&folder, &files, scratch)
            .map_err(|cause| format!("cannot copy {}: {cause}", folder.display()))?;
        let binary = Path::new(env!("CARGO_BIN_EXE_boxproof"));
        let [built_in, by_cases] = [&files, &copies].map(|files| self.ask_boxproof(binary, files));
        print_heading("atan2");
        self.print_row("built in", &built_in);
        self.compare("by cases", &built_in, &by_cases);
        print_surprises(&by_cases);
        Ok(())
    }

    fn compare(&self, solver: &str, ours: &[Answer], theirs: &[Answer]) {
        self.print_row(solver, theirs);
        let mut our_seconds = 0.0;
        let mut their_seconds = 0.0;
        for (ours, theirs) in ours.iter().zip(theirs) {
            if ours.is_true.is_none() || theirs.is_true.is_none() {
                continue;
            }
            if ours.is_true != theirs.is_true {
                println!("  {solver} CONTRADICTS boxproof on {}", name(ours.file));
            }
            our_seconds += ours.run.seconds;
            their_seconds += theirs.run.seconds;
        }
        if our_seconds > 0.0 {
            println!(
                "  On those that both decide, it takes {:.2} times as long.",
                their_seconds / our_seconds
            );
        }
    }

    fn print_row(&self, solver: &str, answers: &[Answer]) {
        let labelled: Vec<_> =
            answers.iter().filter_map(|answer| Some((label(answer.file)?, answer.is_true))).collect();
        let wrong = labelled.iter().filter(|&&(label, answer)| answer == Some(!label)).count();
        let wrong = if labelled.is_empty() { "-".to_owned() } else { wrong.to_string() };
        let times = times(answers);
        let decided = format!("{}/{}", times.len(), answers.len());
        let seconds = times.iter().sum::<f64>().abs();
        let megabytes = answers.iter().map(|answer| answer.run.megabytes).fold(0.0, f64::max);
        let limit = self.limit;
        println!("{solver:12} {limit:>4} s {decided:>9} {wrong:>6} {seconds:>16.1} s {megabytes:>5.0} MB");
    }
}

fn print_heading(first: &str) {
    println!(
        "{first:12} {:>6} {:>9} {:>6} {:>18} {:>8}",
        "limit", "decided", "wrong", "time when decided", "memory"
    );
}

/// Copies of the files, beside definitions that have the angle by cases.
fn copy_by_cases(folder: &Path, files: &[PathBuf], to: &Path) -> io::Result<Vec<PathBuf>> {
    const DEFINITIONS: &str = "definitions.lemma";
    let definitions = fs::read_to_string(folder.join(DEFINITIONS))?;
    let own = definitions.lines().find(|line| line.starts_with("def atn2("));
    let own = own.ok_or_else(|| io::Error::other("it does not define atn2"))?;
    fs::write(to.join(DEFINITIONS), definitions.replace(own, ANGLE_BY_CASES))?;
    let copy = |file: &PathBuf| {
        let copy = to.join(name(file));
        fs::write(&copy, fs::read(file)?).map(|()| copy)
    };
    files.iter().map(copy).collect()
}

/// Names each problem that stays open. One without a label is meant to be true, so a false one is named too.
fn print_surprises(answers: &[Answer]) {
    for Answer { file, is_true, run } in answers {
        match is_true {
            None => {
                let verdict = run.verdict().unwrap_or("not read".into());
                println!("  {} is {verdict} after {:.1} s", name(file), run.seconds);
            }
            Some(false) if label(file).is_none() => {
                println!("  {} is false as written: {}", name(file), run.claims()[0]["witness"]);
            }
            Some(_) => {}
        }
    }
}

/// In the order of their names, with shorter ones first so that numbers rise.
fn problems(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries =
        fs::read_dir(folder).map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| is_problem(file));
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    if files.is_empty() { Err(format!("{} has no problems", folder.display())) } else { Ok(files) }
}

/// A lemma file may hold only definitions.
fn is_problem(file: &Path) -> bool {
    match file.extension().and_then(|extension| extension.to_str()) {
        Some("smt2") => true,
        Some("lemma") => {
            fs::read_to_string(file).is_ok_and(|text| text.lines().any(|line| line.starts_with("claim ")))
        }
        _ => false,
    }
}

/// The middle one of each of `count` equal stretches.
fn spread(files: &[PathBuf], count: Option<u32>) -> Vec<PathBuf> {
    let count = count.map_or(files.len(), |count| files.len().min(count as usize));
    (0..count).map(|i| files[(2 * i + 1) * files.len() / (2 * count)].clone()).collect()
}

fn name(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}

/// Whether the claim is true by its file's `:status`.
fn label(file: &Path) -> Option<bool> {
    read_smt_answer(fs::read_to_string(file).ok()?.split_once(":status")?.1.split(')').next()?.trim())
}

fn times(answers: &[Answer]) -> Vec<f64> {
    answers.iter().filter(|answer| answer.is_true.is_some()).map(|answer| answer.run.seconds).collect()
}
