"""What the paper's sources may ask of the results. docs/report.md lists the queries."""
from __future__ import annotations

from pathlib import Path
from statistics import fmean, geometric_mean

from . import figures, latex
from .claims import CLAIMS
from .expand import Answer, Query
from .lookup import look_up
from .results import TIME, PaperError, Results, Table, some
from .tables import TABLES
from .verdicts import DIRECT, PROPOSAL, verdict_rows

SEAM_ROWS = 8


def counted(number: int) -> Answer:
    return Answer(str(number), number)


def comparisons(results: Results) -> dict[str, Query]:
    """Each takes the name of a figure, as look_up does."""
    def figure(query: str) -> Answer:
        found = look_up(results, query)
        return Answer(latex.with_unit(found), found.value)

    return {"Figure": figure,
            "Where": lambda query: Answer(latex.code(look_up(results, query).scenario))}


def readings(results: Results) -> dict[str, Query]:
    """Each takes a file's name, "column=text" conditions, and a column."""
    def rows(name: str, conditions: str) -> Table:
        cells = dict(each.strip().split("=", 1) for each in conditions.split(",") if each.strip())
        experiment = cells.pop("experiment", None)
        return (results.of(name, experiment) if experiment else results.table(name)).where(**cells)

    def mean(name: str, conditions: str, column: str) -> Answer:
        value = fmean(rows(name, conditions).numbers(column))
        if column.endswith("_bytes"):
            return Answer(latex.size(value), value)
        return Answer(latex.fixed(value, 1) if column.endswith("_db") else latex.rounded(value),
                      value)

    def count(name: str, conditions: str, column: str) -> Answer:
        return counted(len(some(rows(name, conditions).distinct(column))))

    return {"Mean": mean, "Count": count}


def seam(results: Results) -> Answer:
    """The largest step in the proposal's error across a flip, relative to direct's step there."""
    steps = []
    for scenario in results.table("rows").distinct("scenario"):
        rows = results.table("rows").where(scenario=scenario)
        rows = rows.where(image=rows.first()["image"]).between("error", 1e-12, 1)
        direct = {row["row"]: row.number("error") for row in rows.where(label=DIRECT)}
        own = [row for row in rows.where(label=PROPOSAL) if row["row"] in direct]
        errors = [row.number("error") / direct[row["row"]] for row in own]
        for i in range(SEAM_ROWS, len(own) - SEAM_ROWS + 1):
            if own[i]["transposed"] != own[i - 1]["transposed"]:
                step = geometric_mean(errors[i:i + SEAM_ROWS]) / \
                    geometric_mean(errors[i - SEAM_ROWS:i])
                steps.append(max(step, 1 / step) - 1)
    return Answer(latex.percent(max(some(steps))), max(steps))


def noisy(results: Results) -> Answer:
    timed = [row for row in results.table("timing") if row.has(TIME)]
    count = sum(row["noisy"] == "yes" for row in some(timed))
    return Answer(f"{count} of {len(timed)}", count / len(timed))


def few_quiet(results: Results) -> Answer:
    return counted(len(results.table("timing").where(noise="few-quiet")))


def rank_changes(results: Results) -> Answer:
    rows = some(results.table("validation/reference-ranking").rows)
    count = sum(row["supersample_rank"] != row["exact_rank"] for row in rows)
    return Answer(f"{count} of {len(rows)}", count)


def overturned(results: Results) -> Answer:
    """The largest lead against the reference that the exact answer turns into a loss."""
    rows = some(results.table("validation/reference-ranking").rows)
    leads = [a.number("supersample_psnr_db") - b.number("supersample_psnr_db")
             for a in rows for b in rows if a["scenario"] == b["scenario"]
             and a.number("exact_psnr_db") < b.number("exact_psnr_db")]
    lead = max([0.0, *leads])
    return Answer(latex.decibels(lead), lead)


def exact_drop(results: Results) -> Answer:
    rows = some(results.table("validation/reference-ranking").rows)
    drop = max(row.number("supersample_psnr_db") - row.number("exact_psnr_db") for row in rows)
    return Answer(latex.decibels(drop), drop)


def queries_for(results: Results, out: Path) -> dict[str, Query]:
    def table(name: str) -> Answer:
        if name not in TABLES:
            raise PaperError(f"there is no table '{name}'; choose from: {', '.join(TABLES)}")
        return Answer(TABLES[name](results))

    def verdicts(verdict: str) -> Answer:
        return counted([claim.verdict(results) for claim in CLAIMS].count(verdict))

    def source_bytes(experiment: str) -> Answer:
        rows = results.of("timing", experiment).between("scale", 0, 0.99)
        smallest = min(some([4 * row.number("source_width") * row.number("source_height")
                             for row in rows]))
        return Answer(latex.size(smallest), smallest)

    def cache_bytes() -> Answer:
        count = results.table("run").where(key="cache_bytes").first().number("value")
        return Answer(latex.size(count), count)

    return {**comparisons(results), **readings(results),
            "Fact": lambda key: Answer(latex.escape(results.fact(key))),
            "Table": table,
            "Plot": lambda name: Answer(figures.plot(out, name)),
            "Crops": lambda scenes: Answer(figures.crops(results, out, scenes)),
            "VerdictRows": lambda: Answer(verdict_rows(CLAIMS, results)),
            "Verdicts": verdicts,
            "Seam": lambda: seam(results),
            "Noisy": lambda: noisy(results),
            "FewQuiet": lambda: few_quiet(results),
            "RankChanges": lambda: rank_changes(results),
            "Overturned": lambda: overturned(results),
            "ExactDrop": lambda: exact_drop(results),
            "SourceBytes": source_bytes,
            "CacheBytes": cache_bytes}
