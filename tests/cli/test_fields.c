/* Vector and polarised fields, derivatives and restricted bases, against closed forms. */
#include "tables.h"

enum { POINTS = 300 };

/* grad x, plus a rotation about z: the divergence is -2 x, and the vorticity is 4 z. */
static double east_of(direction p)
{
    return -sin(p.phi) + 2 * sin(p.theta);
}

static double north_of(direction p)
{
    return -p.z * cos(p.phi);
}

/* Orthonormal E_20 = 1 and B_20 = 2. */
static double q_of(direction p)
{
    return -sqrt(15 / (32 * M_PI)) * sin(p.theta) * sin(p.theta);
}

static double u_of(direction p)
{
    return 2 * q_of(p);
}

static double theta_component_of(direction p)
{
    return -north_of(p);
}

typedef double (*field)(direction point);

/* The first and last point are the poles. `fields` ends with NULL. */
static void write_fields(const char *path, const char *header, const field *fields)
{
    FILE *file = begin_table(path, header);
    for (int i = 0; i < POINTS; i++) {
        const direction p = i == 0            ? direction_at(40, 90)
                            : i == POINTS - 1 ? direction_at(200, -90)
                                              : fibonacci_point(i, POINTS);
        (void)fprintf(file, "%.17g %.17g", p.lon, p.lat);
        for (const field *next = fields; *next; next++)
            (void)fprintf(file, " %.17g", (*next)(p));
        (void)fputc('\n', file);
    }
    end_table(file);
}

static void assert_fields(const char *path, double scale, const field *fields)
{
    const number_table table = read_numbers(path);
    assert_true(table.count > 0);
    for (size_t i = 0; i < table.count; i++)
        for (size_t c = 0; fields[c]; c++)
            assert_near(table.rows[i][2 + c],
                        scale * fields[c](direction_at(table.rows[i][0], table.rows[i][1])), 1e-11);
    free(table.rows);
}

#define FIELDS(...) ((const field[]){__VA_ARGS__, NULL})

static int prepare(void **state)
{
    const int status = enter_scratch_folder(state);
    write_fields("wind.txt", "lon lat u v", FIELDS(east_of, north_of));
    write_fields("east.txt", "lon lat u", FIELDS(east_of));
    write_fields("north.txt", "lon lat v", FIELDS(north_of));
    write_fields("pairs.txt", "lon lat a b", FIELDS(theta_component_of, east_of));
    write_fields("stokes.txt", "lon lat I Q U", FIELDS(known_field, q_of, u_of));
    write_known_table("scalar.txt", POINTS, 1, 0);
    run_expecting(0, "irf fit wind.txt --vector u,v --lmax 4 -o wind.h5 && irf fit scalar.txt "
                     "--lmax 4 -o scalar.h5");
    return status;
}

/* x = C11 / sqrt 3 in the 4pi normalisation, and E is sqrt(l (l + 1)) times the potential. */
static void every_way_to_name_a_vector_gives_its_coefficients(void **state)
{
    (void)state;
    static const char *const ways[] = {
        "wind.txt --vector u,v",
        "wind.txt --vector u,v --engine dense",
        "wind.txt --columns lon,lat,east,north --method inverse-density",
        "east.txt north.txt --vector u,v --passes 200 --partition degree",
        "pairs.txt --spin 1",
    };
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        const program_run run = run_expecting(0, "irf fit %s --lmax 4 -o out.txt --json", ways[i]);
        assert_near(json_number(run, "spin"), 1, 0);
        assert_near(json_number(run, "unknowns"), 48, 0);
        assert_at_most(json_number(run, "rms_residual"), 1e-10);
        assert_near(coefficient("out.txt", 1, 1, 0), sqrt(2.0 / 3), 1e-10);
        assert_near(coefficient("out.txt", 1, 0, 2), -2 * sqrt(2.0 / 3), 1e-10);
    }
    run_expecting(0, "irf synth out.txt --grid 30 --nodes -o map.txt");
    assert_fields("map.txt", 1, FIELDS(east_of, north_of));
}

/* Two seasons at the same stations: their mean is the wind, but one component of each is not. */
static void two_files_that_hold_both_components_are_one_data_set(void **state)
{
    (void)state;
    run_expecting(0, "for k in 0 2; do awk -v k=$k -v CONVFMT=%%.17g 'NR > 1 { $3 *= k; $4 *= k } "
                     "1' wind.txt > season$k.txt; done");
    for (int streams = 0; streams < 2; streams++) {
        const program_run run =
            run_expecting(0, "irf fit season0.txt season2.txt --vector u,v --lmax 4 -o out.txt %s",
                          streams ? "--stream --json" : "--json");
        assert_near(json_number(run, "samples_used"), 2 * POINTS, 0);
        assert_near(coefficient("out.txt", 1, 1, 0), sqrt(2.0 / 3), 1e-10);
        assert_near(coefficient("out.txt", 1, 0, 2), -2 * sqrt(2.0 / 3), 1e-10);
    }
    assert_mentions(run_expecting(1, "irf fit wind.txt north.txt --vector u,v --lmax 4").err,
                    "'u'");
}

static void component_files_may_use_one_name(void **state)
{
    (void)state;
    run_expecting(0, "sed '1s/u$/z/' east.txt > 1.txt && sed '1s/v$/z/' north.txt > 2.txt && "
                     "irf fit 1.txt 2.txt --vector z,z --lmax 4 -o out.txt");
    assert_near(coefficient("out.txt", 1, 1, 0), sqrt(2.0 / 3), 1e-10);
    assert_near(coefficient("out.txt", 1, 0, 2), -2 * sqrt(2.0 / 3), 1e-10);

    run_expecting(0, "for k in 1 2; do irf fit $k.txt --lmax 4 -o $k.h5 && "
                     "irf synth $k.h5 --grid 20 -o $k.nc; done");
    const program_run run = run_expecting(0, "irf fit 1.nc 2.nc --vector z,z --lmax 4 --json");
    assert_near(json_number(run, "samples_used"), 9 * 18, 0);
    assert_mentions(run_expecting(1, "irf fit 1.nc 2.nc --vector u,v --lmax 4").err,
                    "with --vector, among z");
}

static double x_of(direction p)
{
    return p.x;
}

static double z_of(direction p)
{
    return p.z;
}

static double laplacian_of_known(direction p)
{
    return -2 * p.x - 12 * p.y * p.z;
}

static double east_slope_of_known(direction p)
{
    return -sin(p.phi) + 2 * p.z * cos(p.phi);
}

static double north_slope_of_known(direction p)
{
    return -p.z * cos(p.phi) - 2 * cos(2 * p.theta) * sin(p.phi);
}

static void derivatives_match_their_closed_forms(void **state)
{
    (void)state;
    const struct {
        const char *arguments;
        double scale;
        const field *fields;
    } cases[] = {
        {"wind.h5 --divergence", -2, FIELDS(x_of)},
        {"wind.h5 --vorticity --radius 8", 0.5, FIELDS(z_of)},
        {"scalar.h5 --laplacian --radius 2", 0.25, FIELDS(laplacian_of_known)},
        {"scalar.h5 --gradient --radius 2", 0.5, FIELDS(east_slope_of_known, north_slope_of_known)},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        run_expecting(0, "irf synth %s --grid 30 --nodes -o map.txt", cases[i].arguments);
        assert_fields("map.txt", cases[i].scale, cases[i].fields);
    }
}

static void stokes_parameters_go_to_t_e_and_b_and_back(void **state)
{
    (void)state;
    run_expecting(0, "irf fit stokes.txt --field Q,U --spin 2 --lmax 4 --norm ortho -o eb.txt");
    assert_near(coefficient("eb.txt", 2, 0, 0), 1, 1e-11);
    assert_near(coefficient("eb.txt", 2, 0, 2), 2, 1e-11);
    run_expecting(
        0, "irf fit stokes.txt --pol --lmax 4 -o teb.fits && irf synth teb.fits --pol --grid 30 "
           "--nodes -o map.txt && irf spectrum teb.fits --pol --per-mode -o cl.txt");
    assert_fields("map.txt", 1, FIELDS(known_field, q_of, u_of));
    assert_near(coefficient("map.txt", 0, 90, 0), 3, 1e-11);
    const number_table spectra = read_numbers("cl.txt");
    assert_near(spectra.rows[0][1], 36 * M_PI, 1e-9);
    assert_near(spectra.rows[2][2], 1.0 / 5, 1e-11);
    assert_near(spectra.rows[2][3], 4.0 / 5, 1e-11);
    free(spectra.rows);
}

static void polarisation_taken_as_scalars_gets_a_warning(void **state)
{
    (void)state;
    assert_mentions(
        run_expecting(0, "irf fit stokes.txt --field I,Q,U --lmax 4 -o three.fits -q").err,
        "--pol");
    assert_mentions(run_expecting(0, "LC_ALL=C sed s/IRFVERS/ANOTHER/ three.fits >foreign.fits && "
                                     "irf synth foreign.fits --grid 90 -q")
                        .err,
                    "--pol");
}

/* The known field is 3 + x + 2 y z, on points that are nearly orthogonal. */
static void restricted_bases_leave_the_rest_at_zero(void **state)
{
    (void)state;
    static const struct {
        const char *options;
        double unknowns, c00, c11, s21;
    } cases[] = {
        {"--degrees even", 15, 1, 0, 1},
        {"--lmin 1", 24, 0, 1, 1},
        {"--mmax 0", 5, 1, 0, 0},
        {"--lmin 2 --mmax 1 --degrees even", 6, 0, 0, 1},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const program_run run =
            run_expecting(0, "irf fit scalar.txt --lmax 4 %s -o out.txt --json", cases[i].options);
        assert_near(json_number(run, "unknowns"), cases[i].unknowns, 0);
        assert_near(coefficient("out.txt", 0, 0, 0), 3 * cases[i].c00, 0.01 * cases[i].c00);
        assert_near(coefficient("out.txt", 1, 1, 0), cases[i].c11 / sqrt(3), 0.01 * cases[i].c11);
        assert_near(coefficient("out.txt", 2, 1, 1), cases[i].s21 * 2 / sqrt(15),
                    0.01 * cases[i].s21);
    }
}

/* x is P_11 cos phi, and 2 y z is 2/3 of P_21 sin phi, where P_21 = 3 cos sin. */
static void every_normalisation_has_its_value(void **state)
{
    (void)state;
    const struct {
        const char *name;
        double s21;
    } cases[] = {{"n3d", 2 / sqrt(15)}, {"sn3d", 2 / sqrt(3)}, {"unnormalized", 2.0 / 3}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        run_expecting(0, "irf fit scalar.txt --lmax 2 --norm %s -o out.txt", cases[i].name);
        assert_near(coefficient("out.txt", 2, 1, 1), cases[i].s21, 1e-11);
    }
}

static void what_cannot_be_a_field_is_refused(void **state)
{
    (void)state;
    static const struct {
        int status;
        const char *arguments, *message;
    } cases[] = {
        {2, "fit wind.txt --lmax 2 --vector u", "partner"},
        {2, "fit wind.txt --lmax 2 --columns lon,lat,east", "north"},
        {2, "fit wind.txt --lmax 2 --columns lon,lat,east,q", "east"},
        {1, "fit east.txt --lmax 2 --vector u,v", "'v'"},
        {2, "fit wind.txt --lmax 2 --spin 3", "no higher"},
        {1, "fit scalar.txt --lmax 2 --spin 1", "pairs"},
        {1, "fit pairs.txt --lmax 2 --pol", "triples"},
        {1, "fit wind.txt --lmax 2 --spin 1", "--vector"},
        {2, "fit wind.txt --lmax 2 --vector u,v --pol", "only one"},
        {1, "fit pairs.txt --lmax 1 --spin 2", "degree"},
        {1, "fit pairs.txt --lmax 2 --spin 1 -o out.gfc", "scalar"},
        {2, "fit scalar.txt --lmax 2 --lmin 3", "above lmax"},
        {1, "synth wind.h5 --grid 90 --gradient", "needs a scalar"},
        {1, "synth scalar.h5 --grid 90 --vorticity", "needs a vector"},
        {1, "synth wind.h5 --grid 90 --pol", "--pol"},
        {2, "synth wind.h5 --grid 90 --vorticity --divergence", "--vorticity"},
        {2, "synth wind.h5 --grid 90 --radius 2", "--radius"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_mentions(run_expecting(cases[i].status, "irf %s", cases[i].arguments).err,
                        cases[i].message);
}

static void arrows_point_along_the_field(void **state)
{
    (void)state;
    need_program("gnuplot");
    const program_run run =
        run_expecting(0, "irf plot wind.h5 -o wind.svg --keep-script && sed -n '/^.arrows1 "
                         "/,/^END/p' wind.dat >arrows && cat wind.svg");
    assert_mentions(run.out, "speed");
    const number_table arrows = read_numbers("arrows");
    size_t checked = 0;
    for (size_t i = 0; i < arrows.count; i++) {
        const double *arrow = arrows.rows[i];
        if (fabs(arrow[0] + arrow[2] / 2) > 0.1 || fabs(arrow[1] + arrow[3] / 2) > 0.6)
            continue;
        /* Along the middle meridian the wind is eastward, and towards the equator. */
        assert_true(arrow[2] > 0 && arrow[3] * arrow[1] < 0);
        checked++;
    }
    assert_true(checked >= 20);
    free(arrows.rows);
}

static void a_polarised_sheet_has_its_maps_and_spectra(void **state)
{
    (void)state;
    need_program("gnuplot");
    const program_run run = run_expecting(0, "irf fit stokes.txt --pol --lmax 3 --method diagonal "
                                             "-o teb.h5 --plot teb.svg && cat teb.svg");
    static const char *const parts[] = {"Fit: I", "Fit: Q", "Fit: U", ">E<", ">B<", "of Q, U"};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        assert_mentions(run.out, parts[i]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_to_name_a_vector_gives_its_coefficients),
        cmocka_unit_test(two_files_that_hold_both_components_are_one_data_set),
        cmocka_unit_test(component_files_may_use_one_name),
        cmocka_unit_test(derivatives_match_their_closed_forms),
        cmocka_unit_test(stokes_parameters_go_to_t_e_and_b_and_back),
        cmocka_unit_test(polarisation_taken_as_scalars_gets_a_warning),
        cmocka_unit_test(restricted_bases_leave_the_rest_at_zero),
        cmocka_unit_test(every_normalisation_has_its_value),
        cmocka_unit_test(what_cannot_be_a_field_is_refused),
        cmocka_unit_test(arrows_point_along_the_field),
        cmocka_unit_test(a_polarised_sheet_has_its_maps_and_spectra),
    };
    return cmocka_run_group_tests(tests, prepare, leave_scratch_folder);
}
