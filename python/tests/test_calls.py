"""The calls, their bad input, and what a notebook shows."""

import doctest
import math
from decimal import Decimal
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path

import boxproof
import pytest
import sympy as sp

UNIT = {"x": (0, 1)}
TRUE = "x*(1 - x) < 0.3"


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (Path(__file__).parents[2] / "docs/python.md").read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    for failed, tried in (doctest.DocTestRunner().run(examples), doctest.testmod(boxproof)):
        assert tried and not failed


def test_only_a_proved_result_is_true():
    results = [
        boxproof.prove(TRUE, UNIT),
        boxproof.prove("x < 1", UNIT),
        boxproof.prove("1/x > 0", UNIT),
        boxproof.verify("32.1", max_boxes=1).claims[0],
    ]
    assert [result.verdict for result in results] == ["proved", "refuted", "undefined", "unknown"]
    assert [bool(result) for result in results] == [True, False, False, False]
    assert [result.certificate is not None for result in results] == [True, False, False, False]


def test_a_vacuous_proof_gets_a_warning():
    with pytest.warns(boxproof.ProofWarning):
        assert boxproof.prove("x < 0", UNIT, assume="x > 2").vacuous


def test_an_irrational_witness_is_an_enclosure():
    lower, upper = boxproof.prove("x < 1", {"x": (0, 2)}, assume="x^2 = 2").witness["x"]
    assert Fraction(lower) ** 2 < 2 < Fraction(upper) ** 2


@pytest.mark.parametrize(
    "end", [Decimal("1E+3"), 1e22, 5e-324, Fraction(1, 3), 10**400], ids=lambda e: str(e)[:9]
)
def test_numbers_go_in_and_come_out_exactly(end):
    exact = Fraction(str(end))
    assert boxproof.prove("x < 0", {"x": (end, end)}).witness == {"x": exact}


def test_a_claim_and_its_certificate_can_be_saved(tmp_path):
    result = boxproof.prove(TRUE, UNIT, timeout=math.inf)
    (tmp_path / "a.lemma").write_text(result.text)
    result.certificate.save(tmp_path / "a.json")
    for certificate in (tmp_path / "a.json", str(result.certificate), boxproof.Certificate.load(tmp_path)):
        assert boxproof.check(certificate, tmp_path / "a.lemma")
    assert boxproof.check(result.certificate, boxproof.claim("x*(1 - x) < 0.2", UNIT)).verdict == "rejected"


def test_bounds():
    lower, upper = boxproof.maximum("x*(1 - x) + 1", UNIT, assume="x <= 1/4", tolerance=1e-6)
    assert lower <= 1.1875 <= upper <= lower + 1e-6
    (least,) = boxproof.bound(boxproof.claim(TRUE, UNIT))
    assert least.lower <= 0.05 <= least.upper and least.status == "enclosed"
    with pytest.warns(boxproof.ProofWarning, match="undefined"):
        assert boxproof.minimum("sqrt(x - 1)", UNIT).status == "undefined"


def test_eval():
    claims = boxproof.parse('claim "a" { for x in [0, 1] let y = 2*x let big = y > 1 show y < 3 }')
    assert boxproof.eval(claims, x=0.25) == boxproof.Evaluation(
        True, True, (2.5, 2.5), {"y": (0.5, 0.5), "big": False}
    )


def test_pack():
    packing = boxproof.pack([1.2, Fraction(2, 5)])
    assert packing and [square.side for square in packing.squares] == [Fraction(6, 5), Fraction(2, 5)]
    assert "<svg" in packing.svg
    assert not boxproof.pack([2]) and boxproof.pack([2]).unpacked == [0]
    assert boxproof.pack([2], fit=True) and boxproof.pack([2], radius=2).radius == 2


def test_exports(tmp_path):
    claim = boxproof.claim(TRUE, UNIT)
    assert boxproof.verify(boxproof.parse(boxproof.export(claim), "a.smt2"))
    boxproof.export_coq(tmp_path / "coq", claim, timeout=math.inf)
    assert (tmp_path / "coq/Claims.v").exists()
    with pytest.raises(boxproof.Error, match="refuted"):
        boxproof.export_coq(tmp_path / "none", boxproof.claim("x < 1", UNIT))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: boxproof.prove("x <", UNIT), "expected"),
        (lambda: boxproof.prove("y < 1", UNIT), "y"),
        (lambda: boxproof.prove("x < \ud800", UNIT), r"\?"),
        (lambda: boxproof.prove(TRUE, {"x": 1}), "must be a pair"),
        (lambda: boxproof.prove(TRUE, [("x", 0, 1)]), "must be a mapping"),
        (lambda: boxproof.prove(TRUE, {"x": (0, math.nan)}), "nan"),
        (lambda: boxproof.prove(TRUE, UNIT, timeout=-1), "timeout"),
        (lambda: boxproof.prove(TRUE, UNIT, threads=0), "threads"),
        (lambda: boxproof.prove(TRUE, UNIT, id='a"'), "no id"),
        (lambda: boxproof.prove(TRUE, UNIT, id=1), "no id"),
        (lambda: boxproof.prove("(" * 10**5 + "x", UNIT), "nesting"),
        (lambda: boxproof.minimum("x", UNIT, tolerance=0), "tolerance"),
        (lambda: boxproof.verify("missing.lemma"), "missing.lemma"),
        (lambda: boxproof.verify([]), "no claim"),
        (lambda: boxproof.verify(17), "no target"),
        (lambda: boxproof.check(None, "17"), "no certificate"),
        (lambda: boxproof.check("{", "17"), "certificate"),
        (lambda: boxproof.export("17"), "one claim"),
        (lambda: boxproof.pack([-1]), "-1"),
    ],
)
def test_bad_input_raises_an_error_with_the_cause(call, cause):
    with pytest.raises(boxproof.Error, match=cause) as raised:
        call()
    assert isinstance(raised.value, ValueError)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_a_users_text_stays_text_in_a_notebook():
    markup = "<marquee>&amp;"
    odd = sp.Symbol(markup)
    refuted = boxproof.prove(odd < 1, {odd: (0, 1)}, id=markup)
    for shown in (refuted, boxproof.verify(refuted.claim), boxproof.minimum(odd, {odd: (0, 1)})):
        page = Page(shown._repr_html_())
        assert "table" in page.tags and "marquee" not in page.tags and f"{markup} = " in page.text
    assert "marquee" not in Page(boxproof.verify(refuted.claim).html()).tags


def test_a_result_shows_its_picture_and_its_proof():
    result = boxproof.prove("x^2 + y^2 >= 2*x*y", {"x": (-1, 1), "y": (-1, 1)})
    page = Page(result._repr_html_())
    assert "img" in page.tags and result.explanation in page.text and "<svg" in result.picture
