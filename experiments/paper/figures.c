#include "experiments/paper/figures.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/paper/panels.h"
#include "experiments/record.h"
#include "plot/map.h"

#include <irf/harmonics.h>
#include <math.h>

/* The width of a journal's page, in inches. */
static const double PAGE_WIDTH = 7.2;

static void add_panel_titles(irf_hdf5 *file, irf_figure *figure)
{
    char texts[IRF_PANEL_COUNT][64];
    const char *titles[IRF_PANEL_COUNT];
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        const irf_panel *panel = &irf_panels[i];
        const int64_t samples =
            irf_hdf5_get_integer(file, irf_panel_path(panel->letter, "").text, "samples");
        (void)snprintf(texts[i], sizeof texts[i], "(%s) %s, M = %lld", panel->letter, panel->title,
                       (long long)samples);
        titles[i] = texts[i];
    }
    irf_figure_texts(figure, "panel_title", titles, IRF_PANEL_COUNT);
}

static void add_choice_titles(irf_figure *figure)
{
    char texts[IRF_CHOICE_COUNT][64];
    const char *titles[IRF_CHOICE_COUNT];
    for (size_t i = 0; i < IRF_CHOICE_COUNT; i++) {
        (void)snprintf(texts[i], sizeof texts[i], "Choice %zu (%s)", i + 1,
                       irf_partition_builtin_name(i));
        titles[i] = texts[i];
    }
    irf_figure_texts(figure, "choice_title", titles, IRF_CHOICE_COUNT);
}

irf_status irf_draw_paper_convergence(irf_hdf5 *file, irf_figure *figure, irf_error *error)
{
    irf_figure_begin(figure, "convergence", PAGE_WIDTH, 4.9);
    add_panel_titles(file, figure);
    add_choice_titles(figure);
    double last_pass[IRF_PANEL_COUNT] = {0};
    irf_figure_block(figure, "errors");
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            const size_t passes =
                irf_figure_recorded_errors(figure, file, irf_panels[i].letter, choice);
            last_pass[i] = fmax(last_pass[i], (double)passes);
        }
    irf_figure_numbers(figure, "last_pass", last_pass, IRF_PANEL_COUNT);
    return irf_hdf5_status(file, error);
}

irf_status irf_draw_paper_partitions(irf_hdf5 *file, irf_figure *figure, irf_error *error)
{
    irf_figure_begin(figure, "partitions", PAGE_WIDTH, 5.2);
    add_choice_titles(figure);
    irf_figure_number(figure, "bandlimit", IRF_PAPER_BANDLIMIT);
    double block_counts[IRF_CHOICE_COUNT] = {0};
    irf_figure_block(figure, "harmonics");
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
        const irf_path path = irf_run_path(irf_panels[0].letter, choice, "block_of_harmonic");
        irf_hdf5_shape shape;
        double *blocks = irf_hdf5_get(file, path.text, IRF_HDF5_REAL, &shape);
        for (size_t i = 0; blocks && i < shape.rows; i++) {
            int l = 0, m = 0;
            irf_degree_and_order(i, &l, &m);
            IRF_FIGURE_ROW(figure, m, l, blocks[i]);
            block_counts[choice] = fmax(block_counts[choice], blocks[i]);
        }
        irf_figure_next_index(figure);
        irf_release(blocks);
    }
    irf_figure_numbers(figure, "block_count", block_counts, IRF_CHOICE_COUNT);
    return irf_hdf5_status(file, error);
}

irf_status irf_draw_paper_points(irf_hdf5 *file, irf_figure *figure, irf_error *error)
{
    irf_figure_begin(figure, "point_sets", PAGE_WIDTH, 6.1);
    add_panel_titles(file, figure);
    irf_figure_map_frame(figure);
    irf_figure_block(figure, "points");
    bool matched = true;
    for (size_t i = 0; i < IRF_PANEL_COUNT && matched; i++) {
        const char *panel = irf_panels[i].letter;
        irf_hdf5_shape thetas, phis;
        double *theta =
            irf_hdf5_get(file, irf_panel_path(panel, "theta").text, IRF_HDF5_REAL, &thetas);
        double *phi = irf_hdf5_get(file, irf_panel_path(panel, "phi").text, IRF_HDF5_REAL, &phis);
        matched = theta && phi && thetas.rows == phis.rows;
        if (matched)
            irf_figure_map_points(figure, &(irf_points){thetas.rows, theta, phi, NULL}, NULL);
        irf_figure_next_index(figure);
        irf_release(theta);
        irf_release(phi);
    }
    const irf_status status = irf_hdf5_status(file, error);
    if (status == IRF_OK && !matched)
        return irf_fail(error, IRF_INVALID, "a panel's theta and phi differ in length");
    return status;
}
