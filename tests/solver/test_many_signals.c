/* Very many signals at once, and packed coefficients. */
#include "support/spin_oracle.h"

#include <string.h>

enum { L = 5, N = L * L, M = 70, SIGNALS = 770 };

typedef struct outputs {
    irf_complex *coefficients;
    double *packed, *residuals, *rms;
    size_t unknowns;
} outputs;

static outputs fit_all(const irf_points *points, const irf_options *options, const double *values)
{
    const size_t sets = options->spin ? 2 : 1, count = sets * M * SIGNALS;
    outputs out = {scene_array(sets * N * SIGNALS, sizeof(irf_complex)),
                   scene_array(sets * N * SIGNALS, sizeof(double)),
                   memcpy(scene_array(count, sizeof(double)), values, count * sizeof(double)),
                   scene_array(SIGNALS, sizeof(double)), 0};
    const irf_fit_request request = {sizeof request,
                                     SIGNALS,
                                     0,
                                     out.residuals,
                                     out.coefficients,
                                     out.packed,
                                     {IRF_REAL_MRTRIX, IRF_NORMALIZATION_ORTHO},
                                     out.residuals,
                                     out.rms,
                                     NULL};
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, points, options, NULL));
    assert_ok(irf_fit_signals(plan, &request, NULL, NULL));
    out.unknowns = irf_plan_unknowns(plan);
    irf_plan_destroy(plan);
    return out;
}

static void require_signal(const irf_points *points, const irf_options *options,
                           const double *values, const outputs *out, size_t s, double unit)
{
    const size_t sets = options->spin ? 2 : 1, rows = sets * M;
    irf_complex signal[2 * M];
    for (size_t r = 0; r < rows; r++)
        signal[r] = values[s * rows + r] / unit;
    const oracle_solution exact = oracle_solve(L, points, options, NULL, signal);
    const double *packed = out->packed + s * out->unknowns;
    for (size_t j = 0; j < sets * N; j++) {
        const int l = (int)sqrt((double)(j % N)), m = (int)(j % N) - l * l - l;
        const irf_complex a = exact.coefficients[m < 0 ? j + 2 * (size_t)-m : j];
        assert_at_most(cabs(out->coefficients[s * sets * N + j] / unit - exact.coefficients[j]),
                       1e-11);
        if (a != 0)
            assert_near(*packed++ / unit,
                        m == 0 ? creal(a) : M_SQRT2 * (m > 0 ? creal(a) : -cimag(a)), 1e-11);
    }
    assert_ptr_equal(packed, out->packed + (s + 1) * out->unknowns);
    for (size_t r = 0; r < rows; r++)
        if (isfinite(values[s * rows + r]))
            assert_near(out->residuals[s * rows + r] / unit, creal(exact.residuals[r]), 1e-11);
    assert_near(out->rms[s] / unit, exact.rms, 1e-11);
}

static void each_signal_gets_its_own_fit(void **state)
{
    const irf_options cases[] = {{0},
                                 {.even_degrees = 1, .smooth = 0.01},
                                 {.spin = 2},
                                 {.method = IRF_METHOD_DIAGONAL, .tolerance = 1e-14}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        irf_options options = cases[i];
        options.size = sizeof options;
        const irf_points points = scene_points(SCENE_WEIGHTED, M, 1);
        const size_t rows = options.spin ? 2 * M : M;
        double *values = random_reals(rows * SIGNALS, 2);
        /* A hole at a sample of no weight, and values whose squares would overflow. */
        values[300 * rows + 10] = NAN;
        for (size_t r = 0; r < rows; r++)
            values[600 * rows + r] *= 1e200;
        const outputs out = fit_all(&points, &options, values);
        const size_t picks[] = {0, 255, 256, 300, 600, SIGNALS - 1};
        for (size_t k = 0; k < sizeof picks / sizeof *picks; k++)
            require_signal(&points, &options, values, &out, picks[k], picks[k] == 600 ? 1e200 : 1);
        release_scenes(state);
    }
}

static void residuals_are_formed_only_when_asked_for(void **state)
{
    (void)state;
    const irf_points points = scene_points(SCENE_RANDOM, M, 3);
    const irf_options options = IRF_OPTIONS_INIT;
    double *values = random_reals((size_t)M * SIGNALS, 4);
    irf_fit_request request = IRF_FIT_REQUEST_INIT;
    request.signal_count = SIGNALS;
    request.values = values;
    request.packed = scene_array((size_t)N * SIGNALS, sizeof(double));
    request.convention.basis = IRF_REAL_MRTRIX;
    irf_report report = IRF_REPORT_INIT;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, L, &points, NULL, NULL));
    assert_ok(irf_fit_signals(plan, &request, &report, NULL));
    assert_true(isnan(report.rms_residual));
    assert_int_equal(report.stop_reason, IRF_STOP_CONVERGED);
    assert_at_most(largest_real_difference((size_t)N * SIGNALS, request.packed,
                                           fit_all(&points, &options, values).packed),
                   0);

    irf_error error;
    values[(size_t)400 * M + 7] = INFINITY;
    assert_int_equal(irf_fit_signals(plan, &request, NULL, &error), IRF_INVALID);
    assert_non_null(strstr(error.message, "value 7 of signal 400"));
    request.is_complex = 1;
    assert_int_equal(irf_fit_signals(plan, &request, NULL, NULL), IRF_INVALID);
    irf_plan_destroy(plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_signal_gets_its_own_fit),
        cmocka_unit_test(residuals_are_formed_only_when_asked_for),
    };
    return cmocka_run_group_tests(tests, NULL, release_scenes);
}
