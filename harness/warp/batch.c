#include "harness/warp/batch.h"

#include "datasets/files/output.h"
#include "datasets/files/picture.h"
#include "harness/cli/complain.h"
#include "harness/support/memory.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A name or a file, and the input that it belongs to. Trees of them are tsearch's. */
typedef struct claim {
    const char *key, *input;
} claim;

typedef struct batch {
    const options *chosen;
    const char **outputs;
    void *names, *inputs, *results;
    pool memory;
} batch;

static int compare_claims(const void *a, const void *b)
{
    return strcmp(((const claim *)a)->key, ((const claim *)b)->key);
}

static void add_claim(void **tree, const char *key, const char *input)
{
    if (!key)
        return;
    claim *added = must_allocate_zeroed(1, sizeof *added);
    *added = (claim){key, input};
    if (*(claim **)must_exist(tsearch(added, tree, compare_claims)) != added)
        free(added);
}

static const char *claimant(void *const *tree, const char *key)
{
    claim *const *found = key ? tfind(&(claim){key, NULL}, tree, compare_claims) : NULL;
    return found ? (*found)->input : NULL;
}

/* The same for every name of one file; NULL if there is no such file. */
static const char *identity_of(batch *work, const char *path)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return NULL;
    return pool_format(&work->memory, "%llu %llu", (unsigned long long)file.st_dev,
                       (unsigned long long)file.st_ino);
}

static const char *output_for(batch *work, const char *input)
{
    const char *folder = work->chosen->out_dir, *format = work->chosen->format;
    int end = (int)strlen(input);
    while (end > 0 && input[end - 1] == '/')
        end--;
    const char *slash = memrchr(input, '/', (size_t)end), *name = slash ? slash + 1 : input;
    int length = end - (int)(name - input);
    const char *dot = memrchr(name, '.', (size_t)length);
    if (format && dot && dot != name)
        length = (int)(dot - name);
    return pool_format(&work->memory, "%s%s%.*s%s%s", folder,
                       folder[0] && folder[strlen(folder) - 1] == '/' ? "" : "/", length, name,
                       format ? "." : "", format ? format : "");
}

static int name_outputs(batch *work)
{
    char **inputs = work->chosen->operands;
    for (int i = 0; i < work->chosen->operand_count; i++) {
        if (strcmp(inputs[i], "-") == 0)
            return complain(EXIT_USAGE, "standard input has no name to go under in --out-dir");
        add_claim(&work->inputs, identity_of(work, inputs[i]), inputs[i]);
    }
    for (int i = 0; i < work->chosen->operand_count; i++) {
        const char *output = work->outputs[i] = output_for(work, inputs[i]);
        const char *other = claimant(&work->names, output);
        if (other)
            return complain(EXIT_USAGE, "'%s' and '%s' would both be written to '%s'", other,
                            inputs[i], output);
        other = claimant(&work->inputs, identity_of(work, output));
        if (other)
            return complain(EXIT_USAGE, "'%s' would replace the input '%s'; choose another folder",
                            output, other);
        add_claim(&work->names, output, inputs[i]);
    }
    return EXIT_DONE;
}

static int warp_one(batch *work, const algorithm_entry *entry, const char *input,
                    const char *output)
{
    /* A link, or a file system that ignores letter case, can make two names one. */
    const char *other = claimant(&work->results, identity_of(work, output));
    if (other)
        return complain(EXIT_FAILED, "'%s' already holds the result of '%s'", output, other);
    warp_message message;
    picture_output target = {.path = output};
    if (picture_check_output(&target, 1, 1, &message) == WARP_INVALID)
        return complain(EXIT_FAILED, "%s; --format chooses one", message.text);
    int exit_status = warp_file(work->chosen, entry, input, output);
    if (exit_status == EXIT_DONE)
        add_claim(&work->results, identity_of(work, output), input);
    return exit_status;
}

static int warp_each(batch *work, const algorithm_entry *entry)
{
    const options *chosen = work->chosen;
    warp_message message;
    if (output_make_folder(chosen->out_dir, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    int failures = 0;
    for (int i = 0; i < chosen->operand_count; i++) {
        complain_about(chosen->operands[i]);
        int exit_status = warp_one(work, entry, chosen->operands[i], work->outputs[i]);
        complain_about(NULL);
        if (exit_status == EXIT_USAGE) /* it would be as wrong for the rest */
            return exit_status;
        failures += exit_status != EXIT_DONE;
    }
    if (failures > 0 && chosen->operand_count > 1)
        complain(EXIT_FAILED, "%d of %d files failed", failures, chosen->operand_count);
    return failures > 0 ? EXIT_FAILED : EXIT_DONE;
}

int warp_files(const options *chosen, const algorithm_entry *entry)
{
    batch work = {.chosen = chosen};
    work.outputs = must_allocate_zeroed((size_t)chosen->operand_count, sizeof *work.outputs);
    int exit_status = name_outputs(&work);
    if (exit_status == EXIT_DONE)
        exit_status = warp_each(&work, entry);
    tdestroy(work.names, free);
    tdestroy(work.inputs, free);
    tdestroy(work.results, free);
    pool_free(&work.memory);
    free(work.outputs);
    return exit_status;
}
