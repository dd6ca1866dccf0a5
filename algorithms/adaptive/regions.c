#include "algorithms/adaptive/regions.h"

#include <stdlib.h>

/* Nodes are this share of their distance from the horizon apart, and at most MAX_NODE_STEP. A
 * filter's size then changes by at most 27% from one to the next. */
#define NODE_SPACING 0.125
#define MIN_NODE_STEP 1.0
#define MAX_NODE_STEP 256.0

/* Choosing a mix costs as much as drawing this many pixels. Along a row that is nearly parallel to
 * the horizon only the shear changes, so there nodes may be this far apart, or half of their
 * distance from it. */
#define CHEAP_NODE_STEP 32.0

/* One row of the band. Its pixels are handed out from left to right. */
typedef struct row_state {
    const warp_adaptive_plan *plan;
    warp_regions *found;
    const warp_image *band;
    int left, index;
    int64_t done; /* pixels before this are cleared, or in a region */
} row_state;

typedef struct node {
    double x, distance; /* from the horizon */
    warp_jacobian jacobian;
    warp_point source;
    warp_mix mix; /* with a count of 0 until it is needed */
} node;

/* Makes room for one more item. Returns the array, or NULL without memory. */
static void *grown(void *items, int count, int *capacity, size_t item_bytes)
{
    if (count < *capacity)
        return items;
    int larger = count ? 2 * count : (int)(4096 / item_bytes) + 1;
    items = count < INT32_MAX / 2 ? realloc(items, (size_t)larger * item_bytes) : NULL;
    *capacity = items ? larger : *capacity;
    return items;
}

/* A region of this recipe that the pixels touch or lie under; or else a new one. */
static warp_region *region_for(warp_regions *found, warp_recipe recipe, warp_span pixels, int row)
{
    for (int i = found->region_count - 1; i >= 0; i--) {
        warp_region *region = &found->regions[i];
        if (warp_recipe_rank(region->recipe) == warp_recipe_rank(recipe) &&
            pixels.from <= region->bounds.x.to && pixels.to >= region->bounds.x.from)
            return region;
    }
    warp_region *regions =
        grown(found->regions, found->region_count, &found->region_capacity, sizeof *regions);
    if (!regions)
        return NULL;
    found->regions = regions;
    warp_region *region = &regions[found->region_count++];
    region->recipe = recipe;
    region->bounds = (warp_area){pixels, {row, row}};
    return region;
}

static bool add_span(const row_state *row, warp_recipe recipe, warp_share_span span)
{
    warp_regions *found = row->found;
    warp_region *region = region_for(found, recipe, span.pixels, row->index);
    warp_share_span *spans =
        grown(found->spans, found->span_count, &found->span_capacity, sizeof *spans);
    found->spans = spans ? spans : found->spans;
    if (!region || !spans)
        return false;
    region->bounds.x = warp_span_union(region->bounds.x, span.pixels);
    for (int64_t *y = &region->bounds.y.to; *y <= row->index; ++*y) {
        region->rows[*y].from = region->rows[*y].to = (int32_t)span.pixels.from;
        region->rows[*y].first = -1;
    }
    int *first = &region->rows[row->index].first;
    if (*first < 0)
        region->rows[row->index].from = (int32_t)span.pixels.from;
    region->rows[row->index].to = (int32_t)span.pixels.to;
    if (*first >= 0 && span.covers && spans[*first].covers &&
        spans[*first].pixels.to == span.pixels.from) {
        spans[*first].pixels.to = span.pixels.to;
        return true;
    }
    span.next = *first;
    *first = found->span_count++;
    spans[*first] = span;
    return true;
}

static void clear_up_to(row_state *row, int64_t x)
{
    if (x <= row->done)
        return;
    warp_image gap = warp_image_part(row->band, (int)(row->done - row->left), row->index,
                                     (int)(x - row->done), 1);
    warp_image_clear(&gap);
    row->done = x;
}

/* The share of entry *i, which it moves past, if that has this rank; or else 0. */
static double take_share(const warp_mix *mix, int *i, uint32_t rank)
{
    return *i < mix->count && warp_recipe_rank(mix->recipes[*i]) == rank ? mix->shares[(*i)++] : 0;
}

/* Hands out the pixels between two mixes, which hold at x = ends.x and x = ends.y. */
static bool add_interval(row_state *row, warp_span pixels, const warp_mix *left,
                         const warp_mix *right, warp_point ends)
{
    clear_up_to(row, pixels.from);
    row->done = pixels.to;
    warp_share_span span = {pixels, .covers = true, .origin = (int)ends.x};
    for (int i = 0, k = 0; i < left->count || k < right->count; span.covers = false) {
        bool from_left = k == right->count ||
                         (i < left->count &&
                          warp_recipe_rank(left->recipes[i]) < warp_recipe_rank(right->recipes[k]));
        warp_recipe recipe = from_left ? left->recipes[i] : right->recipes[k];
        double at_left = take_share(left, &i, warp_recipe_rank(recipe));
        double slope =
            (take_share(right, &k, warp_recipe_rank(recipe)) - at_left) / (ends.y - ends.x);
        span.earlier = (warp_share){span.earlier.slope + span.own.slope,
                                    span.earlier.at_origin + span.own.at_origin};
        span.own =
            (warp_share){(float)slope, (float)(at_left + slope * (span.origin + 0.5 - ends.x))};
        if (!add_span(row, recipe, span))
            return false;
    }
    return true;
}

/* No recipe gives weight to a pixel further than this from its sample, along either axis. */
static double reach_of(const warp_adaptive_plan *plan, const warp_jacobian *j)
{
    return (2 * plan->rules.shape.radius + 1) *
           (fabs(j->du_dx) + fabs(j->du_dy) + fabs(j->dv_dx) + fabs(j->dv_dy) + 1);
}

static bool is_outside(double a, double b, double reach, int side)
{
    return (a < -reach && b < -reach) || (a > side + reach && b > side + reach);
}

static bool misses_source(const warp_adaptive_plan *plan, const node *a, const node *b)
{
    if (plan->edge != WARP_EDGE_NONE)
        return false;
    double reach = reach_of(plan, a->distance < b->distance ? &a->jacobian : &b->jacobian);
    return is_outside(a->source.x, b->source.x, reach, plan->source_width) ||
           is_outside(a->source.y, b->source.y, reach, plan->source_height);
}

static void place_node(const warp_recipe_rules *rules, node *made, double x, double y)
{
    made->x = x;
    made->distance =
        warp_recipe_jacobian(rules, (warp_point){x, y}, &made->jacobian, &made->source);
    made->mix.count = 0;
}

static const warp_mix *mix_of(const warp_recipe_rules *rules, node *each)
{
    if (each->mix.count == 0)
        warp_choose_mix(rules, &each->jacobian, each->distance, &each->mix);
    return &each->mix;
}

static double node_after(const warp_recipe_rules *rules, double x, double y)
{
    double w = fabs(warp_w(&rules->matrix, x, y)), distance = w * rules->per_w;
    double step = distance * NODE_SPACING;
    if (step < CHEAP_NODE_STEP) {
        double along_row = w / fabs(rules->matrix.E);
        step = fmax(fmin(fmin(distance / 2, CHEAP_NODE_STEP), along_row * NODE_SPACING),
                    MIN_NODE_STEP);
    }
    return x + (step < MAX_NODE_STEP ? step : MAX_NODE_STEP);
}

static bool add_perspective_row(row_state *row, warp_span pixels, double y)
{
    const warp_recipe_rules *rules = &row->plan->rules;
    const warp_matrix *m = &rules->matrix;
    pixels = warp_span_where_positive(pixels, (warp_linear){m->E, m->F * y + m->W});
    if (warp_span_is_empty(pixels))
        return true;
    double x = 0;
    for (double next; (next = node_after(rules, x, y)) <= warp_first_centre(pixels);)
        x = next;
    node nodes[2], *left = &nodes[0], *right = &nodes[1];
    place_node(rules, left, x, y);
    while (!warp_span_is_empty(pixels)) {
        place_node(rules, right, node_after(rules, left->x, y), y);
        /* The pixels whose centres lie before the right node. */
        warp_span between = {pixels.from, warp_min(pixels.to, -warp_floor(0.5 - right->x))};
        if (!warp_span_is_empty(between) && !misses_source(row->plan, left, right) &&
            !add_interval(row, between, mix_of(rules, left), mix_of(rules, right),
                          (warp_point){left->x, right->x}))
            return false;
        pixels.from = warp_max(pixels.from, between.to);
        node *spare = left;
        left = right;
        right = spare;
    }
    return true;
}

static bool add_affine_row(row_state *row, warp_span pixels, double y)
{
    const warp_adaptive_plan *plan = row->plan;
    const warp_matrix *m = &plan->rules.matrix;
    if (plan->edge == WARP_EDGE_NONE) {
        double reach = reach_of(plan, &(warp_jacobian){m->A, m->C, m->B, m->D});
        warp_row_mapping u = {.numerator = {m->A, m->C * y + m->X}, .denominator = {0, 1}};
        warp_row_mapping v = {.numerator = {m->B, m->D * y + m->Y}, .denominator = {0, 1}};
        pixels = warp_span_landing_between(pixels, &u, -reach, plan->source_width + reach);
        pixels = warp_span_landing_between(pixels, &v, -reach, plan->source_height + reach);
    }
    return warp_span_is_empty(pixels) ||
           add_interval(row, pixels, &plan->affine_mix, &plan->affine_mix, (warp_point){0, 1});
}

bool warp_find_regions(const warp_adaptive_plan *plan, const warp_image *band, int x, int y,
                       warp_regions *found)
{
    bool affine = warp_is_affine(&plan->rules.matrix);
    warp_span pixels = {x, x + band->width};
    found->region_count = found->span_count = 0;
    for (int i = 0; i < band->height; i++) {
        row_state row = {plan, found, band, x, i, x};
        bool is_drawn = y + i >= plan->drawn.y.from && y + i < plan->drawn.y.to;
        if (is_drawn && !(affine ? add_affine_row : add_perspective_row)(
                            &row, warp_span_common(pixels, plan->drawn.x), y + i + 0.5))
            return false;
        clear_up_to(&row, pixels.to);
    }
    return true;
}

/* Regions of one recipe share no pixel, so their order is free. */
static bool is_before(const warp_region *a, const warp_region *b)
{
    uint32_t rank_a = warp_recipe_rank(a->recipe), rank_b = warp_recipe_rank(b->recipe);
    return rank_a < rank_b || (rank_a == rank_b && a < b);
}

const warp_region *warp_next_region(const warp_regions *found, const warp_region *last)
{
    const warp_region *next = NULL;
    for (int i = 0; i < found->region_count; i++) {
        const warp_region *each = &found->regions[i];
        if ((!last || is_before(last, each)) && (!next || is_before(each, next)))
            next = each;
    }
    return next;
}

void warp_regions_free(warp_regions *found)
{
    free(found->regions);
    free(found->spans);
}
