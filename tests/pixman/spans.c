/* Times the companion on a turned photograph that arrives as cairo would send it: each row as two
 * short spans at its edges and a long one between. Prints CSV. */
#include "metrics/timing.h"
#include "pixman/companion/composite.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SOURCE_WIDTH 4000
#define SOURCE_HEIGHT 3000
#define SIDE 1000 /* of the destination */
#define REDUCTION 5.5
#define ANGLE 0.3
#define EDGE 3 /* pixels in a short span */
#define ROUNDS 3

typedef enum manner { ONE_CALL, SPANS_WITH_PLAN, SPANS_WITHOUT_PLAN } manner;

typedef struct picture {
    struct pixman_f_transform transform;
    pixman_image_t *src, *dest;
    warp_pixman_plan *plan; /* or NULL */
    int calls;
} picture;

static void draw(picture *p, int x, int y, int width, int height)
{
    warp_message message;
    warp_status status =
        p->plan ? warp_pixman_plan_composite32(p->plan, PIXMAN_OP_OVER, p->src, NULL, p->dest, x, y,
                                               0, 0, x, y, width, height, &message)
                : warp_pixman_composite32(NULL, &p->transform, NULL, PIXMAN_REPEAT_NONE,
                                          PIXMAN_OP_OVER, p->src, NULL, p->dest, x, y, 0, 0, x, y,
                                          width, height, &message);
    if (status != WARP_OK) {
        fprintf(stderr, "%s\n", message.text);
        exit(1);
    }
    p->calls++;
}

static bool shows_source(const picture *p, int x, int y)
{
    struct pixman_f_vector at = {{x + 0.5, y + 0.5, 1}};
    pixman_f_transform_point_3d(&p->transform, &at);
    return at.v[0] >= 0 && at.v[0] < SOURCE_WIDTH && at.v[1] >= 0 && at.v[1] < SOURCE_HEIGHT;
}

static double time_ms(picture *p, manner how, int rows[SIDE][2])
{
    p->calls = 0;
    p->plan = NULL;
    double start = timing_wall_ms();
    if (how == ONE_CALL)
        draw(p, 0, 0, SIDE, SIDE);
    if (how == SPANS_WITH_PLAN &&
        warp_pixman_plan_create(NULL, &p->transform, NULL, PIXMAN_REPEAT_NONE, p->src, 0, 0, SIDE,
                                SIDE, &p->plan, NULL) != WARP_OK)
        exit(1);
    for (int y = 0; how != ONE_CALL && y < SIDE; y++) {
        int left = rows[y][0], right = rows[y][1];
        if (right - left > 2 * EDGE) {
            draw(p, left, y, EDGE, 1);
            draw(p, left + EDGE, y, right - left - 2 * EDGE, 1);
            draw(p, right - EDGE, y, EDGE, 1);
        }
    }
    warp_pixman_plan_destroy(p->plan);
    return timing_wall_ms() - start;
}

static void time_format(const char *name, pixman_format_code_t format)
{
    double c = REDUCTION * cos(ANGLE), s = REDUCTION * sin(ANGLE);
    picture p = {.transform = {{{c, s, (SOURCE_WIDTH - (c + s) * SIDE) / 2},
                                {-s, c, (SOURCE_HEIGHT - (c - s) * SIDE) / 2},
                                {0, 0, 1}}},
                 .src = pixman_image_create_bits(format, SOURCE_WIDTH, SOURCE_HEIGHT, NULL, 0),
                 .dest = pixman_image_create_bits(PIXMAN_a8r8g8b8, SIDE, SIDE, NULL, 0)};
    if (!p.src || !p.dest)
        exit(1);
    memset(pixman_image_get_data(p.src), 0x80,
           (size_t)pixman_image_get_stride(p.src) * SOURCE_HEIGHT);
    int rows[SIDE][2];
    for (int y = 0; y < SIDE; y++) {
        int left = 0, right = SIDE;
        while (left < right && !shows_source(&p, left, y))
            left++;
        while (left < right && !shows_source(&p, right - 1, y))
            right--;
        rows[y][0] = left;
        rows[y][1] = right;
    }
    double whole = INFINITY, planned = INFINITY;
    for (int i = 0; i < ROUNDS; i++) {
        whole = fmin(whole, time_ms(&p, ONE_CALL, rows));
        planned = fmin(planned, time_ms(&p, SPANS_WITH_PLAN, rows));
    }
    double unplanned = time_ms(&p, SPANS_WITHOUT_PLAN, rows); /* once, since it may take seconds */
    printf("%s,%d,%.0f,%.0f,%.0f\n", name, p.calls, whole, planned, unplanned);
    pixman_image_unref(p.src);
    pixman_image_unref(p.dest);
}

int main(void)
{
    puts("format,spans,one_call_ms,spans_with_plan_ms,spans_without_plan_ms");
    time_format("a8r8g8b8", PIXMAN_a8r8g8b8);
    time_format("x8r8g8b8", PIXMAN_x8r8g8b8);
    time_format("r5g6b5", PIXMAN_r5g6b5);
    return 0;
}
