/* irf sample: the points of a sampling scheme. */
#include "cli/frame/console.h"
#include "cli/options/files.h"
#include "cli/results/new_samples.h"
#include "cli/results/outputs.h"

#include <irf/sampler.h>
#include <math.h>
#include <string.h>

static const cli_option options[] = {
    {"samples", CLI_INTEGER, "M", "the number of points", .least = 1},
    {"bandlimit", CLI_INTEGER, "L", "for optimal: the number of rings (default: the root of M)",
     .least = 1},
    {"seed", CLI_SEED, "S", .help = "for random (default 1)"},
    {"inclination", CLI_NUMBER, "DEGREES", "for orbit (default 89)", .least = 0.001, .most = 180},
    {"angles", CLI_TEXT, "UNIT", "write a table as lon lat, or as theta phi",
     .choices = cli_angle_name},
    {.group = cli_output_options},
    {0},
};

static void warn_of_unused_options(const cli_arguments *arguments)
{
    static const struct {
        const char *option, *sampler;
    } owners[] = {{"seed ", "random"}, {"inclination ", "orbit"}, {"bandlimit ", "optimal"}};
    for (size_t i = 0; i < sizeof owners / sizeof *owners; i++)
        if (strcmp(arguments->operand, owners[i].sampler) != 0)
            cli_warn_unused(arguments, owners[i].option, "for this scheme");
}

static irf_status run(const cli_arguments *arguments, irf_error *error)
{
    const char *name = arguments->operand, *path = cli_text(arguments, "output", "-");
    const size_t wanted = (size_t)cli_integer(arguments, "samples", 0);
    irf_sampler_options sampler = IRF_SAMPLER_OPTIONS_INIT;
    sampler.seed = cli_seed(arguments, "seed", 1);
    sampler.inclination = cli_number(arguments, "inclination", 0) / 180 * M_PI;
    sampler.bandlimit = cli_integer(arguments, "bandlimit", 0);

    warn_of_unused_options(arguments);
    size_t count = 0;
    irf_samples samples = {0};
    irf_status status = cli_require(arguments, "samples", error);
    if (status == IRF_OK)
        status = cli_check_outputs(arguments, &path, 1, error);
    if (status == IRF_OK)
        status = irf_sampler_nearest_count(name, wanted, &sampler, &count, error);
    if (status == IRF_OK && count != wanted)
        cli_warn("%s cannot give %zu points; the nearest count is %zu", name, wanted, count);
    if (status == IRF_OK)
        status = cli_allocate_points(&samples, (double)count, error);
    if (status == IRF_OK)
        status = irf_sample(name, count, &sampler, samples.theta, samples.phi, error);
    cli_json_text("sampler", name);
    if (status == IRF_OK)
        status = cli_save_samples(arguments, &samples, NULL, error);
    if (status == IRF_OK)
        cli_say("Wrote %zu %s points to %s", count, name, cli_output_name(path));
    irf_samples_release(&samples);
    return status;
}

const cli_command cli_sample_command = {
    .name = "sample",
    .summary = "write the points of a sampling scheme",
    .usage = "NAME --samples M [-o FILE] [options]",
    .description = "Writes M points on the sphere. A scheme that cannot give M exactly gives the "
                   "nearest count, and says so.",
    .examples = "irf sample fibonacci --samples 1000 -o points.txt",
    .operand = "NAME",
    .operand_names = irf_sampler_name,
    .operand_descriptions = irf_sampler_description,
    .options = options,
    .run = run,
};
