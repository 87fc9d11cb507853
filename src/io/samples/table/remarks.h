/* What the comments and titles above a table's rows say of its angles. Prose is never obeyed: it
 * only makes irf ask. */
#ifndef IRF_IO_SAMPLES_TABLE_REMARKS_H
#define IRF_IO_SAMPLES_TABLE_REMARKS_H

#include "io/stream/span.h"

/* Whether the line says that longitudes (axis 0) grow to the west, or latitudes (1) to the south.
 * A place, such as 30 degrees west or the West Pacific, does not. */
bool irf_says_backward(irf_span line, int axis);

/* In any way, and in a few languages. */
bool irf_mentions_west(irf_span line);

#endif
