/* Everything that is drawn from a result folder. */
#ifndef HARNESS_REPORT_REPORT_H
#define HARNESS_REPORT_REPORT_H

#include "algorithms/warp.h"

/* Writes plots/ and index.html in the folder, from its CSV files alone. Without gnuplot it says
 * so on stderr, writes a page with no plots, and still succeeds. */
warp_status report_write(const char *folder, warp_message *message);

/* Draws the same plots as PDF files in `destination`, and leaves the result folder alone. */
warp_status report_write_pdf(const char *folder, const char *destination, warp_message *message);

/* The end of a run: prints the summary, and then does as report_write. */
warp_status report_present(const char *folder, warp_message *message);

#endif
