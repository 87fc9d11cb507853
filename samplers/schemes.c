/* The table of sampling schemes, and the public functions that read it. */
#include "base/error.h"
#include "base/sized.h"
#include "samplers/scheme.h"

#include <irf/harmonics.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const irf_scheme *const SCHEMES[] = {
    &irf_scheme_equiangular, &irf_scheme_healpix,   &irf_scheme_optimal, &irf_scheme_random,
    &irf_scheme_gauss,       &irf_scheme_fibonacci, &irf_scheme_orbit,
};

enum { SCHEME_COUNT = sizeof SCHEMES / sizeof SCHEMES[0] };

/* More than any memory holds, and low enough that no scheme's count overflows in the search. */
static const size_t MAX_POINTS = SIZE_MAX / 16;

typedef struct request {
    const irf_scheme *scheme;
    irf_sampler_options options;
    size_t resolution; /* the one whose count is nearest that wanted */
} request;

const char *irf_sampler_name(size_t index)
{
    return index < SCHEME_COUNT ? SCHEMES[index]->name : NULL;
}

const char *irf_sampler_description(size_t index)
{
    return index < SCHEME_COUNT ? SCHEMES[index]->description : NULL;
}

static irf_status find_scheme(const char *name, const irf_scheme **scheme, irf_error *error)
{
    char names[256] = "";
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        *scheme = SCHEMES[i];
        if (name && strcmp(name, SCHEMES[i]->name) == 0)
            return IRF_OK;
        const size_t used = strlen(names);
        (void)snprintf(names + used, sizeof names - used, "%s%s", i ? ", " : "", SCHEMES[i]->name);
    }
    return irf_fail(error, IRF_INVALID, "there is no sampler named '%.100s'; choose one of %s",
                    name ? name : "", names);
}

static irf_status read_options(const irf_sampler_options *given, irf_sampler_options *options,
                               irf_error *error)
{
    const irf_status status =
        irf_sized_read(options, sizeof *options, given, "IRF_SAMPLER_OPTIONS_INIT", error);
    if (status != IRF_OK)
        return status;
    if (!(options->inclination >= 0 && options->inclination <= M_PI))
        return irf_fail(error, IRF_INVALID,
                        "the inclination is %g radians; it must be from 0 to pi (180 degrees)",
                        options->inclination);
    if (options->bandlimit < 0 || options->bandlimit > IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_INVALID, "the sampler's band-limit is %d; it must be 0 to %d",
                        options->bandlimit, IRF_MAX_BANDLIMIT);
    return IRF_OK;
}

static size_t count_at(const request *asked, size_t resolution)
{
    return asked->scheme->count ? asked->scheme->count(resolution, &asked->options) : resolution;
}

/* A tie goes to the larger count. */
static size_t nearest_resolution(const request *asked, size_t wanted)
{
    size_t below = 0, above = 1;
    while (count_at(asked, above) < wanted) {
        below = above;
        above *= 2;
    }
    while (above - below > 1) {
        const size_t middle = below + (above - below) / 2;
        *(count_at(asked, middle) < wanted ? &below : &above) = middle;
    }
    if (below > 0 && wanted - count_at(asked, below) < count_at(asked, above) - wanted)
        return below;
    return above;
}

static irf_status read_request(request *asked, const char *name, size_t wanted,
                               const irf_sampler_options *options, irf_error *error)
{
    irf_status status = find_scheme(name, &asked->scheme, error);
    if (status == IRF_OK)
        status = read_options(options, &asked->options, error);
    if (status != IRF_OK)
        return status;
    if (wanted == 0 || wanted > MAX_POINTS)
        return irf_fail(error, IRF_INVALID, "the number of points is %zu; it must be 1 to %zu",
                        wanted, MAX_POINTS);
    asked->resolution = nearest_resolution(asked, wanted);
    return IRF_OK;
}

irf_status irf_sampler_nearest_count(const char *name, size_t wanted,
                                     const irf_sampler_options *options, size_t *count,
                                     irf_error *error)
{
    if (!count)
        return irf_fail(error, IRF_INVALID, "the place for the count is NULL");
    request asked;
    const irf_status status = read_request(&asked, name, wanted, options, error);
    if (status == IRF_OK)
        *count = count_at(&asked, asked.resolution);
    return status;
}

irf_status irf_sample(const char *name, size_t count, const irf_sampler_options *options,
                      double *theta, double *phi, irf_error *error)
{
    request asked;
    const irf_status status = read_request(&asked, name, count, options, error);
    if (status != IRF_OK)
        return status;
    const size_t nearest = count_at(&asked, asked.resolution);
    if (nearest != count)
        return irf_fail(error, IRF_INVALID,
                        "the %s sampler cannot give %zu points; the nearest count is %zu",
                        asked.scheme->name, count, nearest);
    if (!theta || !phi)
        return irf_fail(error, IRF_INVALID, "an array for the points is NULL");
    return asked.scheme->place(asked.resolution, &asked.options, theta, phi, error);
}
