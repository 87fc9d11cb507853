/* Multiplication of a field by a fixed real function, ring by ring: a convolution in m, done by
 * FFTs. Rings near a pole hold few orders that matter, and take shorter transforms. */
#ifndef IRF_HARMONICS_RING_PRODUCT_H
#define IRF_HARMONICS_RING_PRODUCT_H

#include "harmonics/legendre.h"

typedef struct irf_ring_product {
    const irf_legendre *legendre;
    irf_ring_group *groups;
    double *roots, *values, *scratch;
    float *single_roots;
    size_t scratch_length;
} irf_ring_product;

/* For fields that `legendre`, which it keeps, transforms; the function is `factor`. With
 * `longitudes` = 4 for each order the product is exact in the orders that it keeps; with 2 or 3 it
 * is that of the values at those longitudes. False if memory runs out; release it either way. */
bool irf_ring_product_create(irf_ring_product *product, const irf_legendre *legendre,
                             const irf_field *factor, int longitudes);
void irf_ring_product_release(irf_ring_product *product);

/* The function's values on one ring of a pair, in no useful order. The caller may change them. */
typedef struct irf_ring_values {
    double *first;
    size_t count, stride;
} irf_ring_values;

irf_ring_values irf_ring_product_values(const irf_ring_product *product, int pair, bool south);

/* In place, and in single precision on the rings where the sums of `like` are. Orders that are
 * negligible on a ring are left as they are. */
void irf_ring_product_apply(const irf_ring_product *product, const irf_legendre *like,
                            irf_field *field);

#endif
