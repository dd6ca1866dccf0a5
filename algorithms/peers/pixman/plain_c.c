/* pixman reads PIXMAN_DISABLE once, as it loads. To time its plain C against its SIMD in one
 * process, a copy of the library is loaded with the variable set. Images are plain structures, so
 * that copy can composite the first one's. */
#include "algorithms/peers/pixman/state.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <unistd.h>

#define SWITCH "PIXMAN_DISABLE"
#define SIMD_TIERS "mmx sse2 ssse3 arm-simd arm-iwmmxt arm-neon vmx mips-dspr2 loongson-mmi rvv"

static composite_function composite;

/* A descriptor of the library's bytes, which the loader takes for another library; or -1. */
static int copy_library(void)
{
    Dl_info library;
    /* The version string lies in the library itself; a function's address may be a stub of ours. */
    if (!dladdr(pixman_version_string(), &library))
        return -1;
    int original = open(library.dli_fname, O_RDONLY | O_CLOEXEC);
    if (original < 0)
        return -1;
    int copy = memfd_create("pixman-plain-c", MFD_CLOEXEC);
    ssize_t sent = 1;
    while (copy >= 0 && sent > 0)
        sent = sendfile(copy, original, NULL, 1 << 20);
    close(original);
    if (sent == 0)
        return copy;
    if (copy >= 0)
        close(copy);
    return -1;
}

/* pixman announces each tier that it drops on standard output. */
static void *load_silently(const char *path)
{
    fflush(stdout);
    int output = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    bool silenced = output >= 0 && nowhere >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    fflush(stdout);
    if (silenced)
        dup2(output, STDOUT_FILENO);
    if (output >= 0)
        close(output);
    if (nowhere >= 0)
        close(nowhere);
    return library;
}

static void load_copy(void)
{
    int copy = copy_library();
    if (copy < 0)
        return;
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", copy);
    const char *setting = getenv(SWITCH);
    char *earlier = setting ? strdup(setting) : NULL;
    void *library = setenv(SWITCH, SIMD_TIERS, 1) == 0 ? load_silently(path) : NULL;
    if (earlier)
        setenv(SWITCH, earlier, 1);
    else
        unsetenv(SWITCH);
    free(earlier);
    close(copy);
    if (library)
        composite = (composite_function)dlsym(library, "pixman_image_composite32");
}

composite_function plain_c_composite(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_copy);
    return composite;
}
