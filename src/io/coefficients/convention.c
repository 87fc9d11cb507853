#include "io/coefficients/convention.h"

#include <math.h>
#include <string.h>

const char *irf_norm_name(irf_norm norm)
{
    return norm == IRF_NORM_SCHMIDT ? "schmidt" : norm == IRF_NORM_ORTHO ? "ortho" : "4pi";
}

bool irf_parse_norm(const char *name, irf_norm *norm)
{
    for (irf_norm candidate = IRF_NORM_4PI; candidate <= IRF_NORM_ORTHO; candidate++) {
        if (strcmp(name, irf_norm_name(candidate)) == 0) {
            *norm = candidate;
            return true;
        }
    }
    return false;
}

double irf_convention_factor(irf_convention convention, int l, int m)
{
    double square = m == 0 ? 1 : 2;
    if (convention.norm == IRF_NORM_SCHMIDT)
        square *= 2 * l + 1;
    if (convention.norm != IRF_NORM_ORTHO)
        square /= 4 * M_PI;
    return m % 2 != 0 && !convention.csphase ? -sqrt(square) : sqrt(square);
}
