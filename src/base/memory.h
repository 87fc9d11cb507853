/* The one allocator. */
#ifndef IRF_BASE_MEMORY_H
#define IRF_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed storage for `count` items, aligned to 64 bytes. NULL if it fails or the size overflows,
 * never because `count` is 0. */
void *irf_allocate(size_t count, size_t item_size);

/* The same, for arrays that are written before they are read. */
void *irf_allocate_uncleared(size_t count, size_t item_size);

/* Moves `old_count` items to uncleared storage for `count`. On failure: NULL, and `items` stays. */
void *irf_reallocate(void *items, size_t old_count, size_t count, size_t item_size);

/* A new copy of `count` items, or NULL. */
void *irf_duplicate(const void *items, size_t count, size_t item_size);

/* Accepts NULL. */
void irf_release(void *items);

#endif
