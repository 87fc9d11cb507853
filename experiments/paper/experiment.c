#include "experiments/paper/experiment.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/paper/closed_form.h"
#include "experiments/paper/panels.h"
#include "experiments/record.h"
#include "experiments/results.h"

enum { UNKNOWNS = IRF_PAPER_BANDLIMIT * IRF_PAPER_BANDLIMIT };

/* Each harmonic's block, counted from 1 in the order of a pass. */
static void record_blocks(irf_hdf5 *file, const char *panel, size_t choice,
                          const irf_partition *partition)
{
    int64_t blocks[UNKNOWNS] = {0};
    for (size_t k = 0; k < irf_partition_block_count(partition); k++)
        for (size_t j = 0; j < irf_partition_block_size(partition, k); j++)
            blocks[irf_partition_block_indices(partition, k)[j]] = (int64_t)k + 1;
    irf_hdf5_put(file, irf_run_path(panel, choice, "block_of_harmonic").text,
                 (irf_hdf5_shape){IRF_HDF5_INTEGER, UNKNOWNS, 0}, blocks);
}

static irf_status record_closed_form(irf_hdf5 *file, const char *panel, size_t choice,
                                     const irf_problem *problem, const irf_partition *partition,
                                     int passes, irf_error *error)
{
    double *gaps = irf_allocate((size_t)passes, sizeof(double)), reversed_gap = 0;
    const irf_status status =
        gaps ? irf_check_closed_form(problem, partition, passes, gaps, &reversed_gap, error)
             : irf_out_of_memory(error);
    if (status == IRF_OK) {
        irf_hdf5_put_reals(file, irf_run_path(panel, choice, "closed_form_gap").text,
                           (size_t)passes, gaps);
        irf_hdf5_set_real(file, irf_run_path(panel, choice, "").text, "reversed_product_gap",
                          reversed_gap);
    }
    irf_release(gaps);
    return status;
}

static irf_status run_choice(irf_hdf5 *file, const char *panel, size_t choice,
                             const irf_problem *problem, const irf_run_options *options,
                             irf_error *error)
{
    irf_partition *partition = NULL;
    irf_run run = {0};
    irf_status status = irf_partition_create(&partition, irf_partition_builtin_name(choice),
                                             problem->bandlimit, NULL, error);
    if (status == IRF_OK)
        status = irf_run_partition(&run, problem, partition, options, error);
    if (status == IRF_OK) {
        irf_record_run(file, panel, choice, &run);
        record_blocks(file, panel, choice, partition);
        status = record_closed_form(file, panel, choice, problem, partition, run.passes, error);
    }
    irf_run_release(&run);
    irf_partition_destroy(partition);
    return status;
}

/* A panel's curves all run on until the slowest has reached its floor. */
static irf_status count_passes(const irf_problem *problem, irf_run_options options, int *passes,
                               irf_error *error)
{
    options.end = IRF_END_AT_FLOOR;
    irf_status status = IRF_OK;
    *passes = 0;
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT && status == IRF_OK; choice++) {
        irf_run run;
        status =
            irf_run_convergence(&run, problem, irf_partition_builtin_name(choice), &options, error);
        if (run.passes > *passes)
            *passes = run.passes;
        irf_run_release(&run);
    }
    return status;
}

static irf_status run_panel(irf_hdf5 *file, const irf_panel *panel, uint64_t seed,
                            irf_run_options options, irf_error *error)
{
    irf_problem problem;
    irf_status status = irf_problem_from_sampler(&problem, panel->sampler, panel->samples,
                                                 IRF_PAPER_BANDLIMIT, seed, error);
    if (status == IRF_OK) {
        irf_record_problem(file, panel->letter, &problem, panel->sampler);
        status = count_passes(&problem, options, &options.max_passes, error);
    }
    options.end = IRF_END_AT_CAP;
    options.with_radius = true;
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT && status == IRF_OK; choice++)
        status = run_choice(file, panel->letter, choice, &problem, &options, error);
    irf_problem_release(&problem);
    return status;
}

irf_status irf_run_paper(irf_hdf5 *file, uint64_t seed, irf_progress_callback progress,
                         void *progress_context, irf_error *error)
{
    /* One thread, so that no sum's order depends on how many there are. */
    const irf_run_options options = {.engine = IRF_ENGINE_DENSE,
                                     .threads = 1,
                                     .progress = progress,
                                     .progress_context = progress_context};
    irf_hdf5_set_text(file, "/", IRF_RESULT_KIND_ATTRIBUTE, "paper");
    irf_hdf5_set_real(file, "/", "tolerance", IRF_RUN_TOLERANCE);
    irf_status status = IRF_OK;
    for (size_t i = 0; i < IRF_PANEL_COUNT && status == IRF_OK; i++)
        status = run_panel(file, &irf_panels[i], seed, options, error);
    return status == IRF_OK ? irf_hdf5_status(file, error) : status;
}
