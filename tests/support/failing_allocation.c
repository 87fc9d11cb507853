#include "support/failing_allocation.h"

#include "support/test.h"

#include <errno.h>
#include <stdatomic.h>

/* Allocations are numbered from 1, so `doomed` 0 fails none. */
static atomic_size_t attempted, doomed;
static atomic_long outstanding;

/* The linker's --wrap fixes these symbols' names. */
int real_posix_memalign(void **items, size_t alignment,
                        size_t size) __asm__("__real_posix_memalign");
int counting_posix_memalign(void **items, size_t alignment,
                            size_t size) __asm__("__wrap_posix_memalign");
void real_free(void *items) __asm__("__real_free");
void counting_free(void *items) __asm__("__wrap_free");

enum { MAX_LIVE = 1 << 14 };
static _Atomic(void *) live[MAX_LIVE];

static int replace_live(void *old, void *new)
{
    for (size_t i = 0; i < MAX_LIVE; i++) {
        void *expected = old;
        if (live[i] == old && atomic_compare_exchange_strong(&live[i], &expected, new))
            return 1;
    }
    return 0;
}

int counting_posix_memalign(void **items, size_t alignment, size_t size)
{
    if (++attempted == doomed)
        return ENOMEM;
    const int result = real_posix_memalign(items, alignment, size);
    if (result == 0 && doomed) {
        outstanding++;
        (void)replace_live(NULL, *items);
    }
    return result;
}

void counting_free(void *items)
{
    if (items && outstanding)
        outstanding -= replace_live(items, NULL);
    real_free(items);
}

void fail_allocation(size_t number)
{
    attempted = 0;
    doomed = number;
}

size_t allocations_attempted(void)
{
    return attempted;
}

long allocations_not_released(void)
{
    return outstanding;
}

size_t fail_each_allocation(irf_status (*attempt)(void *context, irf_error *error), void *context)
{
    for (size_t number = 1;; number++) {
        irf_error error = {0};
        fail_allocation(number);
        const irf_status status = attempt(context, &error);
        doomed = 0;
        require(outstanding == 0, "%ld blocks leaked when allocation %zu failed", (long)outstanding,
                number);
        if (attempted < number) {
            require(status == IRF_OK, "with no failed allocation: %s", error.message);
            return number - 1;
        }
        require(status == IRF_NO_MEMORY && error.status == status && error.message[0],
                "failing allocation %zu gave status %d: %s", number, status, error.message);
    }
}
