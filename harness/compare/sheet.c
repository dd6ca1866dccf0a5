/* The contact sheet: the result and the reference on top, then a cell for each contender. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/picture.h"
#include "harness/compare/drawing.h"
#include "harness/compare/errors.h"

#include <math.h>

#define CROP_SIDE 40
#define PANEL 200
#define GAP 6
#define MARGIN 24
#define COLUMNS 2
#define CELL_WIDTH (3 * PANEL + 2 * GAP)
#define LABELS_HEIGHT 44
#define CAPTION_DROP 16
#define CELL_HEIGHT (LABELS_HEIGHT + PANEL + CAPTION_DROP + 18)
#define TITLE_HEIGHT 56
#define SHEET_WIDTH (COLUMNS * (CELL_WIDTH + MARGIN) + MARGIN)

typedef struct sheet {
    const comparison *compared;
    cairo_t *pen;
    box crop;           /* in the mosaic */
    warp_image scratch; /* PANEL square */
} sheet;

/* A picture fitted to a panel: reduced to `image`, or else magnified by a whole factor. */
typedef struct panel {
    warp_image image;
    int zoom;
    double scale;
} panel;

static panel fit(const sheet *page, int width, int height)
{
    double scale = PANEL / fmax(width, height), reduction = fmin(scale, 1);
    int zoom = (int)fmax(scale, 1);
    return (panel){warp_image_part(&page->scratch, 0, 0, (int)fmax(round(reduction * width), 1),
                                   (int)fmax(round(reduction * height), 1)),
                   zoom, zoom * reduction};
}

static void draw_panel(const sheet *page, const panel *fitted, int x, int y, const char *caption)
{
    draw_pixels(page->pen, &fitted->image, x, y, fitted->zoom);
    draw_text(page->pen, TEXT_CAPTION, x, y + PANEL + CAPTION_DROP, PANEL, "%s", caption);
}

static void draw_crop(const sheet *page, const warp_image *mosaic, int x, int y)
{
    box crop = page->crop;
    panel fitted = fit(page, crop.width, crop.height);
    warp_image part = warp_image_part(mosaic, crop.x, crop.y, crop.width, crop.height);
    warp_image_convert(&part, &fitted.image);
    char caption[32];
    snprintf(caption, sizeof caption, "crop, magnified %d\u00d7", fitted.zoom);
    draw_panel(page, &fitted, x, y, caption);
}

static void draw_errors(const sheet *page, const ranking_entry *entry, int x, int y)
{
    const comparison *compared = page->compared;
    panel fitted = fit(page, page->crop.width, page->crop.height);
    error_map(compared, entry, page->crop, &fitted.image);
    draw_panel(page, &fitted, x, y, "error in the crop");

    x += PANEL + GAP;
    box all = {0, 0, entry->mosaic.width, entry->mosaic.height};
    fitted = fit(page, all.width, all.height);
    error_map(compared, entry, all, &fitted.image);
    const char *caption =
        compared->windows.count > 1 ? "error in the scored windows" : "error in the result";
    draw_panel(page, &fitted, x, y,
               entry->interior_only ? "error; background not scored" : caption);
    draw_marker(page->pen, page->crop, x, y, fitted.scale, true);
}

static void draw_cell(const sheet *page, size_t index, int x, int y)
{
    const ranking_entry *entry = &page->compared->entries[index];
    char ssim[32] = "", time[32] = "";
    if (!isnan(entry->ssim))
        snprintf(ssim, sizeof ssim, ", SSIM %.4f", entry->ssim);
    if (!isnan(standing_ms(entry)))
        snprintf(time, sizeof time, "    %s%.*f ms", entry->timing.time.noisy ? "~" : "",
                 standing_ms(entry) < 1 ? 3 : 2, standing_ms(entry));
    draw_text(page->pen, TEXT_HEADING, x, y + 16, CELL_WIDTH, "%zu. %s", index + 1, entry->label);
    draw_text(page->pen, TEXT_PLAIN, x, y + 35, CELL_WIDTH, "interior: PSNR %.2f dB%s%s",
              entry->psnr_db, ssim, time);
    draw_crop(page, &entry->mosaic, x, y + LABELS_HEIGHT);
    draw_errors(page, entry, x + PANEL + GAP, y + LABELS_HEIGHT);
}

static box crop_on_canvas(const sheet *page)
{
    const window_set *set = &page->compared->windows;
    box crop = page->crop, first = set->windows[0];
    box window = set->windows[crop.y / first.height * set->columns + crop.x / first.width];
    return (box){window.x + crop.x % first.width, window.y + crop.y % first.height, crop.width,
                 crop.height};
}

/* The overview only shows where the crop lies, so it is left empty if its warp fails. */
static void warp_overview(const comparison *compared, const warp_image *overview)
{
    warp_request request = compared->request;
    warp_matrix enlarge = warp_scaling((double)request.width / overview->width,
                                       (double)request.height / overview->height);
    request.matrix = warp_multiply(&request.matrix, &enlarge);
    request.width = overview->width;
    request.height = overview->height;
    warp_plan *plan = NULL;
    warp_image_clear(overview);
    if (warp_plan_create(warp_algorithm_named("adaptive"), &request, &plan, NULL) == WARP_OK)
        warp_run(plan, &compared->source, overview, 1, NULL);
    warp_plan_destroy(plan);
}

static void draw_reference(const sheet *page, int x, int y)
{
    const comparison *compared = page->compared;
    box crop = crop_on_canvas(page);
    draw_text(page->pen, TEXT_HEADING, x, y + 16, CELL_WIDTH, "Reference: supersample");
    draw_text(page->pen, TEXT_PLAIN, x, y + 35, CELL_WIDTH,
              "the crop (cyan) is at %d,%d, where the errors are largest", crop.x, crop.y);
    y += LABELS_HEIGHT;
    draw_crop(page, &compared->reference, x, y);

    x += PANEL + GAP;
    panel fitted = fit(page, compared->request.width, compared->request.height);
    warp_overview(compared, &fitted.image);
    bool sampled = compared->windows.count > 1;
    draw_panel(page, &fitted, x, y, sampled ? "result and scored windows" : "the whole result");
    for (int i = 0; sampled && i < compared->windows.count; i++)
        draw_marker(page->pen, compared->windows.windows[i], x, y, fitted.scale, false);
    draw_marker(page->pen, crop, x, y, fitted.scale, true);
}

static void draw_scale(const sheet *page, int x, int y)
{
    static const int ticks[] = {0, 1, 2, 4, 8, 16, ERROR_SCALE_END};
    const int length = 2 * PANEL + GAP, thickness = 24;
    draw_text(page->pen, TEXT_HEADING, x, y + 16, CELL_WIDTH, "Error scale");
    draw_text(page->pen, TEXT_PLAIN, x, y + 35, CELL_WIDTH,
              "RMS difference from the reference, in levels of 255");
    y += LABELS_HEIGHT;
    for (int i = 0; i <= length; i++) {
        double rgba[4];
        error_colour((double)i / length, rgba);
        cairo_set_source_rgb(page->pen, rgba[0], rgba[1], rgba[2]);
        cairo_rectangle(page->pen, x + i, y, 1, thickness);
        cairo_fill(page->pen);
    }
    for (size_t i = 0; i < sizeof ticks / sizeof *ticks; i++) {
        int at = x + (int)round(length * error_position(ticks[i]));
        draw_text(page->pen, TEXT_CAPTION, at - 3, y + thickness + 19, PANEL, "%d%s", ticks[i],
                  ticks[i] == ERROR_SCALE_END ? " or more" : "");
        cairo_rectangle(page->pen, at, y + thickness, 1, 5);
        cairo_fill(page->pen);
    }
}

static size_t count_scored(const comparison *compared)
{
    size_t count = 0;
    while (count < compared->count && outcome_is_ok(&compared->entries[count].outcome))
        count++;
    return count;
}

static int top_of_row(size_t row)
{
    return TITLE_HEIGHT + (int)row * CELL_HEIGHT;
}

/* The first row is the reference's, and those without a picture get a line each at the foot. */
static int top_of_line(const comparison *compared, size_t index)
{
    size_t scored = count_scored(compared);
    return top_of_row(1 + (scored + COLUMNS - 1) / COLUMNS) + 20 * (int)(index - scored);
}

static void draw_sheet(const sheet *page)
{
    const comparison *compared = page->compared;
    const warp_request *request = &compared->request;
    const int room = SHEET_WIDTH - 2 * MARGIN;
    cairo_set_source_rgb(page->pen, 1, 1, 1);
    cairo_paint(page->pen);
    draw_text(page->pen, TEXT_TITLE, MARGIN, 38, room, "%s: %d\u00d7%d to %d\u00d7%d",
              compared->name, request->source_width, request->source_height, request->width,
              request->height);
    draw_reference(page, MARGIN, top_of_row(0));
    draw_scale(page, 2 * MARGIN + CELL_WIDTH, top_of_row(0));
    for (size_t i = 0; i < compared->count; i++) {
        const ranking_entry *entry = &compared->entries[i];
        if (outcome_is_ok(&entry->outcome))
            draw_cell(page, i, MARGIN + (int)(i % COLUMNS) * (CELL_WIDTH + MARGIN),
                      top_of_row(1 + i / COLUMNS));
        else
            draw_text(page->pen, TEXT_PLAIN, MARGIN, top_of_line(compared, i) + 14, room,
                      "%s: %s (%s)", entry->label, entry->outcome.status, entry->outcome.note.text);
    }
}

static warp_status draw_on(sheet *page, const warp_image *paper, warp_message *message)
{
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        paper->pixels, CAIRO_FORMAT_ARGB32, paper->width, paper->height, (int)paper->stride);
    page->pen = cairo_create(surface);
    draw_sheet(page);
    cairo_status_t status = cairo_status(page->pen);
    cairo_destroy(page->pen);
    cairo_surface_finish(surface);
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS)
        return warp_fail(message, WARP_FAILED, "cannot draw the contact sheet: %s",
                         cairo_status_to_string(status));
    return WARP_OK;
}

warp_status comparison_draw(const comparison *compared, const char *path, warp_message *message)
{
    sheet page = {.compared = compared, .crop = error_hot_spot(compared, CROP_SIDE)};
    warp_image paper = {0};
    warp_status status = warp_image_allocate(&page.scratch, PANEL, PANEL, WARP_ARGB32, message);
    if (status == WARP_OK)
        status = warp_image_allocate(
            &paper, SHEET_WIDTH, top_of_line(compared, compared->count) + 8, WARP_ARGB32, message);
    if (status == WARP_OK)
        status = draw_on(&page, &paper, message);
    if (status == WARP_OK)
        status = picture_write_image(path, &paper, message);
    warp_image_free(&paper);
    warp_image_free(&page.scratch);
    return status;
}
