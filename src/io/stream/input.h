/* A source of bytes: a file, a pipe or memory. Its head is read at once, so that the format can be
 * told from the content even where the source cannot be read twice. A file or pipe that holds gzip
 * is unpacked as it is read. */
#ifndef IRF_IO_STREAM_INPUT_H
#define IRF_IO_STREAM_INPUT_H

#include <irf/common.h>
#include <stdbool.h>

/* All zeros is an input that is not open. */
typedef struct irf_input {
    const char *name;           /* for messages; borrowed */
    const unsigned char *bytes; /* the head, or everything after irf_input_load */
    size_t size;
    bool complete;      /* `bytes` is the whole input */
    bool is_file;       /* `name` is a regular file with these very bytes */
    bool is_repeatable; /* `name` can be opened again, though it may be compressed */
    bool is_open;       /* `descriptor` is ours */
    int descriptor;
    size_t position; /* of irf_input_read within `bytes` */
    void *storage, *mapping;
    struct irf_gzip *gzip;
} irf_input;

/* "-" is standard input. Refuses an empty input. */
irf_status irf_input_open(irf_input *input, const char *path, irf_error *error);

/* Borrows `bytes`. */
irf_input irf_input_from_memory(const char *name, const void *bytes, size_t size);

/* The bytes read so far, as an input of their own, so that looking at them uses nothing up. */
static inline irf_input irf_input_head(const irf_input *input)
{
    return irf_input_from_memory(input->name, input->bytes, input->size);
}

/* Reads on from the start, up to `capacity` bytes: fewer only at the end. */
irf_status irf_input_read(irf_input *input, void *bytes, size_t capacity, size_t *count,
                          irf_error *error);

/* Makes `bytes` the whole input. Not after irf_input_read. */
irf_status irf_input_load(irf_input *input, irf_error *error);

bool irf_input_starts_with(const irf_input *input, const char *signature, size_t size);

/* Refuses to go on if the `count` doubles that the file `name` calls for cannot fit in memory. */
irf_status irf_check_memory(const char *name, double count, irf_error *error);

/* Harmless on one that is not open. */
void irf_input_close(irf_input *input);

#endif
