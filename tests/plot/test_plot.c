#include "support/failing_allocation.h"
#include "support/program.h"

#include "plot/gnuplot.h"
#include "plot/map.h"
#include "plot/picture.h"
#include "plot/quote.h"
#include "plot/sheets.h"

static void the_projection_solves_mollweides_equation(void **state)
{
    (void)state;
    for (int step = 0; step <= 1800; step++) {
        const double theta = M_PI * step / 1800;
        double x, y, theta_back = 0, phi_back = 0;
        irf_map_project(theta, -M_PI_2 + 4 * M_PI, &x, &y);
        assert_near(2 * asin(y) + sin(2 * asin(y)), M_PI * cos(theta), 1e-9);
        assert_near(x, -sqrt(1 - y * y), 1e-7);
        if (step == 0 || step == 1800)
            continue;
        assert_true(irf_map_unproject(x, y, &theta_back, &phi_back));
        assert_near(theta_back, theta, 1e-8);
        assert_near(phi_back, -M_PI_2, 1e-8);
    }
    assert_false(irf_map_unproject(1.9, 0.9, &(double){0}, &(double){0}));
}

static void need_gnuplot(void)
{
    if (irf_check_gnuplot(NULL) != IRF_OK)
        skip();
}

static void assert_gnuplot_reads(const char *text, const char *expected)
{
    FILE *commands = tmpfile(), *printed = tmpfile();
    require(commands && printed, "no temporary file");
    (void)fputs("set encoding utf8; set print '-'; print ", commands);
    irf_quote_label(commands, text);
    (void)fputs(" . '$'\n", commands);
    assert_ok(irf_run_gnuplot(commands, printed, NULL));
    char line[512] = "";
    rewind(printed);
    require(fgets(line, sizeof line, printed) && strrchr(line, '$'), "gnuplot printed %s", line);
    *strrchr(line, '$') = '\0';
    assert_string_equal(line, expected);
    (void)fclose(commands);
    (void)fclose(printed);
}

static void quoted_text_reaches_gnuplot_unchanged(void **state)
{
    (void)state;
    need_gnuplot();
    /* A digit after each character, which a short octal escape would swallow. */
    char text[200] = "";
    for (size_t i = 0; i < 95; i++) {
        text[2 * i] = (char)(' ' + i);
        text[2 * i + 1] = '7';
    }
    assert_gnuplot_reads(text, text);
    assert_gnuplot_reads("Höhe € 🌍", "Höhe € 🌍");
    assert_gnuplot_reads("a\nb\r\t\xE9 \xC0\x80 \xED\xA0\x80 \xE2\x82", "a b  ? ?? ??? ??");
}

static void an_error_in_a_script_stops_it(void **state)
{
    (void)state;
    need_gnuplot();
    FILE *commands = tmpfile(), *printed = tmpfile();
    require(commands && printed, "no temporary file");
    (void)fputs("print no_such_name\nprint 1\n", commands);
    irf_error error;
    assert_int_equal(irf_run_gnuplot(commands, printed, &error), IRF_IO);
    assert_mentions(error.message, "no_such_name");
    (void)fclose(commands);
    (void)fclose(printed);
}

static irf_status save_map(const char *name, irf_error *error)
{
    const irf_samples samples = {.count = 2, .theta = (double[]){1, 2}, .phi = (double[]){3, 4}};
    irf_figure figure = {0};
    assert_ok(irf_draw_samples(&figure, "two points", &samples, 0, error));
    const irf_status status = irf_figure_save_as(&figure, ".", name, IRF_FIGURE_ALL, error);
    irf_figure_release(&figure);
    return status;
}

static void the_kept_sources_draw_the_same_figure(void **state)
{
    (void)state;
    need_gnuplot();
    assert_ok(save_map("map", NULL));
    run_expecting(0, "head -c 4 map.png | grep PNG && head -c 4 map.pdf | grep PDF && "
                     "mv map.svg first.svg && gnuplot -d map.gp && cmp map.svg first.svg");
}

static void without_gnuplot_the_sources_are_still_kept(void **state)
{
    (void)state;
    char path[4096];
    (void)snprintf(path, sizeof path, "%s", getenv("PATH"));
    assert_int_equal(setenv("PATH", ".", 1), 0);
    irf_error error;
    const irf_status status = save_map("bare", &error);
    assert_int_equal(setenv("PATH", path, 1), 0);
    assert_int_equal(status, IRF_IO);
    assert_mentions(error.message, "install");
    assert_string_equal(run_expecting(0, "echo bare.* .irf*").out, "bare.dat bare.gp .irf*\n");
}

/* Y_00 is constant, and these draws are 1 away from their mean. */
static irf_status picture_errors(void *context, irf_error *error)
{
    (void)context;
    irf_complex values[] = {2}, draws[] = {1, 3};
    const irf_coefficients mean = {
        .bandlimit = 1, .signal_count = 1, .values = values, .draws = draws, .draw_count = 2};
    irf_picture picture = {0};
    const irf_status status = irf_picture_of_errors(&picture, &mean, 0, error);
    if (status == IRF_OK)
        assert_near(picture.values[picture.count / 2], 1 / sqrt(4 * M_PI), 1e-10);
    irf_picture_release(&picture);
    return status;
}

static void a_map_of_errors_survives_each_failed_allocation(void **state)
{
    (void)state;
    assert_true(fail_each_allocation(picture_errors, NULL) > 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_projection_solves_mollweides_equation),
        cmocka_unit_test(a_map_of_errors_survives_each_failed_allocation),
        cmocka_unit_test(quoted_text_reaches_gnuplot_unchanged),
        cmocka_unit_test(an_error_in_a_script_stops_it),
        cmocka_unit_test(the_kept_sources_draw_the_same_figure),
        cmocka_unit_test(without_gnuplot_the_sources_are_still_kept),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
