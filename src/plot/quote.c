#include "plot/quote.h"

#include "io/stream/name.h"

#include <string.h>

static void put_bytes(FILE *stream, const char *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const unsigned char byte = (unsigned char)bytes[i];
        if ((byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
            (byte >= '0' && byte <= '9') || strchr(" .,-", byte))
            (void)fputc(byte, stream);
        else
            (void)fprintf(stream, "\\0%03o", byte);
    }
}

void irf_quote_label(FILE *stream, const char *text)
{
    (void)fputc('"', stream);
    while (*text) {
        const size_t size = irf_utf8_size(text, strnlen(text, 4));
        if (size == 0 || (unsigned char)*text < ' ')
            (void)fputc(size ? ' ' : '?', stream);
        else
            put_bytes(stream, text, size);
        text += size ? size : 1;
    }
    (void)fputc('"', stream);
}

void irf_quote_file_name(FILE *stream, const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    (void)fputs("\"./", stream);
    put_bytes(stream, name, strlen(name));
    (void)fputc('"', stream);
}
