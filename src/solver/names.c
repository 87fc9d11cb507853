#include <irf/plan.h>

#define NAME_FROM(names, value)                                                                    \
    ((size_t)(value) < sizeof(names) / sizeof *(names) ? (names)[value] : NULL)

const char *irf_engine_name(irf_engine engine)
{
    static const char *const names[] = {"auto", "dense", "rings"};
    return NAME_FROM(names, engine);
}

const char *irf_method_name(irf_method method)
{
    static const char *const names[] = {
        "auto",         "direct",     "diagonal",  "inverse-density",
        "order-blocks", "irf-passes", "multilevel"};
    return NAME_FROM(names, method);
}

const char *irf_sampling_name(irf_sampling_kind sampling)
{
    static const char *const names[] = {"auto", "scattered", "rings", "moments"};
    return NAME_FROM(names, sampling);
}

const char *irf_stop_reason_name(irf_stop_reason reason)
{
    static const char *const names[] = {"none", "converged", "passes", "limit"};
    return NAME_FROM(names, reason);
}
