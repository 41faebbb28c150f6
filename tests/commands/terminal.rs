//! Colour, `--quiet`, completions and the manual page.

use crate::support::{Folder, Run, run};

const MIXED: &str = r#"claim "good" { show 1 < 2 }  claim "bad" { for x in [0, 1]  show x < 1 }"#;

fn without_colour(text: &str) -> String {
    text.split('\u{1b}')
        .enumerate()
        .map(|(i, part)| if i == 0 { part } else { part.split_once('m').unwrap().1 })
        .collect()
}

#[test]
fn colour_adds_nothing_but_colour_and_stays_out_of_pipes_and_json() {
    let folder = Folder::with("a.lemma", MIXED);
    let [plain, painted] =
        ["auto", "always"].map(|when| folder.run(&format!("verify a.lemma --color {when}")).out);
    assert!(!plain.contains('\u{1b}') && painted.contains("[32mproved") && painted.contains("[31mrefuted"));
    // The times come last.
    let starts =
        |text: &str| text.lines().map(|line| line.chars().take(24).collect()).collect::<Vec<String>>();
    assert_eq!(starts(&without_colour(&painted))[1..], starts(&plain)[1..]);
    assert_eq!(folder.json("--color always verify a.lemma", 1)["verdict"], "refuted");
    folder.run("verify nothing --color always").refuses("[31merror:");
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    for (no_color, is_painted) in [("", true), ("1", false)] {
        // `script` gives the command a terminal.
        let mut command = std::process::Command::new("script");
        command.args(["-qec", &format!("'{}' verify 13.fit", crate::support::BINARY), "/dev/null"]);
        command.env("TERM", "xterm").env("NO_COLOR", no_color).env_remove("CLICOLOR");
        let run = Run::of(command.output().unwrap()).exits(0);
        assert_eq!(run.out.contains("[32mproved"), is_painted, "{run:?}");
    }
}

#[test]
fn quiet_leaves_only_what_has_failed() {
    let folder = Folder::with("a.lemma", MIXED);
    folder.write("squares", "1 0.5");
    for line in ["verify a.lemma --claim good --quiet", "-q verify side", "pack squares -q"] {
        let run = folder.run(line).exits(0);
        assert_eq!(run.out + &run.err, "");
    }
    let failed = folder.run("verify a.lemma --quiet").exits(1).prints("bad: refuted false at x = 1");
    assert!(!failed.out.contains("good"));
    assert_eq!(folder.json("verify side --quiet", 0)["verdict"], "proved");
}

#[test]
fn completions_and_the_manual_have_the_commands_and_their_flags() {
    for line in ["completions bash", "completions zsh", "completions fish", "manual"] {
        let text = run(line).exits(0).out.replace('\\', "");
        for word in ["verify", "pack", "deny-warnings", "max-boxes", "tolerance", "radius", "quiet"] {
            assert!(text.contains(word), "{line} lacks {word}");
        }
    }
    run("manual").prints(".TH boxproof 1").prints("EXIT STATUS");
    run("completions dos").refuses("bash");
}

#[test]
fn the_verbose_log_names_each_tactic_its_region_and_its_result() {
    let folder = Folder::with("a.lemma", r#"claim "a" { for x in [0, 1]  show exp(x) >= 1 + x }"#);
    assert_eq!(folder.run("verify a.lemma").exits(0).err, "");
    let logged = folder.run("verify a.lemma --verbose --format json").exits(0);
    assert_eq!(logged.json()["claims"][0]["verdict"], "proved");
    let has_line =
        |parts: &[&str]| logged.err.lines().any(|line| parts.iter().all(|part| line.contains(part)));
    let region = r#"region="x in [0.0, 1.0]" units="#;
    assert!(
        has_line(&[r#"claim="a" depth=0 tactic="counterexample""#, region, "out of budget"]),
        "{}",
        logged.err
    );
    assert!(has_line(&["depth=0", region, r#"result="proved""#]), "{}", logged.err);
}
