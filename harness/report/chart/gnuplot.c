#include "harness/report/chart/gnuplot.h"

#include "algorithms/core/message.h"
#include "harness/report/chart/script.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SCRIPT, PICTURE, COMPLAINTS, STREAM_COUNT };

static warp_status gnuplot_failure(const chart *figure, FILE *complaints, warp_message *message)
{
    char line[256], last[256] = "no reason given";
    rewind(complaints);
    while (fgets(line, sizeof line, complaints)) {
        const char *text = line + strspn(line, " \t\n");
        if (*text)
            snprintf(last, sizeof last, "%.*s", (int)strcspn(text, "\n"), text);
    }
    return warp_fail(message, WARP_FAILED, "gnuplot could not draw %s: %s", figure->name, last);
}

static warp_status run_gnuplot(const chart *figure, FILE *const streams[], warp_message *message)
{
    /* -d skips the user's start-up file, which could change the layout. */
    char *const arguments[] = {"gnuplot", "-d", NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAM_COUNT; i++)
        posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    pid_t child;
    int error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error == ENOENT)
        return warp_fail(message, WARP_UNSUPPORTED,
                         "gnuplot is not installed (Debian: gnuplot-nox), so no plot was drawn");
    if (error)
        return warp_fail(message, WARP_FAILED, "cannot start gnuplot: %s", strerror(error));
    int outcome = -1;
    while (waitpid(child, &outcome, 0) < 0 && errno == EINTR)
        ;
    if (outcome != 0 || fseek(streams[PICTURE], 0, SEEK_END) != 0 || ftell(streams[PICTURE]) <= 0)
        return gnuplot_failure(figure, streams[COMPLAINTS], message);
    return WARP_OK;
}

/* The stream stands at its end. */
static warp_status save(FILE *picture, const char *path, warp_message *message)
{
    size_t size = (size_t)ftell(picture);
    char *bytes = must_allocate_zeroed(size, 1);
    rewind(picture);
    warp_status status = fread(bytes, 1, size, picture) == size
                             ? file_write_all(path, bytes, size, message)
                             : file_failure(message, "read back", path);
    free(bytes);
    return status;
}

static warp_status draw(chart *figure, const char *path, const char *format, FILE *const streams[],
                        warp_message *message)
{
    if (!streams[SCRIPT] || !streams[PICTURE] || !streams[COMPLAINTS])
        return file_failure(message, "make a temporary file for", path);
    script_write(streams[SCRIPT], figure, format);
    if (ferror(streams[SCRIPT]) || fseek(streams[SCRIPT], 0, SEEK_SET) != 0)
        return file_failure(message, "write the script for", path);
    warp_status status = run_gnuplot(figure, streams, message);
    return status == WARP_OK ? save(streams[PICTURE], path, message) : status;
}

warp_status gnuplot_draw(chart *figure, const char *folder, const char *format,
                         warp_message *message)
{
    FILE *const streams[STREAM_COUNT] = {tmpfile(), tmpfile(), tmpfile()};
    char *path = must_format("%s/%s.%s", folder, figure->name, format);
    warp_status status = draw(figure, path, format, streams, message);
    free(path);
    for (int i = 0; i < STREAM_COUNT; i++)
        if (streams[i])
            fclose(streams[i]);
    return status;
}
