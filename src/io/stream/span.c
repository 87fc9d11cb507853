#include "io/stream/span.h"

bool irf_skip_prefix(irf_span *span, const char *text)
{
    const size_t size = strlen(text);
    const bool found = irf_span_size(*span) >= size && memcmp(span->start, text, size) == 0;
    span->start += found ? size : 0;
    return found;
}

bool irf_skip_suffix(irf_span *span, const char *text)
{
    const size_t size = strlen(text);
    const bool found = irf_span_size(*span) >= size && memcmp(span->end - size, text, size) == 0;
    span->end -= found ? size : 0;
    return found;
}

static bool is_ascii(char character)
{
    return (unsigned char)character < 0x80;
}

static bool skip_wide_blank(irf_span *span)
{
    if (span->start == span->end || (is_ascii(span->start[0]) && is_ascii(span->end[-1])))
        return false;
    /* A code page's no-break space is also the last byte of some UTF-8 letters. */
    const bool after_ascii = irf_span_size(*span) > 1 && is_ascii(span->end[-2]);
    return irf_skip_prefix(span, "\xC2\xA0") || irf_skip_prefix(span, "\xA0") ||
           irf_skip_prefix(span, "\xEF\xBB\xBF") || irf_skip_prefix(span, "\xE2\x80\x8B") ||
           irf_skip_suffix(span, "\xC2\xA0") || irf_skip_suffix(span, "\xE2\x80\x8B") ||
           (after_ascii && irf_skip_suffix(span, "\xA0"));
}

irf_span irf_trim(irf_span span)
{
    do {
        while (span.start < span.end && irf_is_blank(span.start[0]))
            span.start++;
        while (span.start < span.end && irf_is_blank(span.end[-1]))
            span.end--;
    } while (skip_wide_blank(&span));
    return span;
}

static bool same_letters(irf_span span, const char *text, size_t size)
{
    if (irf_span_size(span) != size)
        return false;
    for (size_t i = 0; i < size; i++)
        if (irf_lower(span.start[i]) != irf_lower(text[i]))
            return false;
    return true;
}

bool irf_is_one_of(irf_span span, const char *words)
{
    for (const char *end; (end = strchr(words, ' ')); words = end + 1)
        if (same_letters(span, words, (size_t)(end - words)))
            return true;
    return false;
}

bool irf_span_is(irf_span span, const char *text)
{
    return same_letters(span, text, strlen(text));
}

bool irf_contains(irf_span span, const char *text)
{
    const size_t size = strlen(text);
    for (; irf_span_size(span) >= size; span.start++)
        if (same_letters((irf_span){span.start, span.start + size}, text, size))
            return true;
    return false;
}
