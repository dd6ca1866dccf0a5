/* Users' text stays text. Control characters and bytes that are not UTF-8 become U+FFFD. */
#ifndef HARNESS_SUPPORT_ESCAPE_H
#define HARNESS_SUPPORT_ESCAPE_H

#include <stdio.h>

/* How many bytes the printable UTF-8 character at `text` has; 0 if it is no such character. */
size_t escape_character_length(const char *text);

/* For an element's content or an attribute in double quotes. */
void escape_html(FILE *out, const char *text);

/* A relative path as a URL; only its slashes keep their meaning. */
void escape_url(FILE *out, const char *path);

/* A whole string constant, quotes included. */
void escape_gnuplot(FILE *out, const char *text);

#endif
