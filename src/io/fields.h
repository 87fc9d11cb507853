/* From the fields that a file holds to the library's plans, each of which has one spin. */
#ifndef IRF_IO_FIELDS_H
#define IRF_IO_FIELDS_H

#include "io/coefficients/coefficients.h"

/* Consecutive components that one call to the library takes. */
typedef struct irf_spin_group {
    int spin;
    size_t first, component_count;
    size_t signal_count; /* as the library counts: with spin, a pair of components is one */
} irf_spin_group;

/* Group 0, 1, ... of `component_count` components; false past the last. A polarised field has two,
 * I and then Q, U. All other kinds have one in all. */
bool irf_spin_group_at(irf_field_kind kind, size_t component_count, size_t index,
                       irf_spin_group *group);

/* Writes the values at the points, one component after another, as irf_samples holds them. */
irf_status irf_evaluate_fields(const irf_coefficients *coefficients, const irf_points *points,
                               double *values, irf_error *error);

/* One field of several, which counts from 0. It borrows the values and errors, and has no draws. */
irf_coefficients irf_view_field(const irf_coefficients *coefficients, size_t field);

/* Copies a group's draws into `coefficients`, from the library's order: signal by signal. */
void irf_store_draws(irf_coefficients *coefficients, irf_spin_group group,
                     const irf_complex *draws);

/* The standard deviation at the points of each component of one field, from the draws. */
irf_status irf_evaluate_deviations(const irf_coefficients *coefficients, size_t field,
                                   const irf_points *points, double *deviations, irf_error *error);

#endif
