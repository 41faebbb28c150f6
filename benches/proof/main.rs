//! The figures of `docs/performance.md`: `cargo bench --bench proof -- --help`.

mod approximation;
mod coq;
mod hard;
mod integrals;
mod options;
mod outside;
mod paper;
mod peers;
mod plot;
mod process;
mod release;

use std::{fs, process::ExitCode};

use clap::{Parser, ValueEnum};

use options::{Options, Section};
use outside::Suite;

fn main() -> ExitCode {
    // `cargo test --benches` runs this too, without the flag and without optimisation.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    run(&Options::parse()).map_or_else(
        |cause| {
            eprintln!("error: {cause}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(options: &Options) -> Result<(), String> {
    let scratch = tempfile::tempdir().map_err(|cause| format!("no temporary folder: {cause}"))?;
    let (scratch, release) = (scratch.path(), release::find(options)?);
    let is_chosen = |section: &&Section| match options.sections[..] {
        [] if **section == Section::KeplerCoq => options.outside.is_some(),
        [] => options.outside.is_some() || Suite::of(**section, options).is_none(),
        _ => options.sections.contains(section),
    };
    let mut panels = Vec::new();
    for &section in Section::value_variants().iter().filter(is_chosen) {
        let name = section.to_possible_value().expect("no section is hidden").get_name().to_owned();
        println!("\n== {name} ==\n");
        match section {
            Section::Paper => paper::report(options, release.as_deref(), scratch),
            Section::Hard => hard::report(options, release.as_deref())?,
            Section::Approximation => approximation::report(options, scratch),
            Section::Integrals => integrals::report(options, scratch),
            Section::Coq => coq::report(options, scratch),
            Section::KeplerByCases => {
                Suite::of(section, options).expect("it is a suite").report_by_cases(options, scratch)?
            }
            Section::KeplerCoq => coq::kepler(options, scratch)?,
            _ => {
                let suite = Suite::of(section, options).expect("the other sections are suites");
                panels.push(suite.report(options, &name, release.as_deref(), scratch)?);
                // A run that is cut short still leaves the plot so far.
                fs::write(&options.plot, plot::svg(&panels))
                    .map_err(|cause| format!("cannot write {}: {cause}", options.plot.display()))?;
                println!("The plot is in {}.", options.plot.display());
            }
        }
    }
    Ok(())
}
