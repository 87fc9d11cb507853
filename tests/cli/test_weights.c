/* Area weights: where they are the default, where they are suggested, and what they mend. */
#include "tables.h"

#include <gsl/gsl_sf_legendre.h>

/* The known field, and detail of degree 80 that equal weights would fold into the low degrees. */
static double detailed_field(direction p)
{
    return known_field(p) + 9 * gsl_sf_legendre_Pl(80, p.z) +
           pow(sin(p.theta), 80) * cos(80 * p.phi);
}

static direction grid_point(int row, int column, bool at_nodes)
{
    const double offset = at_nodes ? 0 : 0.5;
    return direction_at(column + offset, 90 - row - offset);
}

/* The nodes repeat a meridian, and the table's rows are shuffled by a stride that is prime. */
static void write_grids(bool at_nodes)
{
    const int rows = 180 + at_nodes, columns = 360 + at_nodes;
    FILE *table = begin_table("table.txt", "lon lat value"),
         *matrix = begin_table("matrix.txt", "");
    for (int i = 0; i < rows * columns; i++) {
        const int place = (int)(i * 7919L % ((long)rows * columns));
        const direction p = grid_point(place / columns, place % columns, at_nodes);
        (void)fprintf(table, "%g %g %.15g\n", p.lon, p.lat, detailed_field(p));
        (void)fprintf(matrix, "%.15g%c",
                      detailed_field(grid_point(i / columns, i % columns, at_nodes)),
                      (i + 1) % columns ? ' ' : '\n');
    }
    end_table(table);
    end_table(matrix);
}

static void area_weights_keep_detail_out_of_the_low_degrees(void **state)
{
    (void)state;
    for (int at_nodes = 1; at_nodes >= 0; at_nodes--) {
        write_grids(at_nodes);
        program_run run = run_expecting(0, "irf fit table.txt --lmax 10 --weights area -o out.txt");
        assert_mentions(run.err, "area weights (equiangular)");
        assert_mentions(run.err, "own rings");
        assert_known_field("out.txt", 1, 1e-10);
        run = run_expecting(0,
                            "irf fit matrix.txt --extent 0,360,90,-90 --registration %s --lmax 10 "
                            "-o out.txt --json",
                            at_nodes ? "nodes" : "cells");
        assert_mentions(run.err, "\"weights\": \"area\"");
        assert_known_field("out.txt", 1, 1e-10);
    }
    assert_mentions(run_expecting(0, "irf fit table.txt --lmax 10 -o equal.txt").err,
                    "--weights area");
    assert_true(fabs(coefficient("equal.txt", 10, 0, 0)) > 0.01);
    const program_run run =
        run_expecting(0, "irf fit matrix.txt --extent 0,360,90,-90 --registration cells --weights "
                         "none --lmax 10 -o out.txt");
    assert_null(strstr(run.err, "area"));
    assert_same_coefficients("out.txt", "equal.txt", 1e-10);
}

/* The mean of z over the sphere is 0, but most of the samples are in the north. */
static void area_weights_even_out_a_crowd(void **state)
{
    (void)state;
    FILE *file = begin_table("crowd.txt", "lon lat value");
    for (int i = 0; i < 2000 + 700; i++) {
        const direction p = i < 2000 ? fibonacci_point(i, 16000) : fibonacci_point(i - 1900, 800);
        (void)fprintf(file, "%.17g %.17g %.17g\n", p.lon, p.lat, p.z);
    }
    end_table(file);
    assert_mentions(run_expecting(0, "irf fit crowd.txt --lmax 0 -o out.txt").err,
                    "--weights area");
    assert_true(coefficient("out.txt", 0, 0, 0) > 0.6);
    run_expecting(0, "irf fit crowd.txt --lmax 0 --weights area -o out.txt");
    assert_near(coefficient("out.txt", 0, 0, 0), 0, 0.05);
    write_known_table("even.txt", 500, 1, 0);
    assert_null(strstr(run_expecting(0, "irf fit even.txt --lmax 0").err, "area"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(area_weights_keep_detail_out_of_the_low_degrees),
        cmocka_unit_test(area_weights_even_out_a_crowd),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
