/* Text files as editors save them. */
#ifndef HARNESS_SUITE_DECODE_H
#define HARNESS_SUITE_DECODE_H

#include "algorithms/warp.h"

/* Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 with "\n" for every
 * kind of line end and plain spaces for no-break ones. The caller frees *text. */
warp_status decode_text_file(const char *path, size_t max_bytes, char **text,
                             warp_message *message);

bool decode_is_utf8(const char *text);

#endif
