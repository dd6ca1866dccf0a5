#include "datasets/files/output.h"
#include "datasets/files/picture.h"
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "harness/contenders/filters.h"
#include "harness/warp/batch.h"

#include <limits.h>

#define DEFAULT_ALGORITHM "adaptive"

static const char *const warp_options[][2] = {
    {"algorithm NAME", "default " DEFAULT_ALGORITHM "; 'warpbench list' names them"},
    {"filter NAME", "default: the algorithm's first, usually catmull-rom"},
    {"edge MODE", EDGE_HELP},
    {"background COLOUR", "behind the result: white, #RRGGBB[AA], R,G,B[,A] or 0 to 255"},
    {"sharp-pixels", "enlarge pixels into antialiased squares"},
    {"linear", "filter in linear light"},
    {"clamp", "raise negative values, which ringing leaves in a float file, to zero"},
    {"out-dir DIR", "write each FILE there under its own name, going on past a bad one"},
    {"format EXT", "png, jpg, tif, exr, pfm, ppm, pgm or pnm, for --out-dir and for -"},
    {"quality N", "of a JPEG, from 1 to 100; default 95; below 90 chroma is subsampled"},
    {"threads N", "default: one for each processor"},
    {"isa NAME", "c, avx2, avx512 or neon; default: the best that the CPU has"},
    {"variant KEY=VALUE,...", "the algorithm's research switches"},
    {"plugin FILE.so", "load an algorithm, which becomes the default"},
    {"repeat N", "plan and run N times, for profilers and outside timers"},
    {NULL, NULL},
};

static const command_syntax syntax = {
    .usage = "warp IN OUT [TRANSFORM] [OPTIONS]",
    .description = "       warpbench warp FILE... --out-dir DIR [TRANSFORM] [OPTIONS]\n"
                   "Warps pictures. IN is PNG, JPEG, TIFF, OpenEXR, WebP, PFM, PPM or PGM; OUT's\n"
                   "extension chooses any of them but WebP. An existing OUT is replaced.\n"
                   "- is standard input or output.",
    .min_operands = 1,
    .max_operands = INT_MAX,
    .takes_transform = true,
    .others = warp_options,
};

static const char *algorithm_name(const options *chosen)
{
    const algorithm_entry *plugin = algorithm_table_last_plugin();
    return last_name(&chosen->algorithms,
                     chosen->has_plugin && plugin ? plugin->algorithm->name : DEFAULT_ALGORITHM);
}

static int check_files(const options *chosen)
{
    if (!chosen->out_dir && chosen->operand_count < 2)
        return complain(EXIT_USAGE, "a file name is missing; usage: warpbench %s", syntax.usage);
    if (!chosen->out_dir && chosen->operand_count > 2)
        return complain(EXIT_USAGE,
                        "'%s' is one argument too many (quote what holds spaces; many files need "
                        "--out-dir); usage: warpbench %s",
                        chosen->operands[2], syntax.usage);
    if (chosen->out_dir && !chosen->format)
        return EXIT_DONE;
    picture_output output = {.path = chosen->out_dir ? chosen->out_dir : chosen->operands[1],
                             .format = chosen->format};
    if (!chosen->out_dir && chosen->format && !output_is_direct(output.path))
        return complain(EXIT_USAGE,
                        "--format is for --out-dir, - and pipes; the extension of '%s' "
                        "chooses its format",
                        output.path);
    warp_message message;
    warp_status status = picture_check_output(&output, 1, 1, &message);
    return status == WARP_OK ? EXIT_DONE : complain_of_request(status, &message);
}

int command_warp(int argc, char **argv)
{
    options chosen;
    int exit_status = EXIT_DONE;
    if (!options_parse(argc, argv, &syntax, &chosen, &exit_status))
        return exit_status;
    exit_status = check_files(&chosen);
    if (exit_status != EXIT_DONE)
        return exit_status;
    warp_message message;
    const algorithm_entry *entry = algorithm_entry_named(algorithm_name(&chosen), &message);
    if (!entry)
        return complain(EXIT_USAGE, "%s", message.text);
    exit_status = chosen.out_dir
                      ? warp_files(&chosen, entry)
                      : warp_file(&chosen, entry, chosen.operands[0], chosen.operands[1]);
    const char *warning = filter_name_warning(entry, last_name(&chosen.filters, NULL));
    if (exit_status == EXIT_DONE && warning)
        print_warning("%s", warning);
    return exit_status;
}
