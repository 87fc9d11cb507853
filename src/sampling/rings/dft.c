/* FFTW takes about a hundred times as long to plan an awkward length as to transform it, and
 * HEALPix or a reduced grid has a new length on nearly every ring. So lengths that are rare, or
 * have a large prime factor, become convolutions of a few standard lengths: with c_j = exp(-pi i
 * j^2 / n),
 *
 *     X_k = c_k sum_j (x_j c_j) conj(c_(k-j)).
 *
 * L. I. Bluestein, "A linear filtering approach to the computation of discrete Fourier transform",
 * IEEE Transactions on Audio and Electroacoustics 18, 1970. */
#include "sampling/rings/dft.h"

#include "base/memory.h"
#include "harmonics/direct.h"

#include <math.h>
#include <string.h>

enum { USES_WORTH_A_PLAN = 16, LARGEST_QUICK_FACTOR = 13 };

const irf_dft *irf_dft_request(irf_dft_set *set, int length)
{
    irf_dft *dft = set->items + set->count;
    while (dft > set->items && dft[-1].length != length)
        dft--;
    if (dft > set->items)
        dft--;
    else
        *(dft = &set->items[set->count++]) = (irf_dft){.length = length};
    dft->uses++;
    return dft;
}

/* The least 2^a or 3 2^a from `least` on. */
static int standard_length(int least)
{
    int length = 1;
    while (length < least)
        length *= 2;
    return length / 4 * 3 >= least ? length / 4 * 3 : length;
}

static int planned_length(const irf_dft *dft)
{
    int rest = dft->length;
    for (int factor = 2; factor <= LARGEST_QUICK_FACTOR; factor++)
        while (rest % factor == 0)
            rest /= factor;
    if (standard_length(dft->length) == dft->length ||
        (rest == 1 && dft->uses >= USES_WORTH_A_PLAN))
        return dft->length;
    return standard_length(2 * dft->length - 1);
}

size_t irf_dft_line_length(const irf_dft_set *set)
{
    int longest = 0;
    for (size_t i = 0; i < set->count; i++) {
        const int length = planned_length(&set->items[i]);
        longest = length > longest ? length : longest;
    }
    return ((size_t)longest + 7) / 4 * 4; /* whole cache lines */
}

static bool make_chirp(irf_dft *dft, fftw_complex *line, fftw_complex *spare)
{
    const long n = dft->length, size = dft->planned_length;
    dft->chirp = irf_allocate_uncleared((size_t)(n + size), sizeof(fftw_complex));
    if (!dft->chirp)
        return false;
    for (long j = 0; 2 * j <= n; j++) {
        const double angle = M_PI * (double)((j * j + n) % (2 * n) - n) / (double)n;
        dft->chirp[j] = irf_make_complex(cos(angle), -sin(angle));
        if (j > 0)
            dft->chirp[n - j] = n % 2 ? -dft->chirp[j] : dft->chirp[j];
    }
    memset(line, 0, (size_t)size * sizeof *line);
    for (long j = 0; j < n; j++)
        line[j] = line[j ? size - j : 0] = conj(dft->chirp[j]) * (1.0 / (double)size);
    fftw_execute_dft(dft->plan, line, spare);
    memcpy(dft->chirp + n, spare, (size_t)size * sizeof *spare);
    return true;
}

bool irf_dft_plan(irf_dft_set *set, fftw_complex *line, fftw_complex *spare)
{
    for (irf_dft *dft = set->items; dft < set->items + set->count; dft++) {
        dft->planned_length = planned_length(dft);
        for (const irf_dft *other = set->items; other < dft && !dft->plan; other++)
            if (other->planned_length == dft->planned_length)
                dft->plan = other->plan;
        dft->owns_plan = !dft->plan;
        if (dft->owns_plan)
            dft->plan = irf_fft_plan_complex(dft->planned_length, line, spare, FFTW_FORWARD);
        if (!dft->plan || (dft->planned_length != dft->length && !make_chirp(dft, line, spare)))
            return false;
    }
    return true;
}

void irf_dft_release(irf_dft_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        if (set->items[i].owns_plan)
            irf_fft_destroy(set->items[i].plan);
        irf_release(set->items[i].chirp);
    }
    irf_release(set->items);
    *set = (irf_dft_set){0};
}

fftw_complex *irf_dft_run(const irf_dft *dft, fftw_complex *line, fftw_complex *spare)
{
    if (!dft->chirp) {
        fftw_execute_dft(dft->plan, line, spare);
        return spare;
    }
    const int n = dft->length, size = dft->planned_length;
    const fftw_complex *chirp = dft->chirp, *kernel = chirp + n;
    for (int j = 0; j < n; j++)
        line[j] = irf_times(line[j], chirp[j]);
    memset(line + n, 0, (size_t)(size - n) * sizeof *line);
    fftw_execute_dft(dft->plan, line, spare);
    /* The transform back is the conjugate of the transform of the conjugate. */
    for (int k = 0; k < size; k++)
        line[k] = conj(irf_times(spare[k], kernel[k]));
    fftw_execute_dft(dft->plan, line, spare);
    for (int k = 0; k < n; k++)
        spare[k] = irf_times(conj(spare[k]), chirp[k]);
    return spare;
}
