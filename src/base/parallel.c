#include "base/parallel.h"

#include <omp.h>

void irf_parallel_for(int threads, int count, int chunk, irf_loop_body *body, const void *context)
{
    if (threads == 1 || count <= chunk) {
        for (int index = 0; index < count; index++)
            body(context, index, 0);
        return;
    }
#pragma omp parallel for schedule(dynamic, chunk) num_threads(threads)
    for (int index = 0; index < count; index++)
        body(context, index, omp_get_thread_num());
}
