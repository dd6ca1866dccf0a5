"""The tests that rest on time."""
from __future__ import annotations

from .latex import times, with_unit
from .lookup import figure_of
from .results import Comparison, Results
from .verdicts import NUKE, PROPOSAL, Finding, at, remark, test

MUCH = 2.0
FASTER = 1.05  # closer than this is a tie
TWO_THREADS = 1.5
TENT = "rowbuffer tent"


def mean_of(speed_ups: Comparison) -> str:
    return with_unit(figure_of(speed_ups.summary))


@test(f"At least {MUCH:g} times as fast with the same kernel, in plain C on both sides",
      "not without SIMD")
def much_faster_in_c(results: Results) -> Finding:
    plain = results.speed_ups("isa", f"{PROPOSAL} isa=c", "pixman catmull-rom isa=c")
    return plain.mean >= MUCH, mean_of(plain)


@test("With SIMD, in every scenario", "not in every scenario")
def much_faster_everywhere(results: Results) -> Finding:
    speed_ups = results.speed_ups("main-speed", PROPOSAL, "pixman catmull-rom")
    return speed_ups.min[0] >= MUCH, f"least {at(times, speed_ups.min)}"


@test("Does tent rotate faster than pixman's bilinear, in plain C", "not in plain C")
def bilinear_in_c(results: Results) -> Finding:
    speed_ups = results.speed_ups("isa", f"{TENT} isa=c", "pixman bilinear isa=c", "rotation")
    return speed_ups.mean >= FASTER, mean_of(speed_ups)


@test("With our SIMD", "not on rotations")
def bilinear_rotated(results: Results) -> Finding:
    speed_ups = results.speed_ups("main-speed", TENT, "pixman bilinear", "rotation")
    return speed_ups.mean >= FASTER, mean_of(speed_ups)


@test("On upright enlargements, where pixman has SIMD too", "not on upright scales")
def bilinear_scaled(results: Results) -> Finding:
    speed_ups = results.speed_ups("upright", TENT, "pixman bilinear", "enlargement")
    return speed_ups.mean >= FASTER, mean_of(speed_ups)


def reductions(results: Results, size: str) -> Comparison:
    return results.speed_ups(f"{size}-reductions", NUKE, PROPOSAL)


@test("Does Nuke's order win some reduction of a small source", "no lead on small sources")
def nuke_can_win(results: Results) -> Finding:
    speed_ups = reductions(results, "small")
    return speed_ups.max[0] >= FASTER, \
        f"at best {at(times, speed_ups.max)}, mean {mean_of(speed_ups)}"


@test("Has it a lead, always within the factor of the reduction", "the lead is not linear")
def nuke_wins_linearly(results: Results) -> Finding:
    leads = reductions(results, "small").figures + reductions(results, "large").figures
    largest = max(leads, key=lambda each: each[0])
    linear = all(lead * row.number("scale") <= 1 for lead, row in leads)
    return linear and largest[0] >= FASTER, f"largest lead {at(times, largest)}"


@test("Is it without a lead on large sources", "a lead on large ones")
def cache_cancels(results: Results) -> Finding:
    speed_ups = reductions(results, "large")
    return speed_ups.max[0] < FASTER, \
        f"at best {at(times, speed_ups.max)}, mean {mean_of(speed_ups)}"


def enlargements(results: Results) -> Comparison:
    return results.speed_ups("enlargements", PROPOSAL, NUKE)


@test("Does the proposal enlarge faster, on average", "not on average")
def nuke_enlarges_slowly(results: Results) -> Finding:
    speed_ups = enlargements(results)
    return speed_ups.mean >= FASTER, mean_of(speed_ups)


@remark("Is it faster at every factor and angle tried")
def nuke_always_enlarges_slowly(results: Results) -> Finding:
    speed_ups = enlargements(results)
    return speed_ups.min[0] >= FASTER, f"least {at(times, speed_ups.min)}"


def two_threads(results: Results) -> Comparison:
    return results.speed_ups("threads", f"{PROPOSAL} threads=2", PROPOSAL)


@test("Are two threads faster than one in every scenario", "not in every scenario")
def threads_help(results: Results) -> Finding:
    slowest = two_threads(results).min
    return slowest[0] >= FASTER, f"least {at(times, slowest)}"


@remark(f"Are they at least {TWO_THREADS:g} times as fast, on average")
def threads_scale(results: Results) -> Finding:
    speed_ups = two_threads(results)
    return speed_ups.mean >= TWO_THREADS, mean_of(speed_ups)


def against_table(results: Results, weights: str) -> Finding:
    """In plain C, since only the bank has SIMD to find its filters."""
    speed_ups = results.speed_ups("weights", f"{PROPOSAL} weights={weights} isa=c",
                                  f"{PROPOSAL} weights=table isa=c")
    return speed_ups.min[0] >= FASTER, mean_of(speed_ups)


@test("Once built, is the bank faster in every scenario, in plain C on both sides",
      "it is not faster")
def bank_is_faster(results: Results) -> Finding:
    return against_table(results, "bank")


@remark("Is it faster even when built for one warp")
def cold_bank_is_faster(results: Results) -> Finding:
    return against_table(results, "cold")
