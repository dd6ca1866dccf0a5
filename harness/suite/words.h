/* Lists and sweeps in a suite's values. */
#ifndef HARNESS_SUITE_WORDS_H
#define HARNESS_SUITE_WORDS_H

#include "algorithms/warp.h"
#include "harness/support/memory.h"

/* Cuts the spaces off both ends, in place. */
char *words_trim(char *text);

/* Appends the pieces between separators, trimmed and without their double quotes. Separators
 * inside quotes or braces do not count, nor does the comma of "cubic:B,C". */
void words_split(const char *text, const char *separators, words *list);

/* Appends each text that the braces stand for: "a-{1,2}", or "a-{0..90..15}" with the step last. */
warp_status words_expand(const char *text, words *list, warp_message *message);

/* Both of those: splits the text, and expands each piece. */
warp_status words_of_list(const char *text, const char *separators, words *list,
                          warp_message *message);

#endif
