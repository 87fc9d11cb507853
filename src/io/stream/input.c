#include "io/stream/input.h"

#include "base/error.h"
#include "base/machine.h"
#include "base/memory.h"
#include "io/stream/gzip.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { HEAD_SIZE = 1 << 18 };

static irf_status cannot_read(const irf_input *input, irf_error *error)
{
    return irf_fail(error, IRF_IO, "cannot read %s: %s", input->name, strerror(errno));
}

/* Adds to the `*count` bytes that are there, until they reach `capacity` or the input ends. */
static irf_status fill(irf_input *input, unsigned char *bytes, size_t capacity, size_t *count,
                       irf_error *error)
{
    if (input->gzip)
        return irf_gzip_fill(input->gzip, bytes, capacity, count, error);
    while (*count < capacity) {
        const ssize_t got = read(input->descriptor, bytes + *count, capacity - *count);
        if (got == 0)
            break;
        if (got < 0 && errno == EINTR)
            return irf_fail(error, IRF_CANCELLED, "interrupted while reading %s", input->name);
        if (got < 0)
            return cannot_read(input, error);
        *count += (size_t)got;
    }
    return IRF_OK;
}

static irf_status buffer_up_to(irf_input *input, size_t capacity, irf_error *error)
{
    unsigned char *storage = irf_reallocate(input->storage, input->size, capacity, 1);
    if (!storage)
        return irf_out_of_memory(error);
    input->bytes = input->storage = storage;
    const irf_status status = fill(input, storage, capacity, &input->size, error);
    input->complete = input->size < capacity;
    return status;
}

/* The input as it was opened becomes the source of a new one. */
static irf_status start_unpacking(irf_input *input, irf_error *error)
{
    irf_gzip *gzip = irf_gzip_open(input);
    if (!gzip)
        return irf_out_of_memory(error);
    *input = (irf_input){.name = input->name, .is_repeatable = input->is_repeatable, .gzip = gzip};
    return buffer_up_to(input, HEAD_SIZE, error);
}

irf_status irf_input_open(irf_input *input, const char *path, irf_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    *input = (irf_input){.name = standard ? "standard input" : path};
    input->descriptor =
        standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (input->descriptor < 0)
        return cannot_read(input, error);
    input->is_open = true;
    struct stat file;
    input->is_file = !standard && fstat(input->descriptor, &file) == 0 && S_ISREG(file.st_mode);
    input->is_repeatable = input->is_file;
    irf_status status = buffer_up_to(input, HEAD_SIZE, error);
    if (status == IRF_OK && irf_input_starts_with(input, "\x1F\x8B", 2))
        status = start_unpacking(input, error);
    if (status == IRF_OK && input->size == 0)
        status = irf_fail(error, IRF_INVALID, "%s is empty", input->name);
    if (status != IRF_OK)
        irf_input_close(input);
    return status;
}

irf_input irf_input_from_memory(const char *name, const void *bytes, size_t size)
{
    return (irf_input){.name = name, .bytes = bytes, .size = size, .complete = true};
}

irf_status irf_input_read(irf_input *input, void *bytes, size_t capacity, size_t *count,
                          irf_error *error)
{
    const size_t buffered = input->size - input->position;
    *count = buffered < capacity ? buffered : capacity;
    if (*count > 0)
        memcpy(bytes, input->bytes + input->position, *count);
    input->position += *count;
    return input->complete ? IRF_OK : fill(input, bytes, capacity, count, error);
}

irf_status irf_input_load(irf_input *input, irf_error *error)
{
    struct stat file;
    if (!input->complete && input->is_file && fstat(input->descriptor, &file) == 0) {
        void *mapping =
            mmap(NULL, (size_t)file.st_size, PROT_READ, MAP_PRIVATE, input->descriptor, 0);
        if (mapping != MAP_FAILED) {
            input->bytes = input->mapping = mapping;
            input->size = (size_t)file.st_size;
            input->complete = true;
        }
    }
    irf_status status = IRF_OK;
    while (status == IRF_OK && !input->complete) {
        status = irf_check_memory(input->name, 2 * (double)input->size / sizeof(double), error);
        if (status == IRF_OK)
            status = buffer_up_to(input, 2 * input->size, error);
    }
    return status;
}

bool irf_input_starts_with(const irf_input *input, const char *signature, size_t size)
{
    return input->size >= size && memcmp(input->bytes, signature, size) == 0;
}

irf_status irf_check_memory(const char *name, double count, irf_error *error)
{
    /* Asking the system takes longer than reading a small file. */
    const double bytes = count * sizeof(double), surely_available = 1e6;
    if (bytes < surely_available || bytes <= irf_memory_available())
        return IRF_OK;
    return irf_fail(error, IRF_TOO_LARGE,
                    "reading %s needs %.3g GB of memory, and there is %.3g GB", name, bytes / 1e9,
                    irf_memory_available() / 1e9);
}

void irf_input_close(irf_input *input)
{
    if (input->mapping)
        (void)munmap(input->mapping, input->size);
    if (input->is_open)
        (void)close(input->descriptor);
    irf_gzip_close(input->gzip);
    irf_release(input->storage);
    *input = (irf_input){0};
}
