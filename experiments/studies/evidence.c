#include "experiments/studies/evidence.h"

#include "base/error.h"
#include "experiments/results.h"
#include "experiments/studies/evidence_tables.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct study_file {
    irf_file_path path;
    bool present;
    int max_passes;
    irf_study_table summary;
} study_file;

static irf_status refuse(const study_file *found, irf_error *error)
{
    return irf_fail(error, IRF_INVALID,
                    "%.900s does not hold the rows of that study; run the study again, or delete "
                    "the file",
                    found->path.text);
}

/* So that turning a number from the file into an integer or an index is defined. */
static bool is_sound(const irf_study_table *summary)
{
    const irf_summary_row *rows = summary->rows;
    for (size_t i = 0; i < summary->count; i++)
        if (!(rows[i].bandlimit >= 1 && rows[i].bandlimit <= INT_MAX && rows[i].samples >= 1 &&
              rows[i].samples <= INT_MAX && rows[i].trials >= 1 && rows[i].trials <= INT_MAX))
            return false;
    return summary->count >= IRF_CHOICE_COUNT;
}

static irf_status read_study(study_file *found, const char *folder, const irf_study *study,
                             irf_error *error)
{
    *found = (study_file){.summary.layout = study->tables[IRF_SUMMARY]};
    char name[64];
    (void)snprintf(name, sizeof name, "results/%s.h5", study->name);
    found->path = irf_path_in(folder, name);
    if (access(found->path.text, F_OK) != 0 && errno == ENOENT)
        return IRF_OK;
    irf_hdf5 *file = irf_hdf5_open(found->path.text);
    found->max_passes = (int)irf_hdf5_get_integer(file, "/", "max_passes");
    char held[32];
    irf_hdf5_get_text(file, "/", "study", held, sizeof held);
    irf_status status = irf_study_table_read(&found->summary, file, error);
    irf_hdf5_close(file);
    if (status == IRF_OK && (strcmp(held, study->name) != 0 || !is_sound(&found->summary)))
        status = refuse(found, error);
    found->present = status == IRF_OK;
    return status;
}

irf_status irf_read_ensemble_evidence(const char *folder, irf_ensemble_evidence *evidence,
                                      irf_error *error)
{
    *evidence = (irf_ensemble_evidence){0};
    study_file found;
    const irf_status status = read_study(&found, folder, &irf_study_ensemble, error);
    const irf_summary_row *row = found.summary.rows;
    if (found.present)
        *evidence = (irf_ensemble_evidence){.present = true,
                                            .trials = (int)row->trials,
                                            .bandlimit = (int)row->bandlimit,
                                            .samples = (int)row->samples};
    for (int choice = 0; evidence->present && choice < IRF_CHOICE_COUNT; choice++, row++) {
        evidence->passes[choice] = irf_summary_median(row);
        evidence->against_choice_1[choice] = irf_summary_test(row);
    }
    irf_study_table_release(&found.summary);
    return status;
}

irf_status irf_read_oversampling_evidence(const char *folder, irf_oversampling_evidence *evidence,
                                          irf_error *error)
{
    *evidence = (irf_oversampling_evidence){0};
    study_file found;
    const irf_status status = read_study(&found, folder, &irf_study_oversampling, error);
    if (found.present) {
        irf_find_oversampling_trends(&found.summary, evidence);
        evidence->present = true;
        evidence->bandlimit = (int)((const irf_summary_row *)found.summary.rows)->bandlimit;
        evidence->max_passes = found.max_passes;
    }
    irf_study_table_release(&found.summary);
    return status;
}
