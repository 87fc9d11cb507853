#include "harmonics/kernels.h"

IRF_DECLARE_KERNELS(portable);
#ifdef __x86_64__
IRF_DECLARE_KERNELS(avx2);
IRF_DECLARE_KERNELS(avx512);
#endif

static const irf_kernels sets[] = {
#ifdef __x86_64__
    IRF_KERNELS(avx512),
    IRF_KERNELS(avx2),
#endif
    IRF_KERNELS(portable),
};

const irf_kernels *irf_kernels_available(size_t index)
{
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        index += 2;
    else if (!__builtin_cpu_supports("avx512f"))
        index += 1;
#endif
    return index < sizeof sets / sizeof *sets ? &sets[index] : NULL;
}
