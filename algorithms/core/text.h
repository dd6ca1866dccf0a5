/* Reading names, numbers and variants, the same way in every locale. */
#ifndef WARP_CORE_TEXT_H
#define WARP_CORE_TEXT_H

#include "algorithms/warp.h"

bool warp_same_name(const char *a, const char *b);
void warp_lower_case(char *text);

/* The index of `name` in a list that ends in NULL, in any letter case; or -1. */
int warp_name_index(const char *name, const char *const *names);

/* Reads a finite decimal number or a fraction such as 1/3, and moves *text past it. */
bool warp_read_number(const char **text, double *value);

/* WARP_INVALID unless the variant is "key=value,key=value" with keys from the list. */
warp_status warp_variant_check(const char *variant, const char *const *keys, warp_message *message);

/* These leave their result alone when the variant lacks the key. */
warp_status warp_variant_choice(const char *variant, const char *key, const char *const *choices,
                                int *choice, warp_message *message);
warp_status warp_variant_switch(const char *variant, const char *key, bool *on,
                                warp_message *message);
warp_status warp_variant_integer(const char *variant, const char *key, int min, int max, int *value,
                                 warp_message *message);

#endif
