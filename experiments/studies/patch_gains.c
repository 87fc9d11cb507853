/* The localised partitions: where their blocks lie, and what they save.
 *
 * A block's share of a place is the sum of |f|^2 there over its orthonormal functions f, divided by
 * that sum over all blocks, which is L^2 / (4 pi) everywhere. */
#include "experiments/studies/race.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/studies/sampled_basis.h"
#include "plot/map.h"

#include <complex.h>
#include <math.h>

/* For each pixel of a map: the block with the largest share, that share, and the first block's. */
IRF_ROW_TYPE(pixel_row, partition, theta, phi, block, share, first_share);
IRF_ROW_TYPE(point_row, theta, phi);

/* `best_choice_passes` is the lowest median of the paper's four. A gain is the median, over the
 * sets, of a partition's passes over the fewest of those four on the same set, with its interval.
 */
IRF_ROW_TYPE(gain_row, sampler, bandlimit, samples, best_choice_passes, patches, adaptive_patches,
             patches_low, patches_high, adaptive_patches_low, adaptive_patches_high);

enum { GAINS = IRF_RACE_TABLE_COUNT, PIXELS, POINTS };
enum { MAP_HEIGHT = 60, MAP_ROOM = 2 * MAP_HEIGHT * MAP_HEIGHT };

static const irf_study_partition MAPPED[] = {IRF_BY_ORDER_WRAP, IRF_BY_PATCHES,
                                             IRF_BY_ADAPTIVE_PATCHES};

/* The first is the paper's random panel. */
static const irf_scene SCENES[] = {
    {IRF_ON_RANDOM, 15, 4},      {IRF_ON_RANDOM, 15, 2},  {IRF_ON_RANDOM, 15, 8},
    {IRF_ON_RANDOM, 8, 4},       {IRF_ON_RANDOM, 24, 4},  {IRF_ON_UNEVEN, 15, 4},
    {IRF_ON_ORBIT, 15, 4},       {IRF_ON_HEALPIX, 15, 4}, {IRF_ON_FIBONACCI, 15, 4},
    {IRF_ON_EQUIANGULAR, 15, 4},
};

static irf_scene scene_at(const irf_notebook *notebook, int index)
{
    irf_scene scene = SCENES[index];
    scene.bandlimit = scene.bandlimit * notebook->bandlimit / IRF_PAPER_BANDLIMIT;
    return scene;
}

static irf_interval gain_of(const irf_study_table *trials, int sets, irf_study_partition partition)
{
    const irf_trial_row *runs =
        irf_study_table_tail(trials, (size_t)sets * IRF_STUDY_PARTITION_COUNT);
    double ratios[IRF_ENOUGH_SETS];
    for (int set = 0; set < sets; set++, runs += IRF_STUDY_PARTITION_COUNT) {
        double fewest = NAN;
        for (int choice = 0; choice < IRF_CHOICE_COUNT; choice++)
            fewest = fmin(fewest, runs[choice].passes);
        ratios[set] = irf_pass_ratio(runs[partition].passes, fewest);
    }
    return irf_median_interval(ratios, (size_t)sets, IRF_SIGNIFICANCE);
}

static irf_status run_contest(irf_notebook *notebook, irf_scene scene, irf_error *error)
{
    const int sets = irf_notebook_sets(notebook, scene);
    const irf_status status = irf_race(notebook, scene, sets, IRF_STUDY_PARTITION_COUNT, error);
    if (status != IRF_OK)
        return status;
    const irf_summary_row *rows =
        irf_study_table_tail(&notebook->tables[IRF_SUMMARY], IRF_STUDY_PARTITION_COUNT);
    const irf_study_table *trials = &notebook->tables[IRF_TRIALS];
    const irf_interval fixed = gain_of(trials, sets, IRF_BY_PATCHES);
    const irf_interval adaptive = gain_of(trials, sets, IRF_BY_ADAPTIVE_PATCHES);
    const gain_row gain = {
        rows->sampler, rows->bandlimit, rows->samples, irf_best_choice_median(rows),
        fixed.median,  adaptive.median, fixed.low,     fixed.high,
        adaptive.low,  adaptive.high};
    irf_study_table_append(&notebook->tables[GAINS], &gain);
    return IRF_OK;
}

/* `values` are the L^2 functions at the pixel, `stride` apart. */
static void find_shares(pixel_row *pixel, const irf_partition *partition, int bandlimit,
                        const irf_complex *values, size_t stride)
{
    for (size_t k = 0; k < irf_partition_block_count(partition); k++) {
        double share = 0;
        for (size_t j = 0; j < irf_partition_block_size(partition, k); j++, values += stride)
            share += creal(*values * conj(*values)) * 4 * M_PI / (bandlimit * bandlimit);
        if (k == 0)
            pixel->first_share = share;
        if (share > pixel->share) {
            pixel->share = share;
            pixel->block = (double)k;
        }
    }
}

static irf_status map_blocks(irf_notebook *notebook, const irf_problem *problem,
                             irf_study_partition which, const irf_points *pixels, irf_error *error)
{
    const irf_partition *partition = NULL;
    irf_complex *values = NULL;
    irf_status status = irf_notebook_partition(notebook, problem, which, &partition, error);
    if (status == IRF_OK)
        status = irf_sampled_basis(&values, problem->bandlimit, pixels, partition, error);
    for (size_t p = 0; p < pixels->count && status == IRF_OK; p++) {
        pixel_row pixel = {.partition = which, .theta = pixels->theta[p], .phi = pixels->phi[p]};
        find_shares(&pixel, partition, problem->bandlimit, values + p, pixels->count);
        irf_study_table_append(&notebook->tables[PIXELS], &pixel);
    }
    irf_release(values);
    return status;
}

static irf_status make_maps(irf_notebook *notebook, irf_error *error)
{
    double *angles = irf_allocate(MAP_ROOM, 2 * sizeof *angles);
    if (!angles)
        return irf_out_of_memory(error);
    const irf_points pixels = {irf_map_pixels(MAP_HEIGHT, angles, angles + MAP_ROOM), angles,
                               angles + MAP_ROOM, NULL};
    irf_problem problem;
    irf_status status =
        irf_scene_problem(&problem, scene_at(notebook, 0), notebook->options.seed, error);
    for (size_t p = 0; p < problem.points.count; p++)
        irf_study_table_append(&notebook->tables[POINTS],
                               &(point_row){problem.points.theta[p], problem.points.phi[p]});
    for (int i = 0; i < IRF_COUNT_OF(MAPPED) && status == IRF_OK; i++)
        status = map_blocks(notebook, &problem, MAPPED[i], &pixels, error);
    irf_problem_release(&problem);
    irf_release(angles);
    return status;
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    for (int i = 0; i < IRF_COUNT_OF(SCENES); i++)
        notebook->step_count += irf_notebook_sets(notebook, SCENES[i]);
    irf_note(
        notebook->method,
        "Maps at L = %d. A block's share of a place is its functions' summed power there, over "
        "that of all blocks. Adaptive patches put the L functions that the samples see least "
        "into block 1. Passes are those to an error of %g, on the dense engine; for random "
        "points, the median of %d sets, with its 95%% interval.",
        notebook->bandlimit, IRF_RUN_TOLERANCE, irf_notebook_sets(notebook, SCENES[0]));
    irf_status status = make_maps(notebook, error);
    for (int i = 0; i < IRF_COUNT_OF(SCENES) && status == IRF_OK; i++)
        status = run_contest(notebook, scene_at(notebook, i), error);
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const gain_row *gains = notebook->tables[GAINS].rows;
    irf_note(notebook->finding, "On %g random points at L = %g, patches take ", gains->samples,
             gains->bandlimit);
    irf_note_interval(notebook->finding,
                      (irf_interval){gains->patches, gains->patches_low, gains->patches_high}, 2);
    irf_note(notebook->finding,
             " of the passes of the paper's best partition, and adaptive patches ");
    irf_note_interval(notebook->finding,
                      (irf_interval){gains->adaptive_patches, gains->adaptive_patches_low,
                                     gains->adaptive_patches_high},
                      2);
    irf_note(notebook->finding, ". Patches take more than it on");
    int losses = 0;
    for (int i = 0; i < IRF_COUNT_OF(SCENES); i++)
        if (gains[i].patches > 1)
            irf_note(notebook->finding, "%s %g %s", losses++ ? "," : "", gains[i].samples,
                     irf_study_samplers[(int)gains[i].sampler]);
    irf_note(notebook->finding, losses ? " points." : " none of these point sets.");
}

/* Of the pixels in which a block leads, the nearest to their mean position; NULL if there is none.
 */
static const pixel_row *central_pixel(const pixel_row *pixels, size_t count, int block)
{
    double complex equatorial = 0;
    double axial = 0, best = -INFINITY;
    for (const pixel_row *pixel = pixels; pixel < pixels + count; pixel++) {
        if (pixel->block == block) {
            equatorial += sin(pixel->theta) * cexp(I * pixel->phi);
            axial += cos(pixel->theta);
        }
    }
    const pixel_row *centre = NULL;
    for (const pixel_row *pixel = pixels; pixel < pixels + count; pixel++) {
        const double nearness = sin(pixel->theta) * creal(equatorial * cexp(-I * pixel->phi)) +
                                axial * cos(pixel->theta);
        if (pixel->block == block && nearness > best) {
            best = nearness;
            centre = pixel;
        }
    }
    return centre;
}

/* $share, $first_share and $centres, each followed by the partition's number. */
static void draw_map(irf_figure *figure, int partition, const pixel_row *pixels, size_t count,
                     double *scratch)
{
    irf_figure_block(figure, "share%d", partition);
    for (size_t p = 0; p < count; p++)
        scratch[p] = pixels[p].share;
    irf_figure_map_image(figure, MAP_HEIGHT, scratch);
    irf_figure_block(figure, "first_share%d", partition);
    for (size_t p = 0; p < count; p++)
        scratch[p] = pixels[p].first_share;
    irf_figure_map_image(figure, MAP_HEIGHT, scratch);
    irf_figure_block(figure, "centres%d", partition);
    for (int block = 0; block < IRF_PAPER_BANDLIMIT; block++) {
        const pixel_row *centre = central_pixel(pixels, count, block);
        if (centre)
            irf_figure_map_points(figure, &(irf_points){1, &centre->theta, &centre->phi, NULL},
                                  &centre->block);
    }
}

static irf_status draw_maps(irf_figure *figure, const irf_study_table *tables, irf_error *error)
{
    double *scratch = irf_allocate(MAP_ROOM, 2 * sizeof *scratch);
    if (!scratch)
        return irf_out_of_memory(error);
    const size_t count = irf_map_pixels(MAP_HEIGHT, scratch, scratch + MAP_ROOM);
    const bool whole = tables[PIXELS].count == count * IRF_COUNT_OF(MAPPED);
    for (int i = 0; whole && i < IRF_COUNT_OF(MAPPED); i++)
        draw_map(figure, MAPPED[i], (const pixel_row *)tables[PIXELS].rows + i * count, count,
                 scratch);
    irf_release(scratch);
    irf_figure_map_frame(figure);
    irf_figure_block(figure, "sample_map");
    const point_row *points = tables[POINTS].rows;
    for (size_t p = 0; p < tables[POINTS].count; p++)
        irf_figure_map_points(figure, &(irf_points){1, &points[p].theta, &points[p].phi, NULL},
                              NULL);
    return whole ? IRF_OK
                 : irf_fail(error, IRF_INVALID,
                            "the study's maps have the wrong size; run the study again");
}

const irf_study irf_study_patches = {
    .name = "patches",
    .question = "Do blocks that are localised on the sphere converge faster?",
    .tables = {IRF_RACE_TABLES,
               {"gains", gain_row_columns, 4},
               {"pixels", pixel_row_columns, 0},
               {"points", point_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_patches",
    .figure_height = 8.8,
    .draw_more = draw_maps,
};
