"""The proposal's thirteen claims, and the tests of each."""
from __future__ import annotations

from . import quality_tests as quality, speed_tests as speed, work_tests as work
from .verdicts import Claim

CLAIMS = [
    Claim("It is much faster than current pixman.",
          [speed.much_faster_in_c, speed.much_faster_everywhere]),
    Claim("It may be faster even for bilinear, with 3 pixel accesses per output pixel.",
          [speed.bilinear_in_c, speed.bilinear_rotated, speed.bilinear_scaled, work.three_reads]),
    Claim("$45^\\circ$ is the worst case, with an intermediate area of .717.",
          [quality.worst_angle, work.area, quality.worst_case]),
    Claim("When reducing, Nuke's order can be faster, but only linearly, and the cache cancels "
          "the gain.", [speed.nuke_can_win, speed.nuke_wins_linearly, speed.cache_cancels]),
    Claim("Nuke's order is slower when enlarging.",
          [speed.nuke_enlarges_slowly, speed.nuke_always_enlarges_slowly]),
    Claim("It needs a large buffer, where one row suffices.", [work.large_buffer, work.one_row]),
    Claim("It is hard to keep it from computing unused parts of the intermediate image.",
          [work.waste, work.waste_when_clipped]),
    Claim("Its single transpose ruins parts of a perspective picture, which one for each "
          "row avoids.", [quality.one_transpose, quality.best_possible]),
    Claim("Interpolating the filter size linearly is wrong.",
          [quality.linear_size_is_off, quality.linear_size_costs]),
    Claim("The derivatives are right, and their product is the determinant.",
          [quality.symbolic, quality.numeric]),
    Claim("Rows can be shared among threads.", [speed.threads_help, speed.threads_scale]),
    Claim("1/128..128 is a good range of sizes.", [quality.inside_range, quality.beyond_range]),
    Claim("A bank of filters beats one large table.",
          [speed.bank_is_faster, quality.bank_is_as_good, speed.cold_bank_is_faster]),
]
