"""Replaces the queries in a LaTeX source with their answers."""
from __future__ import annotations

import inspect
import operator
import re
from dataclasses import dataclass
from typing import Callable, Mapping, Optional

from .latex import NOT_MEASURED
from .results import NotMeasured, PaperError

COMMAND_OR_COMMENT = re.compile(r"\\([A-Za-z]+|.)|%.*")
NOT_BORNE_OUT = r"\textit{(This run does not bear out the finding that stood here.)}"
RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Answer:
    text: str
    number: Optional[float] = None


Query = Callable[..., Answer]


def read_arguments(source: str, start: int, count: int) -> tuple[list[str], int]:
    """So many groups in braces from `start` on, and where they end."""
    arguments = []
    for _ in range(count):
        start = len(source) - len(source[start:].lstrip())
        if not source.startswith("{", start):
            raise PaperError(f"an argument is missing before '{source[start:start + 30]}'")
        depth = 0
        for token in re.finditer(r"\\.|[{}]", source[start:]):
            depth += {"{": 1, "}": -1}.get(token[0], 0)
            if depth == 0:
                arguments.append(source[start + 1:start + token.start()])
                start += token.end()
                break
        else:
            raise PaperError(f"a brace is not closed at '{source[start:start + 30]}'")
    return arguments, start


class Expander:
    """Answers are never scanned again, so no text from the results can pose as a query."""

    def __init__(self, queries: Mapping[str, Query]) -> None:
        self.queries: dict[str, Query] = {**queries, "If": self.choose, "Measured": self.guard,
                                          "Given": self.given}
        self.missing = 0
        self.refuted: list[str] = []

    def expand(self, source: str, strict: bool = False) -> str:
        """Unless strict, a query that lacks its measurements reads "not measured"."""
        pieces, done = [], 0
        for match in COMMAND_OR_COMMENT.finditer(source):
            if match.start() < done or match[1] not in self.queries:
                continue
            pieces.append(source[done:match.start()])
            ask, done = self.parse(source, match)
            try:
                pieces.append(ask().text)
            except NotMeasured:
                if strict:
                    raise
                self.missing += 1
                pieces.append(NOT_MEASURED)
        return "".join(pieces) + source[done:]

    def parse(self, source: str, match: re.Match[str]) -> tuple[Callable[[], Answer], int]:
        query = self.queries[match[1]]
        count = len(inspect.signature(query).parameters)
        arguments, end = read_arguments(source, match.end(), count)
        if match[1] not in ("If", "Measured", "Given"):
            arguments = [" ".join(argument.split()) for argument in arguments]
        return lambda: query(*arguments), end

    def number(self, source: str) -> float:
        match = COMMAND_OR_COMMENT.search(source)
        if match and match[1] in self.queries:
            number = self.parse(source, match)[0]().number
            if number is not None:
                return number
        elif re.fullmatch(r"-?\d+(\.\d+)?", source.strip()):
            return float(source)
        raise PaperError(f"'{source}' is not a number, nor a query that gives one")

    def choose(self, left: str, relation: str, right: str, then: str, otherwise: str) -> Answer:
        if relation not in RELATIONS:
            raise PaperError(f"'{relation}' is not one of {' '.join(RELATIONS)}")
        holds = RELATIONS[relation](self.number(left), self.number(right))
        return Answer(self.expand(then if holds else otherwise, strict=True))

    def given(self, conditions: str, passage: str) -> Answer:
        """The passage, if every "figure < number" of the list holds. It draws a conclusion, so a
        run that does not bear it out must not print it."""
        try:
            for condition in conditions.split(";"):
                query, relation, bound = (["", "", ""] + condition.rsplit(None, 2))[-3:]
                if relation not in RELATIONS:
                    raise PaperError(f"'{condition}' is not a figure, a relation and a number")
                if not RELATIONS[relation](self.number(rf"\Figure{{{query}}}"), self.number(bound)):
                    self.refuted.append(" ".join(condition.split()))
                    return Answer(NOT_BORNE_OUT)
            return Answer(self.expand(passage, strict=True))
        except NotMeasured:
            self.missing += 1
            return Answer(rf"(A finding here was {NOT_MEASURED} in this run.)")

    def guard(self, subject: str, passage: str) -> Answer:
        """The passage, or one sentence in its place if it lacks any measurement."""
        try:
            return Answer(self.expand(passage, strict=True))
        except NotMeasured:
            self.missing += 1
            return Answer(rf"({subject}: {NOT_MEASURED} in this run.)")
