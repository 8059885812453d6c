#include "circuit/read/text.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

#include "support/memory.h"

enum {
    CHUNK = 1 << 16
};

static cotree_status refuse_file(const char *path, int number)
{
    char reason[128] = "cannot be read";
    strerror_r(number, reason, sizeof reason);
    return FAIL(COTREE_BAD_INPUT, "%s: %s", path, reason);
}

static cotree_status read_stream(FILE *file, const char *path, text_buffer *text)
{
    struct stat facts;
    const bool has_size = fstat(fileno(file), &facts) == 0 && S_ISREG(facts.st_mode);
    int64_t capacity = 0;
    for (int64_t needed = has_size ? facts.st_size + 1 : CHUNK;; needed = 2 * capacity) {
        TRY(memory_admit((double)needed, 0, path));
        TRY_RESERVE(text->bytes, capacity, needed);
        text->length += fread(text->bytes + text->length, 1, (size_t)capacity - text->length, file);
        if (text->length < (size_t)capacity)
            return ferror(file) ? refuse_file(path, errno) : COTREE_OK;
    }
}

cotree_status text_load(const char *path, text_buffer *text)
{
    if (strcmp(path, "-") == 0)
        return read_stream(stdin, path, text);
    FILE *file = fopen(path, "rb");
    if (!file)
        return refuse_file(path, errno);
    const cotree_status status = read_stream(file, path, text);
    fclose(file);
    return status;
}

uint64_t text_hash(uint64_t hash, text_buffer text)
{
    hash += text.length;
    for (size_t at = 0; at < text.length; at += 8) {
        uint64_t word = 0;
        if (text.length - at >= 8)
            memcpy(&word, text.bytes + at, 8);
        else
            memcpy(&word, text.bytes + at, text.length - at);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        word = __builtin_bswap64(word);
#endif
        hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return hash ? hash : 1;
}
