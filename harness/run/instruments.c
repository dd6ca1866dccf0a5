/* The instruments that treat one contender as a black box. */
#include "algorithms/core/image.h"
#include "harness/contenders/backoff.h"
#include "harness/external/relay.h"
#include "harness/external/tool.h"
#include "harness/run/inputs.h"
#include "harness/support/memory.h"
#include "metrics/frequency.h"
#include "metrics/ringing.h"
#include "metrics/steadiness.h"

#include <math.h>
#include <stdlib.h>

#define DIRECTION_STEP 15 /* degrees */
#define DIRECTIONS (180 / DIRECTION_STEP)
#define MAP_POINTS ((size_t)METRIC_MAP_SIDE * METRIC_MAP_SIDE)

/* Looking for slips costs many warps, so the instruments that read hundreds of pictures check
 * only one in so many. */
#define PICTURES_FOR_A_CHECK 7

typedef struct probe {
    const job *task;
    metric_subject subject;
    measure instrument;
    double number; /* an angle, or how many turns */
    int index;     /* of a motion, or of a warp of the edge */
    warp_image picture;
    job_handler *handle; /* only for an external contender */
    void *context;
} probe;

static warp_status read_directions(const probe *own, metric_direction *directions,
                                   warp_message *message)
{
    warp_status status = WARP_OK;
    for (int i = 0; status == WARP_OK && i < DIRECTIONS; i++)
        status = metric_direction_response(&own->subject, own->number, i * DIRECTION_STEP,
                                           &directions[i], message);
    return status;
}

static warp_status take_reading(const probe *own, void *answer, warp_message *message)
{
    const metric_subject *subject = &own->subject;
    switch (own->instrument) {
    case MEASURE_RESPONSE:
        return read_directions(own, answer, message);
    case MEASURE_MAPS:
        return metric_frequency_map(subject, own->number, answer, message);
    case MEASURE_LOSS:
        return metric_rotation_loss(subject, own->number, answer, message);
    case MEASURE_STEADINESS:
        return metric_measure_steadiness(subject, own->index, answer, message);
    case MEASURE_RINGING:
        return metric_measure_ringing(subject, own->index, answer, message);
    default:
        return metric_compound_rotation(subject, &own->picture, (int)own->number, answer, message);
    }
}

static outcome read_in_child(void *context, void *answer)
{
    warp_message message = {""};
    return outcome_of(take_reading(context, answer, &message), &message);
}

static outcome read_by_relay(probe *own, void *answer)
{
    own->subject.algorithm = relay_begin(measure_names[own->instrument], own->handle, own->context);
    outcome result = read_in_child(own, answer), cause = relay_outcome();
    return outcome_is_ok(&cause) ? result : cause;
}

static outcome read_in_isolation(probe *own, measure instrument, void *answer, size_t size)
{
    own->instrument = instrument;
    if (own->handle)
        return read_by_relay(own, answer);
    return backoff_run(own->task->contender->entry, read_in_child, own, answer, size,
                       own->task->experiment->rules.timeout_seconds);
}

static size_t add_reading(csv_table *table, const probe *own, const outcome *result,
                          const char *column)
{
    size_t row = job_add_row(table, own->task, own->task->contender, result, NULL);
    csv_set_number(table, row, column, own->number);
    return row;
}

/* Four places are well below what 8-bit pixels can show, and keep the files small. */
static void set_response(csv_table *table, size_t row, const metric_response *wave)
{
    csv_set_number(table, row, "gain", round(wave->gain * 1e4) / 1e4);
    csv_set_number(table, row, "alias", round(wave->alias * 1e4) / 1e4);
}

static void add_response(probe *own, part_rows *rows)
{
    metric_direction directions[DIRECTIONS];
    outcome result = read_in_isolation(own, MEASURE_RESPONSE, directions, sizeof directions);
    csv_table *curves = &rows->tables[TABLE_RESPONSE], *halves = &rows->tables[TABLE_MTF];
    if (!outcome_is_ok(&result)) {
        add_reading(curves, own, &result, "angle");
        add_reading(halves, own, &result, "angle");
        return;
    }
    for (int i = 0; i < DIRECTIONS; i++) {
        size_t row = add_reading(halves, own, &result, "angle");
        csv_set_number(halves, row, "direction", i * DIRECTION_STEP);
        csv_set_number(halves, row, "mtf50", directions[i].mtf50);
        for (int point = 0; i * DIRECTION_STEP % 45 == 0 && point < METRIC_CURVE_POINTS; point++) {
            const metric_response *wave = &directions[i].curve[point];
            row = add_reading(curves, own, &result, "angle");
            csv_set_number(curves, row, "direction", i * DIRECTION_STEP);
            csv_set_number(curves, row, "frequency", point * METRIC_MAP_STEP);
            set_response(curves, row, wave);
        }
    }
}

static void add_map(probe *own, part_rows *rows)
{
    metric_response *map = must_allocate_zeroed(MAP_POINTS, sizeof *map);
    outcome result = read_in_isolation(own, MEASURE_MAPS, map, MAP_POINTS * sizeof *map);
    csv_table *table = &rows->tables[TABLE_MAPS];
    if (!outcome_is_ok(&result))
        add_reading(table, own, &result, "angle");
    for (size_t i = 0; outcome_is_ok(&result) && i < MAP_POINTS; i++) {
        if (isnan(map[i].gain))
            continue;
        size_t row = add_reading(table, own, &result, "angle");
        csv_set_number(table, row, "fx", map[i].fx);
        csv_set_number(table, row, "fy", map[i].fy);
        set_response(table, row, &map[i]);
    }
    free(map);
}

static void add_loss(probe *own, part_rows *rows)
{
    metric_loss loss = {0};
    outcome result = read_in_isolation(own, MEASURE_LOSS, &loss, sizeof loss);
    csv_table *table = &rows->tables[TABLE_LOSS];
    size_t row = add_reading(table, own, &result, "angle");
    csv_set_number(table, row, "lost", outcome_is_ok(&result) ? loss.lost : NAN);
    csv_set_number(table, row, "alias", outcome_is_ok(&result) ? loss.alias : NAN);
}

static warp_status add_compound(probe own, const suite_image *image, part_rows *rows,
                                warp_message *message)
{
    job with_image = *own.task;
    with_image.image = image;
    own.task = &with_image;
    const experiment *asked = with_image.experiment;
    warp_status status = load_image_at_size(image, asked->quality_size, asked->quality_size,
                                            WARP_ARGB32, &own.picture, message);
    csv_table *table = &rows->tables[TABLE_COMPOUND];
    for (size_t i = 0; status == WARP_OK && i < asked->turn_count; i++) {
        double psnr_db = NAN;
        own.number = asked->turns[i];
        outcome result = read_in_isolation(&own, MEASURE_COMPOUND, &psnr_db, sizeof psnr_db);
        csv_set_number(table, add_reading(table, &own, &result, "turns"), "psnr_db",
                       outcome_is_ok(&result) ? psnr_db : NAN);
    }
    warp_image_free(&own.picture);
    return status;
}

static void add_steadiness(probe *own, csv_table *table)
{
    for (own->index = 0; own->index < METRIC_MOTIONS; own->index++) {
        metric_steadiness reading;
        outcome result = read_in_isolation(own, MEASURE_STEADINESS, &reading, sizeof reading);
        if (!outcome_is_ok(&result))
            reading = (metric_steadiness){NAN, NAN, NAN};
        size_t row = job_add_row(table, own->task, own->task->contender, &result, NULL);
        csv_set(table, row, "motion", metric_motion_name(own->index));
        csv_set_number(table, row, "shimmer", reading.shimmer);
        csv_set_number(table, row, "jump", reading.jump);
        csv_set_number(table, row, "jump_at", reading.jump_at);
    }
}

static void add_ringing(probe *own, csv_table *table)
{
    for (own->index = 0; own->index < METRIC_EDGE_WARPS; own->index++) {
        double overshoot = NAN;
        outcome result = read_in_isolation(own, MEASURE_RINGING, &overshoot, sizeof overshoot);
        size_t row = job_add_row(table, own->task, own->task->contender, &result, NULL);
        csv_set(table, row, "warp", metric_edge_warp_name(own->index));
        csv_set_number(table, row, "overshoot",
                       outcome_is_ok(&result) ? round(1e4 * overshoot) / 100 : NAN);
    }
}

static probe probe_for(const job *task)
{
    const contender *chosen = task->contender;
    return (probe){
        .task = task,
        .subject = {chosen->entry->algorithm, chosen->filter, chosen->variant, chosen->format}};
}

/* All but `compound`, in which each warp's source is the result of the one before. */
static void add_fixed_readings(probe own, part_rows *rows)
{
    const experiment *asked = own.task->experiment;
    for (size_t i = 0; i < asked->angle_count; i++) {
        own.number = asked->angles[i];
        if (experiment_measures(asked, MEASURE_RESPONSE))
            add_response(&own, rows);
        if (experiment_measures(asked, MEASURE_MAPS))
            add_map(&own, rows);
        if (experiment_measures(asked, MEASURE_LOSS))
            add_loss(&own, rows);
    }
    if (experiment_measures(asked, MEASURE_STEADINESS))
        add_steadiness(&own, &rows->tables[TABLE_STEADINESS]);
    if (experiment_measures(asked, MEASURE_RINGING))
        add_ringing(&own, &rows->tables[TABLE_RINGING]);
}

void relay_instruments(const job *task, job_handler *handle, void *context, part_rows *rows)
{
    probe own = probe_for(task);
    own.handle = handle;
    own.context = context;
    add_fixed_readings(own, rows);
}

typedef struct replay {
    const external_tool *tool;
    size_t pictures;
} replay;

static outcome read_picture(void *context, const external_job *asked, const warp_image *result)
{
    replay *own = context;
    bool check = own->pictures++ % PICTURES_FOR_A_CHECK == 0 ||
                 asked->purpose == measure_names[MEASURE_RINGING];
    warp_image found;
    verdict judged = external_tool_picture(own->tool, asked, check, &found);
    if (outcome_is_ok(&judged.outcome))
        warp_image_convert(&found, result);
    warp_image_free(&found);
    return judged.outcome;
}

warp_status read_instruments(const job *task, part_rows *rows, warp_message *message)
{
    const experiment *asked = task->experiment;
    probe own = probe_for(task);
    if (contender_is_external(task->contender)) {
        relay_instruments(task, read_picture, &(replay){external_tool_of(task->contender), 0},
                          rows);
        outcome refusal = outcome_named("unsupported", "each turn needs the one before");
        if (experiment_measures(asked, MEASURE_COMPOUND))
            job_add_row(&rows->tables[TABLE_COMPOUND], task, task->contender, &refusal, NULL);
        return WARP_OK;
    }
    add_fixed_readings(own, rows);
    warp_status status = WARP_OK;
    for (size_t i = 0; experiment_measures(asked, MEASURE_COMPOUND) && status == WARP_OK &&
                       i < asked->image_count;
         i++)
        status = add_compound(own, &asked->images[i], rows, message);
    return status;
}
