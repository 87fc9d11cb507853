/* Why the rates differ. Blocks that are orthogonal on the sphere are not so at the samples, and
 * fitting one then disturbs the other. With Q_k an orthonormal basis of block k at the samples, the
 * coupling of two blocks is the largest singular value of Q_j^H Q_k: the cosine of the smallest
 * angle between them. With only two blocks, its square is the spectral radius. */
#include "experiments/studies/notebook.h"

#include "base/error.h"
#include "base/memory.h"
#include "experiments/studies/sampled_basis.h"

#include <cblas.h>
#include <gsl/gsl_statistics_double.h>
#include <lapacke.h>
#include <math.h>

IRF_ROW_TYPE(pair_row, sampler, partition, block, other_block, coupling);

/* `total` is the mean, over the blocks, of the sum of a block's squared couplings to the others. */
IRF_ROW_TYPE(map_row, sampler, bandlimit, samples, partition, blocks, strongest, total, radius,
             passes);

enum {
    PAIRS,
    MAPS,
    SAMPLER_COUNT = IRF_ON_ORBIT + 1,
    MAP_COUNT = SAMPLER_COUNT * IRF_STUDY_PARTITION_COUNT,
    LARGEST_BLOCK = 2 * IRF_PAPER_BANDLIMIT
};

typedef struct sampled_block {
    irf_complex *columns;
    int size;
} sampled_block;

static irf_status orthonormalise(sampled_block block, int rows, irf_error *error)
{
    irf_complex reflectors[LARGEST_BLOCK];
    int info = LAPACKE_zgeqrf(LAPACK_COL_MAJOR, rows, block.size, block.columns, rows, reflectors);
    if (info == 0)
        info = LAPACKE_zungqr(LAPACK_COL_MAJOR, rows, block.size, block.size, block.columns, rows,
                              reflectors);
    return irf_lapack_outcome(info, error);
}

static irf_status couple(sampled_block a, sampled_block b, int rows, double *coupling,
                         irf_error *error)
{
    const irf_complex one = 1, zero = 0;
    /* A column to spare: OpenBLAS's zgemv kernels read past the end of a matrix. */
    irf_complex overlap[LARGEST_BLOCK * (LARGEST_BLOCK + 1)];
    double cosines[LARGEST_BLOCK], unconverged[LARGEST_BLOCK];
    cblas_zgemm(CblasColMajor, CblasConjTrans, CblasNoTrans, a.size, b.size, rows, &one, a.columns,
                rows, b.columns, rows, &zero, overlap, a.size);
    const int info = LAPACKE_zgesvd(LAPACK_COL_MAJOR, 'N', 'N', a.size, b.size, overlap, a.size,
                                    cosines, NULL, 1, NULL, 1, unconverged);
    *coupling = cosines[0];
    return irf_lapack_outcome(info, error);
}

static void record_pair(irf_notebook *notebook, map_row *map, int j, int k, double coupling)
{
    irf_study_table *pairs = &notebook->tables[PAIRS];
    irf_study_table_append(pairs, &(pair_row){map->sampler, map->partition, j, k, coupling});
    map->strongest = fmax(map->strongest, coupling);
    map->total += 2 * coupling * coupling / map->blocks;
}

static irf_status couple_blocks(irf_notebook *notebook, const irf_problem *problem,
                                const irf_partition *partition, map_row *map, irf_error *error)
{
    const int rows = (int)problem->points.count, count = (int)irf_partition_block_count(partition);
    map->blocks = count;
    irf_complex *matrix = NULL;
    irf_status status =
        irf_sampled_basis(&matrix, problem->bandlimit, &problem->points, partition, error);
    sampled_block blocks[LARGEST_BLOCK];
    size_t start = 0;
    for (int j = 0; j < count && status == IRF_OK; j++) {
        blocks[j] = (sampled_block){matrix + start, (int)irf_partition_block_size(partition, j)};
        start += (size_t)blocks[j].size * rows;
        status = orthonormalise(blocks[j], rows, error);
        for (int k = 0; k < j && status == IRF_OK; k++) {
            double coupling = NAN;
            status = couple(blocks[j], blocks[k], rows, &coupling, error);
            record_pair(notebook, map, j, k, coupling);
        }
    }
    irf_release(matrix);
    return status;
}

static irf_status measure_map(irf_notebook *notebook, const irf_problem *problem, map_row map,
                              irf_error *error)
{
    irf_run_options options = irf_notebook_run_options(notebook, IRF_ENGINE_DENSE);
    options.with_radius = true;
    irf_run run = {0};
    const irf_partition *partition = NULL;
    irf_status status = irf_notebook_partition(
        notebook, problem, (irf_study_partition)map.partition, &partition, error);
    if (status == IRF_OK)
        status = irf_run_partition(&run, problem, partition, &options, error);
    if (status == IRF_OK)
        status = couple_blocks(notebook, problem, partition, &map, error);
    map.radius = run.radius.value;
    map.passes = irf_run_passes_needed(&run);
    irf_study_table_append(&notebook->tables[MAPS], &map);
    irf_run_release(&run);
    notebook->steps_done++;
    return status;
}

/* The paper's first panel on this sampler, or else 4 L^2 points. */
static irf_scene scene_of(irf_study_sampler sampler, int bandlimit)
{
    for (int panel = 0; panel < IRF_PANEL_COUNT; panel++)
        if (irf_panel_scene(panel, bandlimit).sampler == sampler)
            return irf_panel_scene(panel, bandlimit);
    return (irf_scene){sampler, bandlimit, 4};
}

static irf_status measure(irf_notebook *notebook, irf_error *error)
{
    /* At L = 4 the partition into pairs of degrees has two blocks, which gives the tests a case
     * with a closed form. */
    const int bandlimit = notebook->options.quick ? 4 : notebook->bandlimit;
    notebook->step_count = MAP_COUNT;
    irf_note(notebook->method,
             "L = %d. Each map has a row and a column for each block, in the order of a pass. The "
             "coupling of two blocks is the cosine of the smallest angle between them at the "
             "samples. Passes are those to an error of %g. The random points are one set, as an "
             "example.",
             bandlimit, IRF_RUN_TOLERANCE);
    irf_status status = IRF_OK;
    for (int sampler = 0; sampler < SAMPLER_COUNT && status == IRF_OK; sampler++) {
        irf_problem problem;
        status = irf_scene_problem(&problem, scene_of((irf_study_sampler)sampler, bandlimit),
                                   notebook->options.seed, error);
        map_row map = {
            .sampler = sampler, .bandlimit = bandlimit, .samples = (double)problem.points.count};
        for (int partition = 0; partition < IRF_STUDY_PARTITION_COUNT && !status; partition++) {
            map.partition = partition;
            status = measure_map(notebook, &problem, map, error);
        }
        irf_problem_release(&problem);
    }
    return status;
}

static void conclude(irf_notebook *notebook)
{
    const map_row *maps = notebook->tables[MAPS].rows;
    /* The random points are one draw, so they are shown and not counted. */
    double totals[MAP_COUNT], radii[MAP_COUNT], work[2 * MAP_COUNT];
    size_t count = 0;
    int uncoupled = 0, single_pass = 0;
    for (const map_row *map = maps; map < maps + MAP_COUNT; map++) {
        if (map->sampler == IRF_ON_RANDOM)
            continue;
        totals[count] = map->total;
        radii[count++] = map->radius;
        const bool orthogonal = map->strongest < 1e-12;
        uncoupled += orthogonal;
        single_pass += orthogonal && map->passes == 1;
    }
    irf_note(notebook->finding,
             "Over the %zu maps on fixed points, Spearman's rank correlation between a block's "
             "summed squared "
             "coupling and the spectral radius is %.2f. In %d no two blocks couple, and %d of "
             "those need a "
             "single pass.",
             count, gsl_stats_spearman(totals, 1, radii, 1, count, work), uncoupled, single_pass);
}

const irf_study irf_study_coupling = {
    .name = "coupling",
    .question = "How strongly do the samples couple the blocks?",
    .tables = {{"pairs", pair_row_columns, 0}, {"maps", map_row_columns, 0}},
    .measure = measure,
    .conclude = conclude,
    .script = "study_coupling",
    .figure_height = 9.7,
};
