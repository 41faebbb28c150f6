//! The export to Coq beside CoqInterval's own tactic, on the same statements.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

/// The tactic takes constant ranges, and no assumption, `min`, `max` or `if`. Each is a name, the variables,
/// their range and the conclusion.
const CLAIMS: [[&str; 4]; 7] = [
    ["13.area", "x", "[0, 0.295/1.388]", "1.388^2*(4*x^2 + 1/2 + 2*(x - 1/2)^2) > 8/5"],
    ["Shafer", "x", "[0.5, 50]", "atan(x) - 3*x / (1 + 2*sqrt(1 + x^2)) > 0"],
    ["sin and cos", "x", "[-3, 3]", "sin(x)^2 + cos(x)^2 > 0.9999"],
    ["Schwefel", "a, b, c", "[-10, 10]", "(a - b^2)^2 + (b - 1)^2 + (a - c^2)^2 + (c - 1)^2 > -5.8806e-10"],
    ["Lotka-Volterra", "a, b, c, d", "[-2, 2]", "a*b^2 + a*c^2 + a*d^2 - 1.1*a + 1 > -20.801"],
    [
        "Caprasse",
        "a, b, c, d",
        "[-0.5, 0.5]",
        "2 - a*c^3 + 4*b*c^2*d + 4*a*c*d^2 + 2*b*d^3 + 4*a*c + 4*c^2 - 10*b*d - 10*d^2 > -3.1801",
    ],
    ["a tilted bowl", "a, b, c", "[-1, 1]", "a^2 + b^2 + c^2 - a*b - b*c - a*c + a/100 > -0.0101"],
];

/// Kepler's inequalities are sampled this far apart, unless `--sample` says how many to take.
const KEPLER_STRIDE: usize = 20;

/// `None` unless `make` succeeds. What it prints last shows that all before it went well.
fn make(folder: &str, jobs: &str, goal: &str) -> Option<Run> {
    let done = format!("--eval=done: {goal}; @echo done");
    Run::of("make", &["-s", jobs, "-C", folder, &done, "done"]).ok().filter(|run| run.output.contains("done"))
}

/// Each inequality by itself, beside the seconds that HOL Light took on slower machines.
pub fn kepler(options: &Options, scratch: &Path) -> Result<(), String> {
    let folder = options.outside.as_ref().ok_or("kepler-coq needs --outside")?.join("kepler");
    let table = folder.join("hol-light.tsv");
    let table =
        fs::read_to_string(&table).map_err(|cause| format!("cannot read {}: {cause}", table.display()))?;
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    let count = options.sample.or(options.short.then_some(3));
    let stride = count.map_or(KEPLER_STRIDE, |count| rows.len().div_ceil(count.max(1) as usize).max(1));
    let out = scratch.join("kepler-coq").to_string_lossy().into_owned();

    println!(
        "Seconds, each with the loading of Coq's libraries, and with a rule's compiling at its first use."
    );
    println!("{:10} {:>8} {:>9} {:>10}", "file", "export", "Coq", "HOL Light");
    let (mut accepted, mut ours, mut theirs) = (0, 0.0, 0.0);
    for row in rows.iter().step_by(stride) {
        let [file, .., seconds] = row[..] else { return Err("hol-light.tsv has a short row".to_owned()) };
        let export =
            Run::boxproof(&["export", "--to", "coq", "--out", &out, &folder.join(file).to_string_lossy()]);
        let checked = export.output.starts_with("exported").then(|| make(&out, "-j2", "Theorems.vo"));
        let result = match checked {
            None => "left out".to_owned(),
            Some(None) => "fails".to_owned(),
            Some(Some(run)) => {
                accepted += 1;
                ours += export.seconds + run.seconds;
                theirs += seconds.parse().unwrap_or(0.0);
                format!("{:.1}", run.seconds)
            }
        };
        println!("{file:10} {:8.1} {result:>9} {seconds:>10}", export.seconds);
    }
    let all = rows.len().div_ceil(stride);
    println!(
        "Coq accepts {accepted} of {all} in {ours:.0} s with the export. HOL Light took {theirs:.0} s for those."
    );
    Ok(())
}

pub fn report(options: &Options, scratch: &Path) {
    let (folder, file) = (scratch.join("coq"), scratch.join("coq.lemma"));
    let (out, limit) = (folder.to_string_lossy(), options.limit());
    let export = |target: &str| Run::boxproof(&["export", "--to", "coq", "--out", &out, target]);
    let (target, jobs) = (if options.short { "side" } else { "all" }, "-j2");
    let search = export(target);
    let Some(whole) = make(&out, jobs, "all") else {
        return println!("Skipped: `make` fails, or Coq and CoqInterval are not installed.");
    };
    println!("{}", search.output.split(';').next().unwrap_or_default());
    println!(
        "export {:.1} s; make {jobs} {:.1} s, {:.0} MB\n",
        search.seconds, whole.seconds, whole.megabytes
    );

    println!("Seconds for one claim, each with the loading of Coq's libraries. The tactic has {limit} s.");
    println!("{:16} {:>8} {:>8} {:>9}", "claim", "export", "Coq", "interval");
    let rival = scratch.join("rival");
    fs::create_dir_all(&rival).expect("the scratch folder can be written");
    for [name, variables, range, show] in &CLAIMS[..if options.short { 2 } else { CLAIMS.len() }] {
        fs::write(&file, format!("claim \"it\" {{ for {variables} in {range}  show {show} }}"))
            .expect("it is written");
        let search = export(&file.to_string_lossy());
        let is_stated = search.output.starts_with("exported") && make(&out, "-j1", "Claims.vo").is_some();
        let ours = make(&out, "-j1", "Proofs/Statements1.vo").filter(|_| is_stated);

        let names: Vec<&str> = variables.split(", ").collect();
        let bisect: String = names.iter().map(|name| format!("i_bisect {name}, ")).collect();
        // The best of the tactic's three methods counts.
        let methods =
            [String::new(), format!("i_autodiff {}, ", names[0]), format!("i_taylor {}, ", names[0])];
        let theirs = methods.iter().filter_map(|method| {
            let script = rival.join("Rival.v");
            let text = format!(
                "From Interval Require Import Tactic.\nRequire Claims.\nGoal Claims.claim_it.\n\
                 intros {} **.\nTimeout {limit} interval with ({bisect}{method}i_depth 100).\nQed.\nGoal True. idtac \"done\". Abort.\n",
                names.join(" ")
            );
            fs::write(&script, text).ok()?;
            Run::of("coqc", &["-q", "-Q", &out, "", &script.to_string_lossy()]).ok().filter(|run| run.output.contains("done"))
        });
        let seconds = |time: Option<f64>| time.map_or("fails".to_owned(), |time| format!("{time:.2}"));
        let (ours, theirs) =
            (seconds(ours.map(|run| run.seconds)), seconds(theirs.map(|run| run.seconds).reduce(f64::min)));
        println!("{name:16} {:8.2} {ours:>8} {theirs:>9}", search.seconds);
    }
}
