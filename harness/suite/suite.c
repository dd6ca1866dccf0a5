/* Finding a suite file, and its sections. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/location.h"
#include "harness/cli/numbers.h"
#include "harness/suite/reader.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define DEEPEST_INCLUDE 8

char *reader_path(const settings_file *file, const char *path)
{
    const char *home = getenv("HOME"), *slash = strrchr(file->path, '/');
    if (home && strncmp(path, "~/", 2) == 0)
        return must_format("%s%s", home, path + 1);
    int folder_length = *path != '/' && slash ? (int)(slash + 1 - file->path) : 0;
    return must_format("%.*s%s", folder_length, file->path, path);
}

/* A built-in suite of that name, or else the file. The caller frees *found. */
static warp_status locate(const char *name, const char *path, char **found, warp_message *message)
{
    char *folder = datasets_path("suites");
    words listing = {0};
    if (folder)
        folder_list(folder, &listing, NULL);
    const char **names = must_allocate_zeroed(listing.count + 1, sizeof *names);
    for (size_t i = 0; i < listing.count; i++) {
        listing.items[i][strcspn(listing.items[i], ".")] = '\0';
        names[i] = listing.items[i];
    }
    int index = warp_name_index(name, names);
    *found = index >= 0 ? must_format("%s/%s.ini", folder, names[index]) : must_copy(path);
    warp_status status = WARP_OK;
    if (access(*found, F_OK) != 0)
        status = strpbrk(name, "./") ? file_failure(message, "read", path)
                                     : warp_fail_unknown(message, "suite", name, names);
    free(names);
    words_free(&listing);
    free(folder);
    return status;
}

static warp_status check_heading(const settings_file *file, const section *own,
                                 warp_message *message)
{
    static const char *const kinds[] = {"suite", "experiment", "scenario", "comparison", NULL};
    int kind = 0;
    if (reader_choose("section", own->kind, kinds, &kind, message) != WARP_OK)
        return WARP_INVALID;
    if (kind != 0 && (!*own->name || strpbrk(own->name, " \t,{}\"")))
        return warp_fail(message, WARP_INVALID, "write [%s NAME], with a name of one word",
                         own->kind);
    for (const section *other = file->sections; other < own; other++)
        if (strcmp(other->kind, own->kind) == 0 &&
            (kind == 0 || warp_same_name(other->name, own->name)))
            return warp_fail(message, WARP_INVALID, "this section is already at line %d",
                             other->line);
    return WARP_OK;
}

static warp_status check_section(const settings_file *file, const section *own,
                                 warp_message *message)
{
    static const char *const scenario_keys[] = {"rotate",  "scale", "matrix", "inverse", "quad",
                                                "rectify", "size",  "edge",   NULL};
    warp_status status =
        settings_blame(file, own->line, check_heading(file, own, message), message);
    const char *const *keys = strcmp(own->kind, "suite") == 0        ? suite_keys
                              : strcmp(own->kind, "scenario") == 0   ? scenario_keys
                              : strcmp(own->kind, "comparison") == 0 ? comparison_keys
                                                                     : experiment_keys;
    for (size_t i = 0; status == WARP_OK && i < own->count; i++)
        if (warp_name_index(own->settings[i].key, keys) < 0)
            status = settings_blame(file, own->settings[i].line,
                                    warp_fail_unknown(message, "key", own->settings[i].key, keys),
                                    message);
    if (status == WARP_OK && keys == scenario_keys) {
        /* Now, so that its mistakes are blamed on its own lines even if nothing uses it. */
        experiment trial = {0};
        status = read_scenario_section(
            &(suite_reader){.file = file, .experiment = &trial, .message = message}, own);
        experiment_free(&trial);
    }
    return status;
}

static warp_status check_version(const settings_file *file, const section *defaults,
                                 warp_message *message)
{
    const setting *stated = settings_find(defaults, "version");
    int version = 0;
    if (!stated ||
        numbers_parse_integer(stated->value, 1, SUITE_VERSION, &version, message) == WARP_OK)
        return WARP_OK;
    warp_say(message, "the suite has version '%s', and this warpbench reads up to version %d",
             stated->value, SUITE_VERSION);
    return settings_blame(file, stated->line, WARP_INVALID, message);
}

static warp_status add_experiment(suite_reader in, const char *name, int line)
{
    declare_question(&in, name);
    if (in.comparisons_only)
        return WARP_OK;
    for (size_t i = 0; i < in.suite->count; i++) {
        if (warp_same_name(in.suite->experiments[i].name, name)) {
            warp_say(in.message, "there is already an experiment named '%s'", name);
            return settings_blame(in.file, line, WARP_INVALID, in.message);
        }
    }
    in.experiment = APPEND(in.suite->experiments, in.suite->count);
    in.experiment->name = must_copy(name);
    return read_experiment(&in);
}

static warp_status add_experiments(suite_reader in)
{
    bool any = false;
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < in.file->count; i++) {
        in.own = &in.file->sections[i];
        if (strcmp(in.own->kind, "experiment") != 0)
            continue;
        any = true;
        status = add_experiment(in, in.own->name, in.own->line);
    }
    in.own = NULL;
    if (status == WARP_OK && !any && !settings_find(in.defaults, "include"))
        status = add_experiment(in, "suite", in.file->sections[0].line);
    return status;
}

static warp_status add_comparisons(suite_reader in)
{
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < in.file->count; i++) {
        in.own = &in.file->sections[i];
        if (strcmp(in.own->kind, "comparison") == 0)
            status = read_comparison(&in);
    }
    return status;
}

static warp_status read_file(const char *path, int depth, suite_reader in);

static warp_status include_others(const suite_reader *in, int depth)
{
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && in->defaults && i < in->defaults->count; i++) {
        const setting *line = &in->defaults->settings[i];
        words names = {0};
        if (strcmp(line->key, "include") == 0)
            words_split(line->value, ",", &names);
        for (size_t j = 0; status == WARP_OK && j < names.count; j++) {
            char *beside = reader_path(in->file, names.items[j]), *path;
            status = locate(names.items[j], beside, &path, in->message);
            if (status == WARP_OK && depth == DEEPEST_INCLUDE)
                status =
                    warp_fail(in->message, WARP_INVALID, "suites include each other in a circle");
            if (settings_blame(in->file, line->line, status, in->message) == WARP_OK)
                status = read_file(path, depth + 1, *in);
            free(beside);
            free(path);
        }
        words_free(&names);
    }
    return status;
}

static warp_status read_file(const char *path, int depth, suite_reader in)
{
    settings_file file;
    warp_message *message = in.message;
    warp_status status = settings_read(path, &file, message);
    in.file = &file;
    in.defaults = NULL;
    if (status == WARP_OK && file.count == 0)
        status =
            warp_fail(message, WARP_INVALID, "%s:1: the suite is empty; begin with [suite]", path);
    for (size_t i = file.count; i-- > 0;)
        if (strcmp(file.sections[i].kind, "suite") == 0)
            in.defaults = &file.sections[i];
    if (status == WARP_OK)
        status = check_version(&file, in.defaults, message);
    for (size_t i = 0; status == WARP_OK && i < file.count; i++)
        status = check_section(&file, &file.sections[i], message);
    if (status == WARP_OK)
        words_add(&in.suite->texts, file.text);
    if (status == WARP_OK)
        status = add_experiments(in);
    if (status == WARP_OK)
        status = include_others(&in, depth);
    if (status == WARP_OK && !in.experiments_only)
        status = add_comparisons(in);
    settings_free(&file);
    return status;
}

static warp_status load(const char *name, suite_reader in)
{
    *in.suite = (suite){.photographs = "not asked for"};
    char *usual = must_exist(datasets_path("comparisons.ini")), *path = NULL;
    suite_reader of_usual = {.suite = in.suite, .message = in.message, .comparisons_only = true};
    /* A command that was copied without its datasets still runs the user's own suites. */
    warp_status status = access(usual, F_OK) == 0 ? read_file(usual, 0, of_usual) : WARP_OK;
    if (status == WARP_OK && name)
        status = locate(name, name, &path, in.message);
    if (status == WARP_OK && name)
        status = read_file(path, 0, in);
    free(usual);
    free(path);
    return status;
}

warp_status suite_load(const char *name, suite *loaded, warp_message *message)
{
    return suite_load_with(name, NULL, 0, loaded, message);
}

warp_status suite_load_with(const char *name, const contender *externals, size_t count,
                            suite *loaded, warp_message *message)
{
    return load(name, (suite_reader){.suite = loaded,
                                     .message = message,
                                     .externals = externals,
                                     .external_count = count});
}

warp_status suite_load_for_export(const char *name, suite *loaded, warp_message *message)
{
    contender anyone = contender_of(&any_external_entry, NULL);
    return load(name, (suite_reader){.suite = loaded,
                                     .message = message,
                                     .externals = &anyone,
                                     .external_count = 1,
                                     .experiments_only = true});
}

warp_status suite_load_comparisons(const char *name, suite *loaded, warp_message *message)
{
    return load(name,
                (suite_reader){.suite = loaded, .message = message, .comparisons_only = true});
}

void suite_free(suite *loaded)
{
    for (size_t i = 0; i < loaded->count; i++)
        experiment_free(&loaded->experiments[i]);
    free(loaded->experiments);
    csv_free(&loaded->comparisons);
    words_free(&loaded->texts);
    words_free(&loaded->warnings);
    words_free(&loaded->absent_peers);
    words_free(&loaded->skipped_files);
    *loaded = (suite){0};
}
