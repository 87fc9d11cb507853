/* Each allocation made while converting a model or reading a prior fails in turn. */
#include "files.h"

#include "base/memory.h"
#include "io/coefficients/prior.h"
#include "support/failing_allocation.h"

static irf_status convert(void *context, irf_error *error)
{
    const char *const *paths = context;
    irf_coefficients coefficients;
    irf_status status = irf_read_coefficients(
        path_exists(paths[0]) ? paths[0] : source_file(paths[0]), NULL, &coefficients, NULL, error);
    if (status == IRF_OK)
        status = try_saving_coefficients(paths[1], &coefficients, NO_FLAGS, error);
    irf_coefficients_release(&coefficients);
    assert_true(path_exists(paths[1]) == (status == IRF_OK));
    return status;
}

static irf_status read_prior(void *context, irf_error *error)
{
    double *spectra;
    const irf_status status =
        irf_read_prior(source_file("fuzz/seeds/prior/scalar.txt"), context, &spectra, error);
    irf_release(spectra);
    return status;
}

static void a_status_comes_back_and_nothing_leaks(void **state)
{
    (void)state;
    static const char *jobs[][2] = {
        {"fuzz/seeds/shc/epochs.shc", "1.shc"},
        {"fuzz/seeds/cof/model.cof", "2.fits"},
        {"fuzz/seeds/pds/unnormalized.tab", "3.sha"},
        {"fuzz/seeds/grace/yaml.txt", "4.gfc"},
        {"fuzz/seeds/dov/errors.dov", "5.nc"},
        {"5.nc", "6.dov"},
        {"fuzz/seeds/bshc/model.bshc", "7.txt"},
        {"fuzz/seeds/shtools/complex_cells.txt", "8.txt"},
        {"v2/polarised.h5", "9.h5"},
        {"v2/polarised.fits", "10.txt"},
        {"v2/spin_2.txt", "11.h5"},
    };
    for (size_t i = 0; i < COUNT_OF(jobs); i++)
        require(fail_each_allocation(convert, jobs[i]) >= 3, "%s allocates too little", jobs[i][0]);
    assert_true(fail_each_allocation(read_prior, &(irf_prior_request){.bandlimit = 4}) >= 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_status_comes_back_and_nothing_leaks)};
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
