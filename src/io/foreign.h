/* Formats that people bring or ask for, and that irf does not read or write. */
#ifndef IRF_IO_FOREIGN_H
#define IRF_IO_FOREIGN_H

#include "io/stream/input.h"
#include "io/stream/span.h"

/* Refuses an input in such a format, naming it and the way in. */
irf_status irf_refuse_foreign(const irf_input *input, irf_error *error);

/* Whether other programs expect a format of its own under this extension, and not our plain text.
 */
bool irf_is_reserved_extension(irf_span extension);

/* The way in for a SOFA file, which only its attributes tell from other netCDF. */
extern const char irf_sofa_advice[];

#endif
