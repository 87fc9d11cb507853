/* How the threads of OpenMP and OpenBLAS wait. Both libraries read that from the environment while
 * they are loaded, before any code of ours could set it. So the program has its own getenv, which
 * the dynamic linker gives to them in place of the C library's. Child processes see no change. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *look_up(const char *name)
{
    const size_t length = strlen(name);
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, length) == 0 && (*entry)[length] == '=')
            return *entry + length + 1;
    return NULL;
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's name is reserved */
char *getenv(const char *name)
{
    /* We never use OpenBLAS's workers. Each would spin at first, and map 128 MB or retry for ever.
     */
    if (strcmp(name, "OPENBLAS_NUM_THREADS") == 0)
        return "1";
    /* GCC's OpenMP spins for milliseconds at each barrier, which makes a fit ten times slower when
     * other jobs share the cores. The user's own choice stands. */
    char *value = look_up(name);
    if (!value && strcmp(name, "GOMP_SPINCOUNT") == 0 && !look_up("OMP_WAIT_POLICY"))
        return "3000";
    return value;
}
