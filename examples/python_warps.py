"""Enters Pillow and SciPy in a suite. docs/external.md describes the files.

    warpbench export smoke --out jobs
    python3 python_warps.py jobs
    warpbench run smoke --results pillow=jobs/pillow --results scipy=jobs/scipy

Neither call filters before it reduces, so both alias there.
"""
import csv
import json
import sys
import timeit
from pathlib import Path
from typing import Callable, Optional

import numpy as np
from PIL import Image
from scipy import ndimage

Size = tuple[int, int]
Warp = Callable[[], Image.Image]


def pillow(source: Image.Image, size: Size, edge: str, inverse: np.ndarray) -> Optional[Warp]:
    """Pillow's pixel centres are at halves, like ours. It has no edge modes."""
    if edge != "none":
        return None
    numbers = tuple((inverse / inverse[2, 2]).flat)
    if inverse[2, :2].any():
        return lambda: source.transform(size, Image.PERSPECTIVE, numbers[:8], Image.BICUBIC)
    return lambda: source.transform(size, Image.AFFINE, numbers[:6], Image.BICUBIC)


def scipy(source: Image.Image, size: Size, edge: str, inverse: np.ndarray) -> Optional[Warp]:
    """A cubic spline. SciPy's pixel centres are at whole numbers, and its rows come first."""
    if inverse[2, :2].any():
        return None
    linear = inverse[:2, :2]
    offset = inverse[:2, 2] + linear @ [0.5, 0.5] - 0.5
    mode = {"none": "grid-constant", "pad": "nearest", "repeat": "grid-wrap", "reflect": "reflect"}

    def warp() -> Image.Image:
        planes = [ndimage.affine_transform(plane, linear[::-1, ::-1], offset[::-1], size[::-1],
                                           output=float, mode=mode[edge])
                  for plane in map(np.asarray, source.split())]
        pixels = np.dstack(planes).round().clip(0, 255).astype(np.uint8)
        return Image.frombytes("RGBa", size, pixels.tobytes())
    return warp


def enter(tool: Callable[..., Optional[Warp]], jobs: Path) -> None:
    folder = jobs / tool.__name__
    folder.mkdir(exist_ok=True)
    times = ["output,ms,version"]
    with open(jobs / "jobs.csv", newline="", encoding="utf-8") as table:
        for job in csv.DictReader(table):
            # Filters need premultiplied colour, which Pillow calls RGBa.
            source = Image.open(jobs / job["source"]).convert("RGBA").convert("RGBa")
            size = tuple(map(int, job["size"].split("x")))
            warp = tool(source, size, job["edge"], np.array(json.loads(job["inverse"])))
            if warp is None:
                (folder / f"{job['output']}.unsupported").touch()
            elif job["purpose"] == "time":
                seconds = min(timeit.repeat(warp, number=1, repeat=3))
                times.append(f"{job['output']},{1000 * seconds:.4g},1")
            else:
                warp().convert("RGBA").save(folder / job["output"])
    (folder / "times.csv").write_text("\n".join(times) + "\n", encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for each in pillow, scipy:
        enter(each, Path(sys.argv[1]))
