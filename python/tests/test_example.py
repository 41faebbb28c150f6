"""The first program of a user. `ci/python --installs` also runs this file after each way to install."""


# fmt: off
# ruff: noqa: I001
def test_the_example() -> None:
    import boxproof
    from sympy import Symbol, oo, sin

    x = Symbol("x")
    result = boxproof.prove(sin(x) <= x, {x: (0, oo)})       # also assume=[…], timeout=…
    assert result.verdict == "proved" and result             # true only when proved
    assert boxproof.prove("x^2 < 4", {"x": (0, 2)}).witness == {"x": 2}   # exact values are Fractions
    lower, upper = boxproof.minimum(x**4 - x, {x: (0, 1)}, tolerance=1e-6)

    report = boxproof.verify("17", "side")                   # targets, or claims from boxproof.parse(text)
    assert boxproof.check(report.certificate, "17", "side").verdict == "proved"
    rows = [(claim.id, claim.verdict, claim.coverage) for claim in report.claims]

    assert lower <= -0.75 * 0.25 ** (1 / 3) <= upper <= lower + 1e-6
    assert ("32.1", "proved", 1.0) in rows
