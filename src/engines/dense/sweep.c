/* The paper's block step, literally: with Y_k the block's functions at the samples,
 *
 *     delta = (Y_k^H W Y_k)^-1 Y_k^H W r,      a_k += delta,      r -= Y_k delta.
 *
 * A penalty and a source add their terms to the matrix and to the right-hand side. */
#include "engines/dense/dense.h"

#include "base/error.h"
#include "base/memory.h"
#include "engines/factor.h"
#include "harmonics/direct.h"
#include "harmonics/real_form.h"

#include <cblas.h>
#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

enum { CHUNK = 256 };

static const irf_complex one = 1, minus_one = -1, zero = 0;

typedef struct sweep {
    irf_dense *engine;
    const irf_partition *partition;
    int samples, dimension;
    irf_complex *matrix; /* M x L^2, by columns, one for each member of the partition in turn */
    irf_factor *factors;
    double *penalty;                           /* for each harmonic */
    irf_complex *residual, *weighted;          /* M */
    irf_complex *coefficients, *source, *work; /* L^2, for each harmonic */
    irf_complex *delta;                        /* for each member of a block */
} sweep;

static double bytes(const irf_partition *partition, size_t points)
{
    const double n = (double)irf_dimension(partition->bandlimit);
    double squares = 0;
    for (size_t k = 0; k < partition->block_count; k++)
        squares += pow((double)irf_partition_block_size(partition, k), 2);
    return 16 * (((double)points + CHUNK) * (n + 2) + 1.5 * squares);
}

static void destroy(void *state)
{
    sweep *s = state;
    if (!s)
        return;
    for (size_t k = 0; s->factors && k < s->partition->block_count; k++)
        irf_factor_release(&s->factors[k]);
    irf_release(s->factors);
    irf_release(s->matrix);
    irf_release(s->penalty);
    irf_release(s->residual);
    irf_release(s->coefficients);
    irf_release(s);
}

/* Adds to `members` the components, along `count` members from `first` on, of `harmonics`. */
static void project(const sweep *s, size_t first, int count, const irf_complex *harmonics,
                    irf_complex *members)
{
    if (s->partition->basis)
        cblas_zgemv(CblasColMajor, CblasConjTrans, s->dimension, count, &one,
                    s->partition->basis + first * s->dimension, s->dimension, harmonics, 1, &one,
                    members, 1);
    else
        for (int j = 0; j < count; j++)
            members[j] += harmonics[s->partition->indices[first + j]];
}

/* The adjoint of project. */
static void expand(const sweep *s, size_t first, int count, const irf_complex *members,
                   irf_complex *harmonics)
{
    if (s->partition->basis)
        cblas_zgemv(CblasColMajor, CblasNoTrans, s->dimension, count, &one,
                    s->partition->basis + first * s->dimension, s->dimension, members, 1, &one,
                    harmonics, 1);
    else
        for (int j = 0; j < count; j++)
            harmonics[s->partition->indices[first + j]] += members[j];
}

static irf_status fill_matrix(sweep *s, irf_error *error)
{
    const size_t n = (size_t)s->dimension, samples = (size_t)s->samples;
    irf_complex *rows = irf_allocate_uncleared(CHUNK * n, sizeof *rows);
    irf_status status = rows ? IRF_OK : irf_out_of_memory(error);
    for (size_t first = 0; first < samples && status == IRF_OK; first += CHUNK) {
        const size_t count = samples - first < CHUNK ? samples - first : CHUNK;
        /* The real form of a point's basis functions is that of the signal conj(Y_lm(p)). */
        for (size_t p = 0; p < count; p++) {
            irf_from_real_form(s->partition->bandlimit, 1, s->engine->basis + (first + p) * n,
                               rows + p * n);
            cblas_dscal((int)n, -1, (double *)(rows + p * n) + 1, 2);
        }
        if (s->partition->basis)
            cblas_zgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)count, (int)n, (int)n, &one,
                        rows, (int)n, s->partition->basis, (int)n, &zero, s->matrix + first,
                        s->samples);
        else
            for (size_t j = 0; j < n; j++)
                for (size_t p = 0; p < count; p++)
                    s->matrix[j * samples + first + p] = rows[p * n + s->partition->indices[j]];
        status = irf_monitor_poll(&s->engine->sampling->monitor, error);
    }
    irf_release(rows);
    return status;
}

/* Adds the Gram matrix of `size` columns of `height` rows, with row p weighted by weight(s, p). */
static void add_gram(const sweep *s, const irf_complex *columns, size_t height, size_t size,
                     double (*weight)(const sweep *, size_t), irf_complex *chunk, irf_complex *gram)
{
    for (size_t first = 0; first < height; first += CHUNK) {
        const size_t count = height - first < CHUNK ? height - first : CHUNK;
        double roots[CHUNK];
        for (size_t p = 0; p < count; p++)
            roots[p] = sqrt(weight(s, first + p));
        for (size_t j = 0; j < size; j++)
            for (size_t p = 0; p < count; p++)
                chunk[j * count + p] = roots[p] * columns[j * height + first + p];
        cblas_zherk(CblasColMajor, CblasLower, CblasConjTrans, (int)size, (int)count, 1, chunk,
                    (int)count, 1, gram, (int)size);
    }
}

static double sample_weight(const sweep *s, size_t p)
{
    return irf_weight(s->engine->sampling, p);
}

static double harmonic_penalty(const sweep *s, size_t index)
{
    return s->penalty[index];
}

static irf_status factorise(void *state, size_t block)
{
    sweep *s = state;
    const irf_partition *partition = s->partition;
    const size_t first = partition->offsets[block], size = partition->offsets[block + 1] - first;
    irf_complex *gram = irf_allocate(size * (size + CHUNK), sizeof *gram);
    if (!gram)
        return IRF_NO_MEMORY;
    irf_complex *chunk = gram + size * size;
    add_gram(s, s->matrix + first * s->samples, (size_t)s->samples, size, sample_weight, chunk,
             gram);
    if (partition->basis)
        add_gram(s, partition->basis + first * s->dimension, (size_t)s->dimension, size,
                 harmonic_penalty, chunk, gram);
    else
        for (size_t j = 0; j < size; j++)
            gram[j * size + j] += s->penalty[partition->indices[first + j]];
    const irf_status status = irf_factor_create(&s->factors[block], (int)size, true, gram);
    irf_release(gram);
    return status;
}

static irf_status create(void **state, void *engine, const irf_partition *partition,
                         const double *penalty, irf_error *error)
{
    const irf_sampling *sampling = ((irf_dense *)engine)->sampling;
    const size_t n = irf_dimension(sampling->bandlimit), samples = sampling->points.count;
    sweep *s = *state = irf_allocate(1, sizeof *s);
    if (!s)
        return irf_out_of_memory(error);
    *s = (sweep){.engine = engine,
                 .partition = partition,
                 .samples = (int)samples,
                 .dimension = (int)n,
                 .matrix = irf_allocate_uncleared(samples, n * sizeof(irf_complex)),
                 .factors = irf_allocate(partition->block_count, sizeof(irf_factor)),
                 .penalty = irf_allocate(n, sizeof(double)),
                 .residual = irf_allocate(2 * samples, sizeof(irf_complex)),
                 .coefficients = irf_allocate(4 * n, sizeof(irf_complex))};
    if (!s->matrix || !s->factors || !s->penalty || !s->residual || !s->coefficients)
        return irf_out_of_memory(error);
    s->weighted = s->residual + samples;
    s->source = s->coefficients + n;
    s->work = s->source + n;
    s->delta = s->work + n;
    for (int l = 0; l < sampling->bandlimit; l++)
        for (int m = -l; m <= l; m++)
            s->penalty[irf_index(l, m)] = penalty[l];
    const irf_status status = fill_matrix(s, error);
    if (status != IRF_OK)
        return status;
    return irf_factor_blocks(partition->block_count, factorise, s, sampling->workers.threads,
                             &sampling->monitor, error);
}

static void read_forms(const sweep *s, int parts, const double *forms, irf_complex *harmonics)
{
    if (forms)
        irf_from_real_form(s->partition->bandlimit, parts, forms, harmonics);
    else
        memset(harmonics, 0, (size_t)s->dimension * sizeof *harmonics);
}

static void start(void *state, const irf_sweep_input *input)
{
    sweep *s = state;
    const double *values = input->values;
    for (size_t p = 0; p < (size_t)s->samples; p++)
        s->residual[p] =
            values ? irf_make_complex(values[p], input->parts == 2 ? values[s->samples + p] : 0)
                   : 0;
    read_forms(s, input->parts, input->source, s->source);
    read_forms(s, input->parts, input->initial, s->coefficients);
    if (!input->initial)
        return;
    memset(s->delta, 0, (size_t)s->dimension * sizeof *s->delta);
    project(s, 0, s->dimension, s->coefficients, s->delta);
    cblas_zgemv(CblasColMajor, CblasNoTrans, s->samples, s->dimension, &minus_one, s->matrix,
                s->samples, s->delta, 1, &one, s->residual, 1);
}

static void fit_block(void *state, size_t block)
{
    sweep *s = state;
    const size_t first = s->partition->offsets[block];
    const int size = s->factors[block].size;
    const irf_complex *columns = s->matrix + first * s->samples;

    for (int p = 0; p < s->samples; p++)
        s->weighted[p] = sample_weight(s, (size_t)p) * s->residual[p];
    cblas_zgemv(CblasColMajor, CblasConjTrans, s->samples, size, &one, columns, s->samples,
                s->weighted, 1, &zero, s->delta, 1);
    for (int i = 0; i < s->dimension; i++)
        s->work[i] = s->source[i] - s->penalty[i] * s->coefficients[i];
    project(s, first, size, s->work, s->delta);

    irf_factor_solve(&s->factors[block], 2, s->delta);

    expand(s, first, size, s->delta, s->coefficients);
    cblas_zgemv(CblasColMajor, CblasNoTrans, s->samples, size, &minus_one, columns, s->samples,
                s->delta, 1, &one, s->residual, 1);
}

static void coefficients(const void *state, int parts, double *forms)
{
    const sweep *s = state;
    irf_to_real_form(s->partition->bandlimit, s->coefficients, parts, forms);
}

static void residuals(const void *state, int parts, double *values)
{
    const sweep *s = state;
    for (int part = 0; part < parts; part++)
        cblas_dcopy(s->samples, (const double *)s->residual + part, 2,
                    values + (size_t)part * s->samples, 1);
}

const irf_sweep_type irf_dense_sweep = {bytes,     create,       destroy,  start,
                                        fit_block, coefficients, residuals};
