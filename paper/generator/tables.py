"""The paper's tables, other than the verdicts."""
from __future__ import annotations

from typing import Callable

from .latex import code, escape, fixed, rounded, signed, tabular
from .results import QUALITY, TIME, NotMeasured, Results, Table, some
from .verdicts import ADAPTIVE

HEADLINE_CONTENDERS = [
    "pixman bilinear", "pixman catmull-rom", "cairo good", "cairo best", "rowbuffer tent",
    "rowbuffer catmull-rom", "fullbuffer catmull-rom", ADAPTIVE, "adaptive lanczos3",
    "adaptive lanczos5", "direct tent", "direct catmull-rom",
    "ewa catmull-rom", "ewa jinc3", "opencv linear", "opencv cubic",
    "opencv area-cubic", "vips bicubic", "vips resize-lanczos3", "imagemagick robidoux",
    "imagemagick lanczos-sharp", "qt bilinear", "llvmpipe trilinear", "llvmpipe anisotropic",
    "zimg catmull-rom", "libyuv bilinear"]
FAMILIES = ["rotation", "enlargement", "reduction", "rotated-reduction", "shear", "perspective"]


def cell(make: Callable[[], str]) -> str:
    try:
        return make()
    except NotMeasured:
        return "--"


def paired_headings(names: list[str], first: str, second: str) -> list[str]:
    return ["".join(rf" & \multicolumn{{2}}{{c}}{{{name}}}" for name in names) + r" \\",
            "".join(rf"\cmidrule(l){{{2 * i + 2}-{2 * i + 3}}}" for i in range(len(names))),
            f" & {first} & {second}" * len(names) + r" \\"]


def headline(results: Results) -> str:
    summary = results.of("summary", "main")
    families = list(some([name for name in FAMILIES if summary.where(family=name)]))

    def figures(rows: Table) -> list[str]:
        return [cell(lambda: fixed(rows.first().number(QUALITY), 1)),
                cell(lambda: rounded(rows.first().number(TIME)))]

    rows = [[escape(label)] + [figure for family in families
                               for figure in figures(summary.where(label=label, family=family))]
            for label in HEADLINE_CONTENDERS if summary.where(label=label)]
    names = [name.replace("rotated-", "rot.\\ ") for name in families]
    return tabular("l" + "rr" * len(families), paired_headings(names, "dB", "ms"), some(rows))


def remedies(results: Results) -> str:
    """Every other contender of the experiment against the whole of `adaptive`."""
    scores = results.of("scores", "remedies")
    scenarios = [name for name in scores.distinct("scenario") if not name.endswith("-transposed")]

    def figures(label: str, scenario: str) -> list[str]:
        sides = "remedies", scenario, label, ADAPTIVE
        return [cell(lambda: signed(results.compare("psnr-gain", *sides).mean, 1)),
                cell(lambda: fixed(results.compare("time-ratio", *sides).mean, 2))]

    rows = [[code(label.removeprefix(ADAPTIVE + " ").removesuffix(" catmull-rom"))] +
            [figure for scenario in scenarios for figure in figures(label, scenario)]
            for label in scores.distinct("label") if label != ADAPTIVE]
    return tabular("l" + "rr" * len(scenarios),
                   paired_headings([escape(name) for name in scenarios], "dB", "time"), some(rows))


def faults(results: Results) -> str:
    rows = [[code(row["program"].rpartition("/")[2]), escape(row["case"]),
             escape(row["expected"]), escape(row["got"]), escape(row["present"])]
            for row in results.table("pixman-faults")]
    return tabular("lL{0.55}rrl", [r"program & case & right & pixman & present \\"], some(rows))


TABLES = {"headline": headline, "remedies": remedies, "faults": faults}
