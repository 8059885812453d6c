/* A stream that collects a string. Running out of memory ends the program. */
#ifndef CLI_RENDER_BUFFER_H
#define CLI_RENDER_BUFFER_H

#include "messages.h"

typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} text_buffer;

/* The buffer must stay where it is until it is closed. */
static inline FILE *buffer_open(text_buffer *buffer)
{
    buffer->stream = open_memstream(&buffer->text, &buffer->length);
    if (!buffer->stream)
        out_of_memory();
    return buffer->stream;
}

/* The caller frees the string. */
static inline char *buffer_close(text_buffer *buffer)
{
    if (ferror(buffer->stream) || fclose(buffer->stream) != 0 || !buffer->text)
        out_of_memory();
    return buffer->text;
}

#endif
