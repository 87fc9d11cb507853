#include "cli/fit/joined_samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "cli/results/new_samples.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct file_identity {
    dev_t device;
    ino_t inode;
} file_identity;

irf_status cli_refuse_repeats(const cli_arguments *arguments, irf_error *error)
{
    char *const *paths = arguments->operands;
    file_identity *files = irf_allocate(arguments->operand_count, sizeof *files);
    irf_status status = files ? IRF_OK : irf_out_of_memory(error);
    for (size_t i = 0; i < arguments->operand_count && status == IRF_OK; i++) {
        struct stat facts;
        if (stat(paths[i], &facts) != 0 || !S_ISREG(facts.st_mode))
            continue;
        files[i] = (file_identity){facts.st_dev, facts.st_ino};
        for (size_t j = 0; j < i && status == IRF_OK; j++)
            if (files[j].device == facts.st_dev && files[j].inode == facts.st_ino)
                status = irf_fail(error, CLI_BAD_USAGE, "%s and %s are the same file; give it once",
                                  paths[j], paths[i]);
    }
    irf_release(files);
    return status;
}

/* The first place at which both lists have a name, and the two differ; `count` if there is none. */
static size_t find_difference(const irf_name *first, const irf_name *second, size_t count)
{
    for (size_t i = 0; first && second && i < count; i++)
        if (*first[i].text && *second[i].text && strcasecmp(first[i].text, second[i].text) != 0)
            return i;
    return count;
}

static irf_status check_labels(const char *first_path, const irf_samples *first, const char *path,
                               const irf_samples *samples, irf_error *error)
{
    const struct {
        const irf_name *first, *second;
        size_t count;
        const char *what, *remedy;
    } lists[] = {
        {first->names, samples->names, first->signal_count, "signal",
         "give one signal one name in both, or name the components of a vector with --vector"},
        {first->units, samples->units, first->signal_count, "unit", "convert one of them"},
        {&first->frame, &samples->frame, 1, "frame", "rotate one of them"},
    };
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        const size_t place = find_difference(lists[i].first, lists[i].second, lists[i].count);
        if (place < lists[i].count)
            return irf_fail(error, IRF_INVALID,
                            "%s has the %s '%s' where %s has '%s', and several files are one data "
                            "set; %s",
                            path, lists[i].what, lists[i].second[place].text, first_path,
                            lists[i].first[place].text, lists[i].remedy);
    }
    return IRF_OK;
}

irf_status cli_check_same_signals(const char *first_path, const irf_samples *first,
                                  const char *path, const irf_samples *samples, irf_error *error)
{
    if (samples->signal_count != first->signal_count || samples->is_complex != first->is_complex ||
        samples->kind != first->kind)
        return irf_fail(error, IRF_INVALID,
                        "%s does not hold the same number and kind of signals as %s, and several "
                        "files are one data set; choose the signals with --field",
                        path, first_path);
    if (!samples->weights != !first->weights)
        return irf_fail(
            error, IRF_INVALID,
            "%s has weights or sigma and %s has none; give them in every file, or in none",
            samples->weights ? path : first_path, samples->weights ? first_path : path);
    return check_labels(first_path, first, path, samples, error);
}

/* Moves the names and units from the first file. */
static irf_status allocate_joined(irf_samples *files, size_t count, irf_samples *joined,
                                  irf_error *error)
{
    irf_samples *first = &files[0];
    *joined = (irf_samples){.kind = first->kind,
                            .names = first->names,
                            .units = first->units,
                            .frame = first->frame,
                            .has_sigma = true,
                            .is_grid = true};
    first->names = first->units = NULL;
    double total = 0;
    for (size_t i = 0; i < count; i++)
        total += (double)files[i].count;
    irf_status status = cli_allocate_points(joined, total, error);
    if (status == IRF_OK)
        status = cli_allocate_values(joined, first->signal_count, first->is_complex, error);
    if (status != IRF_OK)
        return status;
    joined->rows = irf_allocate_uncleared(joined->count, sizeof *joined->rows);
    if (first->weights)
        joined->weights = irf_allocate_uncleared(joined->count, sizeof *joined->weights);
    return joined->rows && (joined->weights || !first->weights) ? IRF_OK : irf_out_of_memory(error);
}

static void copy_file(const irf_samples *file, size_t start, irf_samples *joined)
{
    const size_t bytes = file->count * sizeof(double), parts = file->is_complex ? 2 : 1;
    const size_t rows_before = start + joined->dropped_missing + joined->dropped_zero_weight;
    memcpy(joined->theta + start, file->theta, bytes);
    memcpy(joined->phi + start, file->phi, bytes);
    if (joined->weights)
        memcpy(joined->weights + start, file->weights, bytes);
    for (size_t s = 0; s < file->signal_count; s++)
        memcpy(joined->values + (s * joined->count + start) * parts,
               file->values + s * file->count * parts, bytes * parts);
    for (size_t p = 0; p < file->count; p++)
        joined->rows[start + p] = rows_before + (file->rows ? file->rows[p] : p);
    joined->dropped_missing += file->dropped_missing;
    joined->dropped_zero_weight += file->dropped_zero_weight;
    joined->has_sigma = joined->has_sigma && file->has_sigma;
    joined->is_grid = joined->is_grid && file->is_grid;
}

irf_status cli_join_samples(irf_samples *files, size_t count, irf_samples *joined, irf_error *error)
{
    const irf_status status = allocate_joined(files, count, joined, error);
    for (size_t i = 0, start = 0; i < count && status == IRF_OK; i++) {
        copy_file(&files[i], start, joined);
        start += files[i].count;
        irf_samples_release(&files[i]);
    }
    return status;
}
