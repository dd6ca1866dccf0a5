#include "harness/compare/errors.h"

#include "algorithms/core/image.h"
#include "metrics/difference.h"

#include <math.h>

void error_colour(double position, double rgba[4])
{
    /* Lightness rises all the way, so the scale also reads in grey and to the colour-blind. */
    static const double stops[5][3] = {
        {0, 0, 0}, {0.30, 0.08, 0.48}, {0.75, 0.22, 0.35}, {0.98, 0.58, 0.10}, {1, 1, 0.75}};
    double place = 4 * fmin(fmax(position, 0), 1);
    int below = (int)fmin(place, 3);
    for (int c = 0; c < 3; c++)
        rgba[c] = stops[below][c] + (place - below) * (stops[below + 1][c] - stops[below][c]);
    rgba[3] = 1;
}

double error_position(double levels)
{
    return sqrt(levels / ERROR_SCALE_END);
}

static double mean_square_in(const comparison *compared, const ranking_entry *entry, box part)
{
    warp_image result = warp_image_part(&entry->mosaic, part.x, part.y, part.width, part.height);
    warp_image reference =
        warp_image_part(&compared->reference, part.x, part.y, part.width, part.height);
    return metric_difference(&result, &reference, NULL).mean_square;
}

void error_map(const comparison *compared, const ranking_entry *entry, box part,
               const warp_image *map)
{
    for (int y = 0; y < map->height; y++) {
        for (int x = 0; x < map->width; x++) {
            int left = x * part.width / map->width, top = y * part.height / map->height;
            box under = {part.x + left, part.y + top, (x + 1) * part.width / map->width - left,
                         (y + 1) * part.height / map->height - top};
            double rgba[4];
            error_colour(error_position(255 * sqrt(mean_square_in(compared, entry, under))), rgba);
            warp_pixel_store(map, x, y, rgba);
        }
    }
}

static double interior_share(const comparison *compared, box part)
{
    int inside = 0;
    for (int y = part.y; compared->interior && y < part.y + part.height; y++)
        for (int x = part.x; x < part.x + part.width; x++)
            inside += compared->interior[(size_t)y * compared->windows.mosaic_width + x] != 0;
    return (double)inside / (part.width * part.height);
}

/* A sum of logarithms, so that no one bad contender chooses the place. */
static double interest(const comparison *compared, box part)
{
    double sum = 0;
    for (size_t i = 0; i < compared->count && outcome_is_ok(&compared->entries[i].outcome); i++)
        sum += log1p(255 * 255 * mean_square_in(compared, &compared->entries[i], part));
    return sum;
}

box error_hot_spot(const comparison *compared, int side)
{
    box best = {0};
    double best_share = -1, best_interest = 0;
    for (int i = 0; i < compared->windows.count; i++) {
        box window = windows_place_in_mosaic(&compared->windows, i);
        box part = {0, 0, (int)fmin(side, window.width), (int)fmin(side, window.height)};
        int step = (side + 1) / 2;
        for (part.y = window.y; part.y + part.height <= window.y + window.height; part.y += step) {
            for (part.x = window.x; part.x + part.width <= window.x + window.width;
                 part.x += step) {
                /* Search the interior only: the largest errors are at the outline, which says
                 * little about the filter. */
                double share = interior_share(compared, part);
                double found = share < best_share ? 0 : interest(compared, part);
                if (share > best_share || (share == best_share && found > best_interest)) {
                    best = part;
                    best_share = share;
                    best_interest = found;
                }
            }
        }
    }
    return best;
}
