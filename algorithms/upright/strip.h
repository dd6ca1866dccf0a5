/* A strip: neighbouring columns of outputs, drawn from top to bottom. Their taps are located once,
 * and what lies between their passes stays in the cache.
 *
 * The strip's *line* is the part of a source row that those taps cover, continued past the
 * source's edges. */
#ifndef WARP_UPRIGHT_STRIP_H
#define WARP_UPRIGHT_STRIP_H

#include "algorithms/upright/plan.h"

/* No line is longer: a strip's outputs span at most eight filters of the longest kind. */
#define WARP_MAX_LINE (10 * WARP_MAX_TAPS)

/* A pixel of the line that lies beyond an edge, and the source column that it shows. */
typedef struct warp_border_pixel {
    int32_t index, column;
} warp_border_pixel;

typedef struct warp_strip {
    const warp_upright_plan *plan;
    const warp_image *source;
    /* Its outputs. If they are a run, the fields from `across` to `borders` are not used. */
    warp_upright_run run;
    warp_across_job across;
    int32_t *start, *filter; /* the job's arrays; when copying, `start` holds source columns */
    int line_length;
    int64_t origin;    /* the column of the line's first pixel */
    warp_span inside;  /* the line's columns that the source has */
    warp_span wrapped; /* further columns, which only the border shows */
    warp_border_pixel *border;
    int borders;
    char *pixels;                      /* scratch memory for the order's own use */
    int ring_holds[WARP_MAX_PRODUCTS]; /* the source row in each row of the ring, or -1 */
} warp_strip;

/* The most pixels in the line of a strip this wide. */
int warp_max_line_length(const warp_upright_axis *across, int width);

/* Locates the strip's taps, from output `first` on, and lays out its line. */
void warp_strip_locate(warp_strip *strip, int64_t first);

/* The source rows that one row of outputs gives weight. */
typedef struct warp_row_list {
    warp_down_job job;
    int count;     /* without those that only make the job's length even */
    int64_t start; /* as in warp_upright_sample */
    int16_t tap[WARP_MAX_TAPS];
    int32_t index[WARP_MAX_TAPS];
    const char *rows[WARP_MAX_TAPS];
    union {
        int16_t fixed[WARP_MAX_TAPS];
        float real[WARP_MAX_TAPS];
    } weights;
} warp_row_list;

/* Lists the rows for output `y`, and makes a job of them with an offset and a count of zero. */
void warp_list_rows(const warp_strip *strip, int64_t y, warp_row_list *list);

/* The source rows under a whole fixed-point band. Its last filter starts three steps down. */
#define WARP_MAX_BAND_TAPS                                                                         \
    (WARP_MAX_TAPS + (WARP_BAND_ROWS - 1) * (int)WARP_MAX_SIZE + 2 * WARP_QUAD)
typedef struct warp_band_list {
    warp_band_job job;
    const char *rows[WARP_MAX_BAND_TAPS];
    int16_t weights[WARP_BAND_ROWS][WARP_MAX_BAND_TAPS];
} warp_band_list;

/* As warp_list_rows. */
void warp_list_band_rows(const warp_strip *strip, warp_span outputs, warp_band_list *list);

/* How an order draws. `begin` readies a strip from output `first` on, and `draw` makes some rows.
 */
typedef struct warp_strip_drawer {
    int (*max_width)(const warp_upright_plan *plan);
    size_t (*scratch_bytes)(const warp_upright_plan *plan, int width);
    void (*begin)(warp_strip *strip, int64_t first);
    void (*draw)(warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride);
} warp_strip_drawer;

extern const warp_strip_drawer warp_copying, warp_across_first, warp_down_first;

/* While counting: one pass across one row of the strip, or one pass down `count` columns. */
void warp_count_across(const warp_strip *strip, bool reads_source, bool finishes);
void warp_count_down(const warp_row_list *list, int64_t count, bool reads_source, bool finishes);
void warp_count_band(const warp_band_job *job);

#endif
