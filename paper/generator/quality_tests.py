"""The tests that rest on PSNR and on `make validate`."""
from __future__ import annotations

from .latex import code, decibels, degrees, times
from .results import NotMeasured, Results, Table, some
from .verdicts import ADAPTIVE, DIRECT, NUKE, PROPOSAL, Finding, at, remark, test

CLEAR_DB = 1.0
SLIGHT_DB = 0.1
SIZE_ERROR = 1.1
CLAMP = 128
SAME_KERNEL = (DIRECT, NUKE, ADAPTIVE)


@test(f"Among rotations, does it lose most to \\texttt{{direct}} at {degrees(45)}",
      "another angle is worse")
def worst_angle(results: Results) -> Finding:
    loss, row = results.gains("angle", DIRECT, PROPOSAL).max
    return row.number("angle") == 45, f"{decibels(loss)} at {degrees(row.number('angle'))}"


@test("Does every other transform lose less to our best method with that kernel",
      "only among rotations")
def worst_case(results: Results) -> Finding:
    losses = [loss for other in SAME_KERNEL
              for loss in results.gains("main", other, PROPOSAL).figures]
    turned = max(some([loss for loss, row in losses if row["scenario"] == "rotate-45"]))
    other = max(some([each for each in losses if each[1]["scenario"] != "rotate-45"]),
                key=lambda each: each[0])
    return other[0] <= turned, at(decibels, other)


@test(f"Does holding the proposal to one transpose ever cost {decibels(CLEAR_DB)} over a picture",
      "one transpose does no harm")
def one_transpose(results: Results) -> Finding:
    cost = results.gains("transpose", PROPOSAL, f"{PROPOSAL} transpose=once").max
    lead = results.gains("perspective", NUKE, PROPOSAL).max
    elsewhere = f"; yet Nuke's order leads by up to {at(decibels, lead)}" if lead[0] > 0 else ""
    return cost[0] >= CLEAR_DB, f"up to {at(decibels, cost)}{elsewhere}"


@remark(f"In perspective, is the proposal within {decibels(CLEAR_DB)} of our best with that kernel")
def best_possible(results: Results) -> Finding:
    gains = {other.split()[0]: results.gains("perspective", other, PROPOSAL).max
             for other in SAME_KERNEL}
    winner = max(gains, key=lambda name: gains[name][0])
    return gains[winner][0] < CLEAR_DB, f"{code(winner)} gains {at(decibels, gains[winner])}"


@test(f"On a keystone, is the size ever off by a factor of {SIZE_ERROR:g}", "the size is close")
def linear_size_is_off(results: Results) -> Finding:
    rows = some(results.table("validation/linear-size-cost").rows)
    worst = max(rows, key=lambda row: row.number("worst_size_ratio"))
    ratio = worst.number("worst_size_ratio")
    return ratio >= SIZE_ERROR, \
        f"{times(ratio)} when the far edge is {worst.number('depth_ratio'):g} times as distant"


@remark(f"Does that ever cost {decibels(SLIGHT_DB)}")
def linear_size_costs(results: Results) -> Finding:
    costs = results.gains("linear-size", NUKE, f"{NUKE} size=linear")
    return costs.max[0] >= SLIGHT_DB, \
        f"from {at(decibels, costs.min)} to {at(decibels, costs.max)}"


def all_pass(checks: Table) -> Finding:
    passed, failed = len(checks.where(status="pass")), len(checks.where(status="FAIL"))
    if not failed and (not checks or passed < len(checks)):
        raise NotMeasured
    return not failed, f"{passed} of {len(checks)} checks pass"


@test("Does SymPy confirm each formula, and the product: $\\Delta$ if affine, else $\\Delta/w^3$",
      "a formula is wrong")
def symbolic(results: Results) -> Finding:
    return all_pass(results.table("validation/symbolic"))


@test("Do the C functions agree with an independent differentiation", "our functions disagree")
def numeric(results: Results) -> Finding:
    return all_pass(results.table("validation/checks").where(group="derivatives"))


def against_unclamped(results: Results, comparison: str) -> Finding:
    worst = results.gains(comparison, PROPOSAL, "direct catmull-rom").min
    return worst[0] > -CLEAR_DB, f"the worst difference is {at(decibels, worst)}"


@test(f"Reducing up to {CLAMP} times, is it within {decibels(CLEAR_DB)} of \\texttt{{direct}}, "
      "which has the same kernel and no clamp", "not within that range")
def inside_range(results: Results) -> Finding:
    return against_unclamped(results, "inside-range")


@remark("Is it as close beyond that range")
def beyond_range(results: Results) -> Finding:
    return against_unclamped(results, "beyond-range")


@test(f"Is its quality within {decibels(SLIGHT_DB)} of the table's", "it is less exact")
def bank_is_as_good(results: Results) -> Finding:
    worst = results.gains("weights", f"{PROPOSAL} weights=bank", f"{PROPOSAL} weights=table").min
    return worst[0] >= -SLIGHT_DB, f"the worst difference is {decibels(worst[0])}"
