//! Times `boxproof pack --fit --format json` on 100,000 and on 1,000,000 squares, from start to exit.

use std::{
    fs,
    path::Path,
    process::{Command, Stdio},
    time::Instant,
};

use fastrand::Rng;

const SIZES: [usize; 2] = [100_000, 1_000_000];
/// The fastest round counts, since other work on the machine only ever adds time.
const ROUNDS: usize = 3;

type Generator = fn(&mut Rng, usize) -> String;

const LISTS: [(&str, Generator); 7] = [
    ("equal, as one row with a count", |_, n| format!("side,count\n0.001,{n}\n")),
    ("random, 6 digits", |rng, n| rows(n, |_| decimal(rng, 6))),
    ("one large, the rest random", |rng, n| {
        format!("{}\n", n.isqrt() / 2) + &rows(n - 1, |_| decimal(rng, 6))
    }),
    ("random, 40 digits", |rng, n| rows(n, |_| decimal(rng, 40))),
    ("1/2, 1/3, 1/4 and so on", |_, n| rows(n, |index| format!("1/{}", index + 2))),
    ("random fractions, 9 digits", |rng, n| {
        rows(n, |_| format!("{}/{}", rng.u32(1..500_000_000), rng.u32(500_000_000..1_000_000_000)))
    }),
    ("CSV with names", |rng, n| {
        "name,side\n".to_owned() + &rows(n, |index| format!("tile {index},{}", decimal(rng, 6)))
    }),
];

fn rows(count: usize, mut row: impl FnMut(usize) -> String) -> String {
    (0..count).map(|index| row(index) + "\n").collect()
}

fn decimal(rng: &mut Rng, digits: usize) -> String {
    let leading: String = (1..digits).map(|_| rng.digit(10)).collect();
    format!("0.{leading}{}", rng.u8(1..10))
}

/// A round packs equally many squares of each size of list, so that both meet the same noise.
fn mean_seconds(list: &Path, size: usize) -> f64 {
    let runs = SIZES[1] / size;
    let (start, cpu_before) = (Instant::now(), cpu_seconds_of_children());
    for _ in 0..runs {
        let mut command = Command::new(env!("CARGO_BIN_EXE_boxproof"));
        command.arg("pack").arg(list).args(["--fit", "--format", "json"]).stdout(Stdio::null());
        assert!(command.status().expect("boxproof starts").success(), "not every square was packed");
    }
    let cpu = cpu_seconds_of_children().zip(cpu_before).map(|(after, before)| after - before);
    cpu.unwrap_or_else(|| start.elapsed().as_secs_f64()) / runs as f64
}

/// User and system time, which Linux counts in hundredths of a second. Elsewhere the clock has to do.
fn cpu_seconds_of_children() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    let cutime_and_cstime = stat.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    cutime_and_cstime.map(|ticks| ticks.parse::<f64>().ok().map(|ticks| ticks / 100.0)).sum()
}

fn main() {
    // `cargo test --benches` runs this too, without the flag and without optimisation.
    if !std::env::args().any(|arg| arg == "--bench") {
        return;
    }
    let folder = tempfile::tempdir().expect("a temporary folder");
    println!("{:32} {:>9} {:>10} {:>6}", "sides", "100,000", "1,000,000", "ratio");
    for (name, generate) in LISTS {
        let files = SIZES.map(|size| {
            let file = folder.path().join(size.to_string());
            fs::write(&file, generate(&mut Rng::with_seed(1), size)).expect("room for the list");
            file
        });
        let rounds: Vec<_> =
            (0..ROUNDS).map(|_| [0, 1].map(|size| mean_seconds(&files[size], SIZES[size]))).collect();
        let [small, large] =
            [0, 1].map(|size| rounds.iter().map(|round| round[size]).fold(f64::INFINITY, f64::min));
        println!("{name:32} {small:>7.3} s {large:>8.3} s {:>6.1}", large / small);
    }
}
