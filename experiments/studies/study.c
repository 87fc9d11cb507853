/* The table of studies, and running one into its file. */
#include "experiments/studies/study.h"

#include "base/error.h"
#include "base/machine.h"
#include "experiments/results.h"
#include "experiments/studies/notebook.h"

#include <string.h>

enum { MAX_PASSES = 3000 };

static const irf_study *const STUDIES[] = {
    &irf_study_rates,     &irf_study_coupling, &irf_study_ensemble, &irf_study_oversampling,
    &irf_study_bandlimit, &irf_study_noise,    &irf_study_patches,  &irf_study_spin,
};

const irf_study *irf_study_at(size_t index)
{
    return index < sizeof STUDIES / sizeof(const irf_study *) ? STUDIES[index] : NULL;
}

const char *irf_study_name(size_t index)
{
    return irf_study_at(index) ? STUDIES[index]->name : NULL;
}

const char *irf_study_question(size_t index)
{
    return irf_study_at(index) ? STUDIES[index]->question : NULL;
}

static irf_status check_tables(const irf_notebook *notebook, irf_error *error)
{
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT; i++)
        if (notebook->tables[i].failed)
            return irf_out_of_memory(error);
    return IRF_OK;
}

static void set_names(irf_hdf5 *file, const char *attribute, const char *const *names, int count)
{
    char text[IRF_STUDY_TEXT_CAPACITY] = "";
    for (int i = 0; i < count; i++)
        irf_note(text, "%s%s", i ? " " : "", names[i]);
    irf_hdf5_set_text(file, "/", attribute, text);
}

static irf_status save(const irf_study *study, irf_notebook *notebook, const char *path,
                       irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_create();
    irf_hdf5_set_text(file, "/", IRF_RESULT_KIND_ATTRIBUTE, "study");
    irf_hdf5_set_text(file, "/", "study", study->name);
    irf_hdf5_set_text(file, "/", "method", notebook->method);
    irf_hdf5_set_text(file, "/", "finding", notebook->finding);
    irf_hdf5_set_integer(file, "/", "seed", (int64_t)notebook->options.seed);
    irf_hdf5_set_integer(file, "/", "quick", notebook->options.quick);
    irf_hdf5_set_integer(file, "/", "max_passes", notebook->max_passes);
    set_names(file, "samplers", irf_study_samplers, IRF_STUDY_SAMPLER_COUNT);
    set_names(file, "partitions", irf_study_partitions, IRF_STUDY_PARTITION_COUNT);
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT && study->tables[i].name; i++)
        irf_study_table_write(&notebook->tables[i], file);
    irf_status status = check_tables(notebook, error);
    if (status == IRF_OK)
        status = irf_hdf5_save(file, path, error);
    irf_hdf5_close(file);
    return status;
}

irf_status irf_run_study(size_t index, const irf_study_options *options, const char *path,
                         char finding[IRF_STUDY_TEXT_CAPACITY], irf_error *error)
{
    const irf_study *study = irf_study_at(index);
    if (!study)
        return irf_fail(error, IRF_INVALID, "there is no study number %zu", index);
    irf_notebook notebook = {
        .options = *options,
        .bandlimit = options->quick ? IRF_QUICK_BANDLIMIT : IRF_PAPER_BANDLIMIT,
        .max_passes = MAX_PASSES,
    };
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT; i++)
        notebook.tables[i].layout = study->tables[i];
    const int threads = irf_serial_blas_begin();
    irf_status status = study->measure(&notebook, error);
    irf_serial_blas_end(threads);
    if (status == IRF_OK)
        status = check_tables(&notebook, error);
    if (status == IRF_OK) {
        irf_note(notebook.method, " Seed %llu.%s", (unsigned long long)options->seed,
                 options->quick ? " Quick mode: the sizes are too small to cite." : "");
        study->conclude(&notebook);
        memcpy(finding, notebook.finding, sizeof notebook.finding);
        status = save(study, &notebook, path, error);
    }
    irf_notebook_release(&notebook);
    return status;
}
