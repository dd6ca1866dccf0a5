"""The paper's tables, other than the verdicts."""
from __future__ import annotations

from typing import Callable

from .latex import code, escape, fixed, rounded, signed, tabular, with_unit
from .lookup import figure_of, look_up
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
KERNELS = {"tent": 2, "catmull-rom": 4, "lanczos3": 6, "lanczos5": 10}
MEASURES = {"speed-up": " the speed", "time-ratio": " the time", "psnr-gain": ""}

# From running the programs on 0.43.2, 0.44.2 and 0.46.4. The last still has the other faults.
MENDED = {"negative-sum": "0.43", "hsl-mask": "0.44.2", "unsigned-divide": "our patch"}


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


def findings(results: Results) -> str:
    """The comparisons that answer a question, as on the page."""
    declared = results.table("declarations")
    asked = [row for row in declared.where(key="question") if row["comparison"]]
    lines = []
    for question in dict.fromkeys(row["value"] for row in asked):
        rows = []
        for name in (row["comparison"] for row in asked if row["value"] == question):
            scope = "".join(row["value"] for row in declared.where(comparison=name, key="scope"))
            means = results.table("comparisons").where(comparison=name, over="all")
            for label in means.distinct("contender"):
                own = means.where(contender=label)
                figures = ", ".join(
                    cell(lambda: with_unit(figure_of(row)) + MEASURES.get(row["measure"], ""))
                    for row in own)
                rows.append([escape(label), escape(own.first()["against"]), escape(scope), figures])
        if rows:
            lines += [[rf"\Question{{{escape(question)}}}"], *rows]
    return tabular("L{0.19}L{0.17}L{0.27}L{0.32}", [r"contender & against & on & result \\"],
                   some(lines))


def crossover(results: Results) -> str:
    groups = {"upright scale": "crossover-upright", "rotation": "crossover, rotation",
              "rotated enlargement": "crossover-enlarged",
              "rotated reduction": "crossover, rotated-reduction"}
    some(results.table("comparisons").where(comparison="crossover").rows)
    rows = []
    for heading, switch in ("With SIMD on both sides", ""), ("In plain C on both sides", " isa=c"):
        rows.append([rf"\multicolumn{{5}}{{@{{}}l}}{{\textit{{{heading}}}}}"])
        rows += [[name] + [cell(lambda: with_unit(look_up(
            results, f"{query}, time-ratio, direct {kernel}{switch}"))) for kernel in KERNELS]
            for name, query in groups.items()]
    names = "".join(f" & {kernel}, {taps} taps" for kernel, taps in KERNELS.items())
    return tabular("lrrrr", [names + r" \\"], rows)


def remedies(results: Results) -> str:
    """Every other contender of the experiment against the whole of `adaptive`."""
    scores = results.of("scores", "remedies")
    scenarios = [name for name in scores.distinct("scenario") if not name.endswith("-transposed")]

    def quality(query: str) -> str:
        gain = look_up(results, f"{query}, psnr-gain").value
        return signed(gain, 1) if round(gain, 1) else "="

    def time(query: str) -> str:
        ratio = look_up(results, f"{query}, time-ratio")
        is_noise = ratio.interval and ratio.interval[0] <= 1 <= ratio.interval[1]
        return "=" if is_noise else fixed(ratio.value, 2)

    rows = [[code(label.removeprefix(ADAPTIVE + " ").removesuffix(" catmull-rom"))] +
            [cell(lambda: show(f"remedies, {label}, {scenario}"))
             for scenario in scenarios for show in (quality, time)]
            for label in scores.distinct("label") if label != ADAPTIVE]
    return tabular("l" + "rr" * len(scenarios),
                   paired_headings([escape(name) for name in scenarios], "dB", "time"), some(rows))


def programs(results: Results) -> str:
    columns = "program", "document", "installed_ms", "patched_ms", "speed_up", "largest_difference"
    rows = [[escape(row[column]) for column in columns] for row in results.table("pixman/programs")]
    return tabular("llrrrr", [r"program & document & installed (ms) & patched (ms) & speed-up & "
                              r"largest difference \\"], some(rows))


def faults(results: Results) -> str:
    rows = [[code(row["fault"]), escape(row["case"]), escape(row["expected"]), escape(row["got"]),
             MENDED.get(row["fault"], "--")] for row in results.table("pixman-faults")]
    return tabular("lL{0.52}rrl", [r"program & case & right & pixman & mended in \\"], some(rows))


TABLES = {"findings": findings, "crossover": crossover, "headline": headline, "remedies": remedies,
          "programs": programs, "faults": faults}
