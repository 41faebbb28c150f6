//! A process in which another library has changed the floating-point mode gets no verdict.

use std::process::Command;

use crate::support::{Folder, Run};

/// The first claim is false, and seems true if `exp(-x)` is flushed to zero.
const CLAIMS: &str = r#"
claim "flushed" { for x in [720, 730]  show exp(-x)*exp(x/2)*exp(x/2) < 1/2 }
claim "tiny" { for x in [0, 1]  show x + 1e-310 > 0 }"#;

/// Builds `mode.so`, which runs `start` when it is loaded.
fn build_library(folder: &Folder, start: &str, flags: &str) {
    let source = format!("#include <fenv.h>\n__attribute__((constructor)) void start(void) {{ {start} }}");
    folder.write("mode.c", source);
    let line = format!("cc -shared -fPIC -o mode.so mode.c {flags} -lm");
    assert!(Command::new("sh").args(["-c", &line]).current_dir(folder.path("")).status().unwrap().success());
}

#[test]
fn every_command_refuses_a_changed_mode_and_names_the_cause() {
    let folder = Folder::with("a.lemma", CLAIMS);
    folder.run("verify a.lemma").exits(1);
    folder.run("verify a.lemma --claim tiny --certificate c.json").exits(0);
    let run =
        |line| Run::of(folder.command(line).env("LD_PRELOAD", folder.path("mode.so")).output().unwrap());

    // Recent compilers no longer add this object file to a shared library by themselves.
    let fast_math = "-ffast-math $(cc -print-file-name=crtfastmath.o)";
    for (start, flags, cause) in [
        ("", fast_math, "flushes subnormal numbers"),
        ("fesetround(FE_UPWARD);", "", "does not round to the nearest"),
        ("fesetround(FE_DOWNWARD);", "", "does not round to the nearest"),
        ("fesetround(FE_TOWARDZERO);", "", "does not round to the nearest"),
    ] {
        build_library(&folder, start, flags);
        for line in [
            "verify a.lemma",
            "verify 17",
            "check c.json a.lemma --claim tiny",
            "bound a.lemma",
            "eval a.lemma --claim tiny x=0",
            "export --to coq --out coq a.lemma",
            "errata",
        ] {
            run(line).refuses(cause);
        }
    }
    build_library(&folder, "fesetround(FE_TONEAREST);", "");
    run("check c.json a.lemma --claim tiny").exits(0);
}
