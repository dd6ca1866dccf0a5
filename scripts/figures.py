"""Holds the figures in Markdown pages to a run: figures.py check|update RESULTS PAGE...

A figure is followed by a comment that names it: `2.8× (2.4–3.2)<!--passes-upright, speed-up-->`.
docs/report.md has the syntax. Run this with the checkout on PYTHONPATH.
"""
from __future__ import annotations

import re
import sys
from pathlib import Path

from paper.generator.claims import CLAIMS
from paper.generator.lookup import Figure, digits, look_up
from paper.generator.results import NotMeasured, PaperError, Results

CODE = r"```.*?```|`[^`]*`"
NAMED = re.compile(CODE + r"|(?P<figure>(?P<sign>[+−])?\d+(?:\.(?P<decimals>\d+))?(?P<unit>×| dB)?"
                   r"(?P<interval> \([\d.]+–[\d.]+\))?)(?P<tail>(?:\*\*)?<!--(?P<query>.*?)-->)",
                   re.DOTALL)
UNNAMED = re.compile(r"[\d.]+(?:×(?!\d)| dB)|<!--.*?-->")
TARGET = re.compile(r"\| (?:\*\*)?(?P<figure>[^|*<]+)(?:\*\*)?(?P<tail><!--(?P<query>[^|]*)--> "
                    r"\| at (?P<bound>most|least) (?P<target>[\d.]+) \|)$", re.MULTILINE)

# These pages may hold no ratio and no decibels without a name.
STRICT = {"README.md", "performance.md", "pixman.md"}


def find(results: Results, query: str) -> Figure:
    if query.startswith("claims, "):
        verdicts = [claim.verdict(results) for claim in CLAIMS]
        return Figure(verdicts.count(query.removeprefix("claims, ")))
    return look_up(results, query)


def shown_like(figure: Figure, old: re.Match[str]) -> str:
    """With a unit, an interval and a plus sign only where the page has them."""
    decimals = {"×": digits(figure.value), "dB": 1}.get(figure.unit, len(old["decimals"] or ""))
    value = round(figure.value, decimals)
    sign = "−" if value < 0 else "+" if value > 0 and old["sign"] else ""
    unit = old["unit"] and {"×": "×", "dB": " dB"}.get(figure.unit, old["unit"])
    text = f"{sign}{abs(value):.{decimals}f}{unit or ''}"
    if old["interval"] and figure.interval:
        text += " ({:.{n}f}–{:.{n}f})".format(*figure.interval, n=decimals)
    return text


def revise(results: Results, page: Path) -> tuple[str, list[str], list[str]]:
    """The page with the run's figures, how those differ, and the faults that a writer must mend."""
    changes, faults = [], []

    def replace(match: re.Match[str]) -> str:
        if not match["figure"]:
            return match[0]
        try:
            new = shown_like(find(results, match["query"]), match)
        except (NotMeasured, PaperError) as error:
            faults.append(f"{page}: {str(error) or 'the run lacks ' + repr(match['query'])}")
            return match[0]
        if new != match["figure"]:
            changes.append(f"{page}: {match['query']}: {match['figure']} -> {new}")
        return new + match["tail"]

    def mark(row: re.Match[str]) -> str:
        excess = find(results, row["query"]).value - float(row["target"])
        missed = excess > 0 if row["bound"] == "most" else excess < 0
        stars = "**" if missed else ""
        new = f"| {stars}{row['figure']}{stars}{row['tail']}"
        if new != row[0]:
            changes.append(f"{page}: {row['query']}: {'misses' if missed else 'meets'} its target")
        return new

    text = NAMED.sub(replace, page.read_text("utf-8"))
    if not faults:
        text = TARGET.sub(mark, text)
    for loose in UNNAMED.findall(NAMED.sub("", text)):
        if loose.startswith("<!--"):
            faults.append(f"{page}: no figure stands before {loose}")
        elif page.name in STRICT:
            faults.append(f"{page}: {loose} does not say which figure of the run it is")
    return text, changes, faults


def main(mode: str, folder: Path, pages: list[Path]) -> bool:
    results = Results(folder, folder)
    passed = True
    for page in pages:
        text, changes, faults = revise(results, page)
        for line in changes + faults:
            print(line)
        if mode == "update" and changes:
            page.write_text(text, "utf-8")
        passed &= not faults and (mode == "update" or not changes)
    return passed


if __name__ == "__main__":
    if len(sys.argv) < 4 or sys.argv[1] not in ("check", "update"):
        sys.exit(__doc__)
    try:
        sys.exit(0 if main(sys.argv[1], Path(sys.argv[2]), [Path(x) for x in sys.argv[3:]]) else 1)
    except (PaperError, OSError) as failure:
        sys.exit(f"figures: {failure}")
