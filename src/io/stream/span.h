/* A borrowed run of characters. Letter case is ASCII's, whatever the locale. */
#ifndef IRF_IO_STREAM_SPAN_H
#define IRF_IO_STREAM_SPAN_H

#include "io/stream/name.h"

#include <stdbool.h>
#include <string.h>

typedef struct irf_span {
    const char *start, *end;
} irf_span;

static inline irf_span irf_span_of(const char *text)
{
    return (irf_span){text, text + strlen(text)};
}

static inline size_t irf_span_size(irf_span span)
{
    return (size_t)(span.end - span.start);
}

/* For messages. */
static inline irf_name irf_span_name(irf_span span)
{
    return irf_make_name(span.start, irf_span_size(span));
}

static inline bool irf_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

/* Control characters count, for the sake of form feeds and DOS's end-of-file mark. */
static inline bool irf_is_blank(char character)
{
    return (unsigned char)character <= ' ';
}

static inline char irf_lower(char character)
{
    return (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
}

/* Each removes `text` from that end of the span, if it is there. */
bool irf_skip_prefix(irf_span *span, const char *text);
bool irf_skip_suffix(irf_span *span, const char *text);

/* Without blanks, no-break spaces or a stray byte-order mark at either end. */
irf_span irf_trim(irf_span span);

/* Whether it is, in any letter case, one of `words`, each of which is followed by a space. */
bool irf_is_one_of(irf_span span, const char *words);

/* Whether it is `text`, in any letter case. */
bool irf_span_is(irf_span span, const char *text);

/* Whether `text` is in it, in any letter case. */
bool irf_contains(irf_span span, const char *text);

#endif
