/* The ranked table that compare prints. */
#include "algorithms/core/image.h"
#include "harness/cli/numbers.h"
#include "harness/compare/comparison.h"
#include "harness/pixels/range.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static double baseline_ms(const comparison *compared, const char *filter)
{
    for (size_t i = 0; i < compared->count; i++) {
        const contender *who = &compared->entries[i].contender;
        if (strcmp(who->entry->algorithm->name, "pixman") == 0 && strcmp(who->filter, filter) == 0)
            return standing_ms(&compared->entries[i]);
    }
    return NAN;
}

/* Enough for two significant digits. */
static int decimals_of_ratio(double ratio)
{
    return ratio > 0 && ratio < 0.1 ? 1 - (int)floor(log10(ratio)) : 2;
}

static void print_row(const comparison *compared, size_t index, int label_width)
{
    const ranking_entry *entry = &compared->entries[index];
    if (!outcome_is_ok(&entry->outcome)) {
        printf("%4s  %-*s  %s: %s\n", "-", label_width, entry->label, entry->outcome.status,
               entry->outcome.note.text);
        return;
    }
    double ms = standing_ms(entry);
    printf("%4zu  %-*s", index + 1, label_width, entry->label);
    print_figure(entry->psnr_db, 8, 2, "");
    print_figure(entry->whole_psnr_db, 8, 2, "");
    print_figure(entry->ssim, 8, 4, "");
    print_figure(entry->whole_ssim, 8, 4, "");
    print_figure(ms, 9, ms < 1 ? 3 : 2, entry->timing.time.noisy ? "~" : " ");
    for (int i = 0; i < BASELINE_COUNT; i++) {
        double ratio = baseline_ms(compared, baseline_filters[i]) / ms;
        print_figure(ratio, 10, decimals_of_ratio(ratio), "x");
    }
    putchar('\n');
}

static void print_method(const comparison *compared)
{
    const window_set *set = &compared->windows;
    const warp_request *timed = &compared->timed_request;
    printf("\nScores are against supersample, in 8 bits; higher is better.%s\n",
           compared->interior ? ""
                              : " No pixel is clear of the outline,\nso all count as interior.");
    if (set->count > 1)
        printf("They are taken in %d windows of %dx%d pixels, spread over the result.\n",
               set->count, set->windows[0].width, set->windows[0].height);
    printf("Times are on one thread, with planning");
    if (timed->width != compared->request.width || timed->height != compared->request.height)
        printf(", for the same warp at a smaller\nsize: %dx%d to %dx%d", timed->source_width,
               timed->source_height, timed->width, timed->height);
    puts(".");
}

static void print_notes(const comparison *compared)
{
    if (range_is_empty(&compared->reference))
        puts("The reference is empty, so the ranks mean nothing: the source is out of view, or "
             "transparent.");
    bool noisy = false, own_times = false;
    for (size_t i = 0; i < compared->count; i++) {
        const ranking_entry *entry = &compared->entries[i];
        if (!outcome_is_ok(&entry->outcome))
            continue;
        noisy |= entry->timing.time.noisy;
        own_times |= entry->contender.has_own_times;
        if (entry->outcome.note.text[0])
            printf("%s: %s\n", entry->label, entry->outcome.note.text);
        if (!outcome_is_ok(&entry->timing.outcome))
            printf("%s has no time (%s: %s)\n", entry->label, entry->timing.outcome.status,
                   entry->timing.outcome.note.text);
    }
    if (own_times)
        puts("Own times were reported by the other tool, and not measured here.");
    if (noisy)
        puts("~ marks a time taken while the machine was noisy.");
}

void comparison_print(const comparison *compared)
{
    const warp_request *request = &compared->request;
    int width = 0;
    for (size_t i = 0; i < compared->count; i++)
        width = (int)fmax(width, (double)strlen(compared->entries[i].label));
    printf("%s: %dx%d to %dx%d, edge %s\n\n", compared->name, request->source_width,
           request->source_height, request->width, request->height, warp_edge_names[request->edge]);
    printf("%4s  %-*s %17s %17s %9s  %23s\n", "", width, "", "PSNR (dB)", "SSIM", "time",
           "speed-up over pixman");
    printf("%4s  %-*s %8s %8s %8s %8s %9s  %11s %11s\n", "rank", width, "algorithm", "interior",
           "whole", "interior", "whole", "(ms)", baseline_filters[0], baseline_filters[1]);
    for (size_t i = 0; i < compared->count; i++)
        print_row(compared, i, width);
    print_method(compared);
    print_notes(compared);
}
