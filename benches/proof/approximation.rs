//! Bounds on the errors of polynomial approximations, beside CoqInterval and Sollya.
//!
//! Each time is the one that the tool itself reports for the problem, so none includes its start.

use std::{fs, path::Path};

use crate::{options::Options, process::Run};

/// More problems, whose polynomials Sollya finds: function, range, degree, and whether the error is relative.
const MINIMAX: [(&str, [&str; 2], u32, bool); 5] = [
    ("exp(x)", ["-0.35", "0.35"], 20, true),
    ("cos(x)", ["0", "1.5"], 18, false),
    ("log(x)", ["1", "2"], 22, false),
    ("sqrt(x)", ["1", "4"], 14, true),
    ("atan(x)", ["0", "1"], 25, false),
];

struct Problem {
    name: String,
    range: [String; 2],
    polynomial: String,
    function: String,
    is_relative: bool,
    bound: String,
}

impl Problem {
    /// A true claim of the form `for x in […] let p = … show abs(…) <= …`, from after its word `claim`.
    fn read(claim: &str) -> Option<Self> {
        let (name, rest) = claim.strip_prefix("\"proved: ")?.split_once('"')?;
        let (low, rest) = rest.split_once("for x in [")?.1.split_once(',')?;
        let (high, rest) = rest.split_once(']')?;
        let (polynomial, rest) = rest.split_once("let p =")?.1.split_once("show abs(p")?;
        let (error, rest) = rest.split_once(") <=")?;
        let divisor = error.strip_prefix('/').and_then(|rest| rest.strip_suffix(" - 1"));
        Some(Self {
            name: name.to_owned(),
            range: [low, high].map(|end| end.trim().to_owned()),
            polynomial: polynomial.to_owned(),
            function: divisor.or(error.strip_prefix(" - "))?.to_owned(),
            is_relative: divisor.is_some(),
            bound: rest.split_whitespace().next()?.to_owned(),
        })
    }

    /// With a bound 3% above the greatest error, like the others.
    fn minimax(
        (function, [low, high], degree, is_relative): (&str, [&str; 2], u32, bool),
        scratch: &Path,
    ) -> Option<Self> {
        let (target, weight) = if is_relative { ("1", "1/f") } else { ("f", "1") };
        let script = format!(
            "f = {function}; I = [{low}; {high}]; p = remez({target}, {degree}, I, {weight}, 1e-3);
             for i from 0 to {degree} do print(coeff(p, i));
             print(1.03*dirtyinfnorm(p*{weight} - {target}, I));"
        );
        let output = sollya(&script, scratch)?;
        let mut numbers = output.split_whitespace().rev();
        let bound = format!("{:.3e}", numbers.next()?.parse::<f64>().ok()?);
        Some(Self {
            name: format!("{function}, degree {degree}"),
            range: [low, high].map(str::to_owned),
            polynomial: numbers.map(str::to_owned).reduce(|inner, c| format!("{c} + x*({inner})"))?,
            function: function.to_owned(),
            is_relative,
            bound,
        })
    }

    fn error(&self) -> String {
        let Self { polynomial, function, .. } = self;
        if self.is_relative {
            format!("({polynomial})/{function} - 1")
        } else {
            format!("({polynomial}) - {function}")
        }
    }

    fn by_boxproof(&self, scratch: &Path) -> Option<f64> {
        let (file, [low, high]) = (scratch.join("approximation.lemma"), &self.range);
        let claim = format!(
            "claim \"a\" {{ for x in [{low}, {high}] show abs({}) <= {} }}",
            self.error(),
            self.bound
        );
        fs::write(&file, claim).ok()?;
        let run = Run::boxproof(&["verify", file.to_str()?, "--threads", "1", "--format", "json"]);
        (run.verdict()? == "proved").then(|| run.total("seconds"))
    }

    /// The best of several degrees, for the tactic alone without `Qed`.
    fn by_coq(&self, options: &Options, scratch: &Path) -> Option<f64> {
        let (file, [low, high]) = (scratch.join("Approximation.v"), &self.range);
        let (error, degree) = (self.error().replace("log", "ln"), self.polynomial.matches('x').count());
        let bits = 24 - self.bound.parse::<f64>().ok()?.log2() as i32;
        let goal = format!("Goal forall x, {low} <= x <= {high} -> Rabs ({error}) <= {}.", self.bound);
        let degrees = if options.short {
            vec![degree + 2]
        } else {
            vec![degree / 2 + 2, degree * 3 / 4 + 2, degree + 2]
        };
        let mut script =
            "From Coq Require Import Reals.\nFrom Interval Require Import Tactic.\nOpen Scope R_scope.\n\
            Goal exp 1 <= 3. interval with (i_prec 60). Qed.\n"
                .to_owned();
        for degree in degrees {
            let tactic = format!("interval with (i_bisect x, i_taylor x, i_degree {degree}, i_prec {bits})");
            script += &format!("{goal} intros. try timeout {} (time {tactic}). Abort.\n", options.limit());
        }
        fs::write(&file, script).ok()?;
        let output = Run::of("coqc", &[&file]).ok()?.output;
        let successes = output.lines().filter(|line| line.ends_with("(success)"));
        successes
            .filter_map(|line| line.split_once("ran for ")?.1.split(' ').next()?.parse().ok())
            .reduce(f64::min)
    }

    /// `supnorm` encloses the greatest error, here to 1 part in 128.
    fn by_sollya(&self, scratch: &Path) -> Option<f64> {
        let Self { range: [low, high], polynomial, function, bound, .. } = self;
        let mode = if self.is_relative { "relative" } else { "absolute" };
        let script = format!(
            "p = horner({polynomial});
             t = time(r = supnorm(p, {function}, [{low}; {high}], {mode}, 2^-7));
             if sup(r) <= {bound} then print(t);"
        );
        sollya(&script, scratch)?.trim().parse().ok()
    }
}

fn sollya(script: &str, scratch: &Path) -> Option<String> {
    let file = scratch.join("approximation.sollya");
    fs::write(&file, format!("prec = 200!; verbosity = 0!;\n{script}\nquit;\n")).ok()?;
    Run::of("sollya", &[&file]).ok().map(|run| run.output)
}

pub fn report(options: &Options, scratch: &Path) {
    for program in ["coqc", "sollya"].into_iter().filter(|program| Run::of(program, &["--version"]).is_err())
    {
        println!("{program} is not installed, so its column is empty.");
    }
    let text = fs::read_to_string(options.hard_claims()).expect("the hard claims are readable");
    let more =
        MINIMAX.into_iter().filter(|_| !options.short).filter_map(|task| Problem::minimax(task, scratch));
    println!("| Approximation | Bound | boxproof | CoqInterval | Sollya | CoqInterval / boxproof |");
    println!("|---|--:|--:|--:|--:|--:|");
    for problem in text.split("claim ").filter_map(Problem::read).chain(more) {
        let times =
            [problem.by_boxproof(scratch), problem.by_coq(options, scratch), problem.by_sollya(scratch)];
        let cells =
            times.map(|time| time.map_or("-".to_owned(), |seconds| format!("{:.0} ms", 1e3 * seconds)));
        let ratio = times[0].zip(times[1]).map_or("-".to_owned(), |(own, coq)| format!("{:.1}", coq / own));
        println!("| {} | {} | {} | {ratio} |", problem.name, problem.bound, cells.join(" | "));
    }
}
