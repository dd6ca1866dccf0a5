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
    exception: str  # what the verdict says if only this part fails; empty for a remark
    measure: Callable[[Results], Finding]

    def run(self, results: Results) -> tuple[Optional[bool], str]:
        try:
            return self.measure(results)
        except NotMeasured:
            return None, NOT_MEASURED


def test(rule: str, exception: str) -> Callable[[Callable[[Results], Finding]], Test]:
    """Makes a function a test. The paper prints the rule, a question that quotes the threshold."""
    return lambda measure: Test(rule, exception, measure)


def remark(rule: str) -> Callable[[Callable[[Results], Finding]], Test]:
    """The same for a question that goes beyond the claim, and so has no say in its verdict."""
    return test(rule, "")


@dataclass(frozen=True)
class Claim:
    text: str
    tests: Sequence[Test]

    def verdict(self, results: Results) -> str:
        outcomes = {test.run(results)[0] for test in self.tests if test.exception}
        if {True, False} <= outcomes:
            return "holds in part"
        if None in outcomes:
            return "not measured"
        return "holds" if True in outcomes else "fails"

    def exceptions(self, results: Results) -> list[str]:
        """The parts that fail, if others hold."""
        return [test.exception for test in self.tests if test.exception and
                test.run(results)[0] is False and self.verdict(results) == "holds in part"]


def verdict_rows(claims: Sequence[Claim], results: Results) -> str:
    commands = {True: r"\Passed", False: r"\Failed", None: r"\Untested"}
    rows = []
    for number, claim in enumerate(claims, 1):
        lines = []
        for each in claim.tests:
            passed, figures = each.run(results)
            command = commands[passed] if each.exception or passed is None else \
                rf"\Remark{{{'Yes' if passed else 'No'}}}"
            lines.append(f"{command}{{{each.rule}}}{{{figures}}}")
        cells = [str(number), claim.text, claim.verdict(results),
                 "; ".join(claim.exceptions(results)), "\n".join(lines)]
        rows.append(r"\ClaimRow" + "".join(f"{{{cell}}}" for cell in cells))
    return "\n\\midrule\n".join(rows)
