/* Public structs begin with their size, so a caller may be older or newer than the library. */
#ifndef IRF_BASE_SIZED_H
#define IRF_BASE_SIZED_H

#include <irf/common.h>

/* Copies the caller's struct (or NULL) to ours, with zeros for what it lacks. Refuses one whose
 * size was never set, and a newer one that sets a field we do not know. `initialiser` names the
 * macro that the message recommends. */
irf_status irf_sized_read(void *ours, size_t our_size, const void *theirs, const char *initialiser,
                          irf_error *error);

/* Copies as much of our struct as the caller's (or NULL) holds, keeping its size. */
void irf_sized_write(void *theirs, const void *ours, size_t our_size);

#endif
