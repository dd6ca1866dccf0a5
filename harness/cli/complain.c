#include "harness/cli/complain.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *file_name;

void complain_about(const char *file)
{
    file_name = file;
}

__attribute__((format(printf, 2, 0))) static void print_line(const char *prefix, const char *format,
                                                             va_list arguments)
{
    char text[2048], line[2 * sizeof text];
    vsnprintf(text, sizeof text, format, arguments);
    snprintf(line, sizeof line, "'%s'", file_name ? file_name : "");
    if (file_name && !strstr(text, line))
        snprintf(line, sizeof line, "'%.2000s': %s", file_name, text);
    else
        snprintf(line, sizeof line, "%s", text);
    /* A file name may hold line breaks, or escapes that would drive the terminal. */
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    fprintf(stderr, "warpbench: %s%s\n", prefix, line);
}

int complain(int exit_status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("", format, arguments);
    va_end(arguments);
    return exit_status;
}

void print_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    print_line("warning: ", format, arguments);
    va_end(arguments);
}

int complain_of_option(int code, char **argv, const struct option *options)
{
    const char *given = argv[optind - 1];
    if (code == ':')
        return complain(EXIT_USAGE, "%s needs a value", given);
    char names[1024] = "";
    for (const struct option *each = options; each->name; each++) {
        if (optopt != 0 && optopt == each->val && strncmp(given, "--", 2) == 0)
            return complain(EXIT_USAGE, "--%s takes no value", each->name);
        size_t used = strlen(names);
        snprintf(names + used, sizeof names - used, "%s--%s", used ? ", " : "", each->name);
    }
    const char letter[] = {'-', (char)optopt, '\0'};
    return complain(EXIT_USAGE, "unknown option '%.60s'; choose from: %s", optopt ? letter : given,
                    names);
}
