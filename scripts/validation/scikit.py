"""Checks the SSIM and PSNR that `warpbench metrics` prints against scikit-image's."""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy
from checks import Check, report
from numpy.typing import NDArray
from skimage import data, filters, metrics

Picture = NDArray[numpy.uint8]


def as_bytes(values: NDArray[numpy.float64]) -> Picture:
    return values.round().clip(0, 255).astype(numpy.uint8)


def pairs() -> Iterator[tuple[str, Picture, Picture]]:
    random = numpy.random.default_rng(2004)
    photo = data.astronaut()[:301, 100:]
    yield "a photograph with noise", photo, as_bytes(photo + random.normal(0, 9, photo.shape))
    yield "a photograph blurred", photo, as_bytes(
        filters.gaussian(photo, 1.2, preserve_range=True, channel_axis=2))
    yield "a photograph shifted", photo, numpy.roll(photo, 1, axis=1)
    yield "a photograph and its negative", photo, 255 - photo
    yield ("one window of noise", as_bytes(random.uniform(0, 255, (7, 7, 3))),
           as_bytes(random.uniform(0, 90, (7, 7, 3))))


def measure(command: Path, first: Picture, second: Picture) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "first.ppm"), Path(folder, "second.ppm")]
        for path, picture in zip(paths, (first, second)):
            height, width, _ = picture.shape
            path.write_bytes(f"P6 {width} {height} 255\n".encode() + picture.tobytes())
        printed = subprocess.run([command.absolute(), "metrics", *paths], check=True, text=True,
                                 stdout=subprocess.PIPE).stdout
    lines = (line.split() for line in printed.splitlines())
    return {words[0]: float(words[1]) for words in lines if words[0] in ("PSNR", "SSIM")}


def compare(command: Path) -> Iterator[Check]:
    for name, first, second in pairs():
        ours = measure(command, first, second)
        ssim = metrics.structural_similarity(first, second, channel_axis=2, data_range=255)
        psnr = metrics.peak_signal_noise_ratio(first, second, data_range=255)
        # The limits are the last digit that the command prints.
        yield Check(f"SSIM of {name}", abs(ours["SSIM"] - ssim), 1e-6, "")
        yield Check(f"PSNR of {name}", abs(ours["PSNR"] - psnr), 1e-3, "dB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="the warpbench command")
    parser.add_argument("results", type=Path, help="the result folder")
    arguments = parser.parse_args()
    return report("scikit-image", list(compare(arguments.command)), arguments.results)


if __name__ == "__main__":
    sys.exit(main())
