#include "algorithms/filters/bank.h"

#include "algorithms/core/counts.h"

#include <pthread.h>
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

static pthread_mutex_t building = PTHREAD_MUTEX_INITIALIZER;
static warp_bank *shared_banks[MAX_SHARED_BANKS];

warp_size_classes warp_bank_classes(const warp_bank_design *design)
{
    bool sized = design->shape.kind != WARP_SHAPE_NEAREST;
    return (warp_size_classes){.min = sized && design->sharp_pixels ? WARP_MIN_SIZE : 1,
                               .max = sized ? WARP_MAX_SIZE : 1,
                               .dropped_bits =
                                   WARP_FLOAT_MANTISSA_BITS - ilogb(design->sizes_per_octave)};
}

static warp_bank *create(const warp_bank_design *design)
{
    warp_size_classes classes = warp_bank_classes(design);
    int32_t first = warp_size_class(&classes, classes.min);
    int32_t last = warp_size_class(&classes, classes.max);
    warp_bank *bank =
        calloc(1, sizeof *bank + (size_t)(last - first + 1) * sizeof(warp_phase_table *));
    if (bank) {
        bank->design = *design;
        bank->classes = classes;
        bank->first_class = first;
        bank->last_class = last;
    }
    return bank;
}

static bool same_design(const warp_bank_design *a, const warp_bank_design *b)
{
    return a->shape.kind == b->shape.kind && a->shape.radius == b->shape.radius &&
           a->shape.b == b->shape.b && a->shape.c == b->shape.c && a->type == b->type &&
           a->sharp_pixels == b->sharp_pixels && a->phases == b->phases &&
           a->sizes_per_octave == b->sizes_per_octave;
}

warp_bank *warp_bank_open(const warp_bank_design *design, bool shared)
{
    if (!shared)
        return create(design);
    pthread_mutex_lock(&building);
    int slot = 0;
    while (slot < MAX_SHARED_BANKS && shared_banks[slot] &&
           !same_design(&shared_banks[slot]->design, design))
        slot++;
    warp_bank *bank = slot < MAX_SHARED_BANKS ? shared_banks[slot] : NULL;
    if (!bank) {
        bank = create(design);
        if (bank && slot < MAX_SHARED_BANKS) {
            bank->shared = true;
            shared_banks[slot] = bank;
        }
    }
    pthread_mutex_unlock(&building);
    return bank;
}

static bool share_a_phase_table(const warp_bank *bank, int32_t class_a, int32_t class_b)
{
    double a = warp_class_size(&bank->classes, class_a);
    double b = warp_class_size(&bank->classes, class_b);
    return ilogb(a) == ilogb(b) &&
           warp_filter_length(&bank->design.shape, a) == warp_filter_length(&bank->design.shape, b);
}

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
    warp_phase_table *phase_table =
        warp_phase_table_create(&bank->design.shape, bank->design.type, bank->design.phases, sizes,
                                last - first + 1, first);
    for (int32_t each = first; each <= last; each++)
        atomic_store(&bank->phase_table_of_class[each - bank->first_class], phase_table);
    return phase_table;
}

const warp_phase_table *warp_bank_phase_table(warp_bank *bank, int32_t size_class)
{
    _Atomic(warp_phase_table *) *slot = &bank->phase_table_of_class[size_class - bank->first_class];
    warp_phase_table *phase_table = atomic_load(slot);
    if (phase_table)
        return phase_table;
    pthread_mutex_lock(&building);
    phase_table = atomic_load(slot);
    if (!phase_table)
        phase_table = build_phase_table(bank, size_class);
    pthread_mutex_unlock(&building);
    return phase_table;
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
    pthread_mutex_lock(&building);
    if (!bank->table)
        bank->table = build_table(&bank->design.shape);
    pthread_mutex_unlock(&building);
    return bank->table;
}

void warp_bank_close(warp_bank *bank)
{
    if (!bank || bank->shared)
        return;
    for (int32_t each = bank->first_class; each <= bank->last_class; each++) {
        warp_phase_table *phase_table =
            atomic_load(&bank->phase_table_of_class[each - bank->first_class]);
        if (phase_table && phase_table->last_class == each)
            free(phase_table);
    }
    free(bank->table);
    free(bank);
}
