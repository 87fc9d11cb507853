/* Fits f(x, y, z) = 1 + x + z^2 at 500 random points.
 *
 *     cc fit.c $(pkg-config --cflags --libs irf) -lm -o fit */
#include <complex.h>
#include <irf/irf.h>
#include <math.h>
#include <stdio.h>

enum { BANDLIMIT = 4, COUNT = 500 };

int main(void)
{
    double theta[COUNT], phi[COUNT], values[COUNT];
    irf_complex coefficients[BANDLIMIT * BANDLIMIT];
    const irf_points points = {COUNT, theta, phi, NULL};
    irf_plan *plan = NULL;
    irf_report report = IRF_REPORT_INIT;
    irf_error error;

    irf_status status = irf_sample("random", COUNT, NULL, theta, phi, &error);
    for (int p = 0; status == IRF_OK && p < COUNT; p++)
        values[p] = 1 + sin(theta[p]) * cos(phi[p]) + pow(cos(theta[p]), 2);

    /* One plan serves any number of signals on these points. */
    if (status == IRF_OK)
        status = irf_plan_create(&plan, BANDLIMIT, &points, NULL, &error);
    if (status == IRF_OK)
        status = irf_fit_real(plan, 1, values, coefficients, NULL, &report, &error);
    irf_plan_destroy(plan);
    if (status != IRF_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    printf("a_00 = %.6f, a_11 = %.6f, a_20 = %.6f\n", creal(coefficients[irf_index(0, 0)]),
           creal(coefficients[irf_index(1, 1)]), creal(coefficients[irf_index(2, 0)]));
    printf("RMS residual %.1e, condition number about %.1f\n", report.rms_residual,
           report.condition_estimate);
    return 0;
}
