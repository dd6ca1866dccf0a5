#include "harness/report/chart/pen.h"

#include "harness/report/chart/lettering.h"
#include "harness/support/escape.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>

#define FULL_WIDTH (CHART_WIDTH - 2 * PEN_MARGIN)
#define LINE_SPACING 1.4
#define KEY_HEIGHT 19
#define NOTE_INK 0x555555

static void write_text(FILE *out, const char *text, double x, double y, int size,
                       const char *manner, unsigned colour)
{
    fputs("set label ", out);
    escape_gnuplot(out, text);
    fprintf(out, " at screen sx(%.1f), sy(%.1f) %s font face(%d) tc rgb %u front\n", x, y, manner,
            size, colour);
}

static void write_line(FILE *out, chart_box ends, chart_style style)
{
    fprintf(out,
            "set arrow from screen sx(%.1f), sy(%.1f) to screen sx(%.1f), sy(%.1f) nohead "
            "lc rgb %u dt %d lw %g back\n",
            ends.left, ends.top, ends.right, ends.bottom, style.colour, style.dash, style.width);
}

void pen_text(FILE *out, const char *text, double x, double y, int size, const char *manner,
              double room)
{
    char *fitted = lettering_fit(text, size, room);
    write_text(out, fitted, x, y, size, manner, PEN_INK);
    free(fitted);
}

/* The text keeps to the end of its box that is nearest the point, and a thin line joins them. */
void pen_label(FILE *out, const placed_label *label)
{
    chart_box box = label->box;
    double x = fmin(fmax(label->point_x, box.left), box.right);
    double y = fmin(fmax(label->point_y, box.top), box.bottom);
    bool between = x > box.left && x < box.right;
    const char *manner = between ? "center" : x > box.left ? "right" : "left";
    write_line(out, (chart_box){label->point_x, label->point_y, x, y},
               (chart_style){.colour = NOTE_INK, .dash = 1, .width = 0.6});
    write_text(out, label->text, between ? (box.left + box.right) / 2 : x,
               (box.top + box.bottom) / 2, LETTERING_SMALL, manner, label->colour);
}

static double write_paragraph(FILE *out, const char *text, double top, int size, unsigned colour)
{
    while (*text) {
        size_t length = lettering_line(text, size, FULL_WIDTH);
        char *line = must_format("%.*s", (int)length, text);
        write_text(out, line, PEN_MARGIN, top + size * LINE_SPACING / 2, size, "left", colour);
        free(line);
        text += length;
        top += size * LINE_SPACING;
    }
    return top;
}

double pen_title(FILE *out, const chart *figure, double top)
{
    return write_paragraph(out, figure->title, top, LETTERING_TITLE, PEN_INK);
}

double pen_notes(FILE *out, const chart *figure, double top)
{
    for (size_t i = 0; i < figure->note_count; i++)
        top = write_paragraph(out, figure->notes[i], top, LETTERING_SMALL, NOTE_INK);
    return top;
}

/* Keys with a line come first; those with a marker alone begin a row of their own. */
static double write_keys(FILE *out, const chart *figure, bool with_line, double top)
{
    double sample = with_line ? 32 : 12, x = PEN_MARGIN, room = FULL_WIDTH / 2.0;
    for (size_t i = 0; i < figure->key_count; i++) {
        const chart_key *key = &figure->keys[i];
        if ((key->style.width > 0) != with_line)
            continue;
        double width = sample + 5 + fmin(lettering_width(key->name, LETTERING_SMALL), room);
        if (x + width > CHART_WIDTH - PEN_MARGIN) {
            x = PEN_MARGIN;
            top += KEY_HEIGHT;
        }
        double y = top + KEY_HEIGHT / 2.0;
        if (with_line)
            write_line(out, (chart_box){x, y, x + sample, y}, key->style);
        if (key->style.marker)
            fprintf(out, "set label at screen sx(%.1f), sy(%.1f) point pt %d lc rgb %u front\n",
                    x + sample / 2, y, key->style.marker, key->style.colour);
        pen_text(out, key->name, x + sample + 5, y, LETTERING_SMALL, "left", room);
        x += width + 12;
    }
    return x > PEN_MARGIN ? top + KEY_HEIGHT : top;
}

double pen_legend(FILE *out, const chart *figure, double top)
{
    return write_keys(out, figure, false, write_keys(out, figure, true, top));
}
