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
#include "harmonics/layout.h"

#include <cblas.h>
#include <complex.h>
#include <irf/harmonics.h>
#include <math.h>
#include <string.h>

enum { CHUNK = 256 };

static const irf_complex one = 1, minus_one = -1, zero = 0;

typedef struct sweep {
    const irf_design *design;
    const irf_partition *partition;
    int rows, length;
    /* Block k has the members offsets[k] to offsets[k + 1] - 1. Unless the partition has vectors of
     * its own, member j is the harmonic indices[j], counted through the sets. */
    size_t *offsets, *indices;
    irf_complex *matrix; /* by columns, one for each member in turn */
    irf_factor *factors;
    double *penalty;                           /* for each harmonic */
    irf_complex *residual, *weighted;          /* for each row */
    irf_complex *coefficients, *source, *work; /* for each harmonic */
    irf_complex *delta;                        /* for each member of a block */
} sweep;

static double bytes(const irf_extent *extent, double squares, double largest)
{
    const double rows = (double)extent->components * (double)extent->points;
    return 16 *
           ((rows + CHUNK) * (extent->components * (double)irf_dimension(extent->bandlimit) + 2) +
            squares + largest * largest / 2);
}

static void destroy(void *state)
{
    sweep *s = state;
    if (!s)
        return;
    for (size_t k = 0; s->factors && k < s->partition->block_count; k++)
        irf_factor_release(&s->factors[k]);
    irf_release(s->factors);
    irf_release(s->offsets);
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
        cblas_zgemv(CblasColMajor, CblasConjTrans, s->length, count, &one,
                    s->partition->basis + first * s->length, s->length, harmonics, 1, &one, members,
                    1);
    else
        for (int j = 0; j < count; j++)
            members[j] += harmonics[s->indices[first + j]];
}

/* The adjoint of project. */
static void expand(const sweep *s, size_t first, int count, const irf_complex *members,
                   irf_complex *harmonics)
{
    if (s->partition->basis)
        cblas_zgemv(CblasColMajor, CblasNoTrans, s->length, count, &one,
                    s->partition->basis + first * s->length, s->length, members, 1, &one, harmonics,
                    1);
    else
        for (int j = 0; j < count; j++)
            harmonics[s->indices[first + j]] += members[j];
}

static void list_members(sweep *s)
{
    const irf_partition *partition = s->partition;
    const irf_basis *basis = s->design->basis;
    size_t count = 0;
    for (size_t k = 0; k < partition->block_count; k++) {
        for (int set = 0; set < basis->components; set++) {
            for (size_t j = partition->offsets[k]; j < partition->offsets[k + 1]; j++) {
                const size_t index = partition->indices ? partition->indices[j] : j;
                int l = 0, m = 0;
                irf_degree_and_order(index, &l, &m);
                if (irf_basis_holds(basis, set, l, m))
                    s->indices[count++] = set * irf_dimension(basis->bandlimit) + index;
            }
        }
        s->offsets[k + 1] = count;
    }
}

static int member_count(const sweep *s)
{
    return (int)s->offsets[s->partition->block_count];
}

static irf_status fill_matrix(sweep *s, const irf_dense *dense, irf_error *error)
{
    const size_t n = (size_t)s->length, height = (size_t)s->rows;
    irf_complex *rows = irf_allocate_uncleared(CHUNK * n, sizeof *rows);
    irf_status status = rows ? IRF_OK : irf_out_of_memory(error);
    for (size_t first = 0; first < height && status == IRF_OK; first += CHUNK) {
        const size_t count = height - first < CHUNK ? height - first : CHUNK;
        /* Taken as coefficients, a point's real functions are those of conj(Y_lm(p)). */
        for (size_t p = 0; p < count; p++) {
            irf_basis_join(s->design->basis, 1, dense->matrix + (first + p) * n, rows + p * n);
            cblas_dscal((int)n, -1, (double *)(rows + p * n) + 1, 2);
        }
        if (s->partition->basis)
            cblas_zgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)count, (int)n, (int)n, &one,
                        rows, (int)n, s->partition->basis, (int)n, &zero, s->matrix + first,
                        s->rows);
        else
            for (int j = 0; j < member_count(s); j++)
                for (size_t p = 0; p < count; p++)
                    s->matrix[j * height + first + p] = rows[p * n + s->indices[j]];
        status = irf_monitor_poll(s->design->monitor, error);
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
    return irf_weight(s->design->sampling, p % s->design->sampling->points.count);
}

static double harmonic_penalty(const sweep *s, size_t index)
{
    return s->penalty[index];
}

static irf_status factorise(void *state, size_t block)
{
    sweep *s = state;
    const irf_partition *partition = s->partition;
    const size_t first = s->offsets[block], size = s->offsets[block + 1] - first;
    if (size == 0)
        return IRF_OK;
    irf_complex *gram = irf_allocate(size * (size + CHUNK), sizeof *gram);
    if (!gram)
        return IRF_NO_MEMORY;
    irf_complex *chunk = gram + size * size;
    add_gram(s, s->matrix + first * s->rows, (size_t)s->rows, size, sample_weight, chunk, gram);
    if (partition->basis)
        add_gram(s, partition->basis + first * s->length, (size_t)s->length, size, harmonic_penalty,
                 chunk, gram);
    else
        for (size_t j = 0; j < size; j++)
            gram[j * size + j] += s->penalty[s->indices[first + j]];
    const irf_status status = irf_factor_create(&s->factors[block], (int)size, true, gram);
    irf_release(gram);
    return status;
}

static irf_status create(void **state, void *engine, const irf_partition *partition,
                         const double *penalty, irf_error *error)
{
    const irf_dense *dense = engine;
    const irf_design *design = dense->design;
    const size_t n = design->basis->length, rows = irf_rows(design);
    sweep *s = *state = irf_allocate(1, sizeof *s);
    if (!s)
        return irf_out_of_memory(error);
    *s = (sweep){.design = design,
                 .partition = partition,
                 .rows = (int)rows,
                 .length = (int)n,
                 .offsets = irf_allocate(partition->block_count + 1 + n, sizeof(size_t)),
                 .matrix =
                     irf_allocate_uncleared(rows, design->basis->unknowns * sizeof(irf_complex)),
                 .factors = irf_allocate(partition->block_count, sizeof(irf_factor)),
                 .penalty = irf_allocate(n, sizeof(double)),
                 .residual = irf_allocate(2 * rows, sizeof(irf_complex)),
                 .coefficients = irf_allocate(4 * n, sizeof(irf_complex))};
    if (!s->offsets || !s->matrix || !s->factors || !s->penalty || !s->residual || !s->coefficients)
        return irf_out_of_memory(error);
    s->indices = s->offsets + partition->block_count + 1;
    s->weighted = s->residual + rows;
    s->source = s->coefficients + n;
    s->work = s->source + n;
    s->delta = s->work + n;
    double *harmonic = s->penalty;
    for (int i = 0; i < design->basis->components * partition->bandlimit; i++)
        for (int m = 0; m <= 2 * (i % partition->bandlimit); m++)
            *harmonic++ = penalty[i];
    list_members(s);
    const irf_status status = fill_matrix(s, dense, error);
    if (status != IRF_OK)
        return status;
    return irf_factor_blocks(partition->block_count, factorise, s, irf_threads(design),
                             design->monitor, error);
}

static void read_harmonics(const sweep *s, int columns, const double *coefficients,
                           irf_complex *harmonics)
{
    if (coefficients)
        irf_basis_join(s->design->basis, columns, coefficients, harmonics);
    else
        memset(harmonics, 0, (size_t)s->length * sizeof *harmonics);
}

static void start(void *state, const irf_sweep_input *input)
{
    sweep *s = state;
    const double *values = input->values;
    for (size_t p = 0; p < (size_t)s->rows; p++)
        s->residual[p] =
            values ? irf_make_complex(values[p], input->columns == 2 ? values[s->rows + p] : 0) : 0;
    read_harmonics(s, input->columns, input->source, s->source);
    read_harmonics(s, input->columns, input->initial, s->coefficients);
    if (!input->initial)
        return;
    memset(s->delta, 0, (size_t)s->length * sizeof *s->delta);
    project(s, 0, member_count(s), s->coefficients, s->delta);
    cblas_zgemv(CblasColMajor, CblasNoTrans, s->rows, member_count(s), &minus_one, s->matrix,
                s->rows, s->delta, 1, &one, s->residual, 1);
}

static void weigh(const irf_design *design, irf_complex *values)
{
    for (int component = 0; component < design->basis->components; component++)
        for (size_t p = 0; p < design->sampling->points.count; p++)
            *values++ *= irf_weight(design->sampling, p);
}

static void fit_block(void *state, size_t block)
{
    sweep *s = state;
    const size_t first = s->offsets[block];
    const int size = s->factors[block].size;
    const irf_complex *functions = s->matrix + first * s->rows;

    if (size == 0)
        return;
    memcpy(s->weighted, s->residual, (size_t)s->rows * sizeof *s->weighted);
    weigh(s->design, s->weighted);
    cblas_zgemv(CblasColMajor, CblasConjTrans, s->rows, size, &one, functions, s->rows, s->weighted,
                1, &zero, s->delta, 1);
    for (int i = 0; i < s->length; i++)
        s->work[i] = s->source[i] - s->penalty[i] * s->coefficients[i];
    project(s, first, size, s->work, s->delta);

    irf_factor_solve(&s->factors[block], 2, s->delta);

    expand(s, first, size, s->delta, s->coefficients);
    cblas_zgemv(CblasColMajor, CblasNoTrans, s->rows, size, &minus_one, functions, s->rows,
                s->delta, 1, &one, s->residual, 1);
}

static void coefficients(const void *state, int columns, double *values)
{
    const sweep *s = state;
    irf_basis_split(s->design->basis, s->coefficients, columns, values);
}

static void residuals(const void *state, int columns, double *values)
{
    const sweep *s = state;
    for (int part = 0; part < columns; part++)
        cblas_dcopy(s->rows, (const double *)s->residual + part, 2, values + (size_t)part * s->rows,
                    1);
}

const irf_sweep_type irf_dense_sweep = {bytes,     create,       destroy,  start,
                                        fit_block, coefficients, residuals};
