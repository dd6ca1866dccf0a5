#include "algorithms/core/text.h"

#include "algorithms/core/message.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct setting {
    char key[64], value[64];
} setting;

static char lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

bool warp_same_name(const char *a, const char *b)
{
    for (; *a && lower(*a) == lower(*b); a++)
        b++;
    return !*a && !*b;
}

void warp_lower_case(char *text)
{
    for (; *text; text++)
        *text = lower(*text);
}

int warp_name_index(const char *name, const char *const *names)
{
    for (int i = 0; names[i]; i++)
        if (warp_same_name(name, names[i]))
            return i;
    return -1;
}

static double read_sign(const char **text)
{
    double sign = **text == '-' ? -1 : 1;
    *text += **text == '-' || **text == '+';
    return sign;
}

static int read_digits(const char **text, double *value)
{
    int count = 0;
    for (; **text >= '0' && **text <= '9'; ++*text, count++)
        *value = *value * 10 + (**text - '0');
    return count;
}

/* strtod would follow the host program's locale. */
static bool read_decimal(const char **text, double *value)
{
    double sign = read_sign(text), digits = 0, exponent = 0;
    int whole = read_digits(text, &digits), decimals = 0;
    if (**text == '.') {
        ++*text;
        decimals = read_digits(text, &digits);
    }
    if (lower(**text) == 'e') {
        ++*text;
        double exponent_sign = read_sign(text);
        if (read_digits(text, &exponent) == 0)
            return false;
        exponent *= exponent_sign;
    }
    *value = sign * digits / pow(10, decimals - exponent);
    return whole + decimals > 0;
}

bool warp_read_number(const char **text, double *value)
{
    double divisor = 1;
    if (!read_decimal(text, value))
        return false;
    if (**text == '/') {
        ++*text;
        if (!read_decimal(text, &divisor))
            return false;
    }
    *value /= divisor;
    return isfinite(*value);
}

static bool next_setting(const char **variant, setting *next)
{
    const char *text = *variant + strspn(*variant, ", ");
    size_t length = strcspn(text, ", "), key_length = strcspn(text, "=, ");
    if (length == 0)
        return false;
    size_t value_start = key_length < length ? key_length + 1 : length;
    snprintf(next->key, sizeof next->key, "%.*s", (int)key_length, text);
    snprintf(next->value, sizeof next->value, "%.*s", (int)(length - value_start),
             text + value_start);
    *variant = text + length;
    return true;
}

static bool find_setting(const char *variant, const char *key, setting *found)
{
    bool present = false;
    for (setting next; next_setting(&variant, &next);) {
        if (warp_same_name(next.key, key)) {
            *found = next;
            present = true;
        }
    }
    return present;
}

warp_status warp_variant_check(const char *variant, const char *const *keys, warp_message *message)
{
    for (setting next; next_setting(&variant, &next);) {
        if (!keys)
            return warp_fail(message, WARP_INVALID, "this algorithm has no variants");
        if (warp_name_index(next.key, keys) < 0)
            return warp_fail_unknown(message, "variant key", next.key, keys);
        if (!next.value[0])
            return warp_fail(message, WARP_INVALID, "the variant key '%s' needs a value", next.key);
    }
    return WARP_OK;
}

warp_status warp_variant_choice(const char *variant, const char *key, const char *const *choices,
                                int *choice, warp_message *message)
{
    setting found;
    if (!find_setting(variant, key, &found))
        return WARP_OK;
    int index = warp_name_index(found.value, choices);
    if (index < 0)
        return warp_fail_unknown(message, key, found.value, choices);
    *choice = index;
    return WARP_OK;
}

warp_status warp_variant_switch(const char *variant, const char *key, bool *on,
                                warp_message *message)
{
    static const char *const positions[] = {"off", "on", NULL};
    int choice = *on;
    warp_status status = warp_variant_choice(variant, key, positions, &choice, message);
    *on = choice == 1;
    return status;
}

warp_status warp_variant_integer(const char *variant, const char *key, int min, int max, int *value,
                                 warp_message *message)
{
    setting found;
    if (!find_setting(variant, key, &found))
        return WARP_OK;
    const char *text = found.value;
    double number = 0;
    if (!warp_read_number(&text, &number) || *text || number != floor(number) || number < min ||
        number > max)
        return warp_fail(message, WARP_INVALID, "%s=%s: give a whole number from %d to %d", key,
                         found.value, min, max);
    *value = (int)number;
    return WARP_OK;
}
