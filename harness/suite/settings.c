#include "harness/suite/settings.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/suite/decode.h"
#include "harness/suite/words.h"
#include "harness/support/memory.h"

#include <ctype.h>
#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_FILE (1 << 20)
#define LETTERS_BUT_E "abcdfghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ"
#define LETTERS LETTERS_BUT_E "eE"

/* inih does the syntax, but knows no line numbers, cuts long lines short and takes a matrix's ';'
 * for a comment. So it is fed a line at a time, and each value is taken from our copy of the line.
 */
typedef struct reader {
    settings_file *file;
    const char *rest;
    char *line;
    const char *inih_line;
    int line_number, failed_line;
    warp_message *message;
} reader;

static bool starts_comment(const char *line, const char *at)
{
    if (*at != ';' && *at != '#')
        return false;
    if (at == line + strspn(line, " \t"))
        return true;
    /* Between a matrix's rows, a ';' is followed by numbers and no words. */
    size_t row = strcspn(at + 1, ";#");
    bool more_numbers =
        strcspn(at + 1, "0123456789") < row && strcspn(at + 1, LETTERS_BUT_E) >= row;
    return isspace((unsigned char)at[-1]) && (*at == '#' ? at[1] == ' ' : !more_numbers);
}

static void cut_comment(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        quoted ^= *at == '"';
        if (!quoted && starts_comment(line, at)) {
            *at = '\0';
            return;
        }
    }
}

/* Some people indent every line. Only what is neither a heading nor a key continues a value. */
static void unindent_headings_and_keys(char *line)
{
    const char *start = line + strspn(line, " \t"), *after = start + strspn(start, LETTERS "_-");
    bool heading = start[0] == '[' && isalpha((unsigned char)start[1]);
    bool key = after > start && after[strspn(after, " \t")] == '=';
    if (heading || key)
        memmove(line, start, strlen(start) + 1);
}

static void open_section(reader *in)
{
    char *heading = must_format("%.*s", (int)strcspn(in->line + 1, "]"), in->line + 1);
    char *kind = words_trim(heading), *name = kind + strcspn(kind, " \t:");
    if (*name)
        *name++ = '\0';
    warp_lower_case(kind);
    *APPEND(in->file->sections, in->file->count) = (section){
        .kind = must_copy(kind), .name = must_copy(words_trim(name)), .line = in->line_number};
    free(heading);
}

static int refuse(reader *in, const char *why)
{
    if (!in->failed_line) {
        in->failed_line = in->line_number;
        warp_say(in->message, "%s", why);
    }
    return 0;
}

static char *next_line(char *buffer, int size, void *stream)
{
    reader *in = stream;
    if (!*in->rest || in->failed_line)
        return NULL;
    size_t length = strcspn(in->rest, "\n");
    free(in->line);
    in->line = must_format("%.*s", (int)length, in->rest);
    in->rest += length + (in->rest[length] != '\0');
    in->line_number++;
    cut_comment(in->line);
    unindent_headings_and_keys(in->line);
    if (!decode_is_utf8(in->line))
        refuse(in, "this line is not UTF-8; save the file as UTF-8 or UTF-16");
    if (*in->line == '[')
        open_section(in);
    snprintf(buffer, (size_t)size - 1, "%s", in->line);
    in->inih_line = buffer;
    return buffer;
}

/* Quotes round a whole value mean nothing, except that they keep a file's name in one piece. */
static void unquote(setting *own)
{
    char *value = own->value, *closing = *value == '"' ? strchr(value + 1, '"') : NULL;
    if (!closing || closing[1] || strcmp(own->key, "images") == 0 ||
        strcmp(own->key, "include") == 0)
        return;
    *closing = '\0';
    memmove(value, value + 1, (size_t)(closing - value));
}

static int take_setting(void *user, const char *heading, const char *name, const char *value)
{
    (void)heading;
    reader *in = user;
    if (in->file->count == 0)
        return refuse(in, "a setting comes before the first section; begin with [suite]");
    section *current = &in->file->sections[in->file->count - 1];
    setting taken = {.key = must_copy(name),
                     .value = must_copy(words_trim(in->line + (value - in->inih_line))),
                     .line = in->line_number,
                     .continues = current->count > 0 && isspace((unsigned char)*in->line)};
    warp_lower_case(taken.key);
    for (char *gap = taken.key; (gap = strpbrk(gap, "- "));)
        *gap = '_';
    unquote(&taken);
    bool repeated = !taken.continues && settings_find(current, taken.key);
    *APPEND(current->settings, current->count) = taken;
    return repeated ? refuse(in, "this key is already set in this section") : 1;
}

warp_status settings_read(const char *path, settings_file *file, warp_message *message)
{
    *file = (settings_file){.path = must_copy(path)};
    warp_status status = decode_text_file(path, LARGEST_FILE, &file->text, message);
    if (status != WARP_OK)
        return status;
    reader in = {.file = file, .rest = file->text, .message = message};
    int bad_line = ini_parse_stream(next_line, &in, take_setting, &in);
    free(in.line);
    if (bad_line && bad_line != in.failed_line) {
        in.failed_line = bad_line;
        warp_say(message,
                 "expected [section], key = value, or an indented line that continues one");
    }
    return settings_blame(file, in.failed_line, in.failed_line ? WARP_INVALID : WARP_OK, message);
}

void settings_free(settings_file *file)
{
    for (size_t i = 0; i < file->count; i++) {
        section *each = &file->sections[i];
        for (size_t j = 0; j < each->count; j++) {
            free(each->settings[j].key);
            free(each->settings[j].value);
        }
        free(each->settings);
        free(each->kind);
        free(each->name);
    }
    free(file->sections);
    free(file->text);
    free(file->path);
    *file = (settings_file){0};
}

const setting *settings_find(const section *within, const char *key)
{
    for (size_t i = 0; within && i < within->count; i++)
        if (strcmp(within->settings[i].key, key) == 0)
            return &within->settings[i];
    return NULL;
}

warp_status settings_blame(const settings_file *file, int line, warp_status status,
                           warp_message *message)
{
    if (status != WARP_OK) {
        warp_message cause = *message;
        warp_say(message, "%s:%d: %s", file->path, line, cause.text);
    }
    return status;
}
