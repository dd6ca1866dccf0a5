#include "datasets/files/failure.h"

#include "algorithms/core/message.h"

#include <string.h>

#define LONGEST_SHOWN_PATH 280

void explain_file_failure(warp_message *message, const char *action, const char *path,
                          const char *cause)
{
    size_t length = strlen(path);
    const char *shown = path;
    if (length > LONGEST_SHOWN_PATH) {
        shown += length - LONGEST_SHOWN_PATH;
        while ((*shown & 0xC0) == 0x80) /* inside a UTF-8 character */
            shown++;
    }
    warp_message whole;
    if (strcmp(path, "-") == 0)
        warp_say(&whole, "cannot %s standard %s: %s", action,
                 strcmp(action, "read") == 0 ? "input" : "output", cause);
    else
        warp_say(&whole, "cannot %s '%s%s': %s", action, shown == path ? "" : "...", shown, cause);
    if (message)
        *message = whole;
}
