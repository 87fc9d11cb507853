/* GSL brings a slow CBLAS of its own, and the order of loading decides whose functions run. Built
 * twice: linked as the program is, and against the shared library alone. */
#include "support/test.h"

#include <dlfcn.h>
#include <irf/irf.h>
#include <string.h>

static void cblas_is_openblas(void **state)
{
    (void)state;
    /* A fit, so that the linker keeps every library that one needs. */
    const double theta = 1, phi = 2, value = 3;
    irf_complex coefficient;
    irf_plan *plan = NULL;
    assert_ok(irf_plan_create(&plan, 1, &(irf_points){1, &theta, &phi, NULL}, NULL, NULL));
    assert_ok(irf_fit_real(plan, 1, &value, &coefficient, NULL, NULL, NULL));
    irf_plan_destroy(plan);

    static const char *const names[] = {"cblas_dgemm", "cblas_zgemm", "cblas_zgemv"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        Dl_info owner;
        require(dladdr(dlsym(RTLD_DEFAULT, names[i]), &owner), "%s is not loaded", names[i]);
        require(strstr(owner.dli_fname, "openblas"), "%s is from %s", names[i], owner.dli_fname);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(cblas_is_openblas)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
