"""The paper's plots and crops."""
from __future__ import annotations

import shutil
from pathlib import Path

from .latex import escape
from .results import NotMeasured, Results, Row, some

REFERENCE = "supersample ideal format=float"
CROP_CONTENDERS = [REFERENCE, "pixman bilinear", "cairo best", "fullbuffer catmull-rom",
                   "rowbuffer catmull-rom", "direct catmull-rom", "adaptive catmull-rom"]


def plot(out: Path, name: str) -> str:
    """`warpbench plot --pdf` has drawn those that the results allow."""
    if not (out / "plots" / f"{name}.pdf").exists():
        raise NotMeasured
    return rf"\includegraphics[width=\linewidth,height=0.6\textheight,keepaspectratio]" \
           rf"{{plots/{name}.pdf}}"


def crop(results: Results, out: Path, row: Row, name: str) -> str:
    """A whole crop, copied under a name that LaTeX can read."""
    source = (results.folder / row["file"]).resolve()
    if not source.is_file() or not source.is_relative_to(results.folder.resolve()):
        return "--"
    (out / "crops").mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, out / "crops" / f"{name}.png")
    return rf"\Crop{{crops/{name}.png}}"


def crops(results: Results, out: Path, scenes: str) -> str:
    """A row for each "scenario image" of the list."""
    labels = some([label for label in CROP_CONTENDERS if results.table("crops").where(label=label)])
    lines = []
    for index, scene in enumerate(scenes.split(",")):
        scenario, image = scene.split()
        rows = results.table("crops").where(scenario=scenario, image=image)
        cells = [crop(results, out, rows.where(label=label).first(), f"{index}-{column}")
                 if rows.where(label=label) else "--" for column, label in enumerate(labels)]
        if rows:
            lines.append(" & ".join([rf"\Sideways{{{escape(scenario)}}}", *cells]) + r" \\")
    names = ["reference" if label == REFERENCE else escape(label) for label in labels]
    heading = "".join(rf" & \CropName{{{name}}}" for name in names)
    return "\n".join([rf"\begin{{tabular}}{{@{{}}c*{{{len(labels)}}}{{@{{\,}}c}}@{{}}}}",
                      heading + r" \\", *some(lines), r"\end{tabular}"])
