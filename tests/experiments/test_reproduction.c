/* irf reproduce, run in an empty folder, and what its results must show. */
#include "base/memory.h"
#include "experiments/paper/panels.h"
#include "experiments/record.h"
#include "support/program.h"

#include <complex.h>
#include <irf/harmonics.h>

enum { UNKNOWNS = IRF_PAPER_BANDLIMIT * IRF_PAPER_BANDLIMIT };

static irf_hdf5 *paper;

static int reproduce(void **state)
{
    if (enter_scratch_folder(state) != 0)
        return -1;
    run_expecting(0, "irf reproduce > verdicts.txt");
    paper = irf_hdf5_open("results/paper.h5");
    return irf_hdf5_status(paper, NULL) == IRF_OK ? 0 : -1;
}

static int tidy(void **state)
{
    irf_hdf5_close(paper);
    return leave_scratch_folder(state);
}

static double *read_reals(irf_path path, size_t *count)
{
    irf_hdf5_shape shape;
    double *values = irf_hdf5_get(paper, path.text, IRF_HDF5_REAL, &shape);
    require(values && shape.rows > 0, "%s is missing", path.text);
    *count = shape.rows;
    return values;
}

static void panels_have_the_papers_points_and_signal(void **state)
{
    (void)state;
    static const struct {
        const char *group, *sampler;
        size_t samples;
    } expected[] = {{"/a", "equiangular", 991}, {"/b", "healpix", 972}, {"/c", "random", 900},
                    {"/d", "optimal", 450},     {"/e", "optimal", 900}, {"/f", "optimal", 1350}};
    assert_int_equal(irf_hdf5_get_integer(paper, "/", "format_version"), 1);
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        const char *group = expected[i].group;
        char sampler[32];
        irf_hdf5_get_text(paper, group, "sampler", sampler, sizeof sampler);
        assert_string_equal(sampler, expected[i].sampler);
        assert_int_equal(irf_hdf5_get_integer(paper, group, "samples"), expected[i].samples);
        assert_int_equal(irf_hdf5_get_integer(paper, group, "bandlimit"), 15);
        assert_int_equal(irf_hdf5_get_integer(paper, group, "seed"), 1);
        assert_int_equal(irf_hdf5_get_shape(paper, irf_panel_path(group + 1, "phi").text).rows,
                         expected[i].samples);
    }
    irf_hdf5_shape shape;
    irf_complex *truth = irf_hdf5_get(paper, "/c/coefficients", IRF_HDF5_COMPLEX, &shape);
    require(truth && shape.rows == UNKNOWNS, "the signal has %zu coefficients", shape.rows);
    double power = 0;
    for (size_t i = 0; i < UNKNOWNS; i++) {
        assert_at_most(fmax(fabs(creal(truth[i])), fabs(cimag(truth[i]))), 1);
        power += pow(cabs(truth[i]), 2) / UNKNOWNS;
    }
    assert_near(power, 2.0 / 3, 0.12); /* four standard errors */
    irf_release(truth);
}

/* Ring k has f (2k + 1) points, at the colatitudes of Khalid et al. (2014) in units of pi / 29. */
static void optimal_rings_are_placed_for_the_least_condition_number(void **state)
{
    (void)state;
    static const int places[] = {29, 1, 27, 3, 25, 5, 21, 9, 23, 7, 17, 13, 19, 11, 15};
    for (size_t panel = 3; panel < IRF_PANEL_COUNT; panel++) {
        size_t count = 0;
        double *theta = read_reals(irf_panel_path(irf_panels[panel].letter, "theta"), &count);
        for (size_t ring = 0; ring < IRF_PAPER_BANDLIMIT; ring++) {
            size_t on_ring = 0;
            for (size_t p = 0; p < count; p++)
                on_ring += fabs(theta[p] - places[ring] * M_PI / 29) < 1e-14;
            assert_int_equal(on_ring, 2 * (panel - 2) * (2 * ring + 1));
        }
        irf_release(theta);
    }
}

static void every_curve_falls_to_double_precision(void **state)
{
    (void)state;
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            size_t passes = 0;
            double *errors =
                read_reals(irf_run_path(irf_panels[i].letter, choice, "eps_max"), &passes);
            assert_at_most(errors[passes - 1], 1e-14);
            assert_true(errors[passes - 1] > 0);
            irf_release(errors);
        }
}

static void the_residual_never_rises_beyond_rounding(void **state)
{
    (void)state;
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++) {
        /* Coefficients of mean power 2/3 give samples of this norm. */
        const double signal = sqrt((double)irf_panels[i].samples * UNKNOWNS / (6 * M_PI));
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            size_t passes = 0;
            double *norms =
                read_reals(irf_run_path(irf_panels[i].letter, choice, "residual_norm"), &passes);
            assert_at_most(norms[0], signal);
            for (size_t pass = 1; pass < passes; pass++)
                assert_at_most(norms[pass], norms[pass - 1] + 2e-16 * signal);
            assert_at_most(norms[passes - 1], 1e-14 * signal);
            irf_release(norms);
        }
    }
}

/* From an independent model in NumPy. Its signal was another, so its passes may differ a little. */
static void radii_and_passes_match_an_independent_model(void **state)
{
    (void)state;
    static const struct {
        const char *panel;
        double radii[IRF_CHOICE_COUNT], passes[IRF_CHOICE_COUNT];
    } model[] = {
        {"a", {0.587432, 0.627794, 0, 0}, {59, 66, 1, 1}},
        {"b", {0.0139501, 0.0100149, 0.000240449, 0.000278875}, {8, 8, 4, 5}},
        {"d", {0.286659, 0.304521, 3.23611e-5, 5.73815e-5}, {25, 25, 4, 4}},
        {"e", {0.286659, 0.304521, 0, 0}, {25, 25, 2, 2}},
        {"f", {0.286659, 0.304521, 0, 0}, {25, 25, 1, 1}},
    };
    for (size_t i = 0; i < sizeof model / sizeof *model; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            const irf_path group = irf_run_path(model[i].panel, choice, "");
            const double radius = model[i].radii[choice], passes = model[i].passes[choice];
            assert_near(irf_hdf5_get_real(paper, group.text, "spectral_radius"), radius,
                        5e-6 * radius);
            assert_near(irf_recorded_passes(paper, model[i].panel, choice), passes,
                        radius > 0 ? 1 + 0.05 * passes : 0);
        }
}

static void the_closed_form_holds_only_in_the_order_of_the_blocks(void **state)
{
    (void)state;
    for (size_t i = 0; i < IRF_PANEL_COUNT; i++)
        for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++) {
            size_t passes = 0;
            double *gaps =
                read_reals(irf_run_path(irf_panels[i].letter, choice, "closed_form_gap"), &passes);
            for (size_t pass = 0; pass < passes; pass++)
                assert_at_most(gaps[pass], 1e-13);
            irf_release(gaps);
        }
    for (size_t choice = 0; choice < IRF_CHOICE_COUNT; choice++)
        assert_at_most(0.1, irf_hdf5_get_real(paper, irf_run_path("c", choice, "").text,
                                              "reversed_product_gap"));
}

static void the_claims_say_where_the_paper_holds_only_in_part(void **state)
{
    (void)state;
    const char *verdicts = run_expecting(0, "cat verdicts.txt").out;
    assert_mentions(verdicts, "double precision everywhere: holds (24 of 24");
    assert_mentions(verdicts, "gives the residual: holds (24 of 24");
    assert_mentions(verdicts, "Choice 4 converges quickly: holds (5 of 5");
    assert_mentions(verdicts, "faster than choice 1: holds in part (10 of 15");
    assert_mentions(verdicts, "More samples converge faster: holds in part (2 of 4");
    const char *page = run_expecting(0, "cat results/claims.md").out;
    assert_mentions(page, "(0.587432)");
    assert_mentions(page, "Choice 1: no faster");
    assert_mentions(page, "`irf study ensemble`");
}

static void figures_come_in_three_formats_and_can_be_drawn_again(void **state)
{
    (void)state;
    need_program("gnuplot");
    static const char *const names[] = {"convergence", "partitions", "point_sets"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        run_expecting(0,
                      "cd plots && name=%s && head -c 4 $name.png | grep -q PNG && "
                      "head -c 4 $name.pdf | grep -q PDF && mv $name.svg first.svg && "
                      "gnuplot -d $name.gp && cmp first.svg $name.svg",
                      names[i]);
    run_expecting(0, "grep -q 'HEALPix, M = 972' plots/convergence.svg");
    run_expecting(0,
                  "irf plot results/paper.h5 -o again.svg && cmp again.svg plots/convergence.svg");
}

static void the_same_seed_gives_the_same_bytes_even_without_gnuplot(void **state)
{
    (void)state;
    const program_run run =
        run_expecting(0, "PATH=/nonexistent \"$IRF_PROGRAM\" reproduce -o bare --threads 1");
    assert_mentions(run.err, "gnuplot");
    assert_mentions(run.err, "install");
    run_expecting(0, "cmp results/paper.h5 bare/results/paper.h5");
    run_expecting(0, "cmp results/claims.md bare/results/claims.md");
    assert_true(path_exists("bare/plots/point_sets.gp") &&
                path_exists("bare/plots/point_sets.dat"));
    assert_false(path_exists("bare/plots/convergence.svg"));
}

static void another_seed_differs_and_a_failing_gnuplot_spoils_nothing(void **state)
{
    (void)state;
    run_expecting(0, "mkdir -p broken other/plots && echo earlier > other/plots/convergence.svg && "
                     "printf '#!/bin/sh\\nexit 1\\n' > broken/gnuplot && chmod +x broken/gnuplot");
    assert_mentions(run_expecting(1, "PATH=broken:$PATH irf reproduce -o other --seed 7").err,
                    "gnuplot");
    assert_string_equal(run_expecting(0, "cat other/plots/convergence.svg").out, "earlier\n");
    run_expecting(0, "grep -q 'seed 7' other/results/claims.md");
    run_expecting(1, "cmp plots/convergence.dat other/plots/convergence.dat");
}

static void a_folder_that_cannot_be_made_is_refused(void **state)
{
    (void)state;
    assert_mentions(run_expecting(1, "touch taken && irf reproduce -o taken").err, "taken");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(panels_have_the_papers_points_and_signal),
        cmocka_unit_test(optimal_rings_are_placed_for_the_least_condition_number),
        cmocka_unit_test(every_curve_falls_to_double_precision),
        cmocka_unit_test(the_residual_never_rises_beyond_rounding),
        cmocka_unit_test(radii_and_passes_match_an_independent_model),
        cmocka_unit_test(the_closed_form_holds_only_in_the_order_of_the_blocks),
        cmocka_unit_test(the_claims_say_where_the_paper_holds_only_in_part),
        cmocka_unit_test(figures_come_in_three_formats_and_can_be_drawn_again),
        cmocka_unit_test(the_same_seed_gives_the_same_bytes_even_without_gnuplot),
        cmocka_unit_test(another_seed_differs_and_a_failing_gnuplot_spoils_nothing),
        cmocka_unit_test(a_folder_that_cannot_be_made_is_refused),
    };
    return cmocka_run_group_tests(tests, reproduce, tidy);
}
