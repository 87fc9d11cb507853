#include "io/stream/destination.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_DIGITS = 9 };

size_t irf_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

static bool lies_in_own_process(const char *folder)
{
    char own[PATH_MAX];
    return realpath("/proc/self", own) && strncmp(folder, own, strlen(own)) == 0 &&
           folder[strlen(own)] == '/';
}

/* Of this very name, whose last part is not followed. */
static int descriptor_at(const char *path)
{
    const int length = (int)irf_folder_length(path);
    const char *name = path + length;
    const size_t digits = strspn(name, "0123456789");
    if (digits == 0 || digits > MAX_DIGITS || name[digits])
        return IRF_NO_DESCRIPTOR;
    const int number = (int)strtol(name, NULL, 10);

    char given[PATH_MAX], folder[PATH_MAX];
    (void)snprintf(given, sizeof given, "%.*s.", length, path);
    /* These two need no /proc to be mounted. */
    if (strcmp(given, "/dev/fd/.") == 0 || strcmp(given, "/proc/self/fd/.") == 0)
        return number;
    if (!realpath(given, folder) || (fnmatch("/proc/*/fd", folder, FNM_PATHNAME) != 0 &&
                                     fnmatch("/proc/*/task/*/fd", folder, FNM_PATHNAME) != 0))
        return IRF_NO_DESCRIPTOR;
    return lies_in_own_process(folder) ? number : IRF_FOREIGN_DESCRIPTOR;
}

int irf_find_destination(const char *path, char target[PATH_MAX], int *descriptor)
{
    *descriptor = IRF_NO_DESCRIPTOR;
    if (snprintf(target, PATH_MAX, "%s", strcmp(path, "-") ? path : "/dev/fd/1") >= PATH_MAX)
        return ENAMETOOLONG;
    for (int hop = 0; hop < MAX_LINKS; hop++) {
        *descriptor = descriptor_at(target);
        if (*descriptor != IRF_NO_DESCRIPTOR)
            return 0;
        char link[PATH_MAX];
        const ssize_t length = readlink(target, link, sizeof link);
        if (length <= 0)
            return errno == ENAMETOOLONG ? ENAMETOOLONG : 0;
        const size_t kept = link[0] == '/' ? 0 : irf_folder_length(target);
        if (kept + (size_t)length >= PATH_MAX)
            return ENAMETOOLONG;
        memcpy(target + kept, link, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

int irf_descriptor_named(const char *path)
{
    char target[PATH_MAX];
    int descriptor;
    (void)irf_find_destination(path, target, &descriptor);
    return descriptor;
}
