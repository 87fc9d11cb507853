#include <irf/common.h>

const char *irf_version(void)
{
    return IRF_VERSION;
}
