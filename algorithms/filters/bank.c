/* There is no lock here, since a forked child would inherit it from a thread that it lacks. Threads
 * that miss the same thing each build it; the first to finish publishes, and the rest discard. */
#include "algorithms/filters/bank.h"

#include "algorithms/core/counts.h"

#include <stdatomic.h>
#include <stdlib.h>

/* A program that tries endless cubics gets private banks after this many. */
#define MAX_SHARED_BANKS 32

struct warp_bank {
    warp_bank_design design;
    warp_size_classes classes;
    bool shared;
    int32_t first_class, last_class;
    _Atomic(float *) table;
    _Atomic(warp_phase_table *) phase_table_of_class[];
};

static _Atomic(warp_bank *) shared_banks[MAX_SHARED_BANKS];

/* One for each open shared bank, and one until the library is unloaded. Zero is final. */
static atomic_long shared_references = 1;

warp_size_classes warp_bank_classes(const warp_bank_design *design)
{
    bool sized = design->shape.kind != WARP_SHAPE_NEAREST;
    return (warp_size_classes){.min = sized && design->sharp_pixels ? WARP_MIN_SIZE : 1,
                               .max = sized ? WARP_MAX_SIZE : 1,
                               .dropped_bits =
                                   WARP_FLOAT_MANTISSA_BITS - ilogb(design->sizes_per_octave)};
}

static _Atomic(warp_phase_table *) *slot_of(warp_bank *bank, int32_t size_class)
{
    return &bank->phase_table_of_class[size_class - bank->first_class];
}

static warp_bank *create(const warp_bank_design *design, bool shared)
{
    warp_size_classes classes = warp_bank_classes(design);
    int32_t first = warp_size_class(&classes, classes.min);
    int32_t last = warp_size_class(&classes, classes.max);
    warp_bank *bank =
        calloc(1, sizeof *bank + (size_t)(last - first + 1) * sizeof(warp_phase_table *));
    if (bank) {
        bank->design = *design;
        bank->classes = classes;
        bank->shared = shared;
        bank->first_class = first;
        bank->last_class = last;
    }
    return bank;
}

static void destroy(warp_bank *bank)
{
    if (!bank)
        return;
    for (int32_t each = bank->last_class; each >= bank->first_class; each--) {
        warp_phase_table *phase_table = atomic_load(slot_of(bank, each));
        if (phase_table && phase_table->first_class == each)
            free(phase_table);
    }
    free(bank->table);
    free(bank);
}

static bool retain_shared_banks(void)
{
    long count = atomic_load(&shared_references);
    while (count > 0)
        if (atomic_compare_exchange_weak(&shared_references, &count, count + 1))
            return true;
    return false;
}

static void release_shared_banks(void)
{
    if (atomic_fetch_sub(&shared_references, 1) == 1)
        for (int slot = 0; slot < MAX_SHARED_BANKS; slot++)
            destroy(atomic_exchange(&shared_banks[slot], NULL));
}

/* Runs at dlclose, and also at exit, when other threads may still be warping. */
__attribute__((destructor)) static void unload(void)
{
    release_shared_banks();
}

static bool same_design(const warp_bank_design *a, const warp_bank_design *b)
{
    return a->shape.kind == b->shape.kind && a->shape.radius == b->shape.radius &&
           a->shape.b == b->shape.b && a->shape.c == b->shape.c && a->type == b->type &&
           a->sharp_pixels == b->sharp_pixels && a->phases == b->phases &&
           a->sizes_per_octave == b->sizes_per_octave;
}

/* The bank in the slot, which gets one of this design if it is empty. NULL without memory. */
static warp_bank *occupant(_Atomic(warp_bank *) *slot, const warp_bank_design *design)
{
    warp_bank *bank = atomic_load(slot);
    if (bank)
        return bank;
    warp_bank *made = create(design, true);
    if (atomic_compare_exchange_strong(slot, &bank, made))
        return made;
    destroy(made);
    return bank;
}

warp_bank *warp_bank_open(const warp_bank_design *design, bool shared)
{
    if (shared && retain_shared_banks()) {
        for (int slot = 0; slot < MAX_SHARED_BANKS; slot++) {
            warp_bank *bank = occupant(&shared_banks[slot], design);
            if (!bank)
                break;
            if (same_design(&bank->design, design))
                return bank;
        }
        release_shared_banks();
    }
    return create(design, false);
}

static bool share_a_phase_table(const warp_bank *bank, int32_t class_a, int32_t class_b)
{
    double a = warp_class_size(&bank->classes, class_a);
    double b = warp_class_size(&bank->classes, class_b);
    return ilogb(a) == ilogb(b) &&
           warp_filter_length(&bank->design.shape, a) == warp_filter_length(&bank->design.shape, b);
}

/* The slot of a phase table's first class owns it, and its other classes' slots hold copies. */
static warp_phase_table *build_phase_table(warp_bank *bank, int32_t size_class)
{
    int32_t first = size_class, last = size_class;
    while (first > bank->first_class && share_a_phase_table(bank, first - 1, size_class))
        first--;
    while (last < bank->last_class && share_a_phase_table(bank, last + 1, size_class))
        last++;
    double sizes[WARP_MAX_SIZES_PER_OCTAVE];
    for (int32_t each = first; each <= last; each++)
        sizes[each - first] = warp_class_size(&bank->classes, each);
    warp_phase_table *made =
        warp_phase_table_create(&bank->design.shape, bank->design.type, bank->design.phases, sizes,
                                last - first + 1, first);
    warp_phase_table *published = NULL;
    if (atomic_compare_exchange_strong(slot_of(bank, first), &published, made))
        published = made;
    else
        free(made);
    for (int32_t each = first + 1; published && each <= last; each++)
        atomic_store(slot_of(bank, each), published);
    return published;
}

const warp_phase_table *warp_bank_phase_table(warp_bank *bank, int32_t size_class)
{
    warp_phase_table *phase_table = atomic_load(slot_of(bank, size_class));
    return phase_table ? phase_table : build_phase_table(bank, size_class);
}

static float *build_table(const warp_shape *shape)
{
    size_t count = (size_t)((shape->radius + 1) * WARP_TABLE_DENSITY) + 1;
    float *table = malloc(count * sizeof *table);
    for (size_t i = 0; table && i < count; i++)
        table[i] = (float)warp_shape_value(shape, (double)i / WARP_TABLE_DENSITY);
    if (warp_counting)
        warp_counting->bank_bytes += (int64_t)(count * sizeof *table);
    return table;
}

const float *warp_bank_table(warp_bank *bank)
{
    float *published = atomic_load(&bank->table);
    if (published)
        return published;
    float *made = build_table(&bank->design.shape);
    if (atomic_compare_exchange_strong(&bank->table, &published, made))
        return made;
    free(made);
    return published;
}

void warp_bank_close(warp_bank *bank)
{
    if (bank && bank->shared)
        release_shared_banks();
    else
        destroy(bank);
}
