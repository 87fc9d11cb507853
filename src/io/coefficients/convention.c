#include "io/coefficients/convention.h"

#include "io/stream/number.h"

#include <math.h>

/* The first four are in the order of irf_norm. */
static const struct {
    const char *name;
    irf_norm norm;
    irf_normalization normalization;
} spellings[] = {
    {"4pi", IRF_NORM_4PI, IRF_NORMALIZATION_4PI},
    {"schmidt", IRF_NORM_SCHMIDT, IRF_NORMALIZATION_SCHMIDT},
    {"ortho", IRF_NORM_ORTHO, IRF_NORMALIZATION_ORTHO},
    {"unnormalized", IRF_NORM_UNNORMALIZED, IRF_NORMALIZATION_NONE},
    {"sn3d", IRF_NORM_SCHMIDT, IRF_NORMALIZATION_SCHMIDT},
    {"n3d", IRF_NORM_4PI, IRF_NORMALIZATION_4PI},
};

static size_t place_of(irf_norm norm)
{
    return norm == IRF_NORM_DEFAULT ? 0 : (size_t)(norm - IRF_NORM_4PI);
}

const char *irf_norm_name(irf_norm norm)
{
    return spellings[place_of(norm)].name;
}

const char *irf_norm_spelling(size_t index)
{
    return index < sizeof spellings / sizeof *spellings ? spellings[index].name : NULL;
}

bool irf_parse_norm(const char *name, irf_norm *norm)
{
    /* As pyshtools and the British spell it. */
    if (irf_is_one_of(irf_span_of(name), "unnorm unnormalised "))
        name = irf_norm_name(IRF_NORM_UNNORMALIZED);
    for (size_t i = 0; irf_norm_spelling(i); i++) {
        if (irf_span_is(irf_span_of(name), spellings[i].name)) {
            *norm = spellings[i].norm;
            return true;
        }
    }
    return false;
}

bool irf_convention_reaches(irf_convention convention, int degree)
{
    return convention.norm != IRF_NORM_UNNORMALIZED || degree < IRF_MAX_UNNORMALIZED_BANDLIMIT;
}

double irf_convention_factor(irf_convention convention, int l, int m)
{
    const irf_real_convention real = {convention.csphase ? IRF_REAL_MRTRIX : IRF_REAL_ACN,
                                      spellings[place_of(convention.norm)].normalization};
    return irf_real_factor(real, l, m);
}

/* The complex harmonics lack the sqrt(2) that normalised real ones have. Unnormalized ones share
 * their Legendre function, and a cosine is half of each of two exponentials. */
double irf_complex_factor(irf_convention convention, int l, int m)
{
    const double factor = irf_convention_factor(convention, l, m < 0 ? -m : m);
    return m == 0 ? factor : factor / (convention.norm == IRF_NORM_UNNORMALIZED ? 2 : M_SQRT2);
}

/* The product may be a rounding away from the number that was divided to give `part`. */
static double undo_division(double part, double factor)
{
    const double product = part * factor;
    const double brief = irf_parse_number(irf_span_of(irf_print_number(product, 15).text)).value;
    return (brief / factor == part ? brief : product) + 0.0;
}

void irf_real_pair(irf_complex value, irf_convention convention, int l, int m, double pair[2])
{
    const double factor = irf_convention_factor(convention, l, m);
    memcpy(pair, &value, sizeof value);
    pair[0] = undo_division(pair[0], factor);
    pair[1] = m == 0 ? 0 : undo_division(pair[1], -factor);
}

void irf_sigma_pair(irf_complex sigma, irf_convention convention, int l, int m, double pair[2])
{
    irf_real_pair(sigma, convention, l, m, pair);
    pair[0] = fabs(pair[0]);
    pair[1] = fabs(pair[1]);
}
