#include "experiments/compare/comparison_figure.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/compare/comparison.h"
#include "experiments/record.h"

#include <math.h>

static const char FIRST_TRIAL[] = "trial0";

typedef struct contents {
    size_t partitions[IRF_MAX_CONTENDERS], count;
    int trials;
} contents;

static contents find_contents(irf_hdf5 *file)
{
    contents found = {0};
    for (size_t i = 0; irf_partition_builtin_name(i) && found.count < IRF_MAX_CONTENDERS; i++)
        if (irf_hdf5_has(file, irf_run_path(FIRST_TRIAL, i, "").text, NULL))
            found.partitions[found.count++] = i;
    while (irf_hdf5_has(file, irf_panel_path(irf_trial_name(found.trials).text, "").text, NULL))
        found.trials++;
    return found;
}

static void add_heading(irf_hdf5 *file, irf_figure *figure)
{
    char points[128], spin[32] = "", heading[256];
    const irf_path trial = irf_panel_path(FIRST_TRIAL, "");
    irf_hdf5_get_text(file, "/", "points", points, sizeof points);
    if (irf_hdf5_has(file, trial.text, "spin"))
        (void)snprintf(spin, sizeof spin, ", spin %lld",
                       (long long)irf_hdf5_get_integer(file, trial.text, "spin"));
    (void)snprintf(heading, sizeof heading, "%s: M = %lld samples, L = %lld%s", points,
                   (long long)irf_hdf5_get_integer(file, trial.text, "samples"),
                   (long long)irf_hdf5_get_integer(file, trial.text, "bandlimit"), spin);
    irf_figure_text(figure, "heading", heading);
    irf_figure_number(figure, "tolerance", irf_hdf5_get_real(file, "/", "tolerance"));
}

static void add_curves(irf_hdf5 *file, irf_figure *figure, const contents *found)
{
    irf_path labels[IRF_MAX_CONTENDERS];
    const char *titles[IRF_MAX_CONTENDERS];
    double styles[IRF_MAX_CONTENDERS], passes[IRF_MAX_CONTENDERS], last_pass = 0;
    irf_figure_block(figure, "errors");
    for (size_t i = 0; i < found->count; i++) {
        const size_t partition = found->partitions[i];
        labels[i] = irf_partition_label(partition);
        titles[i] = labels[i].text;
        styles[i] = (double)partition + 1;
        passes[i] = (double)irf_figure_recorded_errors(figure, file, FIRST_TRIAL, partition);
        last_pass = fmax(last_pass, passes[i]);
    }
    irf_figure_texts(figure, "partition_title", titles, found->count);
    irf_figure_numbers(figure, "partition_style", styles, found->count);
    irf_figure_number(figure, "last_pass", last_pass);
}

/* A trial that did not reach the tolerance is drawn at the cap, and marked. */
static irf_status add_trials(irf_hdf5 *file, irf_figure *figure, const contents *found,
                             irf_error *error)
{
    double *passes = irf_allocate((size_t)found->trials, sizeof(double));
    if (!passes)
        return irf_out_of_memory(error);
    const double cap = (double)irf_hdf5_get_integer(file, "/", "max_passes");
    irf_spread spreads[IRF_MAX_CONTENDERS];
    int missed = 0;
    irf_figure_block(figure, "trials");
    for (size_t i = 0; i < found->count; i++) {
        for (int trial = 0; trial < found->trials; trial++) {
            const double needed =
                irf_recorded_passes(file, irf_trial_name(trial).text, found->partitions[i]);
            passes[trial] = fmin(needed, cap);
            missed += needed > cap;
            IRF_FIGURE_ROW(figure, trial, passes[trial], needed > cap);
        }
        irf_figure_next_index(figure);
        spreads[i] = irf_spread_of(passes, (size_t)found->trials);
    }
    irf_figure_block(figure, "quartiles");
    for (size_t i = 0; i < found->count; i++)
        IRF_FIGURE_ROW(figure, (double)i + 1, spreads[i].lower_quartile, spreads[i].median,
                       spreads[i].upper_quartile);
    irf_figure_number(figure, "trial_count", found->trials);
    irf_figure_number(figure, "missed", missed);
    irf_release(passes);
    return irf_hdf5_status(file, error);
}

irf_status irf_draw_comparison(irf_hdf5 *file, irf_figure *figure, irf_error *error)
{
    const contents found = find_contents(file);
    irf_figure_begin(figure, "compare", found.trials > 1 ? 9 : 6, 4);
    add_heading(file, figure);
    const irf_status status = irf_hdf5_status(file, error);
    if (status != IRF_OK)
        return status;
    if (found.count == 0)
        return irf_fail(error, IRF_INVALID, "the comparison holds no partition to draw");
    add_curves(file, figure, &found);
    return add_trials(file, figure, &found, error);
}
