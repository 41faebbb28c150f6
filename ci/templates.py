#!/usr/bin/env python3
"""Runs the scripts of the GitHub action and the GitLab template in a scratch repository. See docs/ci.md.

The services are not involved. Their part, which is to set variables and start a shell, is played here.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent
TRUE = 'claim "a" { for x in [0, 1]  show x^2 <= x }'
FALSE = 'claim "b" { for x in [0, 2]  show x^2 <= x }'
# Given the repository, the targets and more variables, it runs the job and returns its exit code.
Job = Callable[[Path, str, dict[str, str]], int]


def git(folder: Path, *arguments: str) -> str:
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    return subprocess.check_output(["git", "-C", str(folder), *identity, *arguments], text=True).strip()


def repository(folder: Path, files: dict[str, str]) -> str:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
        (folder / name).chmod(0o755)
    git(folder, "init", "--quiet")
    git(folder, "add", ".")
    git(folder, "commit", "--quiet", "--message", "Add files")
    return git(folder, "rev-parse", "HEAD")


def shell(script: str, folder: Path, variables: dict[str, str]) -> int:
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("BOXPROOF")}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", script]
    environment = inherited | variables
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False).returncode


def github(folder: Path, targets: str, variables: dict[str, str]) -> int:
    action = yaml.safe_load((ROOT / "action.yml").read_text(encoding="utf-8"))
    inputs = {name: spec.get("default") for name, spec in action["inputs"].items()} | {"targets": targets}
    (step,) = (step for step in action["runs"]["steps"] if "run" in step)
    own = {name: inputs[value.strip("${} ").removeprefix("inputs.")] for name, value in step["env"].items()}
    summary = folder.parent / "step summary"
    summary.unlink(missing_ok=True)
    runner = {"GITHUB_ACTION_PATH": str(ROOT), "GITHUB_STEP_SUMMARY": str(summary)}
    code = shell(step["run"], folder, own | runner | variables)
    assert summary.read_bytes() == (folder / "certified/summary.md").read_bytes()
    return code


def gitlab(folder: Path, targets: str, variables: dict[str, str]) -> int:
    job = yaml.safe_load((ROOT / "ci/gitlab.yml").read_text(encoding="utf-8"))["boxproof"]
    code = shell("\n".join(job["script"]), folder, {"BOXPROOF_TARGETS": targets} | variables)
    assert (folder / job["artifacts"]["reports"]["junit"]).is_file()
    return code


def main() -> None:
    binary = str(Path(shutil.which(sys.argv[1]) or sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as scratch:
        user = Path(scratch, "user")
        commit = repository(user, {"proofs/a.lemma": TRUE, "my claims.lemma": TRUE, "false.lemma": FALSE})
        # The template fetches this in place of boxproof's repository, which would take minutes to build.
        upstream = Path(scratch, "upstream")
        repository(upstream, {"ci/binary": f"#!/bin/sh\necho '{binary}'\n"})
        installed = {"BOXPROOF": binary}
        fetched = {"BOXPROOF_REPOSITORY": upstream.as_uri(), "TMPDIR": scratch}
        cases: list[tuple[Job, str, dict[str, str], int, str]] = [
            (github, "proofs", installed, 0, "proved"),
            (github, "proofs\nmy claims.lemma\n", installed, 0, "proved"),
            (github, "proofs false.lemma", installed, 1, "refuted"),
            (github, "", installed, 2, "error"),
            (github, "$(touch ran)", installed, 2, "error"),
            (gitlab, "proofs/*.lemma", installed, 0, "proved"),
            (gitlab, "proofs", fetched, 0, "proved"),
            (gitlab, "false.lemma", installed, 1, "refuted"),
            (gitlab, "", installed, 2, "error"),
        ]
        for job, targets, variables, code, verdict in cases:
            outcome = job(user, targets, variables)
            report = json.loads((user / "certified/report.json").read_text(encoding="utf-8"))
            assert (outcome, report["verdict"]) == (code, verdict), (job.__name__, targets, outcome, report)
            assert verdict == "error" or commit in (user / "certified/summary.md").read_text(encoding="utf-8")
        assert not (user / "ran").exists()
    print(f"the action and the template pass {len(cases)} cases")


if __name__ == "__main__":
    main()
