/* The `images` key. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/location.h"
#include "datasets/synthetic.h"
#include "harness/results/csv.h"
#include "harness/suite/reader.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Stands in for a photograph that is named but missing: its statistics are the nearest. */
#define STAND_IN "dead-leaves"

void suite_image_free(suite_image *image)
{
    free(image->name);
    free(image->path);
    free(image->licence);
    free(image->credit);
}

static void add_image(experiment *own, const char *name, const char *kind, const char *path,
                      const char *licence, const char *credit)
{
    for (size_t i = 0; i < own->image_count; i++)
        if (strcmp(own->images[i].name, name) == 0)
            return;
    *APPEND(own->images, own->image_count) =
        (suite_image){must_copy(name), kind, path ? must_copy(path) : NULL, must_copy(licence),
                      must_copy(credit)};
}

/* NULL adds them all. */
static bool add_synthetic(experiment *own, const char *name)
{
    bool found = false;
    for (size_t i = 0; synthetic_at(i); i++) {
        if (name && !warp_same_name(name, synthetic_at(i)->name))
            continue;
        add_image(own, synthetic_at(i)->name, "synthetic", NULL, "MIT", "warpbench");
        found = true;
    }
    return found;
}

static bool have_every_photo(const csv_table *manifest)
{
    bool all = manifest->row_count > 0;
    for (size_t i = 0; all && i < manifest->row_count; i++) {
        char *path = datasets_photo_path(csv_text(manifest, i, "file"));
        all = path && access(path, R_OK) == 0;
        free(path);
    }
    return all;
}

static bool add_photos(suite_reader *in, const csv_table *manifest, const char *name)
{
    bool found = !name, present = have_every_photo(manifest);
    for (size_t i = 0; i < manifest->row_count; i++) {
        if (name && !warp_same_name(name, csv_text(manifest, i, "image")))
            continue;
        found = true;
        char *path = datasets_photo_path(csv_text(manifest, i, "file"));
        if (present)
            add_image(in->experiment, csv_text(manifest, i, "image"), "photo", path,
                      csv_text(manifest, i, "licence"), csv_text(manifest, i, "credit"));
        free(path);
    }
    if (found)
        in->suite->photographs = present ? "used" : "missing";
    if (found && !present)
        add_synthetic(in->experiment, name ? STAND_IN : NULL);
    return found;
}

static bool looks_like_picture(const char *name)
{
    static const char *const extensions[] = {".png", ".jpg", ".jpeg", ".jpe", ".jfif",
                                             ".pfm", ".ppm", ".pgm",  ".pnm", NULL};
    const char *dot = strrchr(name, '.');
    return *name != '.' && dot && warp_name_index(dot, extensions) >= 0;
}

static warp_status add_folder(suite_reader *in, const char *item, const char *path)
{
    words listing;
    warp_status status = folder_list(path, &listing, in->message);
    int length = (int)strlen(item), pictures = 0;
    length -= item[length - 1] == '/';
    for (size_t i = 0; i < listing.count; i++) {
        char *name = must_format("%.*s/%s", length, item, listing.items[i]);
        char *file =
            must_format("%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", listing.items[i]);
        if (looks_like_picture(listing.items[i]) && !file_is_folder(file)) {
            add_image(in->experiment, name + (strncmp(name, "./", 2) == 0 ? 2 : 0), "file", file,
                      "", "");
            pictures++;
        } else if (*listing.items[i] != '.') {
            words_index(&in->suite->skipped_files, name);
        }
        free(name);
        free(file);
    }
    words_free(&listing);
    if (status == WARP_OK && pictures == 0)
        return warp_fail(in->message, WARP_INVALID,
                         "the folder '%s' holds no PNG, JPEG, PFM, PPM or PGM file", path);
    return status;
}

static warp_status unknown_image(const csv_table *manifest, const char *path, warp_message *message)
{
    warp_say(message,
             "there is no file or folder '%s'; the built-in images are photographs, synthetic",
             path);
    for (size_t i = 0, photos = manifest->row_count; i < photos || synthetic_at(i - photos); i++) {
        warp_message before = *message;
        warp_say(message, "%s, %s", before.text,
                 i < photos ? csv_text(manifest, i, "image") : synthetic_at(i - photos)->name);
    }
    return WARP_INVALID;
}

static warp_status add_files(suite_reader *in, const csv_table *manifest, const char *item)
{
    char *path = reader_path(in->file, item);
    warp_status status = WARP_OK;
    if (file_is_folder(path))
        status = add_folder(in, item, path);
    else if (access(path, F_OK) == 0)
        add_image(in->experiment, item, "file", path, "", "");
    else
        status = unknown_image(manifest, path, in->message);
    free(path);
    return status;
}

warp_status read_image_item(suite_reader *in, const char *item)
{
    if (add_synthetic(in->experiment, warp_same_name(item, "synthetic") ? NULL : item))
        return WARP_OK;
    char *folder = datasets_path("");
    csv_table manifest;
    warp_status status =
        csv_read_optional(folder ? folder : ".", "photos.csv", &manifest, in->message);
    free(folder);
    if (status == WARP_OK &&
        !add_photos(in, &manifest, warp_same_name(item, "photographs") ? NULL : item))
        status = add_files(in, &manifest, item);
    csv_free(&manifest);
    return status;
}
