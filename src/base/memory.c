#include "base/memory.h"

#include "base/address_space.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 1 << 21 };

void *irf_allocate_uncleared(size_t count, size_t item_size)
{
    if (item_size != 0 && count > PTRDIFF_MAX / item_size)
        return NULL;
    const size_t bytes = count * item_size;
    if (!irf_leaves_address_margin(bytes))
        return NULL;
    void *items = NULL;
    if (posix_memalign(&items, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, bytes ? bytes : 1) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    /* Faulting a large array in 4 kB at a time costs more than most of the work done on it. */
    if (bytes >= HUGE_PAGE)
        (void)madvise(items, bytes, MADV_HUGEPAGE);
#endif
    return items;
}

void *irf_allocate(size_t count, size_t item_size)
{
    void *items = irf_allocate_uncleared(count, item_size);
    return items ? memset(items, 0, count * item_size) : NULL;
}

void *irf_reallocate(void *items, size_t old_count, size_t count, size_t item_size)
{
    void *moved = irf_allocate_uncleared(count, item_size);
    if (moved && items) {
        memcpy(moved, items, (old_count < count ? old_count : count) * item_size);
        irf_release(items);
    }
    return moved;
}

void *irf_duplicate(const void *items, size_t count, size_t item_size)
{
    void *copy = irf_allocate_uncleared(count, item_size);
    return copy && count ? memcpy(copy, items, count * item_size) : copy;
}

void irf_release(void *items)
{
    free(items);
}
