/* What moments know of their origin, so that nothing is added twice or to the wrong signal. */
#ifndef IRF_SAMPLING_MOMENTS_LABELS_H
#define IRF_SAMPLING_MOMENTS_LABELS_H

#include <irf/common.h>
#include <stdbool.h>

typedef struct irf_strings {
    char **items;
    size_t count, capacity;
} irf_strings;

/* Start from {0}. */
typedef struct irf_labels {
    irf_strings signal_names; /* none, or one for each signal */
    irf_strings input_names, input_keys;
} irf_labels;

/* NULL past the last. */
const char *irf_string_at(const irf_strings *strings, size_t index);

/* Copies it. False if memory runs out. */
bool irf_strings_append(irf_strings *strings, const char *text);

/* These return IRF_OK; or IRF_INVALID or IRF_NO_MEMORY with the labels unchanged. */
irf_status irf_labels_add_input(irf_labels *labels, const char *name, const char *key,
                                irf_error *error);
irf_status irf_labels_merge(irf_labels *labels, const irf_labels *other, irf_error *error);

void irf_labels_release(irf_labels *labels);

#endif
