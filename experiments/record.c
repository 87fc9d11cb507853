#include "experiments/record.h"

#include "base/memory.h"
#include "experiments/paper/panels.h"

#include <math.h>

irf_path irf_trial_name(int trial)
{
    irf_path name;
    (void)snprintf(name.text, sizeof name.text, "trial%d", trial);
    return name;
}

irf_path irf_panel_path(const char *panel, const char *name)
{
    irf_path path;
    (void)snprintf(path.text, sizeof path.text, "/%s%s%s", panel, *name ? "/" : "", name);
    return path;
}

irf_path irf_run_path(const char *panel, size_t partition, const char *name)
{
    irf_path path;
    const char *slash = *name ? "/" : "";
    if (partition < IRF_CHOICE_COUNT)
        (void)snprintf(path.text, sizeof path.text, "/%s/partition%zu%s%s", panel, partition + 1,
                       slash, name);
    else
        (void)snprintf(path.text, sizeof path.text, "/%s/%s%s%s", panel,
                       irf_partition_builtin_name(partition), slash, name);
    return path;
}

irf_path irf_partition_label(size_t partition)
{
    irf_path label;
    const char *name = irf_partition_builtin_name(partition);
    if (partition < IRF_CHOICE_COUNT)
        (void)snprintf(label.text, sizeof label.text, "%zu %s", partition + 1, name);
    else
        (void)snprintf(label.text, sizeof label.text, "%s", name);
    return label;
}

void irf_record_problem(irf_hdf5 *file, const char *panel, const irf_problem *problem,
                        const char *sampler)
{
    const irf_points *points = &problem->points;
    irf_hdf5_put_reals(file, irf_panel_path(panel, "theta").text, points->count, points->theta);
    irf_hdf5_put_reals(file, irf_panel_path(panel, "phi").text, points->count, points->phi);
    if (points->weights)
        irf_hdf5_put_reals(file, irf_panel_path(panel, "weights").text, points->count,
                           points->weights);
    irf_hdf5_put_complexes(file, irf_panel_path(panel, "coefficients").text,
                           irf_problem_coefficient_count(problem), problem->truth);
    const irf_path group = irf_panel_path(panel, "");
    irf_hdf5_set_text(file, group.text, "sampler", sampler);
    irf_hdf5_set_integer(file, group.text, "samples", (int64_t)points->count);
    irf_hdf5_set_integer(file, group.text, "bandlimit", problem->bandlimit);
    irf_hdf5_set_integer(file, group.text, "seed", (int64_t)problem->seed);
    if (problem->spin)
        irf_hdf5_set_integer(file, group.text, "spin", problem->spin);
}

void irf_record_run(irf_hdf5 *file, const char *panel, size_t partition, const irf_run *run)
{
    irf_hdf5_put_reals(file, irf_run_path(panel, partition, "eps_max").text, (size_t)run->passes,
                       run->eps_max);
    irf_hdf5_put_reals(file, irf_run_path(panel, partition, "residual_norm").text,
                       (size_t)run->passes, run->residual_norm);
    const irf_path group = irf_run_path(panel, partition, "");
    irf_hdf5_set_text(file, group.text, "name", run->partition);
    irf_hdf5_set_integer(file, group.text, "blocks", (int64_t)run->block_count);
    irf_hdf5_set_integer(file, group.text, "largest_block", (int64_t)run->largest_block);
    irf_hdf5_set_integer(file, group.text, "passes_to_tolerance", run->passes_to_tolerance);
    irf_hdf5_set_real(file, group.text, "spectral_radius", run->radius.value);
    irf_hdf5_set_real(file, group.text, "observed_rate", run->observed_rate);
}

double irf_recorded_passes(irf_hdf5 *file, const char *panel, size_t partition)
{
    const int64_t passes =
        irf_hdf5_get_integer(file, irf_run_path(panel, partition, "").text, "passes_to_tolerance");
    return passes > 0 ? (double)passes : INFINITY;
}

size_t irf_figure_recorded_errors(irf_figure *figure, irf_hdf5 *file, const char *panel,
                                  size_t partition)
{
    irf_hdf5_shape shape;
    double *errors =
        irf_hdf5_get(file, irf_run_path(panel, partition, "eps_max").text, IRF_HDF5_REAL, &shape);
    for (size_t i = 0; errors && i < shape.rows; i++)
        IRF_FIGURE_ROW(figure, (double)i + 1, errors[i]);
    irf_figure_next_index(figure);
    irf_release(errors);
    return shape.rows;
}
