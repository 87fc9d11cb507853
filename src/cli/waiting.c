#include "cli/waiting.h"

#include <omp.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <unistd.h>

void cli_restart_with_short_spins(char *const *words)
{
    /* The kernel hands the path over as an integer. NOLINTNEXTLINE(performance-no-int-to-ptr) */
    const char *program = (const char *)getauxval(AT_EXECFN);
    /* With no AT_BASE the dynamic loader was run by name, and the path may be its own. */
    if (!program || !getauxval(AT_BASE) || omp_get_max_threads() == 1 ||
        getenv("OMP_WAIT_POLICY") || getenv("GOMP_SPINCOUNT"))
        return;
    /* OMP_PROC_BIND has already tied this thread to one core, and a new start would see no other.
     */
    if (omp_get_proc_bind() == omp_proc_bind_false && setenv("GOMP_SPINCOUNT", "3000", 0) == 0)
        (void)execv(program, words);
}
