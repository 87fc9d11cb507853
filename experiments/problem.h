/* A test problem as the paper sets it: points, and a random band-limited signal to recover. */
#ifndef IRF_EXPERIMENTS_PROBLEM_H
#define IRF_EXPERIMENTS_PROBLEM_H

#include <irf/points.h>
#include <stdint.h>

/* It owns its arrays. Zeros are an empty problem. */
typedef struct irf_problem {
    int bandlimit;
    int spin;
    uint64_t seed;
    irf_points points;
    irf_complex *truth; /* real and imaginary parts uniform in [-1, 1] */
} irf_problem;

/* Both constructors leave `problem` empty on failure. The seed draws the signal. */

/* On the sampler's count nearest `wanted`; the seed draws random points too. The optimal sampler
 * gets L rings. */
irf_status irf_problem_from_sampler(irf_problem *problem, const char *sampler, size_t wanted,
                                    int bandlimit, uint64_t seed, irf_error *error);

/* On a copy of `points`. */
irf_status irf_problem_from_points(irf_problem *problem, const irf_points *points, int bandlimit,
                                   uint64_t seed, irf_error *error);

/* Replaces the scalar signal by one of this spin: L^2 coefficients of E and then of B, which are 0
 * below the degree of the spin. Spin 0 changes nothing, and nor does a failure. */
irf_status irf_problem_set_spin(irf_problem *problem, int spin, irf_error *error);

/* The lengths of a signal's coefficients and of its values: L^2 and M, or twice those with spin. */
size_t irf_problem_coefficient_count(const irf_problem *problem);
size_t irf_problem_value_count(const irf_problem *problem);

void irf_problem_release(irf_problem *problem);

/* The paper's eps_max: the largest modulus of the error in any coefficient. NaN if any
 * is NaN. */
double irf_problem_error(const irf_problem *problem, const irf_complex *coefficients);

#endif
