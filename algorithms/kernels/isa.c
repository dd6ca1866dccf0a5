#include "algorithms/kernels/isa.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"

typedef struct instruction_set {
    const char *name;
    bool (*available)(void); /* NULL if this build is for another architecture */
    warp_kernel_installer *any_format, *by_format[WARP_FORMAT_COUNT]; /* NULL: nothing to add */
} instruction_set;

static bool always(void)
{
    return true;
}

#if defined(__x86_64__)
static bool has_avx2(void)
{
    return __builtin_cpu_supports("avx2");
}

/* Ice Lake's and Zen 4's extensions. Earlier CPUs with AVX-512 slow their clocks to run it. */
static bool has_avx512(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vnni");
}
#endif

/* Plainest first. A set overwrites some kernels, and inherits the rest from the available sets
 * before it. */
static const instruction_set sets[] = {
    {"c",
     always,
     warp_use_plain_locating,
     {[WARP_ARGB32] = warp_use_plain_argb32,
      [WARP_XRGB32] = warp_use_plain_argb32,
      [WARP_RGBA_FLOAT] = warp_use_plain_float}},
#if defined(__x86_64__)
    {"avx2",
     has_avx2,
     warp_use_avx2_locating,
     {[WARP_ARGB32] = warp_use_avx2_argb32,
      [WARP_XRGB32] = warp_use_avx2_argb32,
      [WARP_RGBA_FLOAT] = warp_use_avx2_float}},
    {"avx512",
     has_avx512,
     warp_use_avx512_locating,
     {[WARP_ARGB32] = warp_use_avx512_argb32,
      [WARP_XRGB32] = warp_use_avx512_argb32,
      [WARP_RGBA_FLOAT] = warp_use_avx512_float}},
#else
    {.name = "avx2"},
    {.name = "avx512"},
#endif
#if defined(__aarch64__)
    {"neon",
     always,
     NULL,
     {[WARP_ARGB32] = warp_use_neon_argb32,
      [WARP_XRGB32] = warp_use_neon_argb32,
      [WARP_RGBA_FLOAT] = warp_use_neon_float}},
#else
    {.name = "neon"},
#endif
};

#define SET_COUNT (sizeof sets / sizeof *sets)

static bool is_available(const instruction_set *set)
{
    return set && set->available && set->available();
}

static const instruction_set *set_named(const char *name)
{
    for (size_t i = 0; i < SET_COUNT; i++)
        if (warp_same_name(name, sets[i].name))
            return &sets[i];
    return NULL;
}

static const instruction_set *best_set(void)
{
    const instruction_set *best = &sets[SET_COUNT - 1];
    while (!is_available(best))
        best--;
    return best;
}

const char *warp_isa_name(size_t index)
{
    return index < SET_COUNT ? sets[index].name : NULL;
}

bool warp_isa_available(const char *name)
{
    return is_available(set_named(name));
}

const char *warp_isa_best(void)
{
    return best_set()->name;
}

static warp_status fail_unknown(const char *isa, warp_message *message)
{
    const char *names[SET_COUNT + 1];
    for (size_t i = 0; i <= SET_COUNT; i++)
        names[i] = warp_isa_name(i);
    return warp_fail_unknown(message, "instruction set", isa, names);
}

warp_status warp_choose_kernels(const char *isa, warp_format format, warp_kernels *kernels,
                                warp_message *message)
{
    const instruction_set *chosen = isa ? set_named(isa) : best_set();
    if (!chosen)
        return fail_unknown(isa, message);
    if (!is_available(chosen))
        return warp_fail(message, WARP_UNSUPPORTED, "this CPU lacks %s", chosen->name);
    if (!sets[0].by_format[format])
        return warp_fail(message, WARP_UNSUPPORTED, "there are no kernels for %s pixels",
                         warp_formats[format].name);
    *kernels = (warp_kernels){.isa = chosen->name,
                              .weights = warp_formats[format].weights,
                              .pixel_bytes = warp_pixel_bytes(format),
                              .opaque_bits = warp_formats[format].opaque_bits};
    for (const instruction_set *set = sets; set <= chosen; set++) {
        if (is_available(set) && set->any_format)
            set->any_format(kernels);
        if (is_available(set) && set->by_format[format])
            set->by_format[format](kernels);
    }
    return WARP_OK;
}
