"""A result folder of invented figures, in which every claim of the proposal holds.

As a program: invented_run.py FOLDER [NAME], where NAME names a plugin, a picture, a scenario, a
family, an experiment and the suite."""
import csv
import math
import struct
import sys
import zlib
from pathlib import Path

ROW, NUKE, ADAPTIVE = "rowbuffer catmull-rom", "fullbuffer catmull-rom", "adaptive catmull-rom"
DIRECT, EWA = "direct catmull-rom", "ewa jinc3"

# name: family, angle, scale
SCENARIOS = {
    "rotate-15": ("rotation", 15, 1), "rotate-30": ("rotation", 30, 1),
    "rotate-45": ("rotation", 45, 1), "rotate-90": ("right-angle", 90, 1),
    "enlarge-2": ("enlargement", 0, 2), "enlarge-4": ("enlargement", 0, 4),
    "reduce-4": ("reduction", 0, 1 / 4), "reduce-128": ("reduction", 0, 1 / 128),
    "reduce-256": ("reduction", 0, 1 / 256), "flip": ("perspective", 0, "")}


def png(shade):
    def chunk(kind, body):
        check = zlib.crc32(kind + body)
        return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", check)
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIBBBBB", 8, 8, 8, 0, 0, 0, 0)) +
            chunk(b"IDAT", zlib.compress(bytes([0] + [shade] * 8) * 8)) + chunk(b"IEND", b""))


def contender(label):
    algorithm, kernel, *switches = label.split()
    variant = [each for each in switches if not each.startswith(("isa", "threads", "format"))]
    return dict(algorithm=algorithm, filter=kernel, variant=",".join(variant), label=label,
                status="ok")


class InventedRun:
    def __init__(self):
        self.files = {"run": [dict(key=key, value=value) for key, value in dict(
            format="warpbench-results 1", state="complete", suite="invented", headline="main",
            cpu="none").items()]}
        self.add_races()
        self.add_instruments()

    def add(self, name, **cells):
        self.files.setdefault(name, []).append(cells)

    def measure(self, experiment, scenarios, contenders):
        """Each contender is label: (dB, ms)."""
        for scenario in scenarios.split():
            family, angle, scale = SCENARIOS[scenario]
            for label, (quality, time) in contenders.items():
                shared = dict(contender(label), experiment=experiment, scenario=scenario,
                              family=family, angle=angle, scale=scale, kind="photo", width=1000,
                              source_width=1000, source_height=1000)
                self.add("scores", **shared, interior_psnr_db=quality, total_ms=time)
                self.add("timing", **shared, total_ms=time, ns_per_pixel=time, noisy="no")
                nuke = label.startswith("fullbuffer")
                self.add("counts", **shared, source_reads=1, intermediate_reads=2,
                         intermediate_pixels=0.717, intermediate_unused=0.3 * nuke, bank_bytes=100,
                         scratch_bytes=4e6 if nuke else 4e3)

    def change(self, name, where, **cells):
        rows = [row for row in self.files[name] if where.items() <= row.items()]
        assert rows, where
        for row in rows:
            row.update(cells)

    def add_races(self):
        main = {ROW: (36, 2), "rowbuffer tent": (33, 1), NUKE: (36, 3), ADAPTIVE: (36.5, 4),
                "adaptive lanczos3": (39, 5), DIRECT: (36.5, 200), EWA: (36, 300),
                "pixman bilinear": (32, 8), "pixman catmull-rom": (37, 50), "cairo best": (38, 40)}
        self.measure("main", "rotate-30 rotate-45 rotate-90 enlarge-2 flip", main)
        self.measure("angle", "rotate-15 rotate-30 rotate-45",
                     {ROW: (36, 2), "rowbuffer tent": (33, 1), DIRECT: (36.5, 200)})
        self.change("scores", dict(scenario="rotate-45", label=ROW), interior_psnr_db=33)
        for name in "scores", "timing":
            self.change(name, dict(scenario="flip", label="cairo best"),
                        status="unsupported: affine only", interior_psnr_db="", total_ms="")
        self.measure("isa", "rotate-30", {
            ROW: (36, 2), f"{ROW} isa=c": (36, 10), "pixman catmull-rom isa=c": (37, 50),
            "rowbuffer tent isa=c": (33, 4), "pixman bilinear isa=c": (32, 8)})
        for experiment, reducing in ("order-small", 1), ("order-large", 2):
            self.measure(experiment, "reduce-4", {ROW: (36, 2), NUKE: (36, reducing)})
            self.measure(experiment, "enlarge-2 enlarge-4", {ROW: (36, 2), NUKE: (36, 4)})
        self.measure("clip", "rotate-45",
                     {ROW: (36, 2), NUKE: (36, 3), f"{NUKE} clip=off": (36, 4)})
        self.measure("transpose", "flip",
                     {ROW: (36, 2), NUKE: (30, 3), f"{ROW} transpose=once": (30, 2)})
        self.measure("linear-size", "flip", {NUKE: (36, 2), f"{NUKE} size=linear": (35, 2)})
        self.measure("threads", "rotate-30", {ROW: (36, 2), f"{ROW} threads=2": (36, 1)})
        self.measure("range", "reduce-128 reduce-256", {ROW: (36, 2), DIRECT: (36, 2)})
        self.measure("weights", "flip", {f"{ROW} weights={kind}{isa}": (36, time)
                                         for isa in ("", " isa=c")
                                         for kind, time in dict(bank=2, cold=3, table=9).items()})
        self.measure("bank", "flip", {f"{ROW} phases={count}": (36 - 1 / count, 2)
                                      for count in (1, 4, 16)})
        self.measure("remedies", "flip", {ADAPTIVE: (36, 4), f"{ADAPTIVE} orient=off": (30, 3)})
        for label, (quality, time) in main.items():
            self.add("summary", **contender(label), experiment="main", family="rotation",
                     scenarios=2, kind="photo", interior_psnr_db=quality, total_ms=time)

    def add_instruments(self):
        self.add("validation/symbolic", group="proposal", status="pass")
        self.add("validation/checks", group="derivatives", status="pass")
        self.add("validation/linear-size-cost", depth_ratio=4, worst_size_ratio=2)
        for label in "supersample ideal format=float", ROW, ADAPTIVE:
            self.add_crop(contender(label), "rotate-40-squeeze-6", "zone-plate")
        for step in range(20):
            wave = dict(contender(ROW), angle=45, gain=math.cos(step / 13), alias=step / 50)
            self.add("response", **wave, direction=0, frequency=step / 40)
            self.add("maps", **wave, fx=step / 40, fy=0)
            for label in ROW, DIRECT:
                self.add("rows", **contender(label), scenario="flip", image="grass", row=step,
                         transposed=int(step >= 10),
                         error=0.03 if label == ROW and step >= 10 else 0.02)

    def add_crop(self, who, scenario, image):
        self.add("crops", **who, scenario=scenario, image=image, crop_width=8, crop_height=8,
                 file=f"crops/{len(self.files.get('crops', []))} #?%.png")

    def use_name(self, name):
        who = dict(algorithm=name, filter=name, label=f"{name} {name}", status="ok")
        figures = dict(interior_psnr_db=50, total_ms=0.5, family=name, scenario=name)
        self.add("summary", **who, **figures, experiment="main", scenarios=1)
        for experiment in "main", "remedies", name:
            for each in who, contender(ADAPTIVE):
                self.add("scores", **each, **figures, experiment=experiment, note=name)
        self.add("pixman-faults", case=name, fault=name, expected=name, got=name, present="yes")
        self.add_crop(who, name, name)
        for key in "suite", "cpu":
            self.change("run", dict(key=key), value=name)

    def write(self, folder):
        for subfolder in "crops", "validation":
            (folder / subfolder).mkdir(parents=True, exist_ok=True)
        for name, rows in self.files.items():
            with open(folder / f"{name}.csv", "w", encoding="utf-8", errors="surrogateescape",
                      newline="") as file:
                writer = csv.DictWriter(file, list({key: 0 for row in rows for key in row}))
                writer.writeheader()
                writer.writerows(rows)
        for index, row in enumerate(self.files.get("crops", [])):
            (folder / row["file"]).write_bytes(png(60 * index))
        return folder


if __name__ == "__main__":
    run = InventedRun()
    if len(sys.argv) > 2:
        run.use_name(sys.argv[2])
    run.write(Path(sys.argv[1]))
