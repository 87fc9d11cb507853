/* Checks on the arguments that many public functions share. */
#ifndef IRF_HARMONICS_ARGUMENTS_H
#define IRF_HARMONICS_ARGUMENTS_H

#include <irf/points.h>

/* IRF_INVALID below 1, IRF_TOO_LARGE above IRF_MAX_BANDLIMIT. */
irf_status irf_validate_bandlimit(int bandlimit, irf_error *error);

/* IRF_INVALID unless there is a point, and every angle and weight is in range. */
irf_status irf_validate_points(const irf_points *points, irf_error *error);

#endif
