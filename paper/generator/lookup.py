"""Finds one figure of a run by name, for the paper and the docs. docs/report.md has the syntax."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Optional

from .results import PaperError, Results, Row, Table, some

UNITS = {"psnr-gain": "dB", "beaten-by": ""}
EXTREMES = {"min": min, "max": max}


@dataclass(frozen=True)
class Figure:
    value: float
    unit: str = ""  # "×", "dB" or none
    interval: Optional[tuple[float, float]] = None
    scenario: str = ""


def digits(ratio: float) -> int:
    """The decimals of a ratio and its interval. The page follows the same rule."""
    return 0 if abs(ratio) >= 10 else 1 if abs(ratio) >= 2 else 2


def only_row(rows: Table, query: str) -> Row:
    if len(some(rows.rows)) > 1:
        raise PaperError(f"'{query}' fits {len(rows)} rows; name more of their cells")
    return rows.first()


def from_file(results: Results, head: str, fields: list[str], query: str) -> Figure:
    name, column = head.split(".csv ")
    rows = results.table(name)
    for field in fields:
        if field not in EXTREMES:
            rows = Table([row for row in rows if field in row.cells.values()])
    for word, extreme in EXTREMES.items():
        if word in fields:
            return Figure(extreme(rows.numbers(column)))
    return Figure(only_row(rows, query).number(column))


def fitting(rows: Table, fields: list[str]) -> Table:
    def names(row: Row) -> set[str]:
        return {row["contender"], f"vs {row['against']}", row["measure"], row["over"],
                row["scenario"]}
    return Table([row for row in rows if names(row).issuperset(fields)])


def from_comparison(results: Results, name: str, fields: list[str], query: str) -> Figure:
    extremes = [word for word in fields if word in EXTREMES]
    fields = [field for field in fields if field not in EXTREMES]
    pairs = results.table("pairs").where(comparison=name)
    means = fitting(results.table("comparisons").where(comparison=name), fields)
    if not means:
        row = only_row(fitting(pairs, fields), query)
    else:
        row = only_row(means.where(over="all") or means, query)
        if extremes:
            row = pairs.where(contender=row["contender"], against=row["against"],
                              measure=row["measure"], scenario=row[f"{extremes[0]}_scenario"],
                              figure=row[extremes[0]]).first()
    return figure_of(row)


def figure_of(row: Row) -> Figure:
    """Of a row of comparisons.csv or pairs.csv."""
    timed = row.has("low") and row.has("high")
    return Figure(row.number("mean" if "mean" in row.cells else "figure"),
                  UNITS.get(row["measure"], "×"),
                  (row.number("low"), row.number("high")) if timed else None, row["scenario"])


def look_up(results: Results, query: str) -> Figure:
    head, *fields = (" ".join(field.split()) for field in query.split(","))
    is_loss = "loss" in fields
    fields = [field for field in fields if field != "loss"]
    find = from_file if ".csv " in head else from_comparison
    figure = find(results, head, fields, query)
    return Figure(-figure.value, figure.unit, None, figure.scenario) if is_loss else figure
