/* Numbers as people type and paste them, read the same way in every locale. */
#ifndef HARNESS_CLI_NUMBERS_H
#define HARNESS_CLI_NUMBERS_H

#include "algorithms/warp.h"

#define MAX_TYPED_NUMBERS 16

typedef struct number_list {
    double values[MAX_TYPED_NUMBERS]; /* the first ones, all finite */
    int count;                        /* of all that the text holds, which may be more */
    int first_row;                    /* how many precede the first ']', ';' or line break */
} number_list;

/* Takes decimals, exponents, fractions (1/3) and Unicode minus signs, between spaces, commas,
 * semicolons and brackets, with the wrapping that NumPy, PyTorch and MATLAB print.
 * Here and below, messages do not name the option: the caller puts that in front. */
warp_status numbers_parse(const char *text, number_list *list, warp_message *message);

/* Exactly one number. */
warp_status numbers_parse_one(const char *text, double *value, warp_message *message);

/* Exactly one whole number within the bounds. */
warp_status numbers_parse_integer(const char *text, int min, int max, int *value,
                                  warp_message *message);

/* "640x480", within the library's limits on a picture. */
warp_status numbers_parse_size(const char *text, int *width, int *height, warp_message *message);

/* A cell of a table on standard output, after a space; a dash for NAN. */
void print_figure(double value, int width, int decimals, const char *unit);

#endif
