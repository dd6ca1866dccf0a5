#include "harness/results/noise.h"

#include "harness/support/memory.h"

#include <stdlib.h>

/* With more than this share of timings short of quiet samples, the whole run is in doubt. */
#define MAX_SHARE_SHORT 0.25

/* With fewer quiet samples than this, other work was probably using the shared cache too. */
#define MIN_SHARE_QUIET 0.75

/* Empty unless the machine was busy. Release 1.0 did not count quiet samples. */
static char *about_load(const csv_table *timing)
{
    double samples = 0, quiet = 0;
    for (size_t row = 0; row < timing->row_count; row++)
        if (csv_number(timing, row, "quiet_samples") >= 0) {
            samples += csv_number(timing, row, "samples");
            quiet += csv_number(timing, row, "quiet_samples");
        }
    return quiet < MIN_SHARE_QUIET * samples
               ? must_format(
                     " The machine was busy: only %.0f%% of the samples had a core to themselves.",
                     100 * quiet / samples)
               : must_copy("");
}

char *noise_statement(const csv_table *timing)
{
    size_t timed = 0, noisy = 0, short_of_quiet = 0;
    for (size_t row = 0; row < timing->row_count; row++) {
        timed += !csv_is(timing, row, "total_ms", "") && !csv_is(timing, row, "own_time", "yes");
        noisy += csv_is(timing, row, "noisy", "yes");
        short_of_quiet += csv_is(timing, row, "noise", "few-quiet");
    }
    char *load = about_load(timing);
    if (noisy == 0 && !*load) {
        free(load);
        return NULL;
    }
    char *cause = short_of_quiet == 0
                      ? must_copy("")
                      : must_format(" The machine never gave enough quiet samples for %zu of them.",
                                    short_of_quiet);
    char *statement = must_format(
        "%zu of %zu timings are noisy, and timing.csv marks them.%s%s%s", noisy, timed, load, cause,
        (double)short_of_quiet > MAX_SHARE_SHORT * (double)timed
            ? " Do not rely on this run's times: close other programs, or raise the suite's "
              "seconds and samples."
            : "");
    free(cause);
    free(load);
    return statement;
}
