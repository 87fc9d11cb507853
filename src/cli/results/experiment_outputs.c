#include "cli/results/experiment_outputs.h"

#include "cli/frame/console.h"
#include "cli/results/outputs.h"

irf_status cli_prepare_folder(const cli_arguments *arguments, const char *folder, const char *name,
                              irf_error *error)
{
    const irf_file_path path = irf_path_in(folder, name);
    const irf_status status = irf_make_folder(folder, error);
    return status == IRF_OK ? cli_check_outputs(arguments, &(const char *){path.text}, 1, error)
                            : status;
}

unsigned cli_drawable_parts(unsigned parts)
{
    irf_error missing;
    const bool can_draw = irf_check_gnuplot(&missing) == IRF_OK;
    cli_json_boolean("figures_drawn", can_draw);
    if (can_draw)
        return parts;
    cli_warn("the results are written, but no figure is drawn: %s", missing.message);
    return parts & IRF_FIGURE_SOURCES;
}
