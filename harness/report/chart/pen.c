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

void pen_text(FILE *out, const char *text, double x, double y, int size, const char *manner,
              double room)
{
    char *fitted = lettering_fit(text, size, room);
    write_text(out, fitted, x, y, size, manner, PEN_INK);
    free(fitted);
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
    for (size_t i = 0; i < figure->notes.count; i++)
        top = write_paragraph(out, figure->notes.items[i], top, LETTERING_SMALL, NOTE_INK);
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
            fprintf(out,
                    "set arrow from screen sx(%.1f), sy(%.1f) rto screen sx(%g), 0 nohead "
                    "lc rgb %u dt %d lw %g back\n",
                    x, y, sample, key->style.colour, key->style.dash, key->style.width);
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
