#include "support/kernel_sets.h"

IRF_DECLARE_KERNELS(wide);

const irf_kernels *kernel_set(size_t index)
{
    static const irf_kernels wide = IRF_KERNELS(wide);
    if (irf_kernels_available(index))
        return irf_kernels_available(index);
    return irf_kernels_available(index - 1) ? &wide : NULL;
}
