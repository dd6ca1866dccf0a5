#include "datasets/files/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A line of /proc/self/mountinfo. */
typedef struct mount {
    char *group; /* the one that appears at the mount point */
    char *point, *type, *options;
} mount;

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < PATH_MAX ? fopen(path, "re") : NULL;
}

/* A word of the file, counted from after `key`, or with NULL from the start. NAN if it is missing
 * or is anything but digits, such as the "max" and "-1" that mean no limit. */
static double read_number(const char *folder, const char *name, const char *key, int index)
{
    FILE *file = open_in(folder, name);
    if (!file)
        return NAN;
    char word[64] = "";
    bool found = true;
    while (found && key && strcmp(word, key) != 0)
        found = fscanf(file, "%63s", word) == 1;
    for (int i = 0; found && i <= index; i++)
        found = fscanf(file, "%63s", word) == 1;
    fclose(file);
    return found && !word[strspn(word, "0123456789")] ? strtod(word, NULL) : NAN;
}

static double first_number(const char *folder, const char *name)
{
    return read_number(folder, name, NULL, 0);
}

/* NAN changes nothing. */
static void lower(double *limit, double value)
{
    *limit = fmin(*limit, value);
}

static void read_version_2(const char *folder, cgroup_limits *limits)
{
    lower(&limits->memory, first_number(folder, "memory.max"));
    lower(&limits->swap, first_number(folder, "memory.swap.max"));
    lower(&limits->cpus, first_number(folder, "cpu.max") / read_number(folder, "cpu.max", NULL, 1));
}

static void read_version_1_cpu(const char *folder, cgroup_limits *limits)
{
    lower(&limits->cpus,
          first_number(folder, "cpu.cfs_quota_us") / first_number(folder, "cpu.cfs_period_us"));
}

static void read_version_1_memory(const char *folder, bool is_own, cgroup_limits *limits)
{
    /* Before Linux 5.11, a group could keep its limit from the groups below it. */
    if (!is_own && first_number(folder, "memory.use_hierarchy") == 0)
        return;
    lower(&limits->memory, first_number(folder, "memory.limit_in_bytes"));
    lower(&limits->memory_and_swap, first_number(folder, "memory.memsw.limit_in_bytes"));
    if (!is_own)
        return;
    /* These also know the groups above the mount, which a container cannot see. */
    lower(&limits->memory, read_number(folder, "memory.stat", "hierarchical_memory_limit", 0));
    lower(&limits->memory_and_swap,
          read_number(folder, "memory.stat", "hierarchical_memsw_limit", 0));
}

/* Whether a list with commas holds the name. */
static bool lists(const char *list, const char *name)
{
    size_t length = strlen(name);
    for (const char *item = list; item; item = strchr(item, ',') ? strchr(item, ',') + 1 : NULL)
        if (strcspn(item, ",") == length && strncmp(item, name, length) == 0)
            return true;
    return false;
}

/* The kernel writes a space, a tab, a newline or a backslash as \ and three octal digits. */
static void unescape(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\\' && strspn(in + 1, "01234567") >= 3) {
            *out++ = (char)((in[1] - '0') * 64 + (in[2] - '0') * 8 + (in[3] - '0'));
            in += 3;
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
}

static char *word_after(char **text, int skipped)
{
    while (skipped-- > 0)
        strsep(text, " ");
    return strsep(text, " \n");
}

/* ID PARENT DEVICE GROUP POINT [OTHER FIELDS] - TYPE SOURCE OPTIONS */
static bool parse_mount(char *line, mount *parsed)
{
    char *tail = strstr(line, " - ");
    parsed->group = word_after(&line, 3);
    parsed->point = word_after(&line, 0);
    if (!tail || !line || line > tail)
        return false;
    parsed->type = word_after(&tail, 2);
    parsed->options = word_after(&tail, 1);
    unescape(parsed->group);
    unescape(parsed->point);
    return parsed->options != NULL;
}

/* The rest of the group's path after `top`: empty, or from a slash. NULL if it is not under it. */
static const char *path_below(const char *group, const char *top)
{
    size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, length) != 0)
        return NULL;
    const char *rest = group + length;
    /* A group outside the process's namespace starts with "/..". */
    if ((*rest && *rest != '/') || strcmp(rest, "/..") == 0 || strncmp(rest, "/../", 4) == 0)
        return NULL;
    return strcmp(rest, "/") == 0 ? "" : rest;
}

/* Reads the process's own group and those above it, as far as this mount shows them. In version 2
 * the list of controllers is empty. */
static void read_mount(const char *root, const mount *mounted, const char *controllers,
                       const char *group, cgroup_limits *limits)
{
    bool version_1 = strcmp(mounted->type, "cgroup") == 0;
    bool version_2 = strcmp(mounted->type, "cgroup2") == 0 && !*controllers;
    bool cpu = version_1 && lists(controllers, "cpu") && lists(mounted->options, "cpu");
    bool memory = version_1 && lists(controllers, "memory") && lists(mounted->options, "memory");
    const char *below = path_below(group, mounted->group);
    char folder[PATH_MAX];
    if (!below || snprintf(folder, PATH_MAX, "%s%s%s", root, mounted->point, below) >= PATH_MAX)
        return;
    char *top_end = folder + strlen(folder) - strlen(below);
    for (bool is_own = true;; is_own = false) {
        if (version_2)
            read_version_2(folder, limits);
        if (cpu)
            read_version_1_cpu(folder, limits);
        if (memory)
            read_version_1_memory(folder, is_own, limits);
        char *slash = strrchr(top_end, '/');
        if (!slash)
            return;
        *slash = '\0';
    }
}

/* Each line of /proc/self/cgroup is NUMBER:CONTROLLERS:GROUP. */
static void read_own_groups(const char *root, const mount *mounted, cgroup_limits *limits)
{
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return;
    char *line = NULL;
    for (size_t room = 0; getline(&line, &room, file) > 0;) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        if (controllers && group)
            read_mount(root, mounted, controllers, group, limits);
    }
    free(line);
    fclose(file);
}

cgroup_limits cgroup_read_limits(const char *root)
{
    cgroup_limits limits = {INFINITY, INFINITY, INFINITY, INFINITY};
    FILE *file = open_in(root, "proc/self/mountinfo");
    if (!file)
        return limits;
    char *line = NULL;
    mount mounted;
    for (size_t room = 0; getline(&line, &room, file) > 0;)
        if (strstr(line, " - cgroup") && parse_mount(line, &mounted))
            read_own_groups(root, &mounted, &limits);
    free(line);
    fclose(file);
    return limits;
}

double cgroup_usable_bytes(const cgroup_limits *limits, double memory, double swap)
{
    return fmin(fmin(memory, limits->memory) + fmin(swap, limits->swap), limits->memory_and_swap);
}

/* Rounded up, since it takes two threads to use a quota of one and a half. */
int cgroup_usable_cores(const cgroup_limits *limits, int cores)
{
    return (int)fmax(1, fmin(cores, ceil(limits->cpus)));
}
