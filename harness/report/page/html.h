/* The page's pieces. */
#ifndef HARNESS_REPORT_PAGE_HTML_H
#define HARNESS_REPORT_PAGE_HTML_H

#include "harness/results/selection.h"

#include <stdio.h>

/* Writes the markup with each % replaced by the next string, escaped. */
void html_write(FILE *out, const char *markup, ...);

/* A number as a string of the pool; a dash if it is not finite. */
const char *html_number(pool *memory, double value, int decimals);

/* A column of a table. With negative decimals it is text. */
typedef struct html_column {
    const char *name, *heading;
    int decimals;
    bool narrows; /* a menu above the table picks one of its values */
} html_column;

/* A table that sorts on any column. The columns end with one that has no name. */
void html_table(FILE *out, selection rows, const html_column *columns);

#endif
