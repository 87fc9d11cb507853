/* HDF5's own structure is that library's to parse, so the input is a recipe for a sound HDF5 file.
 * Its first byte chooses the kind of field whose true sums the file holds. Each further line is
 * NAME=VALUE: a root attribute, with | for a line end, or a new value for the sum of that number.
 */
#include "harness.h"

#include "base/memory.h"
#include "io/containers/hdf5_file.h"
#include "io/moments/file.h"

#include <string.h>

enum { BANDLIMIT = 3, MAX_NUMBERS = 256, MAX_RECIPE = 4096 };

typedef struct group_numbers {
    const char *place;
    irf_moments_info info;
    double means[MAX_NUMBERS], sums[MAX_NUMBERS];
} group_numbers;

typedef struct field_numbers {
    size_t group_count;
    group_numbers groups[IRF_MAX_MOMENT_GROUPS];
} field_numbers;

static void sum_two_samples(irf_field_kind kind, field_numbers *field)
{
    double theta[] = {0.5, 2}, phi[] = {1, 4}, values[] = {1, -2, 3, 5, 8, -13};
    const irf_samples samples = {.kind = kind,
                                 .count = 2,
                                 .signal_count = irf_component_count(kind),
                                 .theta = theta,
                                 .phi = phi,
                                 .values = values};
    irf_moment_set set;
    insist(irf_moment_set_create(&set, BANDLIMIT, &samples, "samples", NULL) == IRF_OK &&
               irf_moment_set_add(&set, &samples, NULL) == IRF_OK,
           "two samples are summed");
    field->group_count = set.group_count;
    for (size_t i = 0; i < set.group_count; i++) {
        group_numbers *group = &field->groups[i];
        group->place = irf_moments_place(&set, i);
        group->info = (irf_moments_info)IRF_MOMENTS_INFO_INIT;
        irf_moments_describe(set.groups[i], &group->info);
        insist(group->info.sum_count <= MAX_NUMBERS &&
                   irf_moments_means(set.groups[i], group->means, NULL) == IRF_OK &&
                   irf_moments_export(set.groups[i], group->means, group->sums, NULL) == IRF_OK,
               "their sums are exported");
    }
    irf_moment_set_release(&set);
}

static void follow_line(irf_hdf5 *file, group_numbers *last, char *value)
{
    const char *name = strsep(&value, "=");
    if (!value)
        return;
    char *end;
    const unsigned long place = strtoul(name, &end, 10);
    if (!*end) {
        last->sums[place % MAX_NUMBERS] = strtod(value, NULL);
        return;
    }
    const long number = strtol(value, &end, 10);
    for (char *bar = value; (bar = strchr(bar, '|'));)
        *bar = '\n';
    if (*value && !*end)
        irf_hdf5_set_integer(file, "/", name, number);
    else
        irf_hdf5_set_text(file, "/", name, value);
}

static void put_group(irf_hdf5 *file, const group_numbers *group, bool is_last)
{
    char path[32];
    (void)snprintf(path, sizeof path, "%s/means", group->place);
    irf_hdf5_put_reals(file, path, group->info.channel_count, group->means);
    (void)snprintf(path, sizeof path, "%s/sums", group->place);
    irf_hdf5_put_reals(file, path, group->info.sum_count, group->sums);
    irf_hdf5_set_integer(file, is_last ? "/" : group->place, "checksum",
                         irf_moments_checksum(&group->info, group->means, group->sums));
}

/* False if HDF5 cannot hold what the recipe asks for. */
static bool follow_recipe(char *recipe, irf_output *output)
{
    static const irf_field_kind kinds[] = {IRF_FIELD_SCALAR, IRF_FIELD_VECTOR, IRF_FIELD_SPIN_2,
                                           IRF_FIELD_POLARISED};
    static field_numbers true_sums[4];
    const size_t choice = (unsigned char)*recipe % 4;
    if (true_sums[choice].group_count == 0)
        sum_two_samples(kinds[choice], &true_sums[choice]);
    field_numbers field = true_sums[choice];
    irf_hdf5 *file = irf_hdf5_create_version(2);
    while (recipe)
        follow_line(file, &field.groups[field.group_count - 1], strsep(&recipe, "\n"));
    for (size_t i = 0; i < field.group_count; i++)
        put_group(file, &field.groups[i], i + 1 == field.group_count);
    const irf_status status = irf_hdf5_write(file, output, NULL);
    irf_hdf5_close(file);
    return status == IRF_OK;
}

static void check_round_trip(const irf_moment_set *set, const irf_run_record *run)
{
    static written file;
    irf_error error;
    start_writing(&file);
    insist(irf_write_moments(&file.output, set, run, &error) == IRF_OK, error.message);
    irf_input input = finish_writing(&file);
    irf_moment_set again;
    irf_run_record run_again;
    insist(irf_read_moments(&input, &again, &run_again, &error) == IRF_OK, error.message);
    insist(again.bandlimit == BANDLIMIT && again.about.kind == set->about.kind &&
               again.about.count == set->about.count && run_again.pending == run->pending,
           "the moments come back");
    irf_moment_set_release(&again);
    irf_release(run_again.operands);
    free(file.bytes);
}

void fuzz_moments(irf_input input)
{
    char recipe[MAX_RECIPE + 1] = {0};
    if (input.size == 0 || input.size > MAX_RECIPE)
        return;
    memcpy(recipe, input.bytes, input.size);
    static written file;
    start_writing(&file);
    const bool is_made = follow_recipe(recipe, &file.output);
    input = finish_writing(&file);
    irf_moment_set set = {0};
    irf_run_record run = {0};
    irf_error error = {0};
    if (is_made && irf_read_moments(&input, &set, &run, &error) == IRF_OK)
        check_round_trip(&set, &run);
    else
        insist(!is_made || error.message[0], "a refusal has a message");
    irf_moment_set_release(&set);
    irf_release(run.operands);
    free(file.bytes);
}
