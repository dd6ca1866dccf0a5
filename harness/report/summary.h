/* The end of a run. */
#ifndef HARNESS_REPORT_SUMMARY_H
#define HARNESS_REPORT_SUMMARY_H

#include "algorithms/warp.h"

/* Prints a complete folder's rankings, findings, goals and warnings, then draws its plots and page.
 */
warp_status summary_present(const char *folder, warp_message *message);

#endif
