"""Times a 24-megapixel rotation, file to file, against `vips rotate`: see docs/files.md.

Usage: benchmark-files.py WARPBENCH [PHOTO] [--rounds N] [--only TEXT]
"""
import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

PHOTOS = Path(os.environ.get("WARPBENCH_PHOTOS") or Path(__file__).parent / "../datasets/photos")
TILES = ["astronaut.png", "coffee.png", "chelsea.png", "hubble_deep_field.jpg"]

# A name, the extension, our options, and vips's for saving and for rotating. Unless they are told
# otherwise, we filter with Catmull-Rom, which is vips's bicubic, and vips with the cheaper tent.
BLACK = "--background black"  # as vips's corners are
CASES = [
    ("JPEG 95", "jpg", BLACK, "[Q=95]", ""),
    ("JPEG 75", "jpg", f"{BLACK} --quality 75", "", ""),
    ("JPEG 95, both Catmull-Rom", "jpg", BLACK, "[Q=95]", "--interpolate bicubic"),
    ("JPEG 95, both tent", "jpg", f"{BLACK} --filter tent", "[Q=95]", ""),
    ("PNG", "png", BLACK, "", ""),
    ("PNG, ours with alpha", "png", "", "", ""),
    ("PNG, vips at level 1, Sub", "png", BLACK, "[compression=1,filter=sub]", ""),
]


def run(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True)
    return time.perf_counter() - start


def make_photo(folder: Path) -> Path:
    """Four photographs at their own scale, mirrored out to 6000x4000."""
    for index, name in enumerate(TILES):
        run("vips", "crop", PHOTOS / name, folder / f"{index}.v", 0, 0, 450, 300)
    tiles = " ".join(f"{index}.v" for index in range(len(TILES)))
    subprocess.run(["vips", "arrayjoin", tiles, "four.v", "--across", "2"], check=True, cwd=folder)
    run("vips", "embed", folder / "four.v", folder / "photo.jpg[Q=92,strip]", 0, 0, 6000, 4000,
        "--extend", "mirror")
    return folder / "photo.jpg"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("warpbench")
    parser.add_argument("photo", nargs="?")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--only", default="", help="the cases whose names hold this text")
    chosen = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        photo = chosen.photo or make_photo(folder)
        print(f"{'output':26} warpbench   vips  speed-up (range)   size against vips's")
        for case, extension, options, saving, rotating in CASES:
            if chosen.only not in case:
                continue
            ours, theirs = folder / f"ours.{extension}", folder / f"theirs.{extension}"
            pairs = [(run(chosen.warpbench, "warp", photo, ours, "--rotate", 30, *options.split()),
                      run("vips", "rotate", photo, f"{theirs}{saving}", 30, *rotating.split()))
                     for _ in range(chosen.rounds)]
            ratios = [vips / warpbench for warpbench, vips in pairs]
            medians = [statistics.median(times) for times in zip(*pairs)]
            print(f"{case:26} {medians[0]:7.2f} s {medians[1]:4.2f} s  "
                  f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})  "
                  f"{ours.stat().st_size / theirs.stat().st_size:.2f}", flush=True)


if __name__ == "__main__":
    main()
