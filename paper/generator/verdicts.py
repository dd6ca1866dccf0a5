"""A claim is split into tests, and one rule turns their outcomes into its verdict."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Optional, Sequence

from .latex import NOT_MEASURED, code
from .results import NotMeasured, Results, Row

PROPOSAL = "rowbuffer catmull-rom"
NUKE = "fullbuffer catmull-rom"
ADAPTIVE = "adaptive catmull-rom"
DIRECT = "direct catmull-rom"

# Whether the test passed, and its figures as LaTeX.
Finding = tuple[bool, str]


def at(show: Callable[[float], str], figure: tuple[float, Row]) -> str:
    """A figure, and the scenario where it was measured."""
    return f"{show(figure[0])} ({code(figure[1]['scenario'])})"


@dataclass(frozen=True)
class Test:
    rule: str
    measure: Callable[[Results], Finding]

    def run(self, results: Results) -> tuple[Optional[bool], str]:
        try:
            return self.measure(results)
        except NotMeasured:
            return None, NOT_MEASURED


def test(rule: str) -> Callable[[Callable[[Results], Finding]], Test]:
    """Makes a function a test. The paper prints the rule, a question that quotes the threshold."""
    return lambda measure: Test(rule, measure)


@dataclass(frozen=True)
class Claim:
    text: str
    tests: Sequence[Test]

    def verdict(self, results: Results) -> str:
        outcomes = {test.run(results)[0] for test in self.tests}
        if {True, False} <= outcomes:
            return "holds in part"
        if None in outcomes:
            return "not measured"
        return "holds" if True in outcomes else "fails"


def verdict_rows(claims: Sequence[Claim], results: Results) -> str:
    commands = {True: r"\Passed", False: r"\Failed", None: r"\Untested"}
    rows = []
    for number, claim in enumerate(claims, 1):
        outcomes = [(test.rule, *test.run(results)) for test in claim.tests]
        tests = "\n".join(f"{commands[passed]}{{{rule}}}{{{figures}}}"
                          for rule, passed, figures in outcomes)
        verdict = claim.verdict(results)
        rows.append(rf"\ClaimRow{{{number}}}{{{claim.text}}}{{{verdict}}}{{{tests}}}")
    return "\n\\midrule\n".join(rows)
