#include "io/stream/name.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

size_t irf_utf8_size(const char *text, size_t available)
{
    const unsigned char *bytes = (const unsigned char *)text;
    const unsigned lead = bytes[0];
    if (lead < 0x80)
        return 1;
    const size_t size = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (size == 0 || size > available)
        return 0;
    unsigned code = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    static const unsigned least[] = {0, 0, 0xA0, 0x800, 0x10000};
    return code < least[size] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : size;
}

irf_name irf_make_name(const char *bytes, size_t size)
{
    irf_name name = {{0}};
    const unsigned char *source = (const unsigned char *)bytes;
    for (size_t i = 0, length = 0; i < size;) {
        unsigned char character[4] = {' '};
        const size_t taken = irf_utf8_size(bytes + i, size - i);
        size_t made = 1;
        if (taken > 0 && source[i] >= ' ' && source[i] != 0x7F) {
            memcpy(character, source + i, made = taken);
        } else if (source[i] >= 0xA0) {
            character[0] = 0xC0 | source[i] >> 6;
            character[made++] = 0x80 | (source[i] & 0x3F);
        }
        if (length + made >= sizeof name.text)
            break;
        memcpy(name.text + length, character, made);
        length += made;
        i += taken ? taken : 1;
    }
    return name;
}

bool irf_has_names(const irf_name *names, size_t count)
{
    for (size_t i = 0; names && i < count; i++)
        if (names[i].text[0])
            return true;
    return false;
}

static bool is_among(const irf_name *name, const irf_name *names, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(name->text, names[i].text) == 0)
            return true;
    return false;
}

/* The ending starts from the name's own place, so that many equal names take one try each. */
void irf_make_names_unique(irf_name *names, size_t count)
{
    enum { LONGEST_STEM = sizeof(irf_name) - 24 };
    for (size_t i = 1; i < count; i++) {
        if (!is_among(&names[i], names, i))
            continue;
        size_t size = strnlen(names[i].text, LONGEST_STEM), number = i + 1;
        while (((unsigned char)names[i].text[size] & 0xC0) == 0x80)
            size--;
        irf_name fresh = names[i];
        do
            (void)snprintf(fresh.text + size, sizeof fresh.text - size, "_%zu", number++);
        while (is_among(&fresh, names, count));
        names[i] = fresh;
    }
}
