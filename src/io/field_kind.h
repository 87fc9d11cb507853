/* What the signals of a file, samples or coefficients, stand for. Each component counts as one real
 * signal, and the components of a field follow one another. */
#ifndef IRF_IO_FIELD_KIND_H
#define IRF_IO_FIELD_KIND_H

#include <stddef.h>

typedef enum irf_field_kind {
    IRF_FIELD_SCALAR,
    IRF_FIELD_VECTOR,   /* spin 1: (v_theta, v_phi), which is (-north, east); or (E, B) */
    IRF_FIELD_SPIN_2,   /* (Q, U) in healpy's convention; or (E, B) */
    IRF_FIELD_POLARISED /* a scalar and a spin-2 field: (I, Q, U); or (T, E, B) */
} irf_field_kind;

static inline size_t irf_component_count(irf_field_kind kind)
{
    return kind == IRF_FIELD_SCALAR ? 1 : kind == IRF_FIELD_POLARISED ? 3 : 2;
}

/* Of the pair of components; 0 if there is none. */
static inline int irf_field_spin(irf_field_kind kind)
{
    return kind == IRF_FIELD_SCALAR ? 0 : kind == IRF_FIELD_VECTOR ? 1 : 2;
}

#endif
