#include "harness/suite/decode.h"

#include "algorithms/core/message.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Such a file begins with a byte-order mark or an ASCII character, so zero bytes give it away. */
static const char *wide_encoding(const unsigned char *b, size_t size)
{
    if (size < 4)
        return NULL;
    if (!b[0] && !b[1])
        return "UTF-32BE";
    if (!b[2] && !b[3])
        return "UTF-32LE";
    if (!b[0] || (b[0] == 0xFE && b[1] == 0xFF))
        return "UTF-16BE";
    if (!b[1] || (b[0] == 0xFF && b[1] == 0xFE))
        return "UTF-16LE";
    return NULL;
}

/* NULL unless the bytes are text in that encoding. */
static char *as_utf8(const char *encoding, const char *bytes, size_t size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 2 * size;
    char *text = must_allocate_zeroed(room + 1, 1), *in = (char *)bytes, *out = text;
    bool whole = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    if (whole && strlen(text) == (size_t)(out - text))
        return text;
    free(text);
    return NULL;
}

bool decode_is_utf8(const char *text)
{
    char *checked = as_utf8("UTF-8", text, strlen(text));
    bool valid = checked != NULL;
    free(checked);
    return valid;
}

static void tidy(char *text)
{
    static const char *const replacements[][2] = {
        {"\xEF\xBB\xBF", ""}, {"\r\r\n", "\n"},     {"\r\n", "\n"},         {"\r", "\n"},
        {"\xC2\xA0", " "},    {"\xE2\x80\x8B", ""}, {"\xE2\x80\x9C", "\""}, {"\xE2\x80\x9D", "\""},
        {"\x1A", ""},         {NULL, NULL}};
    char *out = text;
    while (*text) {
        size_t i = 0;
        while (replacements[i][0] &&
               strncmp(text, replacements[i][0], strlen(replacements[i][0])) != 0)
            i++;
        if (!replacements[i][0]) {
            *out++ = *text++;
            continue;
        }
        text += strlen(replacements[i][0]);
        if (*replacements[i][1])
            *out++ = *replacements[i][1];
    }
    *out = '\0';
}

warp_status decode_text_file(const char *path, size_t max_bytes, char **text, warp_message *message)
{
    char *bytes;
    size_t size;
    warp_status status = file_read_all(path, max_bytes, &bytes, &size, message);
    if (status != WARP_OK)
        return status;
    const char *encoding = wide_encoding((const unsigned char *)bytes, size);
    if (encoding)
        *text = as_utf8(encoding, bytes, size);
    else
        *text = strlen(bytes) == size ? must_copy(bytes) : NULL;
    free(bytes);
    if (!*text)
        return warp_fail(message, WARP_INVALID, "'%s' is not a text file in UTF-8 or UTF-16", path);
    tidy(*text);
    return WARP_OK;
}
