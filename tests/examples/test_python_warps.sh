#!/bin/bash
# The example that enters Pillow and SciPy, and their usual slips. Debian's packages are for
# /usr/bin/python3.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
export WARPBENCH_PEERS=
PYTHON=$(PATH=/usr/bin:$PATH command -v python3)
if ! "$PYTHON" -c 'import PIL, scipy' 2>/dev/null; then
    printf '%s\n' "ok 1 # skip Pillow or SciPy is missing; 'scripts/setup.sh examples' installs them" 1..1
    exit
fi

test_the_example_enters_both() {
    printf '%s\n' '[suite]' 'quality_size = 64' 'time_size = 64' 'seconds = 0.001' 'samples = 1' \
        'measure = quality, time, shift, ringing' 'images = dead-leaves, alpha-discs' \
        'scenarios = rotate-30, enlarge-2.5, keystone, horizon' 'algorithms = direct tent' >s.ini
    "$WARPBENCH" export s.ini --out jobs
    "$PYTHON" "$ROOT/examples/python_warps.py" jobs
    PATH=/nowhere "$WARPBENCH" run s.ini --results pillow=jobs/pillow --results scipy=jobs/scipy --out r
    "$PYTHON" - <<'PYTHON'
import csv
rows = list(csv.DictReader(open("r/results.csv")))
tent = {(row["scenario"], row["image"]): row for row in rows if row["algorithm"] == "direct"}
declined = {("pillow", "horizon"), ("scipy", "horizon"), ("scipy", "keystone")}
assert len(rows) == 24
for row in (row for row in rows if row["algorithm"] != "direct"):
    if (row["algorithm"], row["scenario"]) in declined:
        assert row["status"].startswith("unsupported"), row
        continue
    assert row["status"] == "ok" and row["psnr_db"] and float(row["total_ms"]) > 0, row
    assert row["label"].endswith("(own times)"), row
    # A cubic that is in the right place beats the tent.
    other = tent[row["scenario"], row["image"]]
    assert float(row["interior_psnr_db"]) > float(other["interior_psnr_db"]), row
for row in csv.DictReader(open("r/shift.csv")):
    assert row["status"] != "ok" or abs(complex(float(row["shift_x"]), float(row["shift_y"]))) < 0.1, row
for row in csv.DictReader(open("r/ringing.csv")):
    assert row["status"] == "ok" and (row["algorithm"] == "direct" or float(row["overshoot"]) > 1), row
PYTHON
}

test_their_plain_calls_are_scored_or_named() {
    "$WARPBENCH" warp dead-leaves in.png --scale 1/4
    "$PYTHON" - <<'PYTHON'
import numpy as np
from PIL import Image
from scipy import ndimage
source = Image.open("in.png").convert("RGB")
source.rotate(-30, Image.BILINEAR).save("bilinear.png")
source.rotate(-30, Image.NEAREST).save("nearest.png")
source.rotate(30, Image.BICUBIC).save("anticlockwise.png")
source.rotate(-30, Image.BICUBIC, center=(63.5, 63.5)).save("centre.png")
source.rotate(-30, Image.BICUBIC, expand=True).save("expanded.png")
Image.fromarray(ndimage.rotate(np.asarray(source), -30, reshape=False)).save("spline.png")
PYTHON
    "$WARPBENCH" compare in.png --rotate 30 --size 128x128 --algorithm direct --filter tent \
        --result={bilinear,nearest,anticlockwise,centre,expanded,spline}.png --csv table.csv
    "$PYTHON" - <<'PYTHON'
import csv
rows = {row["label"]: row for row in csv.DictReader(open("table.csv"))}
for name, status in dict(bilinear="ok", nearest="ok", spline="ok", anticlockwise="inverse-matrix",
                         centre="half-pixel", expanded="wrong-size").items():
    assert rows[name + ".png"]["status"] == status, rows[name + ".png"]
# Pillow's bilinear is our tent, but for its rounding and its black corners.
pillow, ours = rows["bilinear.png"], rows["direct tent"]
assert abs(float(pillow["interior_psnr_db"]) - float(ours["interior_psnr_db"])) < 0.1
assert pillow["psnr_db"] == "" and "no alpha" in pillow["note"]
PYTHON
}

test_scipy_zoom_aligns_corners_and_pillow_resize_does_not() {
    "$WARPBENCH" warp dead-leaves in.png --scale 1/8
    "$PYTHON" - <<'PYTHON'
import numpy as np
from PIL import Image
from scipy import ndimage
source = Image.open("in.png").convert("RGB")
source.resize((128, 128), Image.LANCZOS).save("resize.png")
Image.fromarray(ndimage.zoom(np.asarray(source), (2, 2, 1))).save("zoom.png")
PYTHON
    "$WARPBENCH" compare in.png --scale 2 --algorithm pixman --result={resize,zoom}.png --csv table.csv
    grep 'resize.png,external,ok,' table.csv
    grep 'zoom.png,external,half-pixel,.*corner pixels are aligned' table.csv
}

run_tests
