/* The files in which geomagnetism, gravity and pyshtools keep coefficients. Unless a case says
 * otherwise, each holds C10, C11, S11, S21, C22 = 3, 5, 7, 11, 2. */
#include "files.h"

static const double theta = 0.7, phi = 2.1;

static double closed_form(irf_norm norm)
{
    const double x = sin(theta) * cos(phi), y = sin(theta) * sin(phi), z = cos(theta);
    const double first = 3 * z + 5 * x + 7 * y, second = 11 * y * z + x * x - y * y;
    if (norm == IRF_NORM_UNNORMALIZED)
        return first + 3 * (11 * y * z + 2 * (x * x - y * y));
    return norm == IRF_NORM_SCHMIDT ? first + sqrt(3) * second
                                    : sqrt(3) * first + sqrt(15) * second;
}

static irf_complex evaluate(const irf_coefficients *coefficients, size_t signal)
{
    irf_complex harmonics[9], sum = 0;
    const size_t size = irf_signal_size(coefficients);
    require(size <= 9 && signal < coefficients->signal_count, "the wrong size");
    assert_ok(irf_harmonics(coefficients->bandlimit, theta, phi, harmonics, NULL));
    for (size_t i = 0; i < size; i++)
        sum += coefficients->values[signal * size + i] * harmonics[i];
    return sum;
}

static const irf_coefficients *check_field(const char *path, irf_norm norm)
{
    const irf_coefficients *read = coefficients_in(path, NO_FLAGS);
    require(!read->is_complex && !warned()[0], "%s: %s", path, warned());
    require(cabs(evaluate(read, 0) - closed_form(norm)) < 1e-13, "%s has another value", path);
    return read;
}

static const char *seed(const char *name)
{
    char path[64];
    (void)snprintf(path, sizeof path, "fuzz/seeds/%s", name);
    return source_file(path);
}

/* A seed after a script of sed, as the file "edited". */
static const char *edited(const char *name, const char *script)
{
    run_expecting(0, "sed '%s' %s > edited", script, seed(name));
    return "edited";
}

static void each_format_gives_the_closed_form(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        irf_norm norm;
        double sigma_factor; /* of C11 over the real part of a_11, or 0 for no errors */
    } files[] = {{"shc/epochs.shc", IRF_NORM_SCHMIDT, 0},
                 {"cof/model.cof", IRF_NORM_SCHMIDT, 0},
                 {"bshc/model.bshc", IRF_NORM_4PI, 0},
                 {"pds/unnormalized.tab", IRF_NORM_UNNORMALIZED, 3},
                 {"icgem/header.gfc", IRF_NORM_UNNORMALIZED, 3},
                 {"grace/yaml.txt", IRF_NORM_4PI, 1},
                 {"grace/records.txt", IRF_NORM_4PI, 1},
                 {"dov/errors.dov", IRF_NORM_4PI, 1}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const irf_coefficients *read = check_field(seed(files[i].name), files[i].norm);
        assert_true((read->sigma != NULL) == (files[i].sigma_factor > 0));
        for (int m = -1; read->sigma && m <= 1; m += 2)
            assert_at_most(cabs(read->sigma[irf_index(1, m)] -
                                (0.2 + 0.3 * I) * sqrt(2 * M_PI / files[i].sigma_factor)),
                           1e-15);
        assert_mentions(samples_refusal(seed(files[i].name), NO_OPTIONS), "holds coefficients");
    }
}

#define ROWS "1, 0, 3, 0\n1, 1, 5, 7\n2, 0, 0, 0\n2, 1, 0, 11\n2, 2, 2, 0\n"
#define SINGLES "1 0 3\n1 1 5\n1 -1 7\n2 0 0\n2 1 0\n2 -1 11\n2 2 2\n2 -2 0\n"

static void other_spellings_give_the_same(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        irf_norm norm;
    } files[] = {
        {"1.0, 1.0, 0.0, 2, 2, 1, 0.0, 0.0\n" ROWS, IRF_NORM_4PI},
        {"1.0, 1.0, 0.0, 2, 2, 0\n" ROWS, IRF_NORM_UNNORMALIZED},
        {"A label\n1738 4902 0 2 2 0 0 0\n" ROWS, IRF_NORM_UNNORMALIZED},
        {"1.0e+00, 1.0e+00, 0.0e+00, 2\n" ROWS, IRF_NORM_4PI},
        {"1 2 1 1 1\n2020\n" SINGLES, IRF_NORM_SCHMIDT},
        {"A title\n" SINGLES, IRF_NORM_4PI},
        {"1 -1 7\n1 0 3\n1 1 5\n2 -1 11\n2 2 2\n", IRF_NORM_4PI},
        {"l,m,value,error\n1,-1,7,1\n1,0,3,1\n1,1,5,1\n2,-1,11,1\n2,2,2,1\n", IRF_NORM_4PI},
        {"2020 gravity model\n1 0 3 0 1 0\n1 1 5 7 1 1\n2 1 0 11 1 1\n2 2 2 0 1 1\n", IRF_NORM_4PI},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        check_field(put_text("c", files[i].text), files[i].norm);
    coefficients_in(put_text("c", "1 0 3 0 -1 0\n1 1 5 7 1 1\n"), NO_FLAGS);
    assert_mentions(warned(), "line 1 lacks them or has a negative one");
    static const char *const damaged[] = {"O, 0, 1, 0\n" ROWS, ", 0, 1, 0\n" ROWS,
                                          "0, n/a, 1, 0\n" ROWS};
    for (size_t i = 0; i < COUNT_OF(damaged); i++) {
        coefficients_in(put_text("c", damaged[i]), NO_FLAGS);
        assert_mentions(warned(), "line 1: skipped as a header");
    }
    check_field(put_text("c", "#O, 0, 1, 0\n" ROWS), IRF_NORM_4PI);
    coefficients_in(edited("cof/model.cof", "/99999/d"), NO_FLAGS);
    assert_mentions(warned(), "may be truncated");
}

/* SHTOOLS' complex harmonics of degree 1 are sqrt(3) z and +-sqrt(3 / 2) (x +- i y). */
static void complex_cells_are_of_shtools_harmonics(void **state)
{
    (void)state;
    const irf_coefficients *read = coefficients_in(seed("shtools/complex_cells.txt"), NO_FLAGS);
    const irf_complex wave = sqrt(1.5) * sin(theta) * cexp(I * phi);
    const irf_complex expected =
        1 - 2 * I + 3 * sqrt(3) * cos(theta) + 0.5 * I * wave + 4 * conj(wave);
    assert_true(read->is_complex);
    assert_at_most(cabs(evaluate(read, 0) - expected), 1e-14);
}

static void epochs_and_rates_are_named_signals(void **state)
{
    (void)state;
    run_expecting(0, "irf convert %s -o a.h5 && irf convert a.h5 -o a.shc", seed("shc/epochs.shc"));
    assert_mentions(contents_of("a.shc", NULL),
                    "\n1 2 2 2 1 2000.0 2005.5\n 2000.0 2005.5\n1 0 3.0");
    const irf_coefficients *read = check_field("a.shc", IRF_NORM_SCHMIDT);
    assert_near(creal(evaluate(read, 1)), 10 * closed_form(IRF_NORM_SCHMIDT), 1e-12);
    assert_string_equal(read->names[1].text, "2005.5");
    assert_string_equal(read->units[1].text, "nT");
    read = coefficients_in(seed("cof/model.cof"), NO_FLAGS);
    assert_near(creal(evaluate(read, 1)), 10 * closed_form(IRF_NORM_SCHMIDT), 1e-12);
    assert_string_equal(read->units[1].text, "nT/yr");
    assert_string_equal(read->model.release_date.text, "12/10/2019");
}

static void headers_survive_every_format(void **state)
{
    (void)state;
    const program_run run = run_expecting(
        0,
        "irf convert %s -o a.h5 && irf convert a.h5 -o a.txt && irf convert a.txt -o a.dov && "
        "irf convert a.dov -o a.nc && irf convert a.nc -o a.gfc && irf convert a.gfc -o a.fits",
        seed("icgem/header.gfc"));
    assert_mentions(run.err, "a.gfc (icgem; real, 4pi, no Condon-Shortley phase)");
    assert_mentions(run.err, "a.fits has no place for the standard errors");
    assert_mentions(contents_of("a.gfc", NULL),
                    "product_type topography\nmodelname Test 2\nbody moon\ngravity_constant "
                    "4902800000000\nradius 1738000\nmax_degree 2\nerrors calibrated\nnorm "
                    "fully_normalized\ntide_system tide_free\n");
    assert_string_equal(check_field("a.fits", IRF_NORM_UNNORMALIZED)->model.body.text, "moon");
    run_expecting(0, "irf convert %s -o p.h5 && irf convert p.h5 --format pds -o p.tab",
                  seed("pds/unnormalized.tab"));
    const irf_coefficients *read = check_field("p.tab", IRF_NORM_UNNORMALIZED);
    assert_true(read->radius == 1738e3 && read->gravity_constant == 4902.8e9 &&
                read->model.gravity_constant_sigma == 2e5 && read->model.reference_longitude == 10);
    for (int is_yaml = 0; is_yaml < 2; is_yaml++) {
        read = coefficients_in(seed(is_yaml ? "grace/yaml.txt" : "grace/records.txt"), NO_FLAGS);
        assert_true(read->gravity_constant == 3.986004415e14 && read->radius == 6378136.3);
        assert_string_equal(read->model.tide_system.text, is_yaml ? "zero_tide" : "tide_free");
    }
}

static void damaged_models_are_refused(void **state)
{
    (void)state;
    static const struct {
        const char *name, *script, *message;
    } cases[] = {
        {"shc/epochs.shc", "$d", "line 10: the file is truncated"},
        {"shc/epochs.shc", "3d", "line 3: the header counts 2 epochs"},
        {"shc/epochs.shc", "6s/70//", "line 6: the row is short"},
        {"shc/epochs.shc", "6s/$/ 1/", "line 6: the row has 3 values"},
        {"shc/epochs.shc", "2s/1 2/1 1/", "line 7: the degree 2 is above the header's"},
        {"cof/model.cof", "3s/70.0//", "line 3: the row is short"},
        {"cof/model.cof", "$a 1 0 1 0 0 0", "line 9: a second model"},
        {"cof/model.cof", "1s/.*/IGRF00 1900.00 10 0 0 1900.00 1905.00 -1.0 600.0/", ".shc"},
        {"pds/unnormalized.tab", "4,$d", "line 3: the file is truncated"},
        {"pds/unnormalized.tab", "$d", "line 5: the file is truncated"},
        {"pds/unnormalized.tab", "1s/ 2,/141,/g; $a 141, 141, 1e-300, 0, 0, 0", "above degree 140"},
        {"grace/yaml.txt", "$d", "line 20: the file is truncated"},
        {"grace/records.txt", "7,$d", "line 6: the file is truncated"},
        {"grace/records.txt", "$a GRDOTA 2 0 1 0 0 0", "line 10: 'GRDOTA' is a time-variable"},
        {"dov/errors.dov", "$a 3, 0, 1, 1\\n3, 1, 1, 1", "line 11: the file is truncated"},
        {"bshc/model.bshc", "$a 1", "takes 112 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(coefficients_refusal(edited(cases[i].name, cases[i].script)),
                        cases[i].message);
}

/* Each conversion is refused or warned of with a remedy, and the remedy gives the right field. */
static void remedies_give_the_right_field(void **state)
{
    (void)state;
    static const struct {
        const char *name, *script, *output, *advice, *remedy;
        irf_norm norm;
    } cases[] = {
        {"dov/errors.dov", "3{h;d};4G", "o.h5", "--input-format dov", "--input-format dov",
         IRF_NORM_4PI},
        {"pds/unnormalized.tab", "1s/ 0,/ 2,/", "o.h5", "--norm", "--norm schmidt",
         IRF_NORM_SCHMIDT},
        {"pds/unnormalized.tab", "1s/E-04/E 04/", "o.h5", "--norm", "--norm unnormalized",
         IRF_NORM_UNNORMALIZED},
        {"pds/unnormalized.tab", "1s/$/, remark/", "o.h5", "--norm", "--norm unnormalized",
         IRF_NORM_UNNORMALIZED},
        {"icgem/header.gfc", "s/unnormalized/gauss/", "o.h5", "--norm", "--norm sn3d",
         IRF_NORM_SCHMIDT},
        {"grace/yaml.txt", "s/fully normalized/none/", "o.h5", "--norm", "--norm unnormalized",
         IRF_NORM_UNNORMALIZED},
        {"dov/errors.dov", "1i 6.3712e+06, 2", "o.h5", "--norm schmidt", "--norm schmidt",
         IRF_NORM_SCHMIDT},
        {"dov/errors.dov", "1i # unnormalised", "o.h5", "--norm", "--norm unnormalized",
         IRF_NORM_UNNORMALIZED},
        {"cof/model.cof", "", "o.shc", "--signal N", "--signal 1", IRF_NORM_SCHMIDT},
        {"shc/epochs.shc", "", "o.nc", "--signal N", "--signal 1", IRF_NORM_SCHMIDT},
        {"bshc/model.bshc", "", "o.shc", "--epoch", "--epoch 1999.5", IRF_NORM_4PI},
        {"dov/errors.dov", "", "o.gfc", "--gravity-constant and --reference-radius",
         "--gravity-constant 4e14 --reference-radius 6e6", IRF_NORM_4PI},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        edited(cases[i].name, cases[i].script);
        const program_run run = run_shell("irf convert edited -o %s", cases[i].output);
        assert_mentions(run.err, cases[i].advice);
        assert_true(run.status == 1 || strstr(run.err, "warning"));
        assert_null(strstr(
            run_expecting(0, "irf convert edited -o %s %s", cases[i].output, cases[i].remedy).err,
            "warning"));
        check_field(cases[i].output, cases[i].norm);
    }
    assert_true(coefficients_in("o.shc", NO_FLAGS)->model.epoch == 1999.5);
    const char *ambiguous = seed("complex/ambiguous.txt");
    assert_mentions(coefficients_refusal(ambiguous), "--input-format complex");
    run_expecting(0, "irf convert %s --input-format complex -o o.h5", ambiguous);
    assert_true(coefficients_in("o.h5", NO_FLAGS)->values[1] == 3 + 4 * I);
}

static void a_shortened_model_opens_once_its_header_says_so(void **state)
{
    (void)state;
    assert_mentions(coefficients_refusal(edited("pds/unnormalized.tab", "4,$d")), "in its header");
    const irf_coefficients *read =
        coefficients_in(edited("pds/unnormalized.tab", "4,$d; 1s/ 2,/ 1,/g"), NO_FLAGS);
    assert_near(creal(read->values[2]), 3 * sqrt(4 * M_PI / 3), 1e-14);
}

static void naming_shtools_keeps_a_stated_norm_unless_another_is_given(void **state)
{
    (void)state;
    const char *path = seed("pds/unnormalized.tab");
    run_expecting(0, "irf convert %s --input-format shtools -o o.h5", path);
    check_field("o.h5", IRF_NORM_UNNORMALIZED);
    run_expecting(1, "irf convert %s --norm n3d -o o.h5", path);
    run_expecting(0, "irf convert %s --input-format shtools --norm n3d -o o.h5", path);
    check_field("o.h5", IRF_NORM_4PI);
}

/* At degree and order 140 the factor is about 1e-282. */
static void unnormalized_text_never_overflows(void **state)
{
    (void)state;
    run_expecting(0, "echo '140 140 1 0' | irf convert - --to-norm unnormalized -o u.txt");
    const char *row = strstr(contents_of("u.txt", NULL), "\n140 140 ");
    require(row, "no last row");
    assert_near(log(strtod(row + 9, NULL)), (log(2 * 281) - lgamma(281)) / 2, 1e-11);
    const char *const rows[] = {"141 0 1 0", "140 140 1e-40 0"};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *command = "irf convert - --to-norm unnormalized -o v.txt";
        assert_mentions(run_expecting(1, "echo '%s' | %s", rows[i], command).err, "lower --lmax");
        run_expecting(0, "echo '%s' | %s --lmax 139", rows[i], command);
    }
    assert_mentions(
        run_expecting(1, "echo '140 140 1e40 0' | irf convert - --norm unnormalized -o u.h5").err,
        "too large");
}

static void published_magnetic_models(void **state)
{
    (void)state;
    need_reference_data();
    run_expecting(0, "irf convert $IRF_REFERENCE_DATA/IGRF14.shc -o igrf.h5 && "
                     "irf convert igrf.h5 --signal 26 --norm schmidt -o igrf.txt && "
                     "irf convert $IRF_REFERENCE_DATA/WMM.COF --norm schmidt -o wmm.txt");
    const char *numbers = "awk '$1 == 1 { for (i = 3; i <= NF; i++) printf "
                          "\"%.10g \", $i }'";
    assert_mentions(run_expecting(0, "%s igrf.txt", numbers).out, "-29350 0 -1410.3 4545.5 ");
    assert_mentions(contents_of("igrf.txt", NULL), "# name: 2025.0\n");
    assert_mentions(run_expecting(0, "%s wmm.txt", numbers).out,
                    "-29351.8 0 12 0 -1410.8 4545.4 9.7 -21.5 ");
    const irf_coefficients *read = coefficients_in("igrf.h5", NO_FLAGS);
    assert_true(read->bandlimit == 14 && read->signal_count == 27);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_gives_the_closed_form),
        cmocka_unit_test(other_spellings_give_the_same),
        cmocka_unit_test(complex_cells_are_of_shtools_harmonics),
        cmocka_unit_test(epochs_and_rates_are_named_signals),
        cmocka_unit_test(headers_survive_every_format),
        cmocka_unit_test(damaged_models_are_refused),
        cmocka_unit_test(remedies_give_the_right_field),
        cmocka_unit_test(a_shortened_model_opens_once_its_header_says_so),
        cmocka_unit_test(naming_shtools_keeps_a_stated_norm_unless_another_is_given),
        cmocka_unit_test(unnormalized_text_never_overflows),
        cmocka_unit_test(published_magnetic_models),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
