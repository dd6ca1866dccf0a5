#include "datasets/files/byte_file.h"

#include "datasets/files/memory.h"

#include <stdlib.h>
#include <string.h>

size_t byte_file_read(byte_file *file, void *bytes, size_t size)
{
    size_t left = file->position < file->size ? file->size - (size_t)file->position : 0;
    if (size > left) {
        file->ran_out = true;
        size = left;
    }
    if (size > 0)
        memcpy(bytes, file->bytes + file->position, size);
    file->position += size;
    return size;
}

static bool make_room(byte_file *file, double end)
{
    if (end <= (double)file->capacity)
        return true;
    double capacity = end * 1.25;
    unsigned char *bytes = capacity < (double)PTRDIFF_MAX && memory_check(capacity, NULL) == WARP_OK
                               ? realloc(file->bytes, (size_t)capacity)
                               : NULL;
    if (bytes) {
        file->bytes = bytes;
        file->capacity = (size_t)capacity;
    }
    return bytes;
}

size_t byte_file_write(byte_file *file, const void *bytes, size_t size)
{
    file->full |= !make_room(file, (double)file->position + (double)size);
    if (file->full || size == 0)
        return 0;
    if (file->position > file->size)
        memset(file->bytes + file->size, 0, file->position - file->size);
    memcpy(file->bytes + file->position, bytes, size);
    file->position += size;
    if (file->position > file->size)
        file->size = file->position;
    return size;
}
