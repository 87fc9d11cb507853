/* irf reproduce: the paper's experiment, its figures, and verdicts on its claims. */
#include "cli/frame/console.h"
#include "cli/frame/progress.h"
#include "cli/results/experiment_outputs.h"
#include "cli/results/outputs.h"
#include "experiments/paper/claims.h"
#include "experiments/paper/experiment.h"
#include "experiments/paper/figures.h"

static const cli_option options[] = {
    {"output", CLI_TEXT, "DIR", "where results/ and plots/ go (default: the working folder)",
     .letter = 'o'},
    {"seed", CLI_SEED, "S", .help = "draws the signal and the random points (default 1)"},
    {0},
};

static const struct {
    const char *name;
    irf_result_drawing draw;
} figures[] = {
    {"convergence", irf_draw_paper_convergence},
    {"partitions", irf_draw_paper_partitions},
    {"point_sets", irf_draw_paper_points},
};

static void show_verdicts(const irf_findings *findings)
{
    for (size_t i = 0; irf_claim_at(i); i++) {
        const irf_claim *claim = irf_claim_at(i);
        const irf_tally tally = claim->tally(findings);
        (void)printf("%s: %s (", claim->statement, irf_verdict(tally));
        irf_print_tally(stdout, claim, tally);
        (void)puts(")");
        cli_json_text(claim->name, irf_verdict(tally));
        if (claim->former_name)
            cli_json_text(claim->former_name, irf_verdict(tally));
    }
    (void)fflush(stdout);
}

/* Both files or neither, so that the claims are always those of the results beside them. */
static irf_status save_results(irf_hdf5 *file, const char *folder, irf_error *error)
{
    const irf_file_path data = irf_path_in(folder, "results/paper.h5");
    const irf_file_path claims = irf_path_in(folder, "results/claims.md");
    irf_findings findings;
    irf_output outputs[2] = {0};
    irf_status status = irf_gather_findings(file, folder, &findings, error);
    if (status == IRF_OK)
        status = cli_open_output(&outputs[0], data.text, error);
    if (status == IRF_OK)
        status = irf_hdf5_write(file, &outputs[0], error);
    if (status == IRF_OK)
        status = cli_open_output(&outputs[1], claims.text, error);
    if (status == IRF_OK)
        irf_print_claims(outputs[1].stream, &findings);
    status = cli_finish_outputs(outputs, 2, status, error);
    if (status != IRF_OK)
        return status;
    show_verdicts(&findings);
    cli_say("Wrote %s and %s", data.text, claims.text);
    cli_json_text("results", data.text);
    cli_json_text("claims", claims.text);
    return IRF_OK;
}

static irf_status save_figures(const char *folder, irf_error *error)
{
    const irf_file_path plots = irf_path_in(folder, "plots");
    const unsigned parts = cli_drawable_parts(IRF_FIGURE_ALL);
    irf_hdf5 *file = irf_hdf5_open(irf_path_in(folder, "results/paper.h5").text);
    irf_status status = IRF_OK;
    for (size_t i = 0; i < sizeof figures / sizeof *figures && status == IRF_OK; i++) {
        status = irf_save_drawing(figures[i].draw, file, plots.text, figures[i].name, parts, error);
        if (status == IRF_OK)
            cli_say("Wrote %s/%s.{%sgp,dat}", plots.text, figures[i].name,
                    parts == IRF_FIGURE_ALL ? "svg,png,pdf," : "");
    }
    irf_hdf5_close(file);
    return status;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const char *folder = cli_text(arguments, "output", ".");
    irf_hdf5 *file = irf_hdf5_create();
    irf_status status =
        cli_prepare_folder(arguments, irf_path_in(folder, "results").text, "paper.h5", error);
    if (status == IRF_OK)
        status = cli_prepare_folder(arguments, irf_path_in(folder, "plots").text, "convergence.gp",
                                    error);
    if (status == IRF_OK)
        status = irf_run_paper(file, cli_seed(arguments, "seed", IRF_PAPER_SEED),
                               cli_library_progress, NULL, error);
    if (status == IRF_OK)
        status = save_results(file, folder, error);
    irf_hdf5_close(file);
    return status == IRF_OK ? save_figures(folder, error) : status;
}

const cli_command cli_reproduce_command = {
    .name = "reproduce",
    .summary = "run the paper's experiment, and check its claims",
    .usage = "[-o DIR] [--seed S]",
    .description =
        "Runs the paper's four partitions on its six point sets at L = 15, and prints a verdict on "
        "each of its claims. Writes every pass to results/paper.h5, the evidence to "
        "results/claims.md, and three figures to plots/, each with the gnuplot script and data "
        "that draw it.\n"
        "Without gnuplot everything but the images is still written.",
    .examples = "irf reproduce\n"
                "irf reproduce -o another-signal --seed 7",
    .options = options,
    .run = run,
};
