#include "io/stream/gzip.h"

#include "base/error.h"
#include "base/memory.h"

#include <limits.h>
#include <zlib.h>

struct irf_gzip {
    irf_input packed;
    z_stream stream;
    bool in_member;
    unsigned char buffer[1 << 16];
};

static void *allocate(void *context, unsigned count, unsigned size)
{
    (void)context;
    return irf_allocate(count, size);
}

static void release(void *context, void *items)
{
    (void)context;
    irf_release(items);
}

irf_gzip *irf_gzip_open(const irf_input *packed)
{
    enum { GZIP_ONLY = 16 };
    irf_gzip *gzip = irf_allocate(1, sizeof *gzip);
    if (!gzip)
        return NULL;
    gzip->packed = *packed;
    gzip->stream = (z_stream){.zalloc = allocate, .zfree = release};
    if (inflateInit2(&gzip->stream, GZIP_ONLY + MAX_WBITS) == Z_OK)
        return gzip;
    irf_release(gzip);
    return NULL;
}

/* Leaves no bytes waiting only at the end. Zeros between members are the padding of tape tools. */
static irf_status refill(irf_gzip *gzip, irf_error *error)
{
    z_stream *stream = &gzip->stream;
    for (;;) {
        for (; !gzip->in_member && stream->avail_in > 0 && *stream->next_in == 0; stream->next_in++)
            stream->avail_in--;
        if (stream->avail_in > 0)
            return IRF_OK;
        size_t count = 0;
        const irf_status status =
            irf_input_read(&gzip->packed, gzip->buffer, sizeof gzip->buffer, &count, error);
        stream->next_in = gzip->buffer;
        stream->avail_in = (unsigned)count;
        if (status != IRF_OK || count == 0)
            return status;
    }
}

irf_status irf_gzip_fill(irf_gzip *gzip, unsigned char *bytes, size_t capacity, size_t *count,
                         irf_error *error)
{
    z_stream *stream = &gzip->stream;
    while (*count < capacity) {
        const irf_status status = refill(gzip, error);
        if (status != IRF_OK || (stream->avail_in == 0 && !gzip->in_member))
            return status;
        if (!gzip->in_member)
            (void)inflateReset(stream);
        stream->next_out = bytes + *count;
        stream->avail_out = capacity - *count < UINT_MAX ? (unsigned)(capacity - *count) : UINT_MAX;
        const int code = inflate(stream, Z_NO_FLUSH);
        *count = (size_t)(stream->next_out - bytes);
        gzip->in_member = code != Z_STREAM_END;
        if (code == Z_MEM_ERROR)
            return irf_out_of_memory(error);
        if (code == Z_BUF_ERROR)
            return irf_fail(error, IRF_INVALID,
                            "%s is truncated: its compressed data stop short; fetch it again",
                            gzip->packed.name);
        if (code != Z_OK && code != Z_STREAM_END)
            return irf_fail(error, IRF_INVALID,
                            "%s is damaged: its compressed data cannot be unpacked (%s); fetch it "
                            "again",
                            gzip->packed.name, stream->msg ? stream->msg : "unknown cause");
    }
    return IRF_OK;
}

void irf_gzip_close(irf_gzip *gzip)
{
    if (!gzip)
        return;
    (void)inflateEnd(&gzip->stream);
    irf_input_close(&gzip->packed);
    irf_release(gzip);
}
