#include "io/stream/output.h"

#include "base/error.h"
#include "io/stream/destination.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

enum { MAX_TEMPORARY_NAMES = 1000 };

static bool is_standard(const char *path)
{
    return strcmp(path, "-") == 0;
}

static irf_status cannot_write(const char *path, int cause, irf_error *error)
{
    const char *reason =
        cause == EBADF ? "the descriptor is not open for writing" : strerror(cause ? cause : EIO);
    return irf_fail(error, IRF_IO, "cannot write %s: %s%s",
                    is_standard(path) ? "standard output" : path, reason,
                    cause == ENOENT ? "; make its folder first" : "");
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Returns a descriptor, or -1 with errno set. */
static int create_temporary(irf_output *output)
{
    const int folder = (int)irf_folder_length(output->target);
    for (int attempt = 0; attempt < MAX_TEMPORARY_NAMES; attempt++) {
        if (snprintf(output->temporary, PATH_MAX, "%.*s.irf-%ld-%d.tmp", folder, output->target,
                     (long)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        const int file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (file >= 0)
            return file;
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return -1;
}

/* Gives `file` the owner, group, mode and access list of the one that it will replace. Only root
 * may give a file away. Where even the group cannot be kept, the new one gains no rights. */
static void inherit_access(int file, const char *old_path, const struct stat *old)
{
    static const char list_name[] = "system.posix_acl_access";
    const bool kept_owner = fchown(file, old->st_uid, old->st_gid) == 0;
    const bool kept_group = kept_owner || fchown(file, (uid_t)-1, old->st_gid) == 0;
    mode_t mode = old->st_mode & 0777;
    if (!kept_group)
        mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
    char list[4096];
    const ssize_t size = kept_group ? getxattr(old_path, list_name, list, sizeof list) : 0;
    if (size > 0)
        (void)fsetxattr(file, list_name, list, (size_t)size, 0);
    else
        (void)fremovexattr(file, list_name);
    (void)fchmod(file, mode);
}

/* The copy shares the original's position, so what others write before and after is kept. One that
 * closes on exec was not handed to us: it is a file of our own that happens to have that number. */
static int copy_descriptor(int descriptor)
{
    if (fcntl(descriptor, F_GETFD) != 0 || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDONLY) {
        errno = EBADF;
        return -1;
    }
    return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

/* Returns a descriptor, or -1 with errno set. */
static int open_destination(irf_output *output, int descriptor)
{
    if (descriptor >= 0)
        return copy_descriptor(descriptor);
    if (descriptor == IRF_FOREIGN_DESCRIPTOR)
        return open(output->target, O_WRONLY | O_APPEND | O_CLOEXEC);
    struct stat existing;
    const bool exists = stat(output->path, &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    /* A rename would replace a file that its owner has made read-only. */
    if (exists && access(output->path, W_OK) != 0)
        return -1;
    const int file = create_temporary(output);
    if (file >= 0 && exists)
        inherit_access(file, output->path, &existing);
    return file;
}

irf_status irf_output_open(irf_output *output, const char *path, irf_error *error)
{
    *output = (irf_output){0};
    if (!*path)
        return irf_fail(error, IRF_IO, "the output's name is empty; give a file name, or -");
    if (snprintf(output->path, PATH_MAX, "%s", path) >= PATH_MAX)
        return cannot_write(path, ENAMETOOLONG, error);
    int descriptor;
    const int failure = irf_find_destination(path, output->target, &descriptor);
    if (failure)
        return cannot_write(path, failure, error);
    if (descriptor == STDOUT_FILENO) {
        output->stream = stdout;
        return IRF_OK;
    }
    const int file = open_destination(output, descriptor);
    if (file >= 0 && (output->stream = fdopen(file, "wb")))
        return IRF_OK;
    const int cause = errno;
    if (file >= 0)
        (void)close(file);
    irf_output_discard(output);
    return cannot_write(path, cause, error);
}

irf_status irf_output_status(const irf_output *output, irf_error *error)
{
    return ferror(output->stream) ? cannot_write(output->path, errno, error) : IRF_OK;
}

irf_status irf_output_write(irf_output *output, const void *bytes, size_t size, irf_error *error)
{
    if (size > 0)
        (void)fwrite(bytes, 1, size, output->stream);
    return irf_output_status(output, error);
}

void irf_output_discard(irf_output *output)
{
    if (output->stream && output->stream != stdout)
        (void)fclose(output->stream);
    if (output->temporary[0])
        (void)unlink(output->temporary);
    output->stream = NULL;
    output->temporary[0] = '\0';
}

static irf_status close_stream(irf_output *output, irf_error *error)
{
    FILE *stream = output->stream;
    if (!stream)
        return IRF_OK;
    errno = 0;
    /* EINVAL: this file system has no fsync. */
    if (fflush(stream) != 0 || ferror(stream) ||
        (output->temporary[0] && fsync(fileno(stream)) != 0 && errno != EINVAL))
        return cannot_write(output->path, errno, error);
    output->stream = NULL;
    if (stream != stdout && fclose(stream) != 0)
        return cannot_write(output->path, errno, error);
    return IRF_OK;
}

irf_status irf_output_commit(irf_output *outputs, size_t count, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; i < count && status == IRF_OK; i++)
        status = close_stream(&outputs[i], error);
    for (irf_output *output = outputs; output < outputs + count; output++) {
        if (status == IRF_OK && output->temporary[0]) {
            if (rename(output->temporary, output->target) == 0)
                output->temporary[0] = '\0';
            else
                status = cannot_write(output->path, errno, error);
        }
        irf_output_discard(output);
    }
    return status;
}

irf_status irf_output_finish_all(irf_output *outputs, size_t count, irf_status status,
                                 irf_error *error)
{
    if (status == IRF_OK)
        return irf_output_commit(outputs, count, error);
    for (size_t i = 0; i < count; i++)
        irf_output_discard(&outputs[i]);
    return status;
}

irf_status irf_output_finish(irf_output *output, irf_status status, irf_error *error)
{
    return irf_output_finish_all(output, 1, status, error);
}

static bool is_regular_file(const char *path, int standard_stream, struct stat *file)
{
    return (is_standard(path) ? fstat(standard_stream, file) : stat(path, file)) == 0 &&
           S_ISREG(file->st_mode);
}

/* A file that may not exist yet is known by its folder and its name there. */
static bool locate(const char *path, struct stat *folder, char name[PATH_MAX])
{
    char target[PATH_MAX];
    int descriptor;
    if (irf_find_destination(path, target, &descriptor) != 0)
        return false;
    const size_t length = irf_folder_length(target);
    (void)snprintf(name, PATH_MAX, "%s", target + length);
    target[length] = '\0';
    return stat(length ? target : ".", folder) == 0;
}

static bool same_destination(const char *first, const char *second)
{
    struct stat a, b;
    const int one = irf_descriptor_named(first), other = irf_descriptor_named(second);
    /* A terminal or /dev/null may well take both, under two numbers. */
    if (one >= 0 && other >= 0)
        return one == other || (fstat(one, &a) == 0 && fstat(other, &b) == 0 && same_file(&a, &b) &&
                                !S_ISCHR(a.st_mode));
    if (is_regular_file(first, STDOUT_FILENO, &a) && is_regular_file(second, STDOUT_FILENO, &b))
        return same_file(&a, &b);
    char a_name[PATH_MAX], b_name[PATH_MAX];
    return stat(first, &a) != 0 && locate(first, &a, a_name) && locate(second, &b, b_name) &&
           same_file(&a, &b) && strcmp(a_name, b_name) == 0;
}

static irf_status check_writable(const char *path, irf_error *error)
{
    /* Opening a FIFO would wait for its reader, and closing it would end the reader's input. */
    struct stat existing;
    if (irf_descriptor_named(path) < 0 && stat(path, &existing) == 0 && S_ISFIFO(existing.st_mode))
        return access(path, W_OK) == 0 ? IRF_OK : cannot_write(path, errno, error);
    irf_output trial;
    const irf_status status = irf_output_open(&trial, path, error);
    irf_output_discard(&trial);
    return status;
}

static bool replaces(const char *path, const char *input)
{
    struct stat written, source;
    return is_regular_file(path, STDOUT_FILENO, &written) &&
           is_regular_file(input, STDIN_FILENO, &source) && same_file(&written, &source);
}

irf_status irf_check_outputs(const char *const *paths, size_t count, const char *const *inputs,
                             size_t input_count, irf_error *error)
{
    irf_status status = IRF_OK;
    for (size_t i = 0; i < count && status == IRF_OK; i++) {
        if (!paths[i])
            continue;
        for (size_t j = 0; j < input_count; j++)
            if (inputs[j] && replaces(paths[i], inputs[j]))
                return irf_fail(error, IRF_INVALID,
                                "the output %s would replace the input %s; choose another name",
                                paths[i], inputs[j]);
        for (size_t j = 0; j < i; j++)
            if (paths[j] && same_destination(paths[j], paths[i]))
                return irf_fail(error, IRF_INVALID,
                                "the outputs %s and %s are the same file; give each its own name",
                                paths[j], paths[i]);
        status = check_writable(paths[i], error);
    }
    return status;
}

irf_status irf_make_folder(const char *path, irf_error *error)
{
    char partial[PATH_MAX];
    const size_t length = strlen(path);
    int cause = length == 0 ? ENOENT : length >= PATH_MAX ? ENAMETOOLONG : 0;
    for (size_t end = 1; end <= length && !cause; end++) {
        if (end < length && path[end] != '/')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        struct stat existing;
        if (stat(partial, &existing) == 0)
            cause = S_ISDIR(existing.st_mode) ? 0 : ENOTDIR;
        else if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            cause = errno;
    }
    if (cause)
        return irf_fail(error, IRF_IO, "cannot make the folder %s: %s", path, strerror(cause));
    return IRF_OK;
}
