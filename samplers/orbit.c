/* The ground track of a satellite on a circular orbit, sampled at equal times. The points crowd
 * towards the highest latitude reached, and leave a gap at each pole. */
#include "samplers/geometry.h"
#include "samplers/scheme.h"

#include <math.h>

static const double DEFAULT_INCLINATION = 89 * M_PI / 180;

/* Revolutions while the planet turns once: a low Earth orbit whose track does not repeat. */
static const double REVOLUTIONS_PER_DAY = 15.3717;

static irf_status place(size_t count, const irf_sampler_options *options, double *theta,
                        double *phi, irf_error *error)
{
    (void)error;
    const double inclination =
        options->inclination > 0 ? options->inclination : DEFAULT_INCLINATION;
    /* This many revolutions space the tracks about as far apart as the points along them. */
    const double revolutions = floor(sqrt((double)count) / 1.5);
    for (size_t p = 0; p < count; p++) {
        const double from_node = 2 * M_PI * (double)p * revolutions / (double)count;
        theta[p] = acos(sin(inclination) * sin(from_node));
        phi[p] = irf_wrap_longitude(atan2(cos(inclination) * sin(from_node), cos(from_node)) -
                                    from_node / REVOLUTIONS_PER_DAY);
    }
    return IRF_OK;
}

const irf_scheme irf_scheme_orbit = {"orbit", "a satellite's ground track, with gaps at the poles",
                                     NULL, place};
