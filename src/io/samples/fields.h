/* Which signals are the components of vector, spin-2 or polarised fields, and in what order. */
#ifndef IRF_IO_SAMPLES_FIELDS_H
#define IRF_IO_SAMPLES_FIELDS_H

#include "io/samples/columns.h"

/* The real signals in their stored order: the real and imaginary parts of each complex signal, or
 * the components of each field. One that is IRF_COMPONENT_NORTH is stored negated, as v_theta. */
typedef struct irf_signals {
    irf_column *parts;
    size_t part_count;
    bool is_complex;
    irf_field_kind kind;
} irf_signals;

/* From the columns' roles and names, the file's own kind and the options. The caller releases
 * `parts`, even on failure. */
irf_status irf_find_signals(const irf_columns *columns, const irf_sample_options *options,
                            irf_signals *signals, irf_notes *notes, irf_error *error);

#endif
