/* libirf: spherical harmonic coefficients from samples at arbitrary points.
 *
 * U. Elahi, Z. Khalid, R. A. Kennedy and J. D. McEwen, "Iterative residual fitting for spherical
 * harmonic transform of band-limited signals on the sphere: generalization and analysis", 2017,
 * arXiv:1709.02503.
 *
 * The library never prints or exits. It keeps no pointer that a caller passes, except a progress
 * callback and its context. One object serves one thread at a time; different objects may be used
 * at once. */
#ifndef IRF_IRF_H
#define IRF_IRF_H

#include <irf/coefficients.h>
#include <irf/common.h>
#include <irf/diagnosis.h>
#include <irf/harmonics.h>
#include <irf/moments.h>
#include <irf/partition.h>
#include <irf/passes.h>
#include <irf/plan.h>
#include <irf/points.h>
#include <irf/real.h>
#include <irf/sampler.h>
#include <irf/uncertainty.h>

#endif
