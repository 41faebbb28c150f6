"""Life in a process: threads, signals, pools, missing packages and processors, and the command."""

import json
import multiprocessing
import os
import pickle
import platform
import subprocess
import sys
import threading
from pathlib import Path

import boxproof
import pytest
import sympy as sp

COMMAND = str(Path(sys.executable).with_name("boxproof"))
# True by a hair on a whole box where it also oscillates, so no search ends before its limits.
ENDLESS = """claim "endless" { for a, b, c, d, f in [1, 2]
    let s = sin(99*a*b*c*d*f) + cos(77*a/b + c/d + f)
    show atan(s + 3) + atan(1/(s + 3)) < pi/2 + 1e-7 }"""
LIMITS = {"timeout": 600, "max_boxes": 10**15, "threads": 1}


def run(*command, **environment):
    return subprocess.run(command, capture_output=True, text=True, timeout=120, env=os.environ | environment)


def test_results_pickle():
    x = sp.Symbol("a name")
    proved, refuted = (boxproof.prove(x * (1 - x) < top, {x: (0, 1)}) for top in (0.3, 0.25))
    for result in (proved, refuted):
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        assert (copy.witness, copy.claim.digest, copy._repr_html_()) == (
            result.witness,
            result.claim.digest,
            result._repr_html_(),
        )
    for claims in (
        boxproof.load("sub.1"),
        boxproof.parse("(declare-const x Real)(assert (< (* x x) (- 1)))", "a b.smt2"),
    ):
        report = pickle.loads(pickle.dumps(boxproof.verify(claims)))
        assert report.claims[0].claim.id == claims[0].id
        assert boxproof.check(report.certificate, report.claims[0].claim)
    for value in (
        boxproof.minimum(x, {x: (0, 1)}),
        boxproof.pack([1]),
        boxproof.evaluate(proved.claim, {x: 0}),
    ):
        assert pickle.loads(pickle.dumps(value)) == value


def work(show):
    report = boxproof.verify(boxproof.claim(show, {"x": (0, 1)}))
    assert "<html" in report.html()
    return report.claims[0]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_process_pool_works_after_its_parent_has(method):
    assert work("x < 2")
    with multiprocessing.get_context(method).Pool(1) as pool:
        proved, refuted = pool.map_async(work, ["x < 2", "x < 1"]).get(timeout=120)
        assert boxproof.check(proved.certificate, proved.claim) and refuted.witness == {"x": 1}
        with pytest.raises(boxproof.Error):
            pool.apply_async(work, ["x <"]).get(timeout=120)


def test_other_threads_run_during_a_search():
    class Enough(Exception):
        pass

    # No Python code runs in the searching thread, so only a released GIL lets this one count its calls.
    shares, enough = [], threading.Event()
    searching = threading.Thread(
        target=boxproof.verify,
        args=[boxproof.parse(ENDLESS)],
        kwargs={**LIMITS, "timeout": 1, "progress": shares.append},
    )
    searching.start()
    seen = set()
    while searching.is_alive():
        seen.add(len(shares))
        enough.wait(0.01)
    assert len(seen) > 3 and all(0 <= share <= 1 for share in shares)

    def stop(share):
        raise Enough

    with pytest.raises(Enough):
        boxproof.verify(boxproof.parse(ENDLESS), progress=stop, **LIMITS)


@pytest.mark.parametrize(
    "call",
    [
        "verify(claims, **limits)",
        "bound(claims, tolerance=1e-15, **limits)",
        "export_coq('coq', claims, timeout=600, threads=1)",
        # A pipe that no one writes to stands for all work that cannot be cancelled.
        "load(pipe)",
        "Certificate.load(pipe)",
    ],
)
def test_ctrl_c_stops_a_call(call, tmp_path, tmp_path_factory, monkeypatch):
    pipe = str(tmp_path_factory.mktemp("pipe") / "a.lemma")
    os.mkfifo(pipe)
    monkeypatch.chdir(tmp_path)
    done = run(
        sys.executable,
        "-c",
        f"""
import boxproof, os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
claims, limits, pipe = boxproof.parse({ENDLESS!r}), {LIMITS}, {pipe!r}
threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    boxproof.{call}
except KeyboardInterrupt:
    print(boxproof.prove("1 < 2").verdict)
""",
    )
    assert (done.stdout, done.stderr, list(tmp_path.iterdir())) == ("proved\n", "", [])


@pytest.mark.skipif(sys.platform != "linux", reason="it links GCC's start-up file for fast maths")
@pytest.mark.parametrize("start", ["", "fesetround(FE_UPWARD);", "fesetround(FE_TOWARDZERO);"])
@pytest.mark.parametrize("before", ["", "boxproof.prove('1 < 2')"], ids=["new threads", "idle threads"])
def test_a_library_that_changes_the_floating_point_mode_changes_no_answer(start, before, tmp_path):
    source, library = tmp_path / "mode.c", tmp_path / "mode.so"
    source.write_text(f"#include <fenv.h>\n__attribute__((constructor)) void start(void) {{ {start} }}")
    # Recent compilers no longer add this object file to a shared library by themselves.
    flags = [] if start else ["-ffast-math", run("cc", "-print-file-name=crtfastmath.o").stdout.strip()]
    assert run("cc", "-shared", "-fPIC", "-o", library, source, *flags, "-lm").returncode == 0
    done = run(
        sys.executable,
        "-c",
        f"""
import boxproof, ctypes, struct
from fractions import Fraction
tiny, one, small = 1e-310, 1.0, 2.0**-54
mode = lambda: struct.pack("3d", tiny + tiny, one + small, one + 3*small)
standard = mode()
{before}
ctypes.CDLL({str(library)!r})
changed = mode()
assert changed != standard
assert boxproof.prove("exp(-x)*exp(x/2)*exp(x/2) < 1/2", dict(x=(720, 730))).verdict == "refuted"
assert boxproof.prove("x < 1e-310", dict(x=(0, tiny))).witness == dict(x=Fraction(1, 10**310))
result = boxproof.prove("x*(1 - x) + 1e-310 > 0", dict(x=(0, 1)))
assert boxproof.check(result.certificate, result.claim) and result._repr_html_()
lower, upper = boxproof.minimum("1/3 + x", dict(x=(0, 1)))
assert Fraction(lower) <= Fraction(1, 3) <= Fraction(upper)
assert mode() == changed
""",
    )
    assert (done.returncode, done.stderr) == (0, "")


def test_sympy_is_optional():
    done = run(
        sys.executable,
        "-c",
        """
import sys
sys.modules["sympy"] = None
import boxproof
print(boxproof.prove("x < 2", {"x": (0, 1)}).verdict, boxproof.minimum("x", {"x": (0, 1)}).status)
""",
    )
    assert (done.stdout, done.stderr) == ("proved enclosed\n", "")


@pytest.mark.skipif(
    platform.machine() != "x86_64" or platform.libc_ver()[0] != "glibc" or platform.libc_ver()[1] < "2.33",
    reason="only a recent glibc can hide an extension",
)
@pytest.mark.parametrize("extension", ["AVX2", "FMA"])
def test_an_old_processor_gets_a_message(extension):
    for command, code in (((sys.executable, "-c", "import boxproof"), 1), ((COMMAND, "list"), 2)):
        done = run(*command, GLIBC_TUNABLES=f"glibc.cpu.hwcaps=-{extension}")
        assert done.returncode == code and f"this one lacks {extension}." in done.stderr


def test_the_command(tmp_path):
    (tmp_path / "a.lemma").write_text('claim "a" { for x in [0, 1] show x < 1 }')
    refuted = run(COMMAND, "verify", str(tmp_path / "a.lemma"), "--format", "json")
    assert (refuted.returncode, json.loads(refuted.stdout)["claims"][0]["witness"]) == (1, {"x": "1"})
    assert run(sys.executable, "-m", "boxproof", "verify", "sub.1").returncode == 0
    assert run(COMMAND, "verify", "--no-such-flag").returncode == 2
    assert boxproof.__version__ in run(COMMAND, "--version").stdout


def test_a_long_run_shows_progress_in_a_notebook():
    manager, kernel = pytest.importorskip("jupyter_client.manager").start_new_kernel(startup_timeout=120)
    messages = []
    try:
        code = (
            f"import boxproof; boxproof.verify(boxproof.parse({ENDLESS!r}), **{LIMITS | {'timeout': 1.5}});"
        )
        kernel.execute_interactive(code, output_hook=messages.append, timeout=120)
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)
    shown = [one["content"]["data"]["text/html"] for one in messages if "display_data" in one["msg_type"]]
    assert "<progress" in shown[0] and shown[-1] == ""
