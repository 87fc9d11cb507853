/* Each allocation made while reading and writing fails in turn. */
#include "files.h"

#include "io/formats.h"
#include "support/failing_allocation.h"

typedef struct conversion {
    const char *input, *output, *field;
    bool own_points, standard_input;
} conversion;

static irf_status copy(irf_input *input, irf_file_kind kind, const conversion *job,
                       irf_error *error)
{
    irf_samples samples = {0};
    irf_coefficients coefficients = {0};
    const irf_sample_options options = {.field = job->field,
                                        .points_path = job->own_points ? input->name : NULL};
    irf_status status = kind == IRF_FILE_SAMPLES
                            ? irf_read_samples_from(input, &options, &samples, NULL, error)
                            : irf_read_coefficients_from(input, NULL, &coefficients, NULL, error);
    if (status == IRF_OK)
        status = kind == IRF_FILE_SAMPLES
                     ? try_saving_samples(job->output, &samples,
                                          &(irf_sample_layout){.residuals = true}, error)
                     : try_saving_coefficients(job->output, &coefficients, NO_FLAGS, error);
    irf_samples_release(&samples);
    irf_coefficients_release(&coefficients);
    return status;
}

static irf_status convert(void *context, irf_error *error)
{
    const conversion *job = context;
    const char *path = path_exists(job->input) ? job->input : source_file(job->input);
    if (job->standard_input)
        require(freopen(path, "r", stdin), "cannot redirect");
    irf_input input;
    irf_file_kind kind;
    irf_status status = irf_input_open(&input, job->standard_input ? "-" : path, error);
    if (status == IRF_OK)
        status = irf_identify(&input, &kind, error);
    if (status == IRF_OK)
        status = copy(&input, kind, job, error);
    irf_input_close(&input);
    assert_true(path_exists(job->output) == (status == IRF_OK));
    return status;
}

static void a_status_comes_back_and_nothing_leaks(void **state)
{
    (void)state;
    run_expecting(0, "awk 'BEGIN { print \"lon lat a b\"; for (i = 0; i < 30000; i++) print i %% "
                     "360, 0, i, 1 }' > long.txt");
    static const conversion jobs[] = {
        {.input = "long.txt", .output = "long.h5"},
        {.input = "long.h5", .output = "1.h5", .standard_input = true},
        {.input = "v1/samples.txt", .output = "2.csv", .own_points = true},
        {.input = "fuzz/seeds/table/bare.txt", .output = "3.txt", .field = "3"},
        {.input = "v1/samples.h5", .output = "4.h5", .field = "2"},
        {.input = "v1/map.fits", .output = "5.fits"},
        {.input = "v1/surface.surf", .output = "6.surf", .own_points = true},
        {.input = "v1/real.txt", .output = "7.h5"},
        {.input = "v1/real.h5", .output = "8.fits"},
        {.input = "v1/real.fits", .output = "9.txt"},
        {.input = "v1/real.gfc", .output = "10.gfc"},
        {.input = "v1/complex.txt", .output = "11.h5"},
    };
    size_t total = 0;
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        const size_t failed = fail_each_allocation(convert, (void *)&jobs[i]);
        assert_true(failed >= 5);
        total += failed;
    }
    assert_string_equal(run_shell("ls -A | grep tmp").out, "");
    print_message("%zu allocations failed\n", total);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_status_comes_back_and_nothing_leaks)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
