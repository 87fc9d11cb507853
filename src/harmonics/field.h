/* A real function on rings, as its Fourier coefficients F_t(m) for m >= 0.
 *
 * The rings (ring_set.h) are held as pairs: a northern ring and its mirror image. Sixteen
 * neighbouring pairs are a group, the unit that the kernels work on. */
#ifndef IRF_HARMONICS_FIELD_H
#define IRF_HARMONICS_FIELD_H

#include <stdbool.h>
#include <stddef.h>

/* A tile is one order of one group: four runs of IRF_GROUP doubles, at these offsets. */
enum {
    IRF_GROUP = 16,
    IRF_NORTH_RE = 0,
    IRF_NORTH_IM = IRF_GROUP,
    IRF_SOUTH_RE = 2 * IRF_GROUP,
    IRF_SOUTH_IM = 3 * IRF_GROUP,
    IRF_TILE = 4 * IRF_GROUP
};

typedef struct irf_field {
    int orders, groups;
    size_t stride; /* doubles from one order's row of tiles to the next */
    double *values;
} irf_field;

/* The values are left unset. False if memory runs out. */
bool irf_field_create(irf_field *field, int orders, int groups);
void irf_field_release(irf_field *field);
void irf_field_clear(irf_field *field);

static inline double *irf_field_row(const irf_field *field, int m)
{
    return field->values + (size_t)m * field->stride;
}

/* Where, in a row, the northern real part of a pair stands. */
static inline size_t irf_pair_offset(int pair)
{
    return (size_t)(pair / IRF_GROUP) * IRF_TILE + (size_t)(pair % IRF_GROUP);
}

#endif
