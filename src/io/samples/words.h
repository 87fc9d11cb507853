/* The words of a heading, a unit or a role. */
#ifndef IRF_IO_SAMPLES_WORDS_H
#define IRF_IO_SAMPLES_WORDS_H

#include "io/stream/span.h"

enum { IRF_MAX_WORDS = 64 };

/* The items point into `text`, so this is never copied. */
typedef struct irf_words {
    irf_span items[IRF_MAX_WORDS];
    size_t count;
    size_t name_count; /* of those before any bracket or slash, where a unit begins */
    char text[8 * sizeof(irf_name)];
} irf_words;

/* Words are runs of letters. decimalLatitude, RAh and degW are two each, and the signs of degrees,
 * minutes and seconds become deg, arcmin and arcsec. */
void irf_split_words(const char *text, irf_words *words);

/* Whether any is in `list`, as irf_is_one_of takes it. */
bool irf_has_word(const irf_words *words, const char *list);

#endif
