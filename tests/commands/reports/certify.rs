//! `boxproof certify`, and `ci/certify` around it, with the binary that the tests have built.

use std::os::unix::fs::PermissionsExt;

use super::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const OUT: &str = "the results";

/// A user's folder with a copy of the job, which is in no checkout.
struct Project(tempfile::TempDir);

impl Project {
    fn new() -> Self {
        let project = Self(tempfile::Builder::new().prefix("a project ").tempdir().unwrap());
        project.write("box proof/ci/certify", &fs::read_to_string(format!("{ROOT}/ci/certify")).unwrap());
        project.write("my claims.lemma", PROVED);
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }

    fn make_checkout(&self) {
        self.write("box proof/Cargo.toml", "name = \"boxproof\"\n");
        self.write("box proof/ci/binary", &fs::read_to_string(format!("{ROOT}/ci/binary")).unwrap());
    }

    /// Makes this folder of the project a repository, and returns its commit.
    fn commit(&self, folder: &str) -> String {
        let script = "git init -q && git add . 2>/dev/null && \
            git -c user.name=test -c user.email=test@example.invalid commit -qm files && git rev-parse HEAD";
        let output = Command::new("sh").args(["-c", script]).current_dir(self.0.path().join(folder)).output();
        let commit = String::from_utf8(output.unwrap().stdout).unwrap().trim().to_owned();
        assert!(!commit.is_empty());
        commit
    }

    /// The command itself, with no script.
    fn command(&self, arguments: &[&str]) -> Reports {
        let mut command = Command::new(BOXPROOF);
        command.current_dir(self.0.path()).args(["certify", "--out", OUT]).args(arguments);
        Reports::read(&self.0.path().join(OUT), command.output().unwrap().status.code().unwrap())
    }

    fn certify(&self, binary: &str, targets: &[&str]) -> i32 {
        let mut command = Command::new("bash");
        command.current_dir(self.0.path()).args(["box proof/ci/certify", OUT]).args(targets);
        command
            .env("BOXPROOF", binary)
            .env("BOXPROOF_OPTIONS", "--max-boxes 5000")
            .env(
                "PATH",
                format!("{}:{}", self.0.path().join("bin").display(), std::env::var("PATH").unwrap()),
            )
            .env_remove("BOXPROOF_COMMIT");
        let output = command.env("GIT_CEILING_DIRECTORIES", std::env::temp_dir()).output().unwrap();
        println!("{}", String::from_utf8_lossy(&output.stderr));
        output.status.code().unwrap()
    }

    fn reports(&self, binary: &str, targets: &[&str]) -> Reports {
        Reports::read(&self.0.path().join(OUT), self.certify(binary, targets))
    }

    fn left(&self) -> String {
        let entries = fs::read_dir(self.0.path().join(OUT)).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().display().to_string()).collect();
        names.sort();
        names.join(" ")
    }
}

#[test]
fn a_good_run_leaves_five_files_and_a_failed_one_none_of_those() {
    let project = Project::new();
    let succeed = || {
        let reports = project.reports(BOXPROOF, &["my claims.lemma", "30.1"]);
        assert_eq!((reports.exit, reports.pictures().len()), (0, 2));
        assert!(
            reports.summary.starts_with("# boxproof: proved\n")
                && reports.summary.contains("Commit: unknown")
        );
        assert_eq!(project.left(), "certificate.json junit.xml report.html report.json summary.md");
    };
    for (text, exit, verdict) in [(REFUTED, 1, "refuted"), (UNKNOWN, 3, "unknown")] {
        succeed();
        project.write("other.lemma", text);
        let reports = project.reports(BOXPROOF, &["other.lemma"]);
        assert_eq!((reports.exit, reports.json["verdict"].as_str()), (exit, Some(verdict)));
        assert_eq!(project.left(), "junit.xml report.html report.json summary.md");
    }
    project.write("broken.lemma", &format!("claim \"a\" {{ show \\ \u{1b} \"]]>{MARKUP}\" }}"));
    for (binary, targets, cause) in [
        (BOXPROOF, &["missing.lemma"][..], "cannot read missing.lemma"),
        (BOXPROOF, &["broken.lemma"], "broken.lemma:1:"),
        (BOXPROOF, &["other.lemma", "--help"], "no report of a proof"),
        (BOXPROOF, &["-"], "standard input"),
        (BOXPROOF, &[], "needs a target"),
        (BOXPROOF, &["30.1", "--timeuot", "5"], "--timeuot"),
        ("./missing", &["30.1"], "cannot run"),
        ("true", &["30.1"], "no report of a proof"),
    ] {
        succeed();
        let reports = project.reports(binary, targets);
        assert_eq!((reports.exit, reports.json["verdict"].as_str()), (2, Some("error")), "{targets:?}");
        assert_eq!(project.left(), "junit.xml report.html report.json summary.md");
        assert!(reports.all().iter().all(|report| report.contains(cause) && !report.contains(MARKUP)));
        let junit = roxmltree::Document::parse(&reports.junit).unwrap();
        assert!(junit.descendants().any(|node| node.has_tag_name("error")));
    }
}

#[test]
fn the_command_takes_the_flags_of_verify_and_clears_what_a_killed_job_left() {
    let project = Project::new();
    project.write("proofs/a/x.lemma", PROVED);
    project.write("proofs/b/x.lemma", &PROVED.replace("0.01", "0.02"));
    project.write(&format!("{OUT}/.certify/certificate.json"), "cut short");
    let flags =
        "proofs --recursive --timeout 500 --threads 1 --deny-warnings --junit j.xml --certificate c.json";
    let reports = project.command(&flags.split(' ').collect::<Vec<_>>());
    assert_eq!((reports.exit, &reports.json["claims"][1]["id"]), (0, &"b/x.lemma:bowl".into()));
    assert_eq!(project.left(), "certificate.json junit.xml report.html report.json summary.md");
    assert_eq!(fs::read_to_string(project.0.path().join("j.xml")).unwrap(), reports.junit);
    assert!(project.0.path().join("c.json").is_file());
    for slip in [&[][..], &["proofs", "--recursvie"]] {
        assert_eq!(project.command(&["my claims.lemma"]).exit, 0);
        let reports = project.command(slip);
        assert_eq!((reports.exit, reports.json["verdict"].as_str()), (2, Some("error")));
        assert_eq!(project.left(), "junit.xml report.html report.json summary.md");
    }
}

#[test]
fn built_in_claims_never_carry_the_commit_of_the_users_repository() {
    let project = Project::new();
    project.make_checkout();
    let theirs = project.commit(".");
    let commit = |reports: Reports| {
        reports.summary.lines().find_map(|line| line.strip_prefix("- Commit: ")).unwrap().to_owned()
    };
    assert_eq!(commit(project.command(&["my claims.lemma"])), theirs);
    assert!(commit(project.command(&["30.1"])).starts_with("built into boxproof"));
    assert!(commit(project.command(&["30.1", "my claims.lemma"])).contains("claims built into boxproof"));
    // Here the checkout is only a folder of the user's repository.
    assert!(!commit(project.reports(BOXPROOF, &["30.1"])).contains(&theirs));
    assert_eq!(project.reports(BOXPROOF, &[]).json["verdict"], "error");

    let ours = project.commit("box proof");
    assert_eq!(commit(project.reports(BOXPROOF, &["30.1"])), ours);
    assert_eq!(project.reports(BOXPROOF, &[]).json["verdict"], "error");
    project.write("new.lemma", PROVED);
    assert_eq!(
        commit(project.reports(BOXPROOF, &["new.lemma"])),
        format!("{theirs}-dirty (boxproof {ours})")
    );

    // Outside anyone else's repository, a checkout's script still has the paper's claims for its default.
    fs::remove_dir_all(project.0.path().join(".git")).unwrap();
    assert_eq!(commit(project.reports(BOXPROOF, &["--claim", "30.1"])), ours);
}

#[test]
fn a_file_that_changes_before_the_replay_is_no_success() {
    let project = Project::new();
    let weaken = "sed -i.old s/0.01/0.02/ 'my claims.lemma'";
    project.write("late", &format!("#!/bin/sh\n{weaken}\nexec '{BOXPROOF}' \"$@\"\n"));
    let reports = project.command(&["my claims.lemma", "--replay-with", "./late"]);
    assert!(reports.exit != 0 && reports.json["verdict"] != "proved");
}

#[test]
fn a_replay_that_exits_0_without_a_report_is_no_success() {
    let project = Project::new();
    project.write("lazy", &format!("#!/bin/sh\n[ \"$1\" = check ] || exec '{BOXPROOF}' \"$@\"\n"));
    let reports = project.reports("./lazy", &["my claims.lemma"]);
    assert_eq!((reports.exit, reports.json["verdict"].as_str()), (2, Some("error")));
}

/// Stand-ins take the place of Coq's programs.
#[test]
fn on_request_coq_has_the_last_word() {
    let project = Project::new();
    project.write("bin/coqc", "#!/bin/sh\n");
    project.write("bin/coqchk", "#!/bin/sh\n");
    let targets = ["--coq", "my claims.lemma", "--deny-warnings"];

    project.write("bin/make", "#!/bin/sh\ngrep -q bowl \"$2/Claims.v\"\n");
    assert_eq!(project.certify(BOXPROOF, &targets), 0);
    assert_eq!(project.left(), "certificate.json coq junit.xml report.html report.json summary.md");

    project.write("bin/make", "#!/bin/sh\necho 'a proof is damaged'; exit 2\n");
    let reports = project.reports(BOXPROOF, &targets);
    assert_eq!((reports.exit, reports.json["verdict"].as_str()), (1, Some("error")));
    assert!(reports.summary.contains("a proof is damaged"));
    assert_eq!(project.left(), "coq junit.xml report.html report.json summary.md");
}

#[test]
fn a_denied_warning_turns_the_job_red() {
    let project = Project::new();
    project.write("empty.lemma", r#"claim "a" { for x in [1, 0]  show x > 5 }"#);
    assert_eq!(project.certify(BOXPROOF, &["empty.lemma"]), 0);
    let reports = project.reports(BOXPROOF, &["empty.lemma", "--deny-warnings"]);
    assert_eq!((reports.exit, project.left().as_str()), (3, "junit.xml report.html report.json summary.md"));
    assert!(reports.junit.contains(r#"tests="2" failures="0" errors="1""#));
}

/// A stand-in for Cargo takes the tests' binary for current, whatever the checkout's lemmas say.
#[test]
fn a_stale_build_does_not_certify_the_checkout() {
    let project = Project::new();
    let cargo = format!("#!/bin/sh\necho \"$1\" >>calls\necho '{{\"executable\":\"{BOXPROOF}\"}}'\n");
    project.write("bin/cargo", &cargo);
    project.make_checkout();
    for (bound, exit, calls) in [("0.83", 0, "build\n"), ("0.84", 2, "build\nclean\nbuild\n")] {
        for name in ["geometry", "bounds", "draft", "revised", "side", "tight", "algorithm", "errata/errata"]
        {
            let text = fs::read_to_string(format!("{ROOT}/lemmas/{name}.lemma")).unwrap();
            project.write(&format!("box proof/lemmas/{name}.lemma"), &text.replace("0.83", bound));
        }
        project.write("box proof/calls", "");
        assert_eq!(project.certify("", &["5.large"]), exit);
        assert_eq!(fs::read_to_string(project.0.path().join("box proof/calls")).unwrap(), calls);
    }
}

#[test]
fn the_wrappers_ask_for_all_claims_and_share_no_build() {
    let [github, gitlab] = [".github/workflows/certify.yml", ".gitlab-ci.yml"]
        .map(|name| fs::read_to_string(format!("{ROOT}/{name}")).unwrap());
    assert!(github.contains("certificates all --deny-warnings") && gitlab.contains("all --deny-warnings"));
    assert!(gitlab.lines().all(|line| !line.contains("target") || line.trim().starts_with('#')));
    let matrix = github.split("lemma: [").nth(1).unwrap().split(']').next().unwrap();
    let ids = |targets: &[&str]| {
        let claims = boxproof::load(targets).unwrap();
        claims.iter().map(|claim| claim.id().to_owned()).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(ids(&matrix.split(", ").collect::<Vec<_>>()), ids(&["all"]));
}

#[test]
fn no_report_says_proved_after_a_failed_replay() {
    let wrong_proof = r#"{"format": 1, "claims": [{"id": "bowl", "digest": "", "proof": ""}]}"#;
    for (certificate, exit) in [(wrong_proof, 1), ("cut short", 2)] {
        let project = Project::new();
        let spoil =
            r#"for a; do case $a in */certificate.json) [ "$1" != check ] || cat spoilt >"$a"; esac; done"#;
        project.write("spoilt", certificate);
        project.write("faulty", &format!("#!/bin/sh\n{spoil}\nexec '{BOXPROOF}' \"$@\"\n"));
        let reports = project.reports("./faulty", &["my claims.lemma"]);
        assert_eq!((reports.exit, reports.json["verdict"].as_str()), (exit, Some("rejected")));
        assert!(reports.summary.starts_with("# boxproof: rejected\n"));
        assert!(
            reports.junit.contains("failures=\"1\"") && reports.html.contains("id=\"verdict\">rejected<")
        );
    }
}

#[test]
fn lemmas_with_the_bound_raised_turn_the_job_red() {
    let project = Project::new();
    for name in ["geometry", "bounds", "draft", "revised"] {
        let text = fs::read_to_string(format!("{ROOT}/lemmas/{name}.lemma")).unwrap();
        project.write(&format!("copy/{name}.lemma"), &text.replace("8/5", "1.61"));
    }
    let reports = project.reports(BOXPROOF, &["copy/draft.lemma", "copy/revised.lemma"]);
    assert_eq!(reports.exit, 1);
    let claim =
        reports.json["claims"].as_array().unwrap().iter().find(|claim| claim["id"] == "31.1").unwrap();
    let [s1, h1] = ["s1", "h1"].map(|name| claim["witness"][name].as_str().unwrap());
    let finding = format!("“31.1” is **refuted**.\n  - Counterexample: s1 = {s1}, h1 = {h1}\n");
    assert!(reports.summary.contains(&finding), "{}", reports.summary);
}
