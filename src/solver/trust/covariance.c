/* With A = L L^T, the variances are the squared lengths of the columns of L^-1, and L^-T z is a
 * draw. Without a factor a draw is A^-1 (Y^T W^1/2 z + penalty^1/2 z'), since the bracket has the
 * covariance A. G. Papandreou and A. L. Yuille, "Gaussian sampling by local perturbations",
 * Advances in Neural Information Processing Systems 23, 2010. */
#include "solver/trust/covariance.h"

#include "base/error.h"
#include "base/memory.h"
#include "solver/trust/inverse_root.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum { PANEL = 128 };

/* Far from the streams of the samplers and of simulated signals, which may share the seed. */
static const uint64_t FIRST_DRAW_STREAM = UINT64_C(1) << 32;

/* What a solve may leave wrong along any one signal, in that signal's standard deviations. */
static const double DRAW_ERROR = 1e-2;

static void panel_variances(const irf_factorisation *factor, size_t first, double *panel,
                            double *variances)
{
    const size_t n = factor->size, height = n - first, width = height < PANEL ? height : PANEL;
    memset(panel, 0, height * width * sizeof *panel);
    for (size_t j = 0; j < width; j++)
        panel[j * height + j] = 1;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, (int)height,
                (int)width, 1, factor->matrix + first * n + first, (int)n, panel, (int)height);
    for (size_t j = 0; j < width; j++)
        variances[factor->positions[first + j]] =
            cblas_ddot((int)height, panel + j * height, 1, panel + j * height, 1);
}

irf_status irf_exact_variances(const irf_factorisation *factor, double *variances, irf_error *error)
{
    const irf_design *design = &factor->system->design;
    const size_t n = factor->size, threads = n > PANEL ? (size_t)irf_threads(design) : 1;
    double *panels = irf_allocate_uncleared(threads * PANEL, n * sizeof *panels);
    irf_status status = panels ? IRF_OK : irf_out_of_memory(error);
    for (size_t first = 0; status == IRF_OK && first < n; first += threads * PANEL) {
#pragma omp parallel for num_threads((int)threads)
        for (size_t t = 0; t < threads; t++)
            if (first + t * PANEL < n)
                panel_variances(factor, first + t * PANEL, panels + t * PANEL * n, variances);
        status = irf_monitor_poll(design->monitor, error);
    }
    irf_release(panels);
    return status;
}

static irf_status draw_by_factor(const irf_factorisation *factor, uint64_t seed, size_t first,
                                 size_t count, double *draws, irf_error *error)
{
    const size_t n = factor->size, length = irf_length(factor->system);
    double *normals = irf_allocate_uncleared(count, n * sizeof *normals);
    if (!normals)
        return irf_out_of_memory(error);
    for (size_t k = 0; k < count; k++) {
        irf_random random;
        irf_random_seed(&random, seed, FIRST_DRAW_STREAM + first + k);
        for (size_t i = 0; i < n; i++)
            normals[k * n + i] = irf_random_normal(&random);
    }
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, (int)n, (int)count,
                1, factor->matrix, (int)n, normals, (int)n);
    memset(draws, 0, count * length * sizeof *draws);
    for (size_t k = 0; k < count; k++)
        for (size_t i = 0; i < n; i++)
            draws[k * length + factor->positions[i]] = normals[k * n + i];
    irf_release(normals);
    return irf_monitor_poll(factor->system->design.monitor, error);
}

static irf_status draw_by_iterations(const irf_perturbation *s, irf_random *random, double *draw,
                                     irf_error *error)
{
    if (irf_has_samples(s->system)) {
        irf_perturb_samples(s, irf_random_normal, random);
        irf_perturb_penalty(s, irf_random_normal, random);
        return irf_solve_perturbed(s, irf_tolerance_for(s->covariance, DRAW_ERROR), draw, error);
    }
    for (size_t i = 0; i < irf_length(s->system); i++)
        s->right[i] = irf_random_normal(random);
    irf_basis_project(s->system->design.basis, 1, s->right);
    /* No preconditioner helps these iterations, so they get more. */
    const int limit = (int)fmin(10.0 * s->covariance->max_iterations, 1e6);
    return irf_apply_inverse_root(s->system, s->right, DRAW_ERROR, limit, draw,
                                  &s->covariance->stalled, error);
}

irf_status irf_draw(irf_covariance *covariance, uint64_t seed, size_t first, size_t count,
                    double *draws, irf_error *error)
{
    const irf_factorisation *factor = irf_strategy_factor(covariance->strategy);
    if (factor)
        return draw_by_factor(factor, seed, first, count, draws, error);
    irf_perturbation s;
    irf_status status = irf_perturbation_create(&s, covariance, error);
    for (size_t k = 0; status == IRF_OK && k < count; k++) {
        irf_random random;
        irf_random_seed(&random, seed, FIRST_DRAW_STREAM + first + k);
        s.system->design.monitor->signal = first + k;
        status = draw_by_iterations(&s, &random, draws + k * irf_length(s.system), error);
    }
    irf_perturbation_release(&s);
    return status;
}
