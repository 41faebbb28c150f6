"""Results and progress in a notebook. Every text is escaped, and kept from MathJax."""

from __future__ import annotations

import base64
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._results import Bound, Report, Result

# A report with more claims shows only its table.
MAX_DETAILED = 12
QUIET_SECONDS = 0.7
_LEFT = 'style="text-align:left;vertical-align:top"'


def _value(value: object) -> str:
    if not isinstance(value, Fraction):
        return "[{}, {}]".format(*value) if isinstance(value, tuple) else str(value)
    if max(abs(value.numerator), value.denominator) > 10**300:
        return "a very long number"
    return (
        repr(float(value)) if value.denominator > 99 and Fraction(repr(float(value))) == value else str(value)
    )


def _point(point: Mapping[Any, object]) -> str:
    return ", ".join(f"{key} = {_value(value)}" for key, value in point.items())


def summary(result: Result) -> str:
    if result.witness:
        return f"{result.verdict} at {_point(result.witness)}"
    return f"{result.verdict}, but vacuous" if result.vacuous else result.verdict


def _code(text: str) -> str:
    return f'<pre style="margin:0;background:none;white-space:pre-wrap">{escape(text.rstrip())}</pre>'


def _verdict(text: str) -> str:
    sign, colour = {"proved": ("✓", "#2a9d4b"), "enclosed": ("✓", "#2a9d4b")}.get(text, ("?", "#b8860b"))
    sign, colour = ("✗", "#d64545") if text in ("refuted", "undefined", "rejected") else (sign, colour)
    return f'<b style="color:{colour}">{sign} {escape(text)}</b>'


def _table(rows: Iterable[tuple[str, str | None]]) -> str:
    cells = "".join(
        f"<tr><th {_LEFT}>{label}</th><td {_LEFT}>{cell}</td></tr>" for label, cell in rows if cell
    )
    return f"<table>{cells}</table>"


def _status(result: Result) -> str:
    return _verdict("vacuous" if result.vacuous else result.verdict)


def result(result: Result) -> str:
    notes = " ".join(note for note in (result.reason, result.advice) if note)
    leaves = f"{result.leaves:,} {'leaf' if result.leaves == 1 else 'leaves'}"
    table = _table(
        [
            ("Verdict", _status(result)),
            ("Claim", _code(result.text)),
            ("Witness", _code(_point(result.witness)) if result.witness else None),
            ("Reason", _code(notes) if notes else None),
            ("Proof", _code(result.explanation or f"a certificate with {leaves}") if result else None),
            ("Example", _code(_point(result.example)) if result.example else None),
            ("Time", f"{1000 * result.seconds:,.1f} ms"),
        ]
    )
    if result.picture is None:
        return table
    # As an image its styles stay its own, and it shows in notebooks that are not trusted.
    source = "data:image/svg+xml;base64," + base64.b64encode(result.picture.encode()).decode()
    picture = f'<img alt="The margin or the boxes" src="{source}" style="width:380px;background:white">'
    return f'<div style="display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start">{table}{picture}</div>'


def report(report: Report) -> str:
    head = "".join(f"<th {_LEFT}>{label}</th>" for label in ("Claim", "Verdict", "Leaves", "Witness"))
    rows = "".join(
        f"<tr><td {_LEFT}>{_code(one.id)}</td><td {_LEFT}>{_status(one)}</td><td>{one.leaves:,}</td>"
        f"<td {_LEFT}>{_code(_point(one.witness or {}))}</td></tr>"
        for one in report.claims
    )
    detailed = report.claims if len(report.claims) <= MAX_DETAILED else []
    details = "".join(
        f"<details><summary><code>{escape(one.id)}</code></summary>{result(one)}</details>"
        for one in detailed
    )
    warnings = "".join(_code(f"warning: {warning}") for warning in report.warnings)
    return f"<table><tr>{head}</tr>{rows}</table>{warnings}{details}"


def bound(bound: Bound) -> str:
    return _table(
        [
            ("Status", _verdict(bound.status)),
            ("Between", _code(f"{bound.lower!r} and {bound.upper!r}")),
            ("Best point", _code(_point(bound.at)) if bound.at else None),
            ("Reason", _code(bound.reason) if bound.reason else None),
        ]
    )


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None] | None]:
    """In a notebook, a bar that shows once the work has taken a while, and goes when it ends."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if getattr(shell, "kernel", None) is None:
        yield None
        return
    from IPython.display import HTML, display

    next_time, shown = time.monotonic() + QUIET_SECONDS, None

    def update(share: float) -> None:
        nonlocal next_time, shown
        if time.monotonic() >= next_time:
            next_time = time.monotonic() + 0.25
            bar = HTML(f'<progress value="{share:.3f}"></progress> {min(int(100 * share), 99)}%')
            shown = shown or display(bar, display_id=True)
            shown.update(bar)

    try:
        yield update
    finally:
        if shown is not None:
            shown.update(HTML(""))
