#include "harness/results/noise.h"

#include "harness/support/memory.h"

#include <stdlib.h>

/* With more than this share of timings short of quiet samples, the whole run is in doubt. */
#define MAX_SHARE_SHORT 0.25

char *noise_statement(const csv_table *timing)
{
    size_t timed = 0, noisy = 0, short_of_quiet = 0;
    for (size_t row = 0; row < timing->row_count; row++) {
        timed += !csv_is(timing, row, "total_ms", "") && !csv_is(timing, row, "own_time", "yes");
        noisy += csv_is(timing, row, "noisy", "yes");
        short_of_quiet += csv_is(timing, row, "noise", "few-quiet");
    }
    if (noisy == 0)
        return NULL;
    char *cause = short_of_quiet == 0
                      ? must_copy("")
                      : must_format(" The machine never gave enough quiet samples for %zu of them.",
                                    short_of_quiet);
    char *statement = must_format(
        "%zu of %zu timings are noisy, and timing.csv marks them.%s%s", noisy, timed, cause,
        (double)short_of_quiet > MAX_SHARE_SHORT * (double)timed
            ? " Do not rely on this run's times: close other programs, or raise the suite's "
              "seconds and samples."
            : "");
    free(cause);
    return statement;
}
