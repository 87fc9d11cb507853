#include "cli/options/solver.h"

#include <irf/plan.h>

const char *cli_engine_name(size_t index)
{
    return irf_engine_name((irf_engine)index);
}

const char *cli_method_name(size_t index)
{
    return irf_method_name((irf_method)index);
}

const char *cli_partition_name(size_t index)
{
    static const char *const numbers[] = {"1", "2", "3", "4"};
    const size_t count = sizeof numbers / sizeof *numbers;
    return index < count ? numbers[index] : irf_partition_builtin_name(index - count);
}
