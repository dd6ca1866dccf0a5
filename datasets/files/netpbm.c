/* PGM and PPM, plain and raw, and PFM. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/files/description.h"
#include "datasets/files/samples.h"

#include <endian.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_WORD 63

typedef struct reader {
    FILE *stream;
    bool plain, floats, little_endian;
    bool crlf; /* the header was written in text mode on Windows */
    int channels;
    int64_t maximum;
    warp_message *message;
} reader;

static bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A comment reads as the line break that ends it. */
static int next_character(FILE *stream)
{
    int c = getc_unlocked(stream);
    if (c == '#')
        while (c != '\n' && c != '\r' && c != EOF)
            c = getc_unlocked(stream);
    return c;
}

static warp_status fail_short(const reader *in)
{
    return warp_fail(in->message, WARP_INVALID, "%s", short_read_cause(in->stream));
}

/* Also consumes the one space after the word: raw samples start right after it. */
static warp_status read_word(reader *in, char word[LONGEST_WORD + 1])
{
    int c = next_character(in->stream), length = 0;
    for (int previous = 0; is_space(c); previous = c, c = next_character(in->stream))
        in->crlf |= previous == '\r' && c == '\n';
    for (; c != EOF && !is_space(c); c = next_character(in->stream)) {
        if (length == LONGEST_WORD || c < ' ' || c > '~')
            return warp_fail(in->message, WARP_INVALID, "it has garbage in place of a number");
        word[length++] = (char)c;
    }
    word[length] = '\0';
    if (c == '\r' && in->crlf && (c = getc_unlocked(in->stream)) != '\n')
        ungetc(c, in->stream);
    return length > 0 ? WARP_OK : fail_short(in);
}

static warp_status read_whole_number(reader *in, const char *what, int64_t *value)
{
    char word[LONGEST_WORD + 1];
    warp_status status = read_word(in, word);
    if (status != WARP_OK)
        return status;
    if (word[strspn(word, "0123456789")])
        return warp_fail(in->message, WARP_INVALID, "%s is '%s', not a whole number", what, word);
    *value = strtoll(word, NULL, 10);
    return WARP_OK;
}

static warp_status read_maximum(reader *in)
{
    warp_status status = read_whole_number(in, "the maximum value", &in->maximum);
    if (status == WARP_OK && (in->maximum < 1 || in->maximum > 65535))
        return warp_fail(in->message, WARP_INVALID, "the maximum value is %lld, not 1 to 65535",
                         (long long)in->maximum);
    return status;
}

/* Only the sign of PFM's scale means the same to every program. */
static warp_status read_byte_order(reader *in, picture *result)
{
    char word[LONGEST_WORD + 1];
    warp_status status = read_word(in, word);
    if (status != WARP_OK)
        return status;
    /* Programs that follow a decimal-comma locale write "-1,000000". */
    char *comma = strchr(word, ',');
    if (comma)
        *comma = '.';
    const char *text = word;
    double scale = 0;
    if (!warp_read_number(&text, &scale) || *text || scale == 0)
        return warp_fail(in->message, WARP_INVALID, "the scale is '%s', not a non-zero number",
                         word);
    in->little_endian = scale < 0;
    if (scale != 1 && scale != -1)
        add_warning(&result->warning, "the PFM scale of %s is neither applied nor carried", word);
    return WARP_OK;
}

static warp_status read_raw(reader *in, int bytes, int64_t *value)
{
    *value = 0;
    for (int i = 0; i < bytes; i++) {
        int64_t byte = getc_unlocked(in->stream);
        if (byte == EOF)
            return fail_short(in);
        *value |= byte << 8 * (in->little_endian ? i : bytes - 1 - i);
    }
    return WARP_OK;
}

/* Rescaled so that the maximum value fills 8 or 16 bits. */
static warp_status read_sample(reader *in, int bytes, unsigned char *sample)
{
    int64_t value = 0, max = bytes == 1 ? 255 : 65535;
    warp_status status =
        in->plain ? read_whole_number(in, "a sample", &value) : read_raw(in, bytes, &value);
    if (status != WARP_OK)
        return status;
    if (value > in->maximum)
        return warp_fail(in->message, WARP_INVALID, "a sample is %lld, above the maximum of %lld",
                         (long long)value, (long long)in->maximum);
    if (in->maximum != max)
        value = (value * max + in->maximum / 2) / in->maximum;
    sample[0] = (unsigned char)(value >> 8);
    sample[bytes - 1] = (unsigned char)value;
    return WARP_OK;
}

static warp_status read_integer_row(reader *in, int width, int bytes, unsigned char *row)
{
    memset(row, 0xFF, (size_t)width * 4 * bytes);
    for (int x = 0; x < width; x++, row += 4 * bytes) {
        for (int c = 0; c < in->channels; c++) {
            warp_status status = read_sample(in, bytes, row + c * bytes);
            if (status != WARP_OK)
                return status;
        }
        for (int i = in->channels * bytes; i < 3 * bytes; i++)
            row[i] = row[i - bytes];
    }
    return WARP_OK;
}

static warp_status read_float_row(reader *in, int width, float *row)
{
    for (int x = 0; x < width; x++, row += 4) {
        for (int c = 0; c < in->channels; c++) {
            int64_t value = 0;
            warp_status status = read_raw(in, 4, &value);
            if (status != WARP_OK)
                return status;
            uint32_t bits = (uint32_t)value;
            memcpy(&row[c], &bits, sizeof bits);
        }
        if (in->channels == 1)
            row[1] = row[2] = row[0];
        row[3] = 1;
    }
    return WARP_OK;
}

static warp_status read_header(reader *in, picture *result)
{
    int64_t width = 0, height = 0;
    int c = next_character(in->stream);
    if (c == EOF)
        return fail_short(in);
    if (!is_space(c))
        return warp_fail(in->message, WARP_INVALID, "it is not a sound PFM, PPM or PGM file");
    ungetc(c, in->stream);
    warp_status status = read_whole_number(in, "the width", &width);
    if (status == WARP_OK)
        status = read_whole_number(in, "the height", &height);
    if (status == WARP_OK)
        status = in->floats ? read_byte_order(in, result) : read_maximum(in);
    if (status != WARP_OK)
        return status;
    result->grey = in->channels == 1;
    int depth = in->floats ? 32 : in->maximum > 255 ? 16 : 8;
    return samples_allocate(result, width, height, depth, in->message);
}

warp_status read_netpbm(FILE *stream, int type, picture *result, warp_message *message)
{
    reader in = {.stream = stream,
                 .plain = type == '2' || type == '3',
                 .floats = type == 'f' || type == 'F',
                 .channels = type == '2' || type == '5' || type == 'f' ? 1 : 3,
                 .message = message};
    warp_status status = read_header(&in, result);
    const warp_image *image = &result->image;
    for (int y = 0; status == WARP_OK && y < image->height; y++) {
        if (in.floats) /* bottom row first */
            status =
                read_float_row(&in, image->width, warp_pixel_at(image, 0, image->height - 1 - y));
        else
            status =
                read_integer_row(&in, image->width, result->depth / 8, warp_pixel_at(image, 0, y));
    }
    return status != WARP_OK || in.floats ? status : samples_premultiply(result, message);
}

static void pack_little_endian_floats(const warp_image *image, int y, const file_layout *layout,
                                      unsigned char *row)
{
    samples_pack_floats(image, y, layout, (float *)row);
    for (size_t i = 0; i < samples_row_bytes(image, layout); i += 4) {
        uint32_t bits = 0;
        memcpy(&bits, row + i, sizeof bits);
        bits = htole32(bits);
        memcpy(row + i, &bits, sizeof bits);
    }
}

static warp_status write_rows(FILE *stream, const warp_image *image, const file_layout *layout,
                              warp_message *message)
{
    size_t size = samples_row_bytes(image, layout);
    unsigned char *row = malloc(size);
    warp_status status = row ? WARP_OK : warp_fail(message, WARP_NO_MEMORY, "out of memory");
    for (int y = 0; status == WARP_OK && y < image->height; y++) {
        if (layout->depth == 32) /* bottom row first */
            pack_little_endian_floats(image, image->height - 1 - y, layout, row);
        else
            samples_pack_row(image, y, layout, row);
        if (fwrite(row, 1, size, stream) != size)
            status = warp_fail(message, WARP_FAILED, "%s", strerror(errno));
    }
    free(row);
    return status;
}

warp_status write_pnm(FILE *stream, const picture *source, file_layout *layout,
                      warp_message *message)
{
    const warp_image *image = &source->image;
    fprintf(stream, "P%c\n%d %d\n%d\n", layout->grey ? '5' : '6', image->width, image->height,
            (1 << layout->depth) - 1);
    return write_rows(stream, image, layout, message);
}

warp_status write_pfm(FILE *stream, const picture *source, file_layout *layout,
                      warp_message *message)
{
    const warp_image *image = &source->image;
    fprintf(stream, "P%c\n%d %d\n-1.0\n", layout->grey ? 'f' : 'F', image->width, image->height);
    return write_rows(stream, image, layout, message);
}
