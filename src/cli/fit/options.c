/* The options of `irf fit`, and which of them go together. */
#include "base/error.h"
#include "cli/fit/job.h"
#include "cli/options/files.h"
#include "cli/options/solver.h"
#include "cli/stream/sum.h"

#include <irf/harmonics.h>
#include <string.h>

static const char *automatic(size_t index)
{
    return index == 0 ? "auto" : NULL;
}

static const char *degrees_name(size_t index)
{
    return index == 0 ? "all" : index == 1 ? "even" : NULL;
}

static const char *weights_name(size_t index)
{
    return index == 0 ? "area" : index == 1 ? "none" : NULL;
}

const cli_option cli_fit_options[] = {
    {"lmax", CLI_INTEGER, "N", "fit degrees 0 to N", .most = 1e9, .section = "Harmonics"},
    {"bandlimit", CLI_INTEGER, "L", "the same as --lmax L-1", .least = 1},
    {"lmin", CLI_INTEGER, "N", "leave out the degrees below N", .most = 1e9},
    {"mmax", CLI_INTEGER, "N", "leave out the orders above N", .most = 1e9},
    {"degrees", CLI_TEXT, "WHICH",
     "the degrees to fit, where even suits a signal that is the same at opposite points",
     .choices = degrees_name},
    {.group = cli_output_options, .section = "Outputs"},
    {"residuals", CLI_TEXT, "FILE", .help = "write data minus fit at each sample"},
    {"plot", CLI_TEXT, "FIGURE",
     .help = "draw the map, spectrum, residuals, and errors or convergence in a .png, .svg or .pdf "
             "file"},
    {"signal", CLI_INTEGER, "N", "the signal that the figure shows (default 1)", .least = 1},
    {.group = cli_convention_options},
    {.group = cli_point_options, .section = "Samples"},
    {.group = cli_value_options},
    {.group = cli_field_options},
    {.group = cli_input_format_options},
    {"stream", CLI_FLAG,
     .help = "keep only the samples' moments, in constant memory (default: if they would not fit); "
             "an input may also be moments from irf accumulate"},
    {"weights", CLI_TEXT, "KIND",
     "whether to multiply each sample's weight by the area that it stands for (default: only for "
     "netCDF and matrix grids)",
     .choices = weights_name, .section = "Weights and penalties"},
    {"smooth", CLI_NUMBER, "X|auto",
     "add X (l(l+1))^2 |a_lm|^2 to the weighted sum of squares; auto chooses X by generalised "
     "cross-validation",
     .choices = automatic},
    {"ridge", CLI_NUMBER, "X", .help = "add X |a_lm|^2 to it"},
    {"prior", CLI_TEXT, "FILE",
     .help =
         "add |a_lm|^2 / C_l to it, from rows of l and C_l; with sigma, that is the Wiener filter"},
    {"errors", CLI_FLAG, .help = "also write each coefficient's standard error",
     .section = "Uncertainty"},
    {"absolute-sigma", CLI_FLAG,
     .help =
         "for errors and draws, trust the samples' sigma, and do not scale it to their scatter"},
    {"draws", CLI_INTEGER, "N",
     "also write N random draws from the fit's distribution, for irf synth --errors; needs -o "
     "FILE.h5",
     .least = 1},
    {"seed", CLI_SEED, "S",
     .help = "of those draws, and of errors that come from draws (default 1)"},
    {"engine", CLI_TEXT, "NAME", "the engine", .choices = cli_engine_name,
     .section = "The solver, which irf otherwise chooses"},
    {"method", CLI_TEXT, "NAME", "the direct solve, or the preconditioner of conjugate gradients",
     .choices = cli_method_name},
    {"partition", CLI_TEXT, "NAME", "the blocks of a pass", .choices = cli_partition_name},
    {"passes", CLI_INTEGER, "N", "run exactly N plain IRF passes from zero, as in the paper",
     .least = 1},
    {"tol", CLI_NUMBER, "T",
     "stop when the normal equations' relative residual is below T (default 1e-12)", .least = 1e-30,
     .most = 1},
    {"max-iterations", CLI_INTEGER, "N", "give up after N iterations (default 2000)", .least = 1},
    {0},
};

static void read_options(cli_fit_job *job)
{
    const cli_arguments *arguments = job->arguments;
    job->chooses_smooth = strcmp(cli_text(arguments, "smooth", ""), "auto") == 0;
    job->report = (irf_report)IRF_REPORT_INIT;
    job->options = (irf_options){
        .size = sizeof(irf_options),
        .engine = (irf_engine)cli_choice(arguments, "engine", IRF_ENGINE_AUTO),
        .method = (irf_method)cli_choice(arguments, "method", IRF_METHOD_AUTO),
        .passes = cli_integer(arguments, "passes", 0),
        .max_iterations = cli_integer(arguments, "max-iterations", 0),
        .tolerance = cli_number(arguments, "tol", 0),
        .smooth = cli_number(arguments, "smooth", 0),
        .ridge = cli_number(arguments, "ridge", 0),
        .lmin = cli_integer(arguments, "lmin", 0),
        .order_limit = cli_integer(arguments, "mmax", -1) + 1,
        .even_degrees = strcmp(cli_text(arguments, "degrees", ""), "even") == 0,
    };
}

static void warn_of_unused_options(const cli_fit_job *job)
{
    const cli_arguments *arguments = job->arguments;
    const irf_method method = job->options.method;
    if (job->options.passes)
        cli_warn_unused(arguments,
                        method == IRF_METHOD_AUTO ? "tol max-iterations "
                                                  : "method tol max-iterations ",
                        "with --passes");
    else if (method != IRF_METHOD_AUTO && method != IRF_METHOD_IRF_PASSES)
        cli_warn_unused(arguments, "partition ", "with this --method; it is for irf-passes");
    if (!cli_has(arguments, "plot"))
        cli_warn_unused(arguments, "signal ", "without --plot; --field chooses the signals to fit");
}

static irf_status check_uncertainty_options(const cli_arguments *arguments, irf_error *error)
{
    static const char names[] = "errors draws absolute-sigma seed ";
    if (cli_has(arguments, "passes"))
        return cli_forbid(arguments, names,
                          "describes the least-squares fit, which --passes stops short of", error);
    if (cli_has(arguments, "errors") || cli_has(arguments, "draws"))
        return IRF_OK;
    return cli_forbid(arguments, names, "needs --errors or --draws", error);
}

/* What no file could mend need not wait for this one to load. The memory that a fit needs depends
 * on the samples, so that refusal comes once they are counted. */
static irf_status check_with_library(const cli_fit_job *job, irf_error *error)
{
    const int bandlimit = job->coefficients.bandlimit;
    const irf_status status = irf_check_size(bandlimit, 1, 1, &job->options, error);
    return status == IRF_TOO_LARGE && bandlimit <= IRF_MAX_BANDLIMIT ? IRF_OK : status;
}

irf_status cli_read_fit_options(cli_fit_job *job, irf_error *error)
{
    const cli_arguments *arguments = job->arguments;
    read_options(job);
    warn_of_unused_options(job);
    irf_status status = cli_find_bandlimit(arguments, &job->coefficients.bandlimit, error);
    if (status == IRF_OK && job->options.lmin >= job->coefficients.bandlimit)
        status = irf_fail(error, CLI_BAD_USAGE, "--lmin is %d, above lmax %d", job->options.lmin,
                          job->coefficients.bandlimit - 1);
    if (status == IRF_OK)
        status = check_uncertainty_options(arguments, error);
    if (status == IRF_OK)
        status = cli_check_file_options(arguments, error);
    if (status == IRF_OK)
        status =
            cli_get_sample_options(arguments, IRF_READ_VALUES, &(cli_sample_options){0}, error);
    if (status == IRF_OK)
        status = cli_check_fit_outputs(arguments, error);
    return status == IRF_OK ? check_with_library(job, error) : status;
}
