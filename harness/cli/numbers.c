#include "harness/cli/numbers.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_TEXT 4095
#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz_"
#define SPACES " \t\n\r\v\f"
#define SEPARATORS SPACES ",;()[]{}"

static const struct {
    const char *typed;
    char plain;
} substitutes[] = {
    {"\u2212", '-'}, /* minus sign */
    {"\u2010", '-'}, /* hyphen */
    {"\u2011", '-'}, /* non-breaking hyphen */
    {"\u2013", '-'}, /* en dash */
    {"\u00a0", ' '}, /* no-break space */
    {"\u2009", ' '}, /* thin space */
    {"\u202f", ' '}, /* narrow no-break space */
    {"\ufeff", ' '}, /* byte order mark */
    {"\u00b0", ' '}, /* degree sign */
    {"\u00d7", 'x'}, /* multiplication sign */
};

/* Lower case, with ASCII in place of the characters above. */
static warp_status make_plain(const char *text, char plain[LONGEST_TEXT + 1], warp_message *message)
{
    if (strlen(text) > LONGEST_TEXT)
        return warp_fail(message, WARP_INVALID, "the text is longer than %d bytes", LONGEST_TEXT);
    char *out = plain;
    for (; *text; out++) {
        size_t length = 1;
        *out = *text;
        for (size_t i = 0; i < sizeof substitutes / sizeof *substitutes; i++) {
            if (strncmp(text, substitutes[i].typed, strlen(substitutes[i].typed)) == 0) {
                *out = substitutes[i].plain;
                length = strlen(substitutes[i].typed);
            }
        }
        text += length;
    }
    *out = '\0';
    warp_lower_case(plain);
    return WARP_OK;
}

/* strtod rounds correctly, so a matrix printed in full comes back bit for bit. */
static bool read_decimal(const char **text, double *value)
{
    static locale_t c_locale;
    if (!c_locale)
        c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const char *unsigned_part = *text + (**text == '-' || **text == '+');
    if (!c_locale || strspn(*text, SPACES) > 0 || strncmp(unsigned_part, "0x", 2) == 0)
        return false;
    char *end = NULL;
    *value = strtod_l(*text, &end, c_locale);
    bool found = end != *text;
    *text = end;
    return found;
}

static warp_status read_number(const char **text, double *value, warp_message *message)
{
    const char *start = *text;
    int length = (int)strcspn(start, SEPARATORS), shown = length < 40 ? length : 40;
    double divisor = 1;
    bool found = read_decimal(text, value);
    if (found && **text == '/') {
        ++*text;
        found = read_decimal(text, &divisor);
    }
    if (!found || (*text != start + length && **text != '*'))
        return warp_fail(message, WARP_INVALID, "'%.*s' is not a number", shown, start);
    if (divisor == 0 || !isfinite(divisor) || !isfinite(*value / divisor))
        return warp_fail(message, WARP_INVALID, "'%.*s' is not a finite number", shown, start);
    *value /= divisor;
    return WARP_OK;
}

static size_t name_length(const char *text)
{
    return strspn(text, LETTERS) > 0 ? strspn(text, LETTERS DIGITS ".") : 0;
}

/* Functions that only hold their numbers. Any other, such as sqrt or inv, would change them. */
static bool is_container(const char *name, size_t length)
{
    static const char *const containers[] = {"array",   "asarray", "matrix", "tensor", "float32",
                                             "float64", "int32",   "int64",  NULL};
    const char *dot = memrchr(name, '.', length);
    const char *last = dot ? dot + 1 : name;
    char word[16];
    snprintf(word, sizeof word, "%.*s", (int)(name + length - last), last);
    return warp_name_index(word, containers) >= 0;
}

/* The length of "H =", "np.array", "dtype=float32" or MATLAB's "..." at the start; or 0. */
static size_t wrapping_length(const char *text, bool before_numbers)
{
    if (strncmp(text, "...", 3) == 0)
        return 3 + strspn(text + 3, SPACES);
    if (strncmp(text, "dtype=", 6) == 0)
        return strcspn(text, SEPARATORS);
    size_t length = name_length(text), gap = strspn(text + length, SPACES);
    if (length > 0 && before_numbers && text[length + gap] == '=')
        return length + gap + 1;
    return text[length] == '(' && is_container(text, length) ? length : 0;
}

/* CSS and SVG also write matrix(...), but without inner brackets, and column by column. */
static bool is_css_matrix(const char *text)
{
    const char *found = strstr(text, "matrix(");
    return found && found[7 + strspn(found + 7, SPACES)] != '[';
}

static warp_status read_list(const char *text, number_list *list, warp_message *message)
{
    double factor = 1;
    while (*text) {
        if (!list->first_row && strchr("];\n", *text))
            list->first_row = list->count;
        size_t skipped = strchr(SEPARATORS, *text) ? 1 : wrapping_length(text, list->count == 0);
        text += skipped;
        if (skipped)
            continue;
        double value = 0;
        warp_status status = read_number(&text, &value, message);
        if (status != WARP_OK)
            return status;
        value *= factor;
        if (!isfinite(value))
            return warp_fail(message, WARP_INVALID, "a number times the factor is not finite");
        /* MATLAB prints a common factor first: "1.0e+03 *". */
        const char *next = text + strspn(text, " ");
        if (*next == '*' && list->count == 0 && next[1] && strchr(SEPARATORS, next[1])) {
            factor = value;
            text = next + 1;
        } else if (list->count++ < MAX_TYPED_NUMBERS) {
            list->values[list->count - 1] = value;
        }
    }
    if (!list->first_row)
        list->first_row = list->count;
    return WARP_OK;
}

warp_status numbers_parse(const char *text, number_list *list, warp_message *message)
{
    char plain[LONGEST_TEXT + 1] = "";
    *list = (number_list){0};
    warp_status status = make_plain(text, plain, message);
    if (status != WARP_OK)
        return status;
    if (is_css_matrix(plain))
        return warp_fail(message, WARP_INVALID,
                         "CSS's matrix(a,b,c,d,e,f) goes by columns; give the rows: a c e b d f");
    return read_list(plain, list, message);
}

warp_status numbers_parse_one(const char *text, double *value, warp_message *message)
{
    number_list list;
    warp_status status = numbers_parse(text, &list, message);
    if (status != WARP_OK)
        return status;
    if (list.count != 1)
        return warp_fail(message, WARP_INVALID, "give one number, not '%.40s'%s", text,
                         strchr(text, ',') ? " (decimals take a point)" : "");
    *value = list.values[0];
    return WARP_OK;
}

warp_status numbers_parse_integer(const char *text, int min, int max, int *value,
                                  warp_message *message)
{
    double number = 0;
    if (numbers_parse_one(text, &number, NULL) != WARP_OK || number != floor(number) ||
        number < min || number > max)
        return warp_fail(message, WARP_INVALID, "give a whole number from %d to %d, not '%.40s'",
                         min, max, text);
    *value = (int)number;
    return WARP_OK;
}

static bool is_side(double value)
{
    return value == floor(value) && fabs(value) < 1e18;
}

warp_status numbers_parse_size(const char *text, int *width, int *height, warp_message *message)
{
    char plain[LONGEST_TEXT + 1] = "";
    warp_status status = make_plain(text, plain, message);
    if (status != WARP_OK)
        return status;
    char *times = strchr(plain, 'x');
    if (times)
        *times = ' ';
    number_list sides = {0};
    if (read_list(plain, &sides, NULL) != WARP_OK || sides.count != 2 ||
        !is_side(sides.values[0]) || !is_side(sides.values[1]))
        return warp_fail(message, WARP_INVALID, "give WIDTHxHEIGHT, as in 640x480, not '%.40s'",
                         text);
    status =
        warp_check_size((int64_t)sides.values[0], (int64_t)sides.values[1], "the canvas", message);
    if (status == WARP_OK) {
        *width = (int)sides.values[0];
        *height = (int)sides.values[1];
    }
    return status;
}

void print_figure(double value, int width, int decimals, const char *unit)
{
    if (isnan(value))
        printf(" %*s%*s", width, "-", (int)strlen(unit), "");
    else
        printf(" %*.*f%s", width, decimals, value, unit);
}
