/* The command's one-line errors and warnings, on standard error. */
#ifndef HARNESS_CLI_COMPLAIN_H
#define HARNESS_CLI_COMPLAIN_H

#include <getopt.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Prints "warpbench: ..." on one line and returns `exit_status`. */
int complain(int exit_status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Until it is called with NULL, every line that does not quote this file starts with its name. */
void complain_about(const char *file);

/* Prints "warpbench: warning: ...". */
void print_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For the '?' or ':' that getopt_long returned, given an option string that starts with ':'.
 * Names the option and the right ones, and returns EXIT_USAGE. */
int complain_of_option(int code, char **argv, const struct option *options);

#endif
