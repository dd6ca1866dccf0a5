#include "harness/suite/words.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_SWEEP 10000

char *words_trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\n", text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, " \t\n");
}

static size_t piece_length(const char *text, const char *separators)
{
    bool quoted = false, in_cubic = false;
    int depth = 0;
    const char *at = text;
    for (; *at; at++) {
        quoted ^= *at == '"';
        depth += !quoted && *at == '{';
        depth -= !quoted && *at == '}' && depth > 0;
        if (strncasecmp(at, "cubic:", 6) == 0)
            in_cubic = true;
        if (quoted || depth > 0)
            continue;
        if (*at == ',' && in_cubic)
            in_cubic = false;
        else if (strchr(separators, *at))
            break;
    }
    return (size_t)(at - text);
}

void words_split(const char *text, const char *separators, words *list)
{
    while (*text) {
        size_t length = piece_length(text, separators);
        char *copy = must_format("%.*s", (int)length, text), *piece = words_trim(copy);
        size_t last = strlen(piece) - 1;
        if (*piece == '"' && last > 0 && piece[last] == '"') {
            piece[last] = '\0';
            piece++;
        }
        if (*piece)
            words_add(list, piece);
        free(copy);
        text += length + (text[length] != '\0');
    }
}

static warp_status list_range(const char *range, words *choices, warp_message *message)
{
    double bounds[3] = {NAN, NAN, 1};
    char *copy = must_copy(range), *rest = copy;
    for (int i = 0; rest && i < 3; i++) {
        char *piece = rest, *dots = strstr(rest, "..");
        rest = dots ? dots + 2 : NULL;
        if (dots)
            *dots = '\0';
        const char *number = words_trim(piece);
        if (!warp_read_number(&number, &bounds[i]) || *number)
            bounds[i] = NAN;
    }
    double steps = rest ? NAN : floor((bounds[1] - bounds[0]) / bounds[2] + 1e-9);
    free(copy);
    if (!(steps >= 0 && steps < LONGEST_SWEEP))
        return warp_fail(message, WARP_INVALID,
                         "{%s} is not {FIRST..LAST} or {FIRST..LAST..STEP} with 1 to %d values",
                         range, LONGEST_SWEEP);
    for (int i = 0; i <= (int)steps; i++)
        *APPEND(choices->items, choices->count) = must_format("%.10g", bounds[0] + i * bounds[2]);
    return WARP_OK;
}

warp_status words_expand(const char *text, words *list, warp_message *message)
{
    const char *open = strchr(text, '{'), *close = open ? strpbrk(open + 1, "{}") : NULL;
    if (list->count >= LONGEST_SWEEP)
        return warp_fail(message, WARP_INVALID, "a sweep has over %d values", LONGEST_SWEEP);
    if (!open) {
        words_add(list, text);
        return WARP_OK;
    }
    if (!close || *close != '}')
        return warp_fail(message, WARP_INVALID, "a '{' is not closed in '%s'", text);
    char *inside = must_format("%.*s", (int)(close - open - 1), open + 1);
    words choices = {0};
    warp_status status = WARP_OK;
    if (strstr(inside, ".."))
        status = list_range(inside, &choices, message);
    else
        words_split(inside, ",", &choices);
    if (status == WARP_OK && choices.count == 0)
        status = warp_fail(message, WARP_INVALID, "the braces are empty in '%s'", text);
    for (size_t i = 0; status == WARP_OK && i < choices.count; i++) {
        char *chosen =
            must_format("%.*s%s%s", (int)(open - text), text, choices.items[i], close + 1);
        status = words_expand(chosen, list, message);
        free(chosen);
    }
    words_free(&choices);
    free(inside);
    return status;
}

warp_status words_of_list(const char *text, const char *separators, words *list,
                          warp_message *message)
{
    words pieces = {0};
    words_split(text, separators, &pieces);
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < pieces.count; i++)
        status = words_expand(pieces.items[i], list, message);
    words_free(&pieces);
    return status;
}
