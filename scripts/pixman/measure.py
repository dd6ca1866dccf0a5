"""Times the patched pixman and the companion: measure.py BUILD PHOTOS OUT [TABLE...]

Writes each table, or those named, as OUT/TABLE.csv. docs/results.md describes them.
"""
import csv
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import cairo

FORMAT = "warpbench-pixman 1"
ROUNDS = 7
PROCESSES = 6
LIBRARY = "libpixman-1.so.0"
HERE = Path(__file__).parent
Row = dict[str, str]


def run(command: list[str], **environment: str) -> str:
    return subprocess.run(command, env=os.environ | environment, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def rows_of(text: str) -> list[Row]:
    """PIXMAN_DISABLE makes pixman print a line of its own."""
    return list(csv.DictReader(x for x in text.splitlines() if not x.startswith("pixman:")))


def write_sheet(path: Path, photos: list[Path], turn: int) -> None:
    """A contact sheet of 4 by 2 photographs, in cells of 240 pixels."""
    images = "".join(
        f'<g transform="translate({i % 4 * 240} {i // 4 * 240}) rotate({turn} 120 120)">'
        f'<image x="15" y="15" width="210" height="210" xlink:href="{photo.name}"/></g>'
        for i, photo in enumerate(photos))
    path.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="960" height="480" '
                    'xmlns:xlink="http://www.w3.org/1999/xlink">'
                    f'<rect width="960" height="480" fill="white"/>{images}</svg>')


def commands_in(folder: Path, originals: list[Path]) -> dict[tuple[str, str], list[str]]:
    """Builds the documents. Each command draws one of them into out.png."""
    photos = [Path(shutil.copy(photo, folder / f"{i}{photo.suffix}"))
              for i, photo in enumerate(originals)]
    out = folder / "out.png"
    commands = {}
    for name, turn in ("contact sheet", 0), ("turned contact sheet", 8):
        svg, pdf = folder / f"{turn}.svg", folder / f"{turn}.pdf"
        write_sheet(svg, photos, turn)
        run(["rsvg-convert", "-f", "pdf", "-o", str(pdf), str(svg)])
        commands["rsvg-convert", name] = ["rsvg-convert", "-o", str(out), str(svg)]
        commands["pdftocairo", name] = ["pdftocairo", "-png", "-singlefile", "-r", "96", str(pdf),
                                        str(out.with_suffix(""))]
    large = folder / "large.png"
    run(["rsvg-convert", "-z", "3", "-o", str(large), str(folder / "0.svg")])
    for name in "good", "best":
        commands["redraw loop", f"zoom with {name.upper()}"] = [
            sys.executable, str(HERE / "redraw.py"), name, str(large), str(out)]
    return commands


def time_program(command: list[str], out: Path, libraries: dict[str, Path]) -> Row:
    """The least time of the whole process under each library. They take turns."""
    ms, pixels = dict.fromkeys(libraries, float("inf")), {}
    for name, library in libraries.items():
        loader = subprocess.run(command, check=True, text=True, capture_output=True, env=os.environ
                                | {"LD_LIBRARY_PATH": str(library), "LD_DEBUG": "libs"})
        if f"calling init: {library / LIBRARY}" not in loader.stderr:
            sys.exit(f"{command[0]} does not load the pixman in {library}")
        picture = cairo.ImageSurface.create_from_png(str(out))
        pixels[name] = bytes(picture.get_data())
        out.unlink()
    for _ in range(ROUNDS):
        for name, library in libraries.items():
            start = time.perf_counter()
            run(command, LD_LIBRARY_PATH=str(library))
            ms[name] = min(ms[name], 1000 * (time.perf_counter() - start))
    difference = max(abs(a - b) for a, b in zip(pixels["installed"], pixels["patched"]))
    return {f"{name}_ms": f"{ms[name]:.1f}" for name in libraries} | {
        "speed_up": f"{min(ms['installed'], ms['unpatched']) / ms['patched']:.2f}",
        "largest_difference": str(difference)}


def programs(build: Path, photo_folder: Path, scratch: Path) -> list[Row]:
    photos = [photo_folder / row["file"]
              for row in rows_of((HERE / "../../datasets/photos.csv").read_text("utf-8"))]
    if not all(photo.is_file() for photo in photos):
        sys.exit(f"the photographs are missing from {photo_folder}: run scripts/setup.sh photos")
    libraries = {"installed": Path(run(["pkg-config", "--variable=libdir", "pixman-1"]).strip()),
                 "unpatched": build / "pixman/unpatched", "patched": build / "pixman"}
    return [{"program": program, "document": document}
            | time_program(command, scratch / "out.png", libraries)
            for (program, document), command in commands_in(scratch, photos).items()]


def small_cases(build: Path, scratch: Path) -> list[Row]:
    """The worst of each race. A loop's speed depends on its address, so several processes run."""
    unpatched, patched = build / "pixman/unpatched" / LIBRARY, build / "pixman" / LIBRARY
    copy = shutil.copy(unpatched, scratch)
    summary = []
    for race, other, disabled in ("simd", patched, ""), ("c", patched, "sse2"), ("copy", copy, ""):
        command = [str(build / "tests/pixman/patch/costs"), str(unpatched), str(other)]
        tables = [rows_of(run(command, PIXMAN_DISABLE=disabled)) for _ in range(PROCESSES)]
        ratios = [min(float(row["patched_us"]) for row in same)
                  / min(float(row["unpatched_us"]) for row in same) for same in zip(*tables)]
        worst = tables[0][ratios.index(max(ratios))]
        summary.append({"race": race, "cases": str(len(ratios)),
                        "twice_as_fast": str(sum(ratio <= 0.5 for ratio in ratios)),
                        "over_10_percent_slower": str(sum(ratio > 1.1 for ratio in ratios)),
                        "worst_time_ratio": f"{max(ratios):.2f}"}
                       | {key: cell for key, cell in worst.items() if not key.endswith("_us")})
    return summary


def method() -> list[Row]:
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text("utf-8"))
    versions = {name: run(["pkg-config", "--modversion", name]) for name in ("pixman-1", "cairo")}
    facts = {"format": FORMAT, "date": time.strftime("%Y-%m-%d", time.gmtime()),
             "cpu": cpu[1] if cpu else platform.machine(), **versions,
             "rsvg-convert": run(["rsvg-convert", "--version"]).split()[2],
             "pdftocairo": run(["sh", "-c", "pdftocairo -v 2>&1"]).split()[2]}
    return [{"key": key, "value": value.strip()} for key, value in facts.items()]


def main(build: Path, photos: Path, out: Path, chosen: list[str]) -> None:
    tables: dict[str, Callable[[Path], list[Row]]] = {
        "method": lambda _: method(),
        "programs": lambda scratch: programs(build, photos, scratch),
        "small-cases": lambda scratch: small_cases(build, scratch),
        "companion": lambda _: rows_of(run([str(build / "tests/pixman/spans")]))}
    if not set(chosen) <= set(tables):
        sys.exit(f"choose tables from: {' '.join(tables)}")
    out.mkdir(parents=True, exist_ok=True)
    for name in chosen or tables:
        with tempfile.TemporaryDirectory() as scratch:
            rows = tables[name](Path(scratch))
        with open(out / f"{name}.csv", "w", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
        print(f"wrote {out / name}.csv")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    build_folder, photo_folder, out_folder = (Path(each).resolve() for each in sys.argv[1:4])
    main(build_folder, photo_folder, out_folder, sys.argv[4:])
