/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says
 * where that hierarchy is mounted, and from which of its groups down. See cgroups(7). */
#include "base/control_group.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct hierarchy {
    const char *controller; /* "" for version 2, which has one hierarchy for all */
    const char *usual_mount;
    double (*read_limit)(const char *folder);
} hierarchy;

static FILE *open_in(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The number at `place` in the file's first line; infinite if it is absent, "max" or -1. */
static double number_in(const char *folder, const char *name, int place)
{
    char text[64] = "", *rest = text;
    FILE *file = open_in(folder, name);
    if (!file)
        return INFINITY;
    long long number = 0;
    if (fgets(text, sizeof text, file))
        for (int i = 0; i <= place; i++)
            number = strtoll(rest, &rest, 10);
    (void)fclose(file);
    return number > 0 ? (double)number : INFINITY;
}

/* Above memory.high a process is not killed, but is slowed almost to a halt. */
static double memory_v2(const char *folder)
{
    return fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.high", 0));
}

static double memory_v1(const char *folder)
{
    return number_in(folder, "memory.limit_in_bytes", 0);
}

static double share(double quota, double period)
{
    return isfinite(period) ? quota / period : INFINITY;
}

static double processors_v2(const char *folder)
{
    return share(number_in(folder, "cpu.max", 0), number_in(folder, "cpu.max", 1));
}

static double processors_v1(const char *folder)
{
    return share(number_in(folder, "cpu.cfs_quota_us", 0),
                 number_in(folder, "cpu.cfs_period_us", 0));
}

/* `list` is separated by commas. The empty list holds the empty word. */
static bool holds(const char *list, const char *word)
{
    for (;; list++) {
        const size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncmp(list, word, length) == 0)
            return true;
        list += length;
        if (!*list)
            return false;
    }
}

/* Lines are "number:controllers:group". */
static void find_group(const char *root, const hierarchy *tree, char group[PATH_MAX])
{
    char line[PATH_MAX];
    group[0] = '\0';
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return;
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        (void)strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        if (rest && holds(controllers, tree->controller))
            (void)snprintf(group, PATH_MAX, "%.*s", (int)strcspn(rest, "\n"), rest);
    }
    (void)fclose(file);
}

static double least_up_to_mount(const char *root, const char *mount, const char *group,
                                const hierarchy *tree)
{
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s%s", root, mount, strcmp(group, "/") ? group : "") >=
        PATH_MAX)
        return INFINITY;
    char *const below_mount = folder + strlen(root) + strlen(mount);
    double least = tree->read_limit(folder);
    for (char *slash; (slash = strrchr(below_mount, '/'));) {
        *slash = '\0';
        least = fmin(least, tree->read_limit(folder));
    }
    return least;
}

/* mountinfo writes a space or a backslash as a backslash and three octal digits. */
static char *unescape(char *text)
{
    char *out = text;
    for (const char *in = text; *in; out++) {
        const bool escaped = *in == '\\' && strspn(in + 1, "01234567") >= 3;
        *out = (char)(escaped ? (in[1] - '0') * 64 + (in[2] - '0') * 8 + (in[3] - '0') : *in);
        in += escaped ? 4 : 1;
    }
    *out = '\0';
    return text;
}

/* A line is "id parent device top-group mount-point ... - type source options". */
static double limit_under_mount(const char *root, char *line, const char *group,
                                const hierarchy *tree)
{
    char type[16], options[256], *top = NULL;
    const char *tail = strstr(line, " - ");
    if (!tail || sscanf(tail, " - %15s %*s %255s", type, options) != 2 ||
        strcmp(type, *tree->controller ? "cgroup" : "cgroup2") != 0 ||
        (*tree->controller && !holds(options, tree->controller)))
        return INFINITY;
    for (int field = 0; field < 4; field++)
        top = strsep(&line, " ");
    char *mount = strsep(&line, " ");
    if (!top || !mount)
        return INFINITY;
    const size_t hidden = strcmp(unescape(top), "/") == 0 ? 0 : strlen(top);
    if (strncmp(group, top, hidden) != 0 || (group[hidden] != '/' && group[hidden] != '\0'))
        return INFINITY;
    return least_up_to_mount(root, unescape(mount), group + hidden, tree);
}

static bool is_at_usual_mount(const char *root, const char *group, const hierarchy *tree)
{
    char folder[PATH_MAX];
    return snprintf(folder, sizeof folder, "%s%s%s", root, tree->usual_mount, group) < PATH_MAX &&
           access(folder, F_OK) == 0;
}

static double limit_of(const char *root, const hierarchy *tree)
{
    char group[PATH_MAX], line[PATH_MAX];
    find_group(root, tree, group);
    /* The list of mounts is slow to read, and is seldom needed. */
    if (!*group || is_at_usual_mount(root, group, tree))
        return least_up_to_mount(root, tree->usual_mount, group, tree);
    double least = INFINITY;
    FILE *mounts = open_in(root, "proc/self/mountinfo");
    if (mounts) {
        while (fgets(line, sizeof line, mounts))
            least = fmin(least, limit_under_mount(root, line, group, tree));
        (void)fclose(mounts);
    }
    /* Some sandboxes show the top group's limits and not its mount. */
    return isfinite(least) ? least : least_up_to_mount(root, tree->usual_mount, group, tree);
}

irf_group_limits irf_read_group_limits(const char *root)
{
    return (irf_group_limits){
        .bytes = fmin(limit_of(root, &(hierarchy){"", "/sys/fs/cgroup", memory_v2}),
                      limit_of(root, &(hierarchy){"memory", "/sys/fs/cgroup/memory", memory_v1})),
        .processors =
            fmin(limit_of(root, &(hierarchy){"", "/sys/fs/cgroup", processors_v2}),
                 limit_of(root, &(hierarchy){"cpu", "/sys/fs/cgroup/cpu", processors_v1})),
    };
}
