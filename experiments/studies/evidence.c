#include "experiments/studies/evidence.h"

#include "base/error.h"
#include "experiments/results.h"
#include "experiments/studies/evidence_tables.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef struct study_file {
    irf_file_path path;
    bool present;
    int max_passes;
    irf_study_table summary, wins;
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
    *found = (study_file){.summary.layout = study->tables[IRF_SUMMARY],
                          .wins.layout = study->tables[IRF_WINS]};
    char name[64];
    (void)snprintf(name, sizeof name, "results/%s.h5", study->name);
    found->path = irf_path_in(folder, name);
    if (access(found->path.text, F_OK) != 0 && errno == ENOENT)
        return IRF_OK;
    irf_hdf5 *file = irf_hdf5_open(found->path.text);
    found->max_passes = (int)irf_hdf5_get_integer(file, "/", "max_passes");
    irf_status status = irf_study_table_read(&found->summary, file, error);
    if (status == IRF_OK && found->wins.layout.name)
        status = irf_study_table_read(&found->wins, file, error);
    irf_hdf5_close(file);
    if (status == IRF_OK && !is_sound(&found->summary))
        status = refuse(found, error);
    found->present = status == IRF_OK;
    return status;
}

irf_status irf_read_ensemble_evidence(const char *folder, irf_ensemble_evidence *evidence,
                                      irf_error *error)
{
    *evidence = (irf_ensemble_evidence){0};
    study_file found;
    irf_status status = read_study(&found, folder, &irf_study_ensemble, error);
    if (found.present && found.wins.count < IRF_CHOICE_COUNT)
        status = refuse(&found, error);
    const irf_summary_row *row = found.summary.rows;
    const irf_wins_row *wins = found.wins.rows;
    if (found.present && status == IRF_OK)
        *evidence = (irf_ensemble_evidence){.present = true,
                                            .trials = (int)row->trials,
                                            .bandlimit = (int)row->bandlimit,
                                            .samples = (int)row->samples};
    for (int choice = 0; evidence->present && choice < IRF_CHOICE_COUNT; choice++, row++) {
        evidence->passes[choice] = (irf_spread){row->minimum, row->lower_quartile, row->median,
                                                row->upper_quartile, row->maximum};
        evidence->wins[choice] = wins[choice].among_choices;
    }
    irf_study_table_release(&found.summary);
    irf_study_table_release(&found.wins);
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
