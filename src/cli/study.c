/* irf study: the studies of convergence. */
#include "experiments/studies/study.h"

#include "base/machine.h"
#include "cli/frame/console.h"
#include "cli/frame/interrupt.h"
#include "cli/frame/progress.h"
#include "cli/results/experiment_outputs.h"
#include "experiments/paper/claims.h"

#include <string.h>

static const cli_option options[] = {
    {"output", CLI_TEXT, "DIR", "where results/ and plots/ go (default: the working folder)",
     .letter = 'o'},
    {"quick", CLI_FLAG, .help = "small sizes, to see in seconds that a study runs"},
    {"seed", CLI_SEED, "S", .help = "for the points and signals; trial t uses S + t (default 1)"},
    {0},
};

static bool is_all(size_t index)
{
    return index > 0 && !irf_study_name(index) && irf_study_name(index - 1);
}

static const char *operand_name(size_t index)
{
    return is_all(index) ? "all" : irf_study_name(index);
}

static const char *operand_description(size_t index)
{
    return is_all(index) ? "Each of them in turn." : irf_study_question(index);
}

typedef struct study_job {
    const cli_arguments *arguments;
    const char *folder, *name;
    size_t index;
} study_job;

static bool is_wanted(const study_job *job)
{
    const char *wanted = job->arguments->operand;
    return strcmp(wanted, "all") == 0 || strcmp(wanted, job->name) == 0;
}

static irf_file_path path_of(const study_job *job, const char *subfolder, const char *extension)
{
    char name[64];
    (void)snprintf(name, sizeof name, "%s/%s.%s", subfolder, job->name, extension);
    return irf_path_in(job->folder, name);
}

static irf_status prepare(const study_job *job, const char *subfolder, const char *extension,
                          irf_error *error)
{
    char name[64];
    (void)snprintf(name, sizeof name, "%s.%s", job->name, extension);
    return cli_prepare_folder(job->arguments, irf_path_in(job->folder, subfolder).text, name,
                              error);
}

static irf_status check_outputs(const study_job *job, irf_error *error)
{
    const irf_status status = prepare(job, "results", "h5", error);
    return status == IRF_OK ? prepare(job, "plots", "svg", error) : status;
}

static int show_progress(int done, int total, void *context)
{
    const study_job *job = context;
    return cli_progress("%s: step %d of %d", job->name, done < total ? done + 1 : total, total);
}

static irf_status measure(study_job *job, irf_error *error)
{
    const irf_study_options study_options = {
        .seed = cli_seed(job->arguments, "seed", IRF_STUDY_SEED),
        .quick = cli_has(job->arguments, "quick"),
        .threads = cli_integer(job->arguments, "threads", 0),
        .progress = show_progress,
        .progress_context = job,
    };
    const irf_file_path path = path_of(job, "results", "h5");
    char finding[IRF_STUDY_TEXT_CAPACITY];
    const double start = irf_seconds();
    cli_say("Running %s: %s", job->name, irf_study_question(job->index));
    cli_stop_at_once(false);
    const irf_status status = irf_run_study(job->index, &study_options, path.text, finding, error);
    if (status != IRF_OK)
        return status;
    cli_progress_clear();
    (void)printf("%s: %s\n", job->name, finding);
    (void)fflush(stdout);
    cli_json_text(job->name, finding);
    cli_say("Wrote %s after %.1f s", path.text, irf_seconds() - start);
    return IRF_OK;
}

static irf_status draw(const study_job *job, unsigned parts, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open(path_of(job, "results", "h5").text);
    const irf_status status = irf_save_drawing(
        irf_draw_study, file, irf_path_in(job->folder, "plots").text, job->name, parts, error);
    irf_hdf5_close(file);
    if (status == IRF_OK)
        cli_say("Wrote %s", path_of(job, "plots", "{svg,png}").text);
    return status;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    study_job job = {.arguments = arguments, .folder = cli_text(arguments, "output", ".")};
    irf_status status = IRF_OK;
    for (job.index = 0; status == IRF_OK && (job.name = irf_study_name(job.index)); job.index++)
        if (is_wanted(&job))
            status = check_outputs(&job, error);
    const unsigned parts =
        status == IRF_OK ? cli_drawable_parts(IRF_FIGURE_SVG | IRF_FIGURE_PNG) : 0;
    for (job.index = 0; status == IRF_OK && (job.name = irf_study_name(job.index)); job.index++) {
        if (!is_wanted(&job))
            continue;
        status = measure(&job, error);
        if (status == IRF_OK)
            status = irf_write_claims(job.folder, error);
        if (status == IRF_OK && parts)
            status = draw(&job, parts, error);
    }
    return status;
}

const cli_command cli_study_command = {
    .name = "study",
    .summary = "measure which partition converges, how fast, and why",
    .usage = "NAME [-o DIR] [--quick] [--seed S]",
    .description = "Runs a study, prints what it found, and writes DIR/results/NAME.h5 and "
                   "DIR/plots/NAME.svg and .png. If irf reproduce has run in DIR, the table of "
                   "claims there gains the new evidence. Each takes some minutes.",
    .examples = "irf study ensemble --quick -o trial\nirf study all -o studies",
    .operand = "NAME",
    .operand_names = operand_name,
    .operand_descriptions = operand_description,
    .options = options,
    .run = run,
};
