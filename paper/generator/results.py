"""A result folder, and the comparisons that `warpbench` computed from it."""
from __future__ import annotations

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence, TypeVar

FORMAT = "warpbench-results 1"
QUALITY = "interior_psnr_db"
TIME = "total_ms"

Item = TypeVar("Item")


class NotMeasured(Exception):
    """The folder lacks the measurements."""


class PaperError(Exception):
    """The paper cannot be built; the message is for the user."""


def some(items: Sequence[Item]) -> Sequence[Item]:
    if not items:
        raise NotMeasured
    return items


@dataclass(frozen=True)
class Row:
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def has(self, column: str) -> bool:
        try:
            return math.isfinite(float(self[column]))
        except ValueError:
            return False

    def number(self, column: str) -> float:
        if not self.has(column):
            raise NotMeasured
        return float(self[column])


@dataclass(frozen=True)
class Table:
    rows: Sequence[Row]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, **cells: str) -> Table:
        return Table([row for row in self if all(row[k] == v for k, v in cells.items())])

    def between(self, column: str, low: float, high: float) -> Table:
        return Table([row for row in self if row.has(column) and low <= row.number(column) <= high])

    def distinct(self, column: str) -> list[str]:
        return list(dict.fromkeys(row[column] for row in self))

    def first(self) -> Row:
        return some(self.rows)[0]

    def numbers(self, column: str) -> Sequence[float]:
        return some([row.number(column) for row in self])


@dataclass(frozen=True)
class Comparison:
    """A row of comparisons.csv, and its rows of pairs.csv. `warpbench` computed both."""
    summary: Row
    pairs: Table

    @property
    def mean(self) -> float:
        return self.summary.number("mean")

    @property
    def figures(self) -> list[tuple[float, Row]]:
        return [(row.number("figure"), row) for row in self.pairs]

    def extreme(self, column: str) -> tuple[float, Row]:
        return (self.summary.number(column),
                self.pairs.where(scenario=self.summary[f"{column}_scenario"]).first())

    @property
    def min(self) -> tuple[float, Row]:
        return self.extreme("min")

    @property
    def max(self) -> tuple[float, Row]:
        return self.extreme("max")


def read_table(path: Path) -> Table:
    if not path.exists():
        return Table([])
    try:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            return Table([Row({column: cell.removeprefix("'") for column, cell in row.items()
                               if isinstance(cell, str)}) for row in csv.DictReader(file)])
    except (OSError, csv.Error) as error:
        raise PaperError(f"cannot read '{path}': {error}") from error


class Results:
    def __init__(self, folder: Path, tabulated: Path) -> None:
        """`tabulated` is the folder that holds the tables of comparisons."""
        self.folder = folder
        self._tables = {name: read_table(tabulated / f"{name}.csv")
                        for name in ("declarations", "comparisons", "pairs")}
        self._facts = {row["key"]: row["value"] for row in self.table("run")}
        if self._facts.get("format") != FORMAT:
            raise PaperError(f"'{folder}' has no run.csv of the format '{FORMAT}'")

    def table(self, name: str) -> Table:
        if name not in self._tables:
            self._tables[name] = read_table(self.folder / f"{name}.csv")
        return self._tables[name]

    def fact(self, key: str) -> str:
        if not self._facts.get(key):
            raise NotMeasured
        return self._facts[key]

    def of(self, name: str, *experiments: str) -> Table:
        """A file's rows for these experiments. `main` is the headline, whatever its name."""
        wanted = {self._facts.get("headline") if each == "main" else each for each in experiments}
        return Table([row for row in self.table(name) if row["experiment"] in wanted])

    def compare(self, measure: str, name: str, over: str, ours: str, theirs: str) -> Comparison:
        """`over` is `all`, `affine` or a family of the comparison of that name."""
        sides = dict(comparison=name, contender=ours, against=theirs, measure=measure)
        pairs = self.table("pairs").where(**sides)
        return Comparison(self.table("comparisons").where(**sides, over=over).first(),
                          pairs.where(family=over) or pairs)

    def gains(self, name: str, ours: str, theirs: str, over: str = "all") -> Comparison:
        return self.compare("psnr-gain", name, over, ours, theirs)

    def speed_ups(self, name: str, ours: str, theirs: str, over: str = "all") -> Comparison:
        return self.compare("speed-up", name, over, ours, theirs)
