//! Other people's SMT-LIB problems, with the release and Z3 beside us at the same time limit.

use std::{
    fs,
    path::{Path, PathBuf},
};

use rayon::prelude::*;

use crate::{
    options::{Options, Section},
    plot::Panel,
    process::Run,
};

/// Z3 would otherwise fill the machine on some problems.
const Z3_MEGABYTES: u32 = 4_000;
/// The speed-up is taken over the problems that cost the release more seconds than this.
const COSTLY: f64 = 1.0;

struct Outcome<'a> {
    file: &'a Path,
    /// Whether the problem is satisfiable, if that was decided within the limit.
    is_sat: Option<bool>,
    run: Run,
}

pub fn is_suite(section: Section) -> bool {
    matches!(section, Section::MetiTarski | Section::MetiTarskiMore | Section::Flyspeck)
}

pub fn report(
    options: &Options,
    suite: &str,
    limit: u32,
    release: Option<&Path>,
    scratch: &Path,
) -> Result<Panel, String> {
    let folder = options.outside.as_ref().ok_or(format!("{suite} needs --outside"))?.join(suite);
    let files = spread(&problems(&folder)?, options.sample.or(options.short.then_some(30)));
    let shared = spread(&files, options.rival_sample.or(options.short.then_some(6)));
    println!(
        "{:12} {:>6} {:>9} {:>6} {:>18} {:>8}",
        "solver", "limit", "decided", "wrong", "time when decided", "memory"
    );

    let binary = Path::new(env!("CARGO_BIN_EXE_boxproof"));
    let mut ours: Vec<Outcome> = files.iter().map(|file| ask_boxproof(binary, file, limit)).collect();
    print_row("this build", limit, &ours);
    for Outcome { file, run, .. } in ours.iter().filter(|outcome| outcome.is_sat.is_none()) {
        let verdict = run.verdict().unwrap_or("not read".into());
        println!("  {} is {verdict} after {:.1} s", name(file), run.seconds);
    }
    // Where there are no labels, the authors believe every problem to be unsatisfiable.
    for outcome in ours.iter().filter(|outcome| outcome.is_sat == Some(true) && label(outcome.file).is_none())
    {
        println!("  {} is false as written: {}", name(outcome.file), outcome.run.claims()[0]["witness"]);
    }
    if !shared.is_empty() && shared.len() < files.len() {
        ours.retain(|outcome| shared.iter().any(|file| file == outcome.file));
        print_row("this build", limit, &ours);
    }

    let mut panel =
        Panel { title: suite.into(), problems: ours.len(), limit: limit.into(), curves: Vec::new() };
    panel.curves.push(("this build", times(&ours)));
    if let Some(release) = release.filter(|_| !shared.is_empty()) {
        let theirs: Vec<Outcome> = shared.iter().map(|file| ask_boxproof(release, file, limit)).collect();
        compare("release", limit, &ours, &theirs, &mut panel);
        print_speed_up(&ours, &theirs, limit.into());
    }
    // Z3 uses one core, so each of two cores takes a problem.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().map_err(|cause| cause.to_string())?;
    let asked = || shared.par_iter().with_max_len(1).map(|file| ask_z3(file, limit, scratch)).collect();
    match pool.install::<_, Option<Vec<Outcome>>>(asked) {
        Some(theirs) if theirs.is_empty() => {}
        Some(theirs) => compare("Z3", limit, &ours, &theirs, &mut panel),
        None => println!("z3 is not on the PATH."),
    }
    Ok(panel)
}

/// In the order of their names, with shorter ones first so that numbers rise.
fn problems(folder: &Path) -> Result<Vec<PathBuf>, String> {
    let entries =
        fs::read_dir(folder).map_err(|cause| format!("cannot read {}: {cause}", folder.display()))?;
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "smt2"));
    files.sort_by_key(|file| (file.as_os_str().len(), file.clone()));
    if files.is_empty() { Err(format!("{} has no .smt2 file", folder.display())) } else { Ok(files) }
}

/// The middle one of each of `count` equal stretches.
fn spread(files: &[PathBuf], count: Option<u32>) -> Vec<PathBuf> {
    let count = count.map_or(files.len(), |count| files.len().min(count as usize));
    (0..count).map(|i| files[(2 * i + 1) * files.len() / (2 * count)].clone()).collect()
}

fn name(file: &Path) -> String {
    file.file_name().unwrap_or_default().display().to_string()
}

fn read_answer(word: &str) -> Option<bool> {
    matches!(word, "sat" | "unsat").then_some(word == "sat")
}

fn label(file: &Path) -> Option<bool> {
    read_answer(fs::read_to_string(file).ok()?.split_once(":status")?.1.split(')').next()?.trim())
}

fn ask_boxproof<'a>(binary: &Path, file: &'a Path, limit: u32) -> Outcome<'a> {
    let arguments =
        ["verify", &file.to_string_lossy(), "--format=json", "--threads=2", &format!("--timeout={limit}")];
    let run = Run::of(binary, &arguments).expect("boxproof starts");
    let is_sat = run.verdict().and_then(|_| read_answer(run.claims()[0]["smt"].as_str()?));
    Outcome { file, is_sat: is_sat.filter(|_| run.seconds <= limit.into()), run }
}

/// Z3 gets the file itself, or our export of it if it cannot read dReal's functions.
fn ask_z3<'a>(file: &'a Path, limit: u32, scratch: &Path) -> Option<Outcome<'a>> {
    let limits = [format!("-T:{limit}"), format!("-memory:{Z3_MEGABYTES}")];
    let ask = |file: &Path| Run::of("z3", &[&limits[0], &limits[1], &*file.to_string_lossy()]).ok();
    let mut run = ask(file)?;
    if run.output.contains("(error") {
        let exported = scratch.join(file.file_name()?);
        fs::write(&exported, Run::boxproof(&["export", &file.to_string_lossy()]).output)
            .expect("room for a file");
        run = ask(&exported)?;
    }
    Some(Outcome {
        file,
        is_sat: read_answer(run.output.trim()).filter(|_| run.seconds <= limit.into()),
        run,
    })
}

fn times(outcomes: &[Outcome]) -> Vec<f64> {
    outcomes.iter().filter(|outcome| outcome.is_sat.is_some()).map(|outcome| outcome.run.seconds).collect()
}

fn compare(solver: &'static str, limit: u32, ours: &[Outcome], theirs: &[Outcome], panel: &mut Panel) {
    print_row(solver, limit, theirs);
    panel.curves.push((solver, times(theirs)));
    for (ours, theirs) in ours.iter().zip(theirs) {
        if ours.is_sat.zip(theirs.is_sat).is_some_and(|(ours, theirs)| ours != theirs) {
            println!("  {solver} CONTRADICTS this build on {}", name(ours.file));
        }
    }
}

fn print_row(solver: &str, limit: u32, outcomes: &[Outcome]) {
    let labelled: Vec<_> =
        outcomes.iter().filter_map(|outcome| Some((label(outcome.file)?, outcome.is_sat))).collect();
    let wrong = labelled.iter().filter(|&&(label, answer)| answer == Some(!label)).count();
    let wrong = if labelled.is_empty() { "-".to_owned() } else { wrong.to_string() };
    let times = times(outcomes);
    let (decided, seconds) = (format!("{}/{}", times.len(), outcomes.len()), times.iter().sum::<f64>().abs());
    let megabytes = outcomes.iter().map(|outcome| outcome.run.megabytes).fold(0.0, f64::max);
    println!("{solver:12} {limit:>4} s {decided:>9} {wrong:>6} {seconds:>16.1} s {megabytes:>5.0} MB");
}

/// A problem that is not decided counts with the limit, for either side.
fn print_speed_up(ours: &[Outcome], release: &[Outcome], limit: f64) {
    let seconds = |outcome: &Outcome| if outcome.is_sat.is_some() { outcome.run.seconds } else { limit };
    let costly: Vec<_> =
        ours.iter().zip(release).filter(|pair| limit > COSTLY && pair.1.run.seconds > COSTLY).collect();
    if !costly.is_empty() {
        let logarithms: f64 =
            costly.iter().map(|(ours, theirs)| (seconds(theirs) / seconds(ours)).ln()).sum();
        println!(
            "  {} problems take the release over {COSTLY} s, and it leaves {} of them open. With those counted as \
             {limit} s, this build is {:.0} times as fast in the geometric mean.",
            costly.len(),
            costly.iter().filter(|pair| pair.1.is_sat.is_none()).count(),
            (logarithms / costly.len() as f64).exp(),
        );
    }
}
