#include "harness/suite/input.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/files/samples.h"
#include "datasets/location.h"
#include "datasets/synthetic.h"
#include "harness/cli/complain.h"
#include "harness/results/csv.h"
#include "harness/support/files.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* NULL unless the manifest has that name. Free it. */
static char *photo_path(const char *name)
{
    char *folder = datasets_path(""), *path = NULL;
    csv_table manifest;
    csv_read_optional(folder ? folder : ".", "photos.csv", &manifest, NULL);
    for (size_t i = 0; !path && i < manifest.row_count; i++)
        if (warp_same_name(name, csv_text(&manifest, i, "image")))
            path = datasets_photo_path(csv_text(&manifest, i, "file"));
    csv_free(&manifest);
    free(folder);
    return path;
}

/* The same as a file of it would give: float if it is translucent. */
static warp_status draw(const synthetic_pattern *pattern, picture *result, warp_message *message)
{
    *result = (picture){.depth = 8};
    warp_status status =
        warp_image_allocate(&result->image, SYNTHETIC_SIDE, SYNTHETIC_SIDE, WARP_ARGB32, message);
    if (status != WARP_OK)
        return status;
    pattern->draw(&result->image);
    result->has_alpha = !samples_are_opaque(&result->image, result->depth);
    return result->has_alpha ? picture_convert(result, WARP_RGBA_FLOAT, message) : WARP_OK;
}

static warp_status read_and_warn(const char *path, picture *result, warp_message *message)
{
    warp_status status = picture_read(path, result, message);
    if (status == WARP_OK && result->warning.text[0])
        print_warning("'%s': %s", path, result->warning.text);
    return status;
}

warp_status input_read(const char *name, picture *result, warp_message *message)
{
    struct stat entry;
    if (strcmp(name, "-") == 0 || (lstat(name, &entry) == 0 && !file_is_folder(name)))
        return read_and_warn(name, result, message);
    if (synthetic_named(name))
        return draw(synthetic_named(name), result, message);
    *result = (picture){0};
    char *photo = photo_path(name);
    warp_status status =
        photo && access(photo, F_OK) != 0
            ? warp_fail(message, WARP_FAILED,
                        "the photograph '%s' is missing; 'scripts/setup.sh photos' fetches it",
                        name)
            : picture_read(photo ? photo : name, result, message);
    free(photo);
    return status;
}

warp_status input_read_image(const char *name, warp_format format, warp_image *image,
                             warp_message *message)
{
    picture found;
    warp_status status = input_read(name, &found, message);
    if (status == WARP_OK)
        status = picture_convert(&found, format, message);
    *image = found.image;
    found.image = (warp_image){0};
    picture_free(&found);
    return status;
}
