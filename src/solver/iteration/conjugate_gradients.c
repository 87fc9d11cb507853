#include "solver/iteration/conjugate_gradients.h"

#include "harmonics/legendre.h"
#include "harmonics/vectors.h"

#include <string.h>

/* A residual below this is mostly the rounding of forming it. */
static const double NEAR_ROUNDING = 1e-13;

static size_t length_of(const irf_cg *cg)
{
    return cg->columns * irf_length(cg->system);
}

void irf_cg_start(irf_cg *cg, double *workspace)
{
    const int threads = irf_threads(&cg->system->design);
    const size_t length = length_of(cg);
    cg->direction = workspace;
    cg->image = workspace + length;
    cg->right = workspace + 2 * length;
    memset(cg->solution, 0, length * sizeof(double));
    cg->right_norm = irf_residual_norm(cg->system, cg->columns, cg->residual);
    cg->renewed_at = cg->relative_residual = cg->right_norm > 0 ? 1 : 0;
    cg->overlap = 0;
    if (cg->right_norm > 0)
        irf_combine(threads, length, 0, cg->residual, 1 / cg->right_norm, cg->residual);
    if (cg->precision == IRF_SINGLE)
        irf_copy(threads, length, cg->residual, cg->right);
}

static void renew_residual(irf_cg *cg)
{
    irf_system_multiply(cg->system, cg->columns, IRF_DOUBLE, cg->solution, cg->residual);
    irf_combine(irf_threads(&cg->system->design), length_of(cg), 1, cg->right, -1 / cg->right_norm,
                cg->residual);
    cg->renewed_at = cg->relative_residual =
        irf_residual_norm(cg->system, cg->columns, cg->residual);
}

/* Products in single precision let the running residual drift by irf_single_error of what it was
 * when last formed in double. So it is renewed before that comes to a hundredth of what is left.
 * H. A. van der Vorst and Q. Ye, "Residual replacement strategies for Krylov subspace iterative
 * methods for the convergence of true residuals", SIAM Journal on Scientific Computing 22, 2000. */
static bool has_drifted(const irf_cg *cg)
{
    const double drift = irf_single_error(cg->system->design.basis->bandlimit) * cg->renewed_at;
    return cg->precision == IRF_SINGLE && cg->relative_residual < 100 * drift &&
           cg->relative_residual > NEAR_ROUNDING;
}

bool irf_cg_step(irf_cg *cg)
{
    const int threads = irf_threads(&cg->system->design);
    const size_t length = length_of(cg);
    if (has_drifted(cg))
        renew_residual(cg);
    double *preconditioned = cg->overlap == 0 ? cg->direction : cg->image;
    irf_precondition(cg->preconditioner, cg->columns, cg->residual, preconditioned);
    const double overlap = irf_dot(threads, length, cg->residual, preconditioned, NULL);
    if (cg->overlap != 0)
        irf_combine(threads, length, 1, preconditioned, overlap / cg->overlap, cg->direction);
    cg->overlap = overlap;

    irf_system_multiply(cg->system, cg->columns, cg->precision, cg->direction, cg->image);
    cg->curvature = irf_dot(threads, length, cg->direction, cg->image, NULL);
    if (!(cg->curvature > 0 && overlap > 0))
        return false;
    const double distance = overlap / cg->curvature;
    irf_combine(threads, length, distance * cg->right_norm, cg->direction, 1, cg->solution);
    irf_combine(threads, length, -distance, cg->image, 1, cg->residual);
    cg->relative_residual = irf_residual_norm(cg->system, cg->columns, cg->residual);
    return true;
}

bool irf_cg_has_converged(irf_cg *cg, double tolerance)
{
    if (cg->relative_residual <= tolerance && cg->precision == IRF_SINGLE && cg->right_norm > 0) {
        renew_residual(cg);
        cg->precision = IRF_DOUBLE;
        cg->overlap = 0;
    }
    return cg->relative_residual <= tolerance;
}
