/* What the steps of `irf fit` share. command.c runs them, and each has a file of its own. */
#ifndef IRF_CLI_FIT_JOB_H
#define IRF_CLI_FIT_JOB_H

#include "cli/frame/command.h"
#include "io/fields.h"
#include "io/formats.h"
#include "io/samples/samples.h"

#include <irf/uncertainty.h>

enum { CLI_MAX_HISTORY = 10000, CLI_MAX_GROUPS = 2 };

/* The signals of one spin, which share a plan. Only a polarised field has a second group. */
typedef struct cli_fit_group {
    irf_spin_group signals;
    irf_plan *plan;
    irf_report report;
    double smooth;
    irf_uncertainty uncertainty;
} cli_fit_group;

typedef struct cli_fit_job {
    const cli_arguments *arguments;
    irf_options options; /* of every group, but for the spin */
    bool chooses_smooth;
    const irf_format *format;  /* of the coefficients */
    irf_samples samples;       /* the residuals replace the values, where they are needed */
    struct cli_stream *stream; /* NULL unless moments are kept, and `samples` has no arrays */
    bool has_component_files;  /* the two operands have one component of --vector each */
    bool has_area_weights;
    irf_survey survey; /* of the points, for those weights */
    double *prior;     /* the C_l of --prior, for one component after another; or NULL */

    cli_fit_group groups[CLI_MAX_GROUPS];
    size_t group_count;
    size_t current_group; /* that is being fitted, or was refused */

    irf_coefficients coefficients; /* borrows the samples' names and units */
    irf_report report;             /* the worst of the groups' */
    double *rms_residuals;         /* of each signal; with spin, of each pair of components */
    double *scatters;              /* s, the square root of the reduced chi-square; likewise */
    int *rms_is_bound;             /* likewise: moments cannot tell one so small */
    size_t rms_count;
    double seconds;               /* of planning, checking and solving */
    size_t shown_field;           /* in the figure */
    irf_coefficients shown_draws; /* that field, with draws made for its map of errors, if any */
    double history[CLI_MAX_HISTORY];
    size_t history_count;
    bool is_solved; /* any later progress is that of the errors or the diagnosis */
} cli_fit_job;

/* options.c */

extern const cli_option cli_fit_options[];

/* Sets the options and the band-limit, and refuses all that can be told without reading a file. */
irf_status cli_read_fit_options(cli_fit_job *job, irf_error *error);

/* inputs.c */

/* Sets `samples` from every operand and `prior` from --prior, and describes the `coefficients` that
 * they will give. */
irf_status cli_read_fit_inputs(cli_fit_job *job, irf_error *error);

/* weights.c */

/* Applies --weights or its default, or notes that area weights would suit the points. */
irf_status cli_weigh_samples(cli_fit_job *job, irf_error *error);

/* solve.c */

/* Makes the plans and room for the results, or refuses a fit that is too large. */
irf_status cli_plan_fit(cli_fit_job *job, irf_error *error);

irf_status cli_solve_fit(cli_fit_job *job, irf_error *error);

/* Harmless on those that are not there. */
void cli_destroy_plans(cli_fit_job *job);

/* uncertainty.c */

/* Makes room for what --errors and --draws ask for, or refuses before the fit what is too large. */
irf_status cli_prepare_uncertainty(cli_fit_job *job, irf_error *error);

/* After the fit, with its plans. Errors that do not converge mark the fit as not converged. */
irf_status cli_find_uncertainty(cli_fit_job *job, irf_error *error);

/* Whether the weights are still 1 / sigma^2. */
static inline bool cli_has_chi_square(const cli_fit_job *job)
{
    return job->samples.has_sigma && !job->has_area_weights;
}

/* summary.c */

/* The samples and unknowns, before the fit. */
void cli_report_problem(const cli_fit_job *job);

/* The fit, and a warning if it is ill-conditioned. */
void cli_report_fit(const cli_fit_job *job);

/* Such as "conjugate gradients with inverse-density". */
void cli_describe_method(const cli_fit_job *job, char *text, size_t size);

/* advice.c */

void cli_warn_of_condition(const cli_fit_job *job);

/* Adds the largest gap and the remedies to the library's reason for refusing. */
void cli_explain_refusal(const cli_fit_job *job, irf_error *error);

/* outputs.c */

/* Refuses outputs that cannot be written, before anything is read. */
irf_status cli_check_fit_outputs(const cli_arguments *arguments, irf_error *error);

/* Sets `format`, and refuses before the fit any format that cannot hold its results. */
irf_status cli_choose_fit_formats(cli_fit_job *job, irf_error *error);

/* Writes the coefficients, the residuals and the figure: all of them, or none. */
irf_status cli_save_fit(const cli_fit_job *job, irf_error *error);

#endif
