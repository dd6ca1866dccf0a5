#include "datasets/files/output.h"

#include "algorithms/core/message.h"
#include "datasets/files/failure.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_OPEN_FILES 32
#define MAX_LINKS 40

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU, SIGXFSZ};

/* The owner is recorded so that a forked child leaves its parent's files alone. */
static volatile struct {
    const char *name;
    pid_t owner;
} temporaries[MAX_OPEN_FILES];

static void remove_temporaries_and_die(int number)
{
    for (int i = 0; i < MAX_OPEN_FILES; i++)
        if (temporaries[i].name && temporaries[i].owner == getpid())
            unlink(temporaries[i].name);
    signal(number, SIG_DFL);
    raise(number);
}

static void catch_fatal_signals(sigset_t *fatal)
{
    sigemptyset(fatal);
    for (size_t i = 0; i < sizeof fatal_signals / sizeof *fatal_signals; i++) {
        struct sigaction present, ours = {.sa_handler = remove_temporaries_and_die};
        sigaddset(fatal, fatal_signals[i]);
        if (sigaction(fatal_signals[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i], &ours, NULL);
    }
}

static bool replace_in_register(const char *old_name, const char *new_name)
{
    for (int i = 0; i < MAX_OPEN_FILES; i++) {
        if (temporaries[i].name == old_name) {
            temporaries[i].owner = getpid();
            temporaries[i].name = new_name;
            return true;
        }
    }
    errno = EMFILE;
    return false;
}

/* `name` in the folder that holds `path`. */
static char *sibling(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - path) : 0;
    char *joined = NULL;
    return asprintf(&joined, "%.*s%s", folder_length, path, name) < 0 ? NULL : joined;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int i = 0; current && i < MAX_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = readlink(current, link, sizeof link - 1);
        if (length < 0)
            break;
        link[length] = '\0';
        char *next = sibling(current, link);
        free(current);
        current = next;
    }
    return current;
}

/* The name is short and fixed in length, since the target's may be as long as a name can be. */
static int create_temporary(output_file *file, mode_t mode)
{
    static unsigned serial;
    for (;;) {
        char name[64];
        snprintf(name, sizeof name, ".warpbench-%ld-%u.tmp", (long)getpid(), serial++);
        char *path = sibling(file->target, name);
        int descriptor = -1;
        if (path && replace_in_register(NULL, path))
            descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0) {
            file->temporary = path;
            return descriptor;
        }
        int error = errno;
        replace_in_register(path, NULL);
        free(path);
        errno = error;
        if (error != EEXIST)
            return -1;
    }
}

static void copy_permissions(int descriptor, const struct stat *old)
{
    mode_t mode = old->st_mode & 0777;
    /* Only root may give a file away. If even the group is lost, the new one gets no more than
     * everybody had. */
    if (fchown(descriptor, old->st_uid, old->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old->st_gid) != 0)
        mode = (mode & 0707) | (mode & 07) << 3;
    fchmod(descriptor, mode);
}

static bool is_standard_output(const struct stat *file)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

bool output_is_direct(const char *path)
{
    struct stat found;
    if (strcmp(path, "-") == 0)
        return true;
    return stat(path, &found) == 0 && !S_ISDIR(found.st_mode) &&
           (!S_ISREG(found.st_mode) || is_standard_output(&found));
}

static int open_descriptor(output_file *file)
{
    if (strcmp(file->path, "-") == 0)
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    struct stat old;
    bool exists = stat(file->path, &old) == 0;
    if (!exists && (errno != ENOENT || !file->path[0]))
        return -1;
    if (exists && is_standard_output(&old))
        return fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    if (exists && !S_ISREG(old.st_mode))
        return open(file->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    /* A rename would get round the protection of a read-only file. */
    if (exists && access(file->path, W_OK) != 0)
        return -1;
    file->target = follow_links(file->path);
    if (!file->target)
        return -1;
    sigset_t fatal, before;
    catch_fatal_signals(&fatal);
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    int descriptor = create_temporary(file, exists ? 0600 : 0666);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (descriptor >= 0 && exists)
        copy_permissions(descriptor, &old);
    return descriptor;
}

warp_status output_open(output_file *file, const char *path, warp_message *message)
{
    *file = (output_file){.path = strdup(path)};
    int descriptor = file->path ? open_descriptor(file) : -1;
    if (descriptor >= 0)
        file->stream = fdopen(descriptor, "wb");
    if (file->stream)
        return WARP_OK;
    explain_file_failure(message, "write", path, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    output_abandon(file);
    return WARP_FAILED;
}

static void forget_temporary(output_file *file)
{
    replace_in_register(file->temporary, NULL);
    free(file->temporary);
    file->temporary = NULL;
}

/* Returns an errno value, or 0. */
static int close_and_rename(output_file *file)
{
    int error = 0;
    /* errno of an earlier failed write is gone by now, so write again to learn the cause. */
    bool lost_data = ferror(file->stream);
    if (lost_data)
        fputc('\n', file->stream);
    if (fflush(file->stream) != 0)
        error = errno;
    else if (lost_data)
        error = EIO;
    if (!error && file->temporary && fsync(fileno(file->stream)) != 0 && errno != EINVAL)
        error = errno;
    if (fclose(file->stream) != 0 && !error)
        error = errno;
    file->stream = NULL;
    if (error || !file->temporary)
        return error;
    if (rename(file->temporary, file->target) != 0)
        return errno;
    forget_temporary(file);
    return 0;
}

warp_status output_commit(output_file *file, warp_message *message)
{
    int error = close_and_rename(file);
    if (error)
        explain_file_failure(message, "write", file->path, strerror(error));
    output_abandon(file);
    return error ? WARP_FAILED : WARP_OK;
}

void output_abandon(output_file *file)
{
    if (file->stream)
        fclose(file->stream);
    if (file->temporary) {
        unlink(file->temporary);
        forget_temporary(file);
    }
    free(file->path);
    free(file->target);
    *file = (output_file){0};
}

warp_status output_check(const char *path, warp_message *message)
{
    /* Opening and closing a pipe would tell its reader that the data had ended. */
    if (output_is_direct(path))
        return WARP_OK;
    output_file trial;
    warp_status status = output_open(&trial, path, message);
    output_abandon(&trial);
    return status;
}

static int make_one_folder(const char *path)
{
    struct stat found;
    if (mkdir(path, 0777) == 0)
        return 0;
    int error = errno;
    if (stat(path, &found) != 0)
        return error;
    return S_ISDIR(found.st_mode) ? 0 : ENOTDIR;
}

warp_status output_make_folder(const char *path, warp_message *message)
{
    char partial[PATH_MAX];
    size_t length = strlen(path);
    int error = length >= sizeof partial ? ENAMETOOLONG : length == 0 ? ENOENT : 0;
    for (size_t end = 1; !error && end <= length; end++) {
        if (end == length || path[end] == '/') {
            snprintf(partial, sizeof partial, "%.*s", (int)end, path);
            error = make_one_folder(partial);
        }
    }
    if (error)
        explain_file_failure(message, "make the folder", path, strerror(error));
    return error ? WARP_FAILED : WARP_OK;
}
