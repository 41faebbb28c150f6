//! Pipes and signals.

use std::io;

use crate::support::{Folder, Run};

#[test]
fn a_closed_pipe_changes_neither_the_exit_code_nor_the_files() {
    let folder = Folder::new();
    for (line, exit) in [
        ("verify 5 --certificate c.json", 0),
        ("check c.json 5 --format json", 0),
        ("check c.json", 1),
        ("verify nonsense", 2),
        ("errata", 0),
        ("bound 30.1", 0),
        ("list", 0),
        ("completions bash", 0),
        ("manual", 0),
        ("show 20", 0),
        ("export 31.1", 0),
        ("eval 13.fit", 0),
    ] {
        let closed = || io::pipe().unwrap().1;
        Run::of(folder.command(line).stdout(closed()).stderr(closed()).output().unwrap()).exits(exit);
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::{fs, process::Command, thread, time::Duration};

    use crate::support::{BINARY, Folder, Run, number};

    /// Claims with more variables start first. The second is true, and far beyond the natural method.
    const QUICK_AND_ENDLESS: &str = r#"
        claim "quick" { for x in [0, 1]  for y in [0, 1]  for z in [0, 1]  show x + y + z < 4 }
        claim "endless" { for x in [0, 9]  for y in [0, 9]  show sin(x + y)^2 + cos(x + y)^2 > 1 - 1e-9 }"#;

    /// Sends the signal once the process has had half a second of processor time, however busy the machine.
    fn interrupted(folder: &Folder, line: &str, signal: &str) -> Run {
        let limits = "--method natural --threads 1 --timeout 600 --max-boxes 1e12 --format json";
        let mut child = folder.command(&format!("{line} {limits}")).spawn().unwrap();
        let stat = format!("/proc/{}/stat", child.id());
        let user_ticks =
            || fs::read_to_string(&stat).unwrap().split(' ').nth(13).unwrap().parse::<u64>().unwrap();
        while user_ticks() < 50 {
            assert!(child.try_wait().unwrap().is_none(), "the run ended by itself");
            thread::sleep(Duration::from_millis(20));
        }
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        Run::of(child.wait_with_output().unwrap())
    }

    #[test]
    fn ctrl_c_prints_what_is_certified_so_far() {
        let folder = Folder::with("a.lemma", QUICK_AND_ENDLESS);
        let run = interrupted(&folder, "verify a.lemma --certificate c.json --json r.json", "INT");
        let run = run.exits(3).says("c.json is not written, because the run was interrupted");
        let claims = &run.json()["claims"];
        assert_eq!([&claims[0]["verdict"], &claims[1]["limit"]], ["proved", "interrupted"]);
        assert!(number(&claims[1]["coverage"]) < 1.0);
        assert!(folder.read("r.json") == run.out && !folder.path("c.json").exists());
    }

    #[test]
    fn a_request_to_end_stops_bound_with_an_enclosure() {
        let folder = Folder::with("a.lemma", QUICK_AND_ENDLESS);
        let run = interrupted(&folder, "bound a.lemma --claim endless --tolerance 1e-9", "TERM").exits(3);
        let claim = &run.json()["claims"][0];
        assert!(number(&claim["lower"]) <= 1e-9 && 1e-9 <= number(&claim["upper"]), "{claim}");
    }

    #[test]
    fn nohup_protects_a_run_and_a_hangup_ends_any_other() {
        let folder = Folder::with("a.lemma", QUICK_AND_ENDLESS);
        interrupted(&folder, "verify a.lemma", "HUP").exits(3).prints("interrupted");
        // The hangups go on for as long as the run does, which ends at its own limit.
        let script = r#"trap '' HUP; "$0" verify a.lemma --method natural --threads 1 --timeout 2 --max-boxes 1e12 --json r.json &
            while [ ! -e r.json ] && kill -HUP $!; do sleep 0.1; done; wait $!"#;
        let output = Command::new("sh").current_dir(folder.path("")).args(["-c", script, BINARY]).output();
        Run::of(output.unwrap()).exits(3);
        assert!(!folder.read("r.json").contains("interrupted"));
    }

    /// Nothing reads the pipe that the page goes to until the other reports are there.
    #[test]
    fn the_verdict_and_junit_do_not_wait_for_the_page() {
        let folder = Folder::new();
        assert!(Command::new("mkfifo").arg(folder.path("page")).status().unwrap().success());
        let out = fs::File::create(folder.path("out")).unwrap();
        let mut child =
            folder.command("verify 30.1 --report page --junit j.xml").stdout(out).spawn().unwrap();
        let is_told = || folder.path("j.xml").exists() && folder.read("out").contains("proved");
        let was_told = (0..1200).any(|_| {
            thread::sleep(Duration::from_millis(50));
            is_told()
        });
        assert!(folder.read("page").contains("</html>") && child.wait().unwrap().success() && was_told);
    }

    #[test]
    fn no_output_destroys_standard_input_or_a_linked_file_of_claims() {
        let claim = r#"claim "a" { show 1 < 2 }"#;
        let folder = Folder::with("in.txt", claim);
        folder.write("other.lemma", claim);
        std::os::unix::fs::symlink("other.lemma", folder.path("soft.json")).unwrap();
        fs::hard_link(folder.path("in.txt"), folder.path("hard.json")).unwrap();
        for (line, cause) in [
            ("verify - --json in.txt", "it is an input"),
            ("verify - --checkpoint in.txt", "it is an input"),
            ("verify in.txt --junit hard.json", "it is an input"),
            ("verify 30.1 --certificate soft.json", "a file of claims"),
            ("pack in.txt --svg soft.json", "a file of claims"),
        ] {
            let input = fs::File::open(folder.path("in.txt")).unwrap();
            Run::of(folder.command(line).stdin(input).output().unwrap()).refuses(cause);
            assert_eq!([folder.read("in.txt"), folder.read("other.lemma")], [claim; 2]);
        }
    }

    #[test]
    fn a_full_disk_is_an_error_that_costs_no_other_output() {
        let folder = Folder::new();
        folder
            .run("verify 30.1 --certificate /dev/full --json r.json")
            .exits(2)
            .says("/dev/full")
            .prints("proved");
        assert!(folder.read("r.json").contains("proved"));
    }
}
