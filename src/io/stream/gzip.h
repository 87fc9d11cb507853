/* The bytes of a gzip stream, in constant memory. Members that follow one another are one stream,
 * as they are to gunzip. */
#ifndef IRF_IO_STREAM_GZIP_H
#define IRF_IO_STREAM_GZIP_H

#include "io/stream/input.h"

typedef struct irf_gzip irf_gzip;

/* Takes over `packed`, an input that has not been read, unless it returns NULL for lack of memory.
 */
irf_gzip *irf_gzip_open(const irf_input *packed);

/* Adds to the `*count` bytes that are there, until they reach `capacity` or the stream ends.
 * Refuses a stream that is cut short or fails its checksum. */
irf_status irf_gzip_fill(irf_gzip *gzip, unsigned char *bytes, size_t capacity, size_t *count,
                         irf_error *error);

/* Accepts NULL. */
void irf_gzip_close(irf_gzip *gzip);

#endif
