"""Times the patched pixman against the unpatched one: measure.py BUILD PHOTOS OUT

Writes pixman-programs.csv and pixman-costs.csv into OUT. docs/pixman.md describes both.
"""
import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cairo

ROUNDS = 5
PROCESSES = 3
HERE = Path(__file__).parent
Row = dict[str, str]


def run(command: list[str], **environment: str) -> str:
    return subprocess.run(command, env=os.environ | environment, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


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


def time_program(command: list[str], out: Path, libraries: list[Path]) -> Row:
    """The least time of the whole process under each library. They take turns."""
    seconds, pixels = [float("inf")] * 2, [b""] * 2
    for library in libraries:
        loader = subprocess.run(command, check=True, text=True, capture_output=True, env=os.environ
                                | {"LD_LIBRARY_PATH": str(library), "LD_DEBUG": "libs"})
        if f"calling init: {library}/libpixman-1.so.0" not in loader.stderr:
            sys.exit(f"{command[0]} does not load the pixman in {library}")
    for _ in range(ROUNDS):
        for i, library in enumerate(libraries):
            out.unlink()
            start = time.perf_counter()
            run(command, LD_LIBRARY_PATH=str(library))
            seconds[i] = min(seconds[i], time.perf_counter() - start)
            picture = cairo.ImageSurface.create_from_png(str(out))
            pixels[i] = bytes(picture.get_data())
    return {"unpatched_ms": f"{1000 * seconds[0]:.1f}", "patched_ms": f"{1000 * seconds[1]:.1f}",
            "speed_up": f"{seconds[0] / seconds[1]:.2f}",
            "largest_difference": str(max(abs(a - b) for a, b in zip(*pixels)))}


def time_costs(program: Path, libraries: list[Path], disabled: str) -> list[Row]:
    """The least times over several processes, since a tight loop's speed depends on its address."""
    command = [str(program), *(str(library / "libpixman-1.so.0") for library in libraries)]
    tables = []
    for _ in range(PROCESSES):
        lines = run(command, PIXMAN_DISABLE=disabled).splitlines()
        tables.append(list(csv.DictReader(x for x in lines if not x.startswith("pixman:"))))
    rows = []
    for same in zip(*tables):
        first, second = (min(float(row[key]) for row in same)
                         for key in ("unpatched_us", "patched_us"))
        rows.append(same[0] | {"unpatched_us": f"{first:.3f}", "patched_us": f"{second:.3f}",
                               "speed_up": f"{first / second:.2f}"})
    return rows


def save(path: Path, rows: list[Row]) -> None:
    with open(path, "w", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def main(build: Path, photo_folder: Path, out: Path) -> None:
    patched, unpatched = build / "pixman", build / "pixman/unpatched"
    with open(HERE / "../../datasets/photos.csv", encoding="utf-8") as manifest:
        photos = [photo_folder / row["file"] for row in csv.DictReader(manifest)]
    if not all(photo.is_file() for photo in photos):
        sys.exit(f"the photographs are missing from {photo_folder}: run scripts/setup.sh photos")
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        save(out / "pixman-programs.csv",
             [{"program": program, "document": document}
              | time_program(command, folder / "out.png", [unpatched, patched])
              for (program, document), command in commands_in(folder, photos).items()])
        print((out / "pixman-programs.csv").read_text())
        shutil.copy(unpatched / "libpixman-1.so.0", folder)
        costs = []
        for race, other, disabled in (("simd", patched, ""), ("c", patched, "sse2"),
                                      ("control", folder, "")):
            rows = time_costs(build / "tests/pixman/patch/costs", [unpatched, other], disabled)
            ratios = [float(row["speed_up"]) for row in rows]
            print(f"{race}: {sum(ratio < 1 / 1.1 for ratio in ratios)} of {len(rows)} small cases "
                  f"are over 10% slower; the least speed-up is {min(ratios)}")
            costs += [{"race": race} | row for row in rows]
    save(out / "pixman-costs.csv", costs)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
