#include "experiments/results.h"

#include "base/error.h"
#include "experiments/compare/comparison_figure.h"
#include "experiments/paper/figures.h"
#include "experiments/studies/study.h"

#include <string.h>

static const struct {
    const char *name;
    irf_result_drawing draw;
} KINDS[] = {
    {"paper", irf_draw_paper_convergence},
    {"compare", irf_draw_comparison},
    {"study", irf_draw_study},
};

irf_file_path irf_path_in(const char *folder, const char *name)
{
    irf_file_path path;
    const size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    (void)snprintf(path.text, sizeof path.text, "%s%s%s", folder, slash, name);
    return path;
}

irf_status irf_save_drawing(irf_result_drawing draw, irf_hdf5 *file, const char *folder,
                            const char *name, unsigned parts, irf_error *error)
{
    irf_figure figure = {0};
    irf_status status = draw(file, &figure, error);
    if (status == IRF_OK)
        status = irf_figure_save_as(&figure, folder, name, parts, error);
    irf_figure_release(&figure);
    return status;
}

static irf_status draw_by_kind(irf_hdf5 *file, const char *path, irf_figure *figure,
                               irf_error *error)
{
    char kind[32] = "";
    if (irf_hdf5_has(file, "/", IRF_RESULT_KIND_ATTRIBUTE))
        irf_hdf5_get_text(file, "/", IRF_RESULT_KIND_ATTRIBUTE, kind, sizeof kind);
    const irf_status status = irf_hdf5_status(file, error);
    if (status != IRF_OK)
        return status;
    for (size_t i = 0; i < sizeof KINDS / sizeof *KINDS; i++)
        if (strcmp(kind, KINDS[i].name) == 0)
            return KINDS[i].draw(file, figure, error);
    return irf_fail(error, IRF_INVALID,
                    "%s: not samples, coefficients, or the results of irf reproduce, compare or "
                    "study; there is nothing to draw",
                    path);
}

irf_status irf_plot_result_file(const char *path, const char *image, irf_error *error)
{
    irf_hdf5 *file = irf_hdf5_open(path);
    irf_figure figure = {0};
    irf_status status = draw_by_kind(file, path, &figure, error);
    if (status == IRF_OK)
        status = irf_figure_save(&figure, image, error);
    irf_figure_release(&figure);
    irf_hdf5_close(file);
    return status;
}
