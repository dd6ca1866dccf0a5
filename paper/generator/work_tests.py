"""The tests that rest on counted work."""
from __future__ import annotations

import math

from .latex import fixed, percent, size, times
from .results import NotMeasured, Results, Row, some
from .verdicts import NUKE, PROPOSAL, Finding, at, remark, test

READS = 3
AREA, AREA_TOLERANCE = math.cos(math.pi / 4), 0.02  # the count includes the filter's margins
LARGER = 10
FEW_ROWS, BYTES_IN_ROW_PIXEL = 4, 16
WASTE = 0.1


def reads(row: Row) -> float:
    return row.number("source_reads") + row.number("intermediate_reads")


@test(f"At most {READS} reads for each pixel, rotating with tent", "it takes more accesses")
def three_reads(results: Results) -> Finding:
    rows = results.of("counts", "angle").where(label="rowbuffer tent", family="rotation")
    counts = some([reads(row) for row in rows])
    figures = f"up to {fixed(max(counts), 1)}"
    enlarged = results.of("counts", "main").where(label="rowbuffer tent", family="enlargement")
    if enlarged:
        fewest = min(((reads(row), row) for row in enlarged), key=lambda each: each[0])
        figures += f"; enlarging, down to {at(lambda count: fixed(count, 1), fewest)}"
    return max(counts) <= READS, figures


@test(f"Is the intermediate area there within {AREA_TOLERANCE:g} of $\\cos 45^\\circ={AREA:.3f}$, "
      "for which we take .717 to be a typo", "the area differs")
def area(results: Results) -> Finding:
    row = results.of("counts", "clip").where(label=PROPOSAL).between("angle", 45, 45).first()
    counted = row.number("intermediate_pixels")
    return abs(counted - AREA) <= AREA_TOLERANCE, f"{fixed(counted, 3)}, with the filter's margins"


@test(f"Does Nuke's order hold at least {LARGER} times the scratch memory",
      "the buffer is not large")
def large_buffer(results: Results) -> Finding:
    counts = results.of("counts", "order-large")
    ratios = results.compare("scratch-ratio", "scratch", "all", NUKE, PROPOSAL)
    largest = max(counts.where(label=NUKE).numbers("scratch_bytes"))
    return ratios.mean >= LARGER, f"{times(ratios.mean)} on large pictures; up to {size(largest)}"


@test(f"Does the proposal's fit in {FEW_ROWS} rows of float pixels", "one row is too little")
def one_row(results: Results) -> Finding:
    rows = results.of("counts", "order-large").where(label=PROPOSAL)
    largest = max(rows.numbers("scratch_bytes"))
    sides = ("source_width", "source_height", "width")
    fits = all(row.number("scratch_bytes") <=
               FEW_ROWS * BYTES_IN_ROW_PIXEL * max(map(row.number, sides)) for row in rows)
    return fits, f"at most {size(largest)}"


def most_waste(results: Results, label: str) -> tuple[float, Row]:
    rows = some(results.of("counts", "clip").where(label=label).rows)
    if any(row.number("intermediate_pixels") <= 0 for row in rows):
        raise NotMeasured
    return max(((row.number("intermediate_unused") / row.number("intermediate_pixels"), row)
                for row in rows), key=lambda each: each[0])


@test(f"Does filling the whole buffer ever waste over {percent(WASTE)}", "little is wasted")
def waste(results: Results) -> Finding:
    worst = most_waste(results, f"{NUKE} clip=off")
    return worst[0] > WASTE, f"up to {at(percent, worst)}"


@remark("Does it still, once clipped to what the second pass reads")
def waste_when_clipped(results: Results) -> Finding:
    worst, proposal = most_waste(results, NUKE), most_waste(results, PROPOSAL)
    return worst[0] > WASTE, f"up to {percent(worst[0])}; the proposal, {percent(proposal[0])}"
