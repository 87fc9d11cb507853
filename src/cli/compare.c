/* irf compare: partitions side by side, on a sampler's points or the user's own. */
#include "base/error.h"
#include "cli/frame/console.h"
#include "cli/frame/progress.h"
#include "cli/frame/suggest.h"
#include "cli/options/files.h"
#include "cli/options/solver.h"
#include "cli/results/experiment_outputs.h"
#include "cli/results/outputs.h"
#include "experiments/compare/comparison_figure.h"
#include "experiments/compare/printout.h"
#include "experiments/paper/panels.h"

#include <irf/irf.h>
#include <string.h>

static const cli_option options[] = {
    {"sampler", CLI_TEXT, "NAME", "the sampling scheme", .choices = irf_sampler_name},
    {"samples", CLI_INTEGER, "M", "its number of points", .least = 1},
    {"points", CLI_TEXT, "FILE", .help = "your own points, with their weights if they have any"},
    {"bandlimit", CLI_INTEGER, "L", "degrees 0 to L-1", .least = 1},
    {"lmax", CLI_INTEGER, "N", "the same as --bandlimit N+1", .most = 1e9},
    {"spin", CLI_INTEGER, "S", "recover a vector field (1) or polarisation (2) (default 0)",
     .most = 2},
    {"partitions", CLI_TEXT, "LIST",
     .help = "numbers or names, as for fit's --partition, with commas between; or all "
             "(default 1,2,3,4)"},
    {"trials", CLI_INTEGER, "N",
     "repeat with new signals, and new points for random, and give medians (default 1)", .least = 1,
     .most = 1e5},
    {"tol", CLI_NUMBER, "T", "count the passes to this eps_max (default 1e-13)", .least = 1e-16,
     .most = 0.5},
    {"passes", CLI_INTEGER, "N", "run exactly N passes", .least = 1, .most = 1e7},
    {"max-passes", CLI_INTEGER, "N", "stop at the tolerance, or after N passes (default 2000)",
     .least = 1, .most = 1e7},
    {"seed", CLI_SEED, "S", .help = "trial t uses S + t (default 1)"},
    {"engine", CLI_TEXT, "NAME", "what runs the passes", .choices = cli_engine_name},
    {"output", CLI_TEXT, "DIR", "where compare.* go (default: the working folder)", .letter = 'o'},
    {.group = cli_point_options},
    {0},
};

static irf_status add_partition(irf_comparison_request *request, const char *name, irf_error *error)
{
    size_t index = 0;
    if (!cli_find_choice(cli_partition_name, name, &index))
        return cli_check_choice(cli_partition_name, name, "partition", error);
    if (index >= IRF_CHOICE_COUNT)
        index -= IRF_CHOICE_COUNT;
    for (size_t i = 0; i < request->partition_count; i++)
        if (request->partitions[i] == index)
            return irf_fail(error, CLI_BAD_USAGE, "--partitions names %s twice",
                            irf_partition_builtin_name(index));
    if (request->partition_count == IRF_MAX_CONTENDERS)
        return irf_fail(error, CLI_BAD_USAGE, "compare at most %d partitions", IRF_MAX_CONTENDERS);
    request->partitions[request->partition_count++] = index;
    return IRF_OK;
}

static irf_status parse_partitions(irf_comparison_request *request, const char *list,
                                   irf_error *error)
{
    irf_status status = IRF_OK;
    if (strcmp(list, "all") == 0) {
        for (size_t i = 0; irf_partition_builtin_name(i) && status == IRF_OK; i++)
            /* Patches mix scalar harmonics, so there are none for a field with spin. */
            if (!request->spin || !strstr(irf_partition_builtin_name(i), "patches"))
                status = add_partition(request, irf_partition_builtin_name(i), error);
        return status;
    }
    do {
        char name[64];
        const size_t length = strcspn(list, ",");
        (void)snprintf(name, sizeof name, "%.*s", (int)length, list);
        status = add_partition(request, name, error);
        list += length;
    } while (status == IRF_OK && *list++ == ',');
    return status;
}

static irf_status check_usage(const cli_arguments *arguments, irf_error *error)
{
    static const char *const conflicts[][2] = {{"points", "samples"},
                                               {"sampler", "columns"},
                                               {"sampler", "angles"},
                                               {"passes", "max-passes"}};
    irf_status status = cli_require_one(arguments, "sampler", "points", error);
    if (status == IRF_OK && cli_has(arguments, "sampler"))
        status = cli_require(arguments, "samples", error);
    if (status == IRF_OK)
        status = cli_require_one(arguments, "bandlimit", "lmax", error);
    for (size_t i = 0; i < sizeof conflicts / sizeof *conflicts && status == IRF_OK; i++)
        status = cli_exclude(arguments, conflicts[i][0], conflicts[i][1], error);
    return status == IRF_OK ? cli_check_file_options(arguments, error) : status;
}

static irf_comparison_request read_request(const cli_arguments *arguments)
{
    const char *sampler = cli_text(arguments, "sampler", NULL);
    const int limit = cli_integer(arguments, "max-passes", IRF_RUN_MAX_PASSES);
    return (irf_comparison_request){
        .sampler = sampler,
        .samples = (size_t)cli_integer(arguments, "samples", 0),
        .points_name = sampler ? sampler : cli_base_name(cli_text(arguments, "points", "-")),
        .bandlimit = cli_bandlimit(arguments),
        .spin = cli_integer(arguments, "spin", 0),
        .trials = cli_integer(arguments, "trials", 1),
        .seed = cli_seed(arguments, "seed", IRF_PAPER_SEED),
        .run = {.engine = (irf_engine)cli_choice(arguments, "engine", IRF_ENGINE_AUTO),
                .end = cli_has(arguments, "passes") ? IRF_END_AT_CAP : IRF_END_AT_TOLERANCE,
                .max_passes = cli_integer(arguments, "passes", limit),
                .tolerance = cli_number(arguments, "tol", IRF_RUN_TOLERANCE),
                .progress = cli_library_progress},
    };
}

static void report(const irf_comparison_request *request, const irf_comparison *comparison)
{
    if (request->sampler && comparison->samples != request->samples)
        cli_warn("%s cannot give %zu points; the nearest count is %zu", request->sampler,
                 request->samples, comparison->samples);
    irf_print_comparison(stdout, request, comparison);
    (void)fflush(stdout);
    double passes[IRF_MAX_CONTENDERS], predicted[IRF_MAX_CONTENDERS], seconds[IRF_MAX_CONTENDERS];
    for (size_t i = 0; i < comparison->count; i++) {
        passes[i] = comparison->contenders[i].passes.median;
        predicted[i] = comparison->contenders[i].predicted_passes;
        seconds[i] = comparison->contenders[i].seconds_to_tolerance;
    }
    cli_json_number("samples", (double)comparison->samples);
    cli_json_numbers("passes", passes, comparison->count);
    cli_json_numbers("predicted_passes", predicted, comparison->count);
    cli_json_numbers("seconds_to_tolerance", seconds, comparison->count);
    cli_json_text("fewest_passes",
                  irf_partition_builtin_name(irf_fewest_passes(comparison)->partition));
    cli_json_text("recommended", irf_partition_builtin_name(irf_recommend(comparison)->partition));
}

static irf_status save(irf_hdf5 *file, const char *folder, irf_error *error)
{
    const irf_file_path path = irf_path_in(folder, "compare.h5");
    irf_output output;
    irf_status status = cli_open_output(&output, path.text, error);
    if (status == IRF_OK)
        status = irf_hdf5_write(file, &output, error);
    status = cli_finish_outputs(&output, 1, status, error);
    if (status != IRF_OK)
        return status;
    cli_say("Wrote %s", path.text);
    cli_json_text("results", path.text);
    const unsigned parts = cli_drawable_parts(IRF_FIGURE_SVG | IRF_FIGURE_PNG);
    if (parts)
        status = irf_save_drawing(irf_draw_comparison, file, folder, "compare", parts, error);
    if (parts && status == IRF_OK)
        cli_say("Wrote %s", irf_path_in(folder, "compare.{svg,png}").text);
    return status;
}

static irf_status compare(const irf_comparison_request *request, const char *folder,
                          irf_error *error)
{
    irf_hdf5 *file =
        irf_hdf5_create_version(request->spin ? IRF_NEWEST_FORMAT_VERSION : IRF_FORMAT_VERSION);
    irf_comparison comparison;
    irf_status status = irf_compare(request, file, &comparison, error);
    cli_progress_clear();
    if (status == IRF_UNDETERMINED)
        irf_set_error(error, status, "%s\nCompare at a lower --bandlimit, or on more points.",
                      error->message);
    if (status == IRF_OK) {
        report(request, &comparison);
        status = save(file, folder, error);
    }
    irf_hdf5_close(file);
    return status;
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    static const char *const outputs[] = {"compare.h5", "compare.svg", "compare.png"};
    const char *folder = cli_text(arguments, "output", ".");
    irf_comparison_request request = read_request(arguments);
    irf_samples samples = {0};
    irf_status status = check_usage(arguments, error);
    if (status == IRF_OK)
        status = parse_partitions(&request, cli_text(arguments, "partitions", "1,2,3,4"), error);
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs && status == IRF_OK; i++)
        status = cli_prepare_folder(arguments, folder, outputs[i], error);
    if (status == IRF_OK && !request.sampler)
        status = cli_read_points(arguments, &samples, error);
    const irf_points points = irf_sample_points(&samples);
    request.points = &points;
    if (status == IRF_OK)
        status = compare(&request, folder, error);
    irf_samples_release(&samples);
    return status;
}

const cli_command cli_compare_command = {
    .name = "compare",
    .summary = "run partitions side by side, and recommend one",
    .usage = "(--sampler NAME --samples M | --points FILE) --bandlimit L [options]",
    .description =
        "Recovers a random signal by plain IRF passes with each partition. Prints the blocks, the "
        "largest block's size, the passes to the tolerance and those that the spectral radius "
        "predicts, the factor by which a pass shrinks the error, the final error and the time. A "
        "dash is a tolerance that was not reached, or a rate that cannot be measured; ~ marks the "
        "mean rate of a curve with no long straight stretch. It names the partition with the "
        "fewest passes, and recommends the one that reached the tolerance in the least time.\n"
        "Writes every pass to compare.h5, and draws compare.svg and compare.png.",
    .examples = "irf compare --sampler healpix --samples 972 --bandlimit 15\n"
                "irf compare --sampler random --samples 900 --bandlimit 15 "
                "--partitions 1,4,patches --trials 30 -o random",
    .options = options,
    .run = run,
};
