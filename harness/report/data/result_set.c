#include "harness/report/data/result_set.h"

#include "algorithms/core/message.h"
#include "harness/contenders/contender.h"
#include "harness/report/data/palette.h"
#include "harness/results/noise.h"
#include "harness/results/record.h"
#include "harness/suite/suite.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <string.h>

static bool has_failed(selection row, const void *column)
{
    return *selection_text(row, column) && status_is_fault(selection_text(row, column));
}

static void add_failures(result_set *results, selection rows, const char *file)
{
    rows = select_if(rows, has_failed, "status");
    for (const selection *own = select_groups(rows, "algorithm"); own->count; own++) {
        for (const selection *same = select_groups(*own, "status"); same->count; same++) {
            const char *place = selection_text(*same, "scenario");
            *APPEND(results->warnings.items, results->warnings.count) = must_format(
                "%s: %s in %zu row%s of %s, first in %s (%s)", selection_text(*same, "algorithm"),
                selection_text(*same, "status"), same->count, same->count == 1 ? "" : "s", file,
                *place ? place : selection_text(*same, "experiment"),
                selection_text(*same, "note"));
        }
    }
}

/* What a reader should know of the figures of external contenders. */
static void add_caveats(result_set *results)
{
    selection partial =
        select_where(select_where(results->per_image, "status", "ok"), "psnr_db", "");
    for (const selection *own = select_groups(partial, "algorithm"); own->count; own++)
        *APPEND(results->warnings.items, results->warnings.count) =
            must_format("%s: no whole-picture score in %zu row%s of results.csv, first in %s (%s)",
                        selection_text(*own, "algorithm"), own->count, own->count == 1 ? "" : "s",
                        selection_text(*own, "scenario"), selection_text(*own, "note"));
    selection reported = select_where(results->timing, "own_time", "yes");
    if (reported.count)
        *APPEND(results->warnings.items, results->warnings.count) = must_format(
            "%s: own times were reported by the tool, and not measured here; the machine, threads "
            "and method may differ",
            selection_list(reported, "algorithm"));
}

static warp_status read_files(const char *folder, result_set *results, warp_message *message)
{
    const struct {
        const char *name;
        selection *rows;
    } files[RESULT_SET_FILE_COUNT] = {
        {"run.csv", &results->run},
        {"summary.csv", &results->summary},
        {"scores.csv", &results->scores},
        {"results.csv", &results->per_image},
        {"timing.csv", &results->timing},
        {"counts.csv", &results->counts},
        {"declarations.csv", &results->declarations},
        {"pixman/programs.csv", &results->pixman_programs},
        {"comparisons.csv", &results->comparisons},
        {"pairs.csv", &results->pairs},
        {"targets.csv", &results->targets},
        {"crops.csv", &results->crops},
        {"images.csv", &results->images},
        {"response.csv", &results->response},
        {"maps.csv", &results->maps},
        {"mtf.csv", &results->mtf},
        {"loss.csv", &results->loss},
        {"rows.csv", &results->rows},
        {"shift.csv", &results->shift},
        {"compound.csv", &results->compound},
        {"steadiness.csv", &results->steadiness},
        {"ringing.csv", &results->ringing},
        {"validation/linear-size.csv", &results->linear_size},
        {"validation/linear-size-cost.csv", &results->linear_size_cost},
        {"validation/reference-band.csv", &results->reference_band},
    };
    for (size_t i = 0; i < RESULT_SET_FILE_COUNT; i++) {
        warp_status status = csv_read_optional(folder, files[i].name, &results->tables[i], message);
        if (status != WARP_OK)
            return status;
        *files[i].rows = select_ranked(select_all(&results->tables[i], &results->memory),
                                       "algorithm", palette_rank);
        selection named = select_except(*files[i].rows, "algorithm", "");
        for (const selection *own = select_groups(named, "algorithm"); own->count; own++)
            words_index(&results->algorithms, selection_text(*own, "algorithm"));
        /* These two repeat the statuses of results.csv and response.csv. */
        if (files[i].rows != &results->scores && files[i].rows != &results->mtf)
            add_failures(results, named, files[i].name);
    }
    return WARP_OK;
}

static warp_status compute_usual_comparisons(const char *folder, result_set *results,
                                             warp_message *message)
{
    suite usual;
    warp_status status = suite_load_comparisons(NULL, &usual, message);
    if (status == WARP_OK)
        status = comparisons_compute(&usual.comparisons, folder, &results->computed, message);
    results->comparisons = select_all(&results->computed.means, &results->memory);
    suite_free(&usual);
    return status;
}

warp_status result_set_read(const char *folder, result_set *results, warp_message *message)
{
    *results = (result_set){0};
    if (!file_is_folder(folder))
        return warp_fail(message, WARP_FAILED, "'%s' is not a folder", folder);
    if (!file_exists_in(folder, "run.csv") && !file_exists_in(folder, "results.csv") &&
        !file_exists_in(folder, "validation"))
        return warp_fail(message, WARP_FAILED,
                         "'%s' is not a result folder: it has no run.csv or results.csv", folder);
    warp_status status = read_files(folder, results, message);
    if (status != WARP_OK)
        return status;
    const char *format = result_set_fact(results, "format");
    if (*format && strcmp(format, RECORD_FORMAT) != 0)
        return warp_fail(message, WARP_FAILED, "'%s' has the format '%s'; this release reads '%s'",
                         folder, format, RECORD_FORMAT);
    add_caveats(results);
    char *noise = noise_statement(results->timing.table);
    if (noise)
        *APPEND(results->warnings.items, results->warnings.count) = noise;
    return results->comparisons.count ? WARP_OK
                                      : compute_usual_comparisons(folder, results, message);
}

void result_set_free(result_set *results)
{
    for (size_t i = 0; i < RESULT_SET_FILE_COUNT; i++)
        csv_free(&results->tables[i]);
    comparisons_free(&results->computed);
    words_free(&results->algorithms);
    words_free(&results->warnings);
    pool_free(&results->memory);
}

const char *result_set_fact(const result_set *results, const char *key)
{
    return selection_text(select_where(results->run, "key", key), "value");
}

const char *result_set_declared(const result_set *results, const char *comparison, const char *key)
{
    selection own = select_where(results->declarations, "comparison", comparison);
    return selection_text(select_where(own, "key", key), "value");
}

const char *result_set_question(const result_set *results, const char *name)
{
    return selection_text(select_where(results->declarations, "experiment", name), "value");
}

static bool is_ranked(selection row, const void *column)
{
    const char *algorithm = selection_text(row, column);
    return !memory_baseline_named(algorithm) && strcmp(algorithm, "supersample") != 0;
}

selection result_set_contenders(selection rows)
{
    return select_if(rows, is_ranked, "algorithm");
}

selection result_set_headline(const result_set *results, selection rows)
{
    const char *name = result_set_fact(results, "headline");
    if (!*name)
        name = selection_text(select_measured(results->summary, QUALITY), "experiment");
    return result_set_contenders(select_where(rows, "experiment", name));
}

const char *result_set_pictures(selection rows)
{
    const char *kind = selection_text(select_except(rows, "kind", ""), "kind");
    if (strcmp(kind, "photo") == 0)
        return "photographs";
    return strcmp(kind, "synthetic") == 0 ? "synthetic pictures" : "suite's pictures";
}
