"""The tests that rest on time."""
from __future__ import annotations

from .latex import times
from .results import Comparison, Results
from .verdicts import NUKE, PROPOSAL, Finding, at, test

MUCH = 2.0
FASTER = 1.05  # closer than this is a tie
TWO_THREADS = 1.5
TENT = "rowbuffer tent"


def mean_and_range(speed_ups: Comparison) -> str:
    least, most = speed_ups.min[0], speed_ups.max[0]
    return times(speed_ups.mean) + (f" ({times(least)} to {times(most)})" if least < most else "")


@test(f"At least {MUCH:g} times as fast with the same kernel, in plain C on both sides")
def much_faster_in_c(results: Results) -> Finding:
    plain = results.speed_ups("isa", f"{PROPOSAL} isa=c", "pixman catmull-rom isa=c")
    simd = results.speed_ups("isa", PROPOSAL, f"{PROPOSAL} isa=c")
    return plain.mean >= MUCH, f"{mean_and_range(plain)}; SIMD adds another {times(simd.mean)}"


@test("With SIMD, in every scenario")
def much_faster_everywhere(results: Results) -> Finding:
    speed_ups = results.speed_ups("main", PROPOSAL, "pixman catmull-rom")
    return speed_ups.min[0] >= MUCH, \
        f"mean {times(speed_ups.mean)}, least {at(times, speed_ups.min)}"


@test("Does tent rotate faster than pixman's bilinear, in plain C")
def bilinear_in_c(results: Results) -> Finding:
    speed_ups = results.speed_ups("isa", f"{TENT} isa=c", "pixman bilinear isa=c", "rotation")
    return speed_ups.mean >= FASTER, mean_and_range(speed_ups)


@test("With our SIMD")
def bilinear_rotated(results: Results) -> Finding:
    speed_ups = results.speed_ups("main", TENT, "pixman bilinear", "rotation")
    return speed_ups.mean >= FASTER, mean_and_range(speed_ups)


@test("On upright enlargements, where pixman has SIMD too")
def bilinear_scaled(results: Results) -> Finding:
    speed_ups = results.speed_ups("upright", TENT, "pixman bilinear", "enlargement")
    return speed_ups.mean >= FASTER, mean_and_range(speed_ups)


def reductions(results: Results, size: str) -> Comparison:
    return results.speed_ups(f"{size}-reductions", NUKE, PROPOSAL)


@test("Does Nuke's order win some reduction of a small source")
def nuke_can_win(results: Results) -> Finding:
    speed_ups = reductions(results, "small")
    return speed_ups.max[0] >= FASTER, \
        f"at best {at(times, speed_ups.max)}, mean {times(speed_ups.mean)}"


@test("Has it a lead, always within the factor of the reduction")
def nuke_wins_linearly(results: Results) -> Finding:
    leads = reductions(results, "small").figures + reductions(results, "large").figures
    largest = max(leads, key=lambda each: each[0])
    linear = all(lead * row.number("scale") <= 1 for lead, row in leads)
    return linear and largest[0] >= FASTER, f"largest lead {at(times, largest)}"


@test("Does a large source take that lead away")
def cache_cancels(results: Results) -> Finding:
    speed_ups = reductions(results, "large")
    led = reductions(results, "small").max[0] >= FASTER
    return led and speed_ups.max[0] < FASTER, \
        f"at best {at(times, speed_ups.max)}, mean {times(speed_ups.mean)}"


def enlargements(results: Results) -> Comparison:
    return results.speed_ups("enlargements", PROPOSAL, NUKE)


@test("Does the proposal enlarge faster, on average")
def nuke_enlarges_slowly(results: Results) -> Finding:
    speed_ups = enlargements(results)
    return speed_ups.mean >= FASTER, times(speed_ups.mean)


@test("At every factor and angle tried")
def nuke_always_enlarges_slowly(results: Results) -> Finding:
    speed_ups = enlargements(results)
    return speed_ups.min[0] >= FASTER, f"least {at(times, speed_ups.min)}"


def two_threads(results: Results) -> Comparison:
    return results.speed_ups("threads", f"{PROPOSAL} threads=2", PROPOSAL)


@test("Are two threads faster than one in every scenario")
def threads_help(results: Results) -> Finding:
    least = two_threads(results).min
    return least[0] >= FASTER, f"least {at(times, least)}"


@test(f"At least {TWO_THREADS:g} times as fast, on average")
def threads_scale(results: Results) -> Finding:
    mean = two_threads(results).mean
    return mean >= TWO_THREADS, times(mean)


def against_table(results: Results, weights: str) -> Finding:
    """In plain C, since only the bank has SIMD to find its filters."""
    speed_ups = results.speed_ups("weights", f"{PROPOSAL} weights={weights} isa=c",
                                  f"{PROPOSAL} weights=table isa=c")
    return speed_ups.min[0] >= FASTER, mean_and_range(speed_ups)


@test("Once built, is the bank faster in every scenario, in plain C on both sides")
def bank_is_faster(results: Results) -> Finding:
    return against_table(results, "bank")


@test("Is it faster even when built for one warp")
def cold_bank_is_faster(results: Results) -> Finding:
    return against_table(results, "cold")
