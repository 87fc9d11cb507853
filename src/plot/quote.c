#include "plot/quote.h"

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

size_t irf_utf8_size(const char *string)
{
    const unsigned char *text = (const unsigned char *)string;
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text[0] < 0x80)
        return 1;
    if (text[0] < 0xC0 || text[0] > 0xF4)
        return 0;
    const size_t size = text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : 4;
    unsigned code = text[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3FU);
    }
    const int is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[size] || code > 0x10FFFF || is_surrogate ? 0 : size;
}

void irf_quote_label(FILE *stream, const char *text)
{
    (void)fputc('"', stream);
    while (*text) {
        const size_t size = irf_utf8_size(text);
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
