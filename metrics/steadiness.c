#include "metrics/steadiness.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* The output's side. A larger one would need more steps to keep its corners slow. */
#define SIDE 24
#define SAMPLES (SIDE * SIDE * 3)
#define MID_GREY 128

/* Two at the frequency where recipes differ most, and one that survives a reduction by 4. */
const double metric_gratings[3][2] = {{1.0 / 3, 0}, {-1.0 / 6, 0.2887}, {0.05, 0.0866}};

/* Each source reaches past the view by at least the radius of lanczos5. */
static const struct {
    const char *name;
    int frames, source_side;
} motions[METRIC_MOTIONS] = {
    {"rotation", 108, 64}, {"zoom", 188, 160}, {"rotated-zoom", 188, 192}, {"pan", 8, 64}};

const char *metric_motion_name(metric_motion motion)
{
    return motions[motion].name;
}

/* The warp when a share of the motion is done, and its angle, scale or shift. */
static warp_matrix pose(metric_motion motion, double share, double *position)
{
    bool zooms = motion == METRIC_ZOOM || motion == METRIC_ROTATED_ZOOM;
    double degrees = motion == METRIC_ROTATION ? 90 * share : 20 * (motion == METRIC_ROTATED_ZOOM);
    double scale = zooms ? pow(4, 2 * share - 1) : 1, shift = motion == METRIC_PAN ? 2 * share : 0;
    *position = zooms ? scale : degrees + shift;
    double centre = motions[motion].source_side / 2.0;
    warp_matrix turn = metric_turn(degrees, 0, 0, SIDE, SIDE);
    warp_matrix place = {1 / scale, 0, centre + shift, 0, 1 / scale, centre + shift / 2, 0, 0, 1};
    return warp_multiply(&place, &turn);
}

static void draw_gratings(const warp_image *source)
{
    for (int v = 0; v < source->height; v++) {
        for (int u = 0; u < source->width; u++) {
            double rgba[4] = {0, 0, 0, 1};
            for (int c = 0; c < 3; c++) {
                double cycles =
                    metric_gratings[c][0] * (u + 0.5) + metric_gratings[c][1] * (v + 0.5);
                rgba[c] = (MID_GREY + METRIC_GRATING_LEVELS * cos(2 * M_PI * cycles)) / 255;
            }
            warp_pixel_store(source, u, v, rgba);
        }
    }
}

/* Like the reference, this keeps frequencies below 0.4 and fades them out by 0.6. A sharp cut would
 * itself jump in a zoom. */
static double ideal_gain(double frequency)
{
    return (1 + cos(M_PI * fmin(fmax((fabs(frequency) - 0.4) / 0.2, 0), 1))) / 2;
}

/* A warped grating is another grating, so the reference needs no filter. */
static void find_errors(const warp_image *result, const warp_matrix *m, double errors[SAMPLES])
{
    double complex along_x[3][SIDE], along_y[3][SIDE];
    for (int c = 0; c < 3; c++) {
        double fu = metric_gratings[c][0], fv = metric_gratings[c][1];
        double fx = fu * m->A + fv * m->B, fy = fu * m->C + fv * m->D;
        double amplitude = METRIC_GRATING_LEVELS * ideal_gain(fx) * ideal_gain(fy);
        for (int i = 0; i < SIDE; i++) {
            along_x[c][i] = amplitude * cexp(2 * M_PI * I * fx * (i + 0.5));
            along_y[c][i] = cexp(2 * M_PI * I * (fy * (i + 0.5) + fu * m->X + fv * m->Y));
        }
    }
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double rgba[4];
            warp_pixel_load(result, x, y, rgba);
            for (int c = 0; c < 3; c++)
                *errors++ = 255 * rgba[c] - MID_GREY - creal(along_x[c][x] * along_y[c][y]);
        }
    }
}

/* The errors now, a step ago and a frame ago. */
typedef struct error_history {
    double now[SAMPLES], step[SAMPLES], frame[SAMPLES];
    double squares;
} error_history;

static void record_step(error_history *errors, int step, double position,
                        metric_steadiness *reading)
{
    bool ends_frame = step % METRIC_STEPS_IN_A_FRAME == 0;
    for (int i = 0; step > 0 && i < SAMPLES; i++) {
        double change = fabs(errors->now[i] - errors->step[i]);
        if (change > reading->jump || isnan(change))
            *reading = (metric_steadiness){.jump = change, .jump_at = position};
        if (ends_frame)
            errors->squares += pow(errors->now[i] - errors->frame[i], 2);
    }
    memcpy(errors->step, errors->now, sizeof errors->now);
    if (ends_frame)
        memcpy(errors->frame, errors->now, sizeof errors->now);
}

warp_status metric_measure_steadiness(const metric_subject *subject, metric_motion motion,
                                      metric_steadiness *reading, warp_message *message)
{
    int side = motions[motion].source_side, frames = motions[motion].frames;
    int steps = frames * METRIC_STEPS_IN_A_FRAME;
    error_history errors = {0};
    *reading = (metric_steadiness){0};
    warp_image source;
    warp_status status = warp_image_allocate(&source, side, side, subject->format, message);
    if (status != WARP_OK)
        return status;
    draw_gratings(&source);
    for (int step = 0; step <= steps; step++) {
        double position;
        warp_request request = {
            .matrix = pose(motion, (double)step / steps, &position), .width = SIDE, .height = SIDE};
        warp_image result;
        status = metric_warp(subject, &request, &source, &result, message);
        if (status != WARP_OK)
            break;
        find_errors(&result, &request.matrix, errors.now);
        record_step(&errors, step, position, reading);
        warp_image_free(&result);
    }
    reading->shimmer = sqrt(errors.squares / (frames * SAMPLES));
    warp_image_free(&source);
    return status;
}
