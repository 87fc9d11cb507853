/* The name of a signal or a column. */
#ifndef IRF_IO_STREAM_NAME_H
#define IRF_IO_STREAM_NAME_H

#include <stdbool.h>
#include <stddef.h>

/* Valid UTF-8 with no control characters; may be empty. */
typedef struct irf_name {
    char text[64];
} irf_name;

/* From any bytes, cut to fit. Those that are not UTF-8 are taken as Latin-1. */
irf_name irf_make_name(const char *bytes, size_t size);

/* The bytes of the UTF-8 character that starts `text`; 0 if there is none. */
size_t irf_utf8_size(const char *text, size_t available);

/* Whether any is not empty; accepts NULL. */
bool irf_has_names(const irf_name *names, size_t count);

/* Gives each name that repeats an earlier one, in any letter case, an ending such as _2. */
void irf_make_names_unique(irf_name *names, size_t count);

#endif
