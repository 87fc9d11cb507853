/* Matrices in text and NumPy's arrays. Each holds a known field, so that a value which is put in
 * the wrong place shows. */
#include "spelling.h"

enum { ROWS = 6, COLUMNS = 8, CELLS = ROWS * COLUMNS };

typedef struct text_layout {
    const char *corner; /* with any titles; NULL for a matrix that has no coordinates */
    char delimiter;
    bool is_transposed, is_westward, has_colatitudes, has_letters, has_indices;
} text_layout;

static double latitude_of(int row)
{
    return 75 - 30 * row;
}

static double longitude_of(int column)
{
    return 22.5 + 45 * column;
}

static void put_coordinate(FILE *file, const text_layout *layout, bool is_latitude, int index)
{
    const double angle = is_latitude ? latitude_of(index) : longitude_of(index);
    if (layout->has_indices)
        (void)fprintf(file, "%d", index);
    else if (layout->has_letters)
        (void)fprintf(file, "%g°%c", fabs(remainder(angle, 360)),
                      (is_latitude ? "NS" : "EW")[remainder(angle, 360) < 0]);
    else if (is_latitude)
        (void)fprintf(file, "%g", layout->has_colatitudes ? 90 - angle : angle);
    else
        (void)fprintf(file, "%g", layout->is_westward ? 360 - angle : angle);
}

static const char *put_matrix(text_layout layout)
{
    FILE *file = fopen("matrix.txt", "w");
    const bool turned = layout.is_transposed;
    for (int i = layout.corner ? -1 : 0; i < (turned ? COLUMNS : ROWS); i++) {
        if (i < 0)
            (void)fputs(layout.corner, file);
        else if (layout.corner)
            put_coordinate(file, &layout, !turned, i);
        for (int j = 0; j < (turned ? ROWS : COLUMNS); j++) {
            if (layout.corner || j > 0)
                (void)fputc(layout.delimiter, file);
            if (i < 0)
                put_coordinate(file, &layout, turned, j);
            else
                (void)fprintf(
                    file, "%.12g",
                    dipole_field(longitude_of(turned ? i : j), latitude_of(turned ? j : i)));
        }
        (void)fputc('\n', file);
    }
    assert_int_equal(fclose(file), 0);
    return "matrix.txt";
}

/* Signal s is s + 1 times the field. */
static void assert_grid(const irf_samples *samples, size_t count, double tolerance)
{
    assert_int_equal(samples->count, count);
    assert_true(samples->is_grid);
    for (size_t s = 0; s < samples->signal_count; s++)
        for (size_t p = 0; p < count; p++)
            assert_near(samples->values[s * count + p] / (double)(s + 1),
                        dipole_field(samples->phi[p] / DEGREE, 90 - samples->theta[p] / DEGREE),
                        tolerance);
}

#define CELL_EDGES .extent = "0,360,90,-90", .registration = "cells"

static void coordinates_in_the_first_row_and_column(void **state)
{
    (void)state;
    static const text_layout layouts[] = {
        {.corner = "", .delimiter = ','},
        {.corner = "", .delimiter = '\t'},
        {.corner = "", .delimiter = ' '},
        {.corner = "\"\"", .delimiter = ';'},
        {.corner = "NaN", .delimiter = ' '},
        {.corner = "0", .delimiter = ' '},
        {.corner = "8", .delimiter = ' '},
        {.corner = "lat", .delimiter = ','},
        {.corner = "Heights in 2020\n# by hand\n\nlat\\lon", .delimiter = ','},
        {.corner = "", .delimiter = ',', .is_transposed = true},
        {.corner = "lon/lat", .delimiter = ',', .is_transposed = true},
        {.corner = "lat\\lon (°W)", .delimiter = ',', .is_westward = true},
        {.corner = "colat\\lon", .delimiter = ',', .has_colatitudes = true},
        {.corner = "", .delimiter = ',', .has_letters = true},
    };
    for (size_t i = 0; i < COUNT_OF(layouts); i++)
        assert_grid(samples_in(put_matrix(layouts[i]), NO_OPTIONS), CELLS, 1e-9);
    assert_dipole(fit_dipole(put_matrix(layouts[0]), ""), 1);
    assert_mentions(samples_refusal("matrix.txt", (irf_sample_options){.columns = "lat,lon,value"}),
                    "leave out --columns");
    assert_mentions(samples_refusal("matrix.txt", (irf_sample_options){CELL_EDGES}),
                    "leave out --extent");
}

static void unclear_axes_are_asked_for(void **state)
{
    (void)state;
    const char *path = put_matrix((text_layout){"", ',', .has_colatitudes = true});
    assert_grid(samples_in(path, (irf_sample_options){.axes = "colat,lon"}), CELLS, 1e-9);
    path = put_matrix((text_layout){"# longitudes in degrees west\n", ',', .is_westward = true});
    assert_dipole(fit_dipole(path, remedy_after(samples_refusal(path, NO_OPTIONS), "to the west;")),
                  1);
    path = put_text("north.csv", ",0,90,180\n90,13,13,13\n0,12,11,8\n");
    const char *remedy = remedy_after(samples_refusal(path, NO_OPTIONS), "unclear");
    assert_string_equal(remedy, "--axes lat,lon");
    assert_dipole(fit_dipole(path, remedy), 1);
}

static void a_matrix_without_coordinates_needs_its_extent(void **state)
{
    (void)state;
    static const text_layout layouts[] = {{"", ',', .has_indices = true}, {.delimiter = ' '}};
    for (size_t i = 0; i < COUNT_OF(layouts); i++) {
        assert_mentions(samples_refusal(put_matrix(layouts[i]), NO_OPTIONS), "--extent");
        assert_grid(samples_in("matrix.txt", (irf_sample_options){CELL_EDGES}), CELLS, 1e-9);
    }
    assert_dipole(fit_dipole("matrix.txt", "--extent 22.5,337.5,75,-75 --registration nodes"), 1);
    assert_mentions(samples_refusal("matrix.txt", (irf_sample_options){.extent = "0,360,90,-90"}),
                    "--registration");
    assert_mentions(samples_refusal("matrix.txt", (irf_sample_options){.extent = "90,-90,0,360",
                                                                       .registration = "cells"}),
                    "longitudes first");
    assert_mentions(samples_refusal("matrix.txt", (irf_sample_options){.extent = "dh"}),
                    "not the shape");
    assert_grid(samples_in(put_matrix((text_layout){.delimiter = ',', .is_transposed = true}),
                           (irf_sample_options){CELL_EDGES, .axes = "lon,lat"}),
                CELLS, 1e-9);
}

static void the_grids_of_shtools_are_named(void **state)
{
    (void)state;
    put_text("dh.txt", "13 13 13 13 13\n12 11 8 9 12\n7 7 7 7 7\n");
    assert_grid(samples_in("dh.txt", (irf_sample_options){.extent = "dh"}), 12, 1e-14);
    assert_mentions(noted(), "3 cells repeat a meridian");
    put_text("glq.txt", "1 2 3\n4 5 6\n");
    const irf_samples *gauss = samples_in("glq.txt", (irf_sample_options){.extent = "glq"});
    assert_near(cos(gauss->theta[0]), 1 / sqrt(3), 1e-15);
    assert_near(cos(gauss->theta[5]), -1 / sqrt(3), 1e-15);
    assert_near(gauss->phi[5], 4 * M_PI / 3, 1e-15);
}

static void damage_to_a_matrix_is_named(void **state)
{
    (void)state;
    const irf_sample_options placed = {CELL_EDGES};
    assert_mentions(samples_refusal(put_text("a.txt", "1 2 3\n4 5 6\n7 8\n"), placed), "line 3");
    assert_mentions(samples_refusal(put_text("a.txt", "1 2 3\n4 x 6\n"), placed), "line 2: 'x'");
    assert_mentions(samples_refusal(put_text("a.txt", "1 2,500 3\n4 5 6\n"), placed), "thousands");
    assert_mentions(samples_refusal(put_text("a.txt", "x y 3\n4 5 6\n7 8 9\n"), placed), "line 1");
    assert_int_equal(samples_in(put_text("a.txt", "1,,3\n4,5,NaN\n"), placed)->dropped_missing, 2);
    assert_int_equal(samples_in(put_text("a.txt", "NaN 2 3\n4 5 6\n"), placed)->dropped_missing, 1);
    assert_mentions(samples_refusal(put_text("a.txt", "1,2,3\n,,\n4,5,6\n"), placed), "line 2");
    assert_mentions(samples_refusal(put_text("a.txt", "0,1,2,3\n4,7,6,1\n"), placed), "first row");
    assert_mentions(samples_refusal(put_text("a.txt", ",V1\n1,5\n2,3\n3,4\n4,9\n"), placed),
                    "first column");
    assert_mentions(samples_refusal(put_text("a.txt", "1,2,\n3,4,\n"), placed), "every row ends");
    put_text("a.txt", ",0,100,200,300,\n-45,1,2,3,4,\n45,5,6,7,8,\n");
    assert_int_equal(samples_in("a.txt", NO_OPTIONS)->count, 8);
    put_text("a.txt", ",0,100,200,300\n45,1,2,3,4\n-45,5,6,7,8\n0,1,2,3,4\n");
    assert_mentions(samples_refusal("a.txt", NO_OPTIONS), "sort them");
    put_text("a.txt", ",0,100,200,300\n45,1,2,3,4\n45-,5,6,7,8\n");
    assert_mentions(samples_refusal("a.txt", NO_OPTIONS), "line 3: '45-'");
    assert_int_equal(samples_in(put_text("a.txt", "1,2,3\nnan,nan,nan\n"), placed)->count, 3);
}

static const char *put_array(const char *type, bool is_fortran, const char *shape, const void *data,
                             size_t size)
{
    FILE *file = fopen("array.npy", "wb");
    char header[120];
    (void)snprintf(header, sizeof header, "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }",
                   type, is_fortran ? "True" : "False", shape);
    (void)fprintf(file, "\x93NUMPY\1%c%c%c%-117s\n", 0, 118, 0, header);
    assert_int_equal(fwrite(data, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return "array.npy";
}

static void arrays_are_grids_in_either_order(void **state)
{
    (void)state;
    double stack[2][ROWS][COLUMNS];
    float turned[COLUMNS][ROWS][2];
    for (int s = 0; s < 2; s++)
        for (int i = 0; i < ROWS; i++)
            for (int j = 0; j < COLUMNS; j++) {
                stack[s][i][j] = (s + 1) * dipole_field(longitude_of(j), latitude_of(i));
                turned[j][i][s] = (float)stack[s][i][j];
            }
    const irf_sample_options placed = {CELL_EDGES};
    const char *path = put_array("<f8", false, "6, 8", stack, sizeof *stack);
    assert_mentions(samples_refusal(path, NO_OPTIONS), "--extent");
    assert_dipole(fit_dipole(path, "--extent 0,360,90,-90 --registration cells"), 1);
    assert_grid(samples_in(put_array("<f8", false, "2, 6, 8", stack, sizeof stack), placed), CELLS,
                1e-14);
    const irf_samples *both =
        samples_in(put_array("<f4", true, "2, 6, 8", turned, sizeof turned), placed);
    assert_int_equal(both->signal_count, 2);
    assert_grid(both, CELLS, 1e-5);
}

static void arrays_of_rows_and_of_other_types(void **state)
{
    (void)state;
    const irf_sample_options roles = {.columns = "lon,lat,value"};
    static const struct {
        const char *type, *bytes;
        size_t size;
        double value;
    } rows[] = {
        {"|i1", "\x5A\0\xFE", 3, -2},
        {"|u1", "\x5A\0\xFE", 3, 254},
        {">i2", "\0\x5A\0\0\xFF\xFD", 6, -3},
        {"<f2", "\xA0\x55\0\0\0\xBE", 6, -1.5},
        {">f4", "\x42\xB4\0\0\0\0\0\0\x3E\x80\0\0", 12, 0.25},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const irf_samples *sample =
            samples_in(put_array(rows[i].type, false, "1, 3", rows[i].bytes, rows[i].size), roles);
        assert_near(sample->phi[0], M_PI / 2, 0);
        assert_near(sample->values[0], rows[i].value, 0);
    }
    const double pairs[] = {1, 2, 3, 4};
    const irf_sample_options elsewhere = {.points_path = put_text("p.txt", "lon lat\n0 0\n90 0\n")};
    const irf_samples *samples = samples_in(put_array("<c16", false, "2,", pairs, 32), elsewhere);
    assert_true(samples->is_complex);
    assert_memory_equal(samples->values, pairs, sizeof pairs);
    assert_mentions(samples_refusal("array.npy", NO_OPTIONS), "--points");
    assert_mentions(samples_refusal(put_array("|O", false, "1, 3", pairs, 24), roles),
                    "plain numbers");
    assert_mentions(samples_refusal(put_array("<f8", false, "1, 3", pairs, 23), roles),
                    "truncated");
    assert_mentions(samples_refusal(put_array("<f8", false, "1, 3", pairs, 32), roles), "goes on");
    assert_mentions(
        samples_refusal(put_array("<f8", false, "999999999999, 999999999", pairs, 8), roles),
        "truncated");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coordinates_in_the_first_row_and_column),
        cmocka_unit_test(unclear_axes_are_asked_for),
        cmocka_unit_test(a_matrix_without_coordinates_needs_its_extent),
        cmocka_unit_test(the_grids_of_shtools_are_named),
        cmocka_unit_test(damage_to_a_matrix_is_named),
        cmocka_unit_test(arrays_are_grids_in_either_order),
        cmocka_unit_test(arrays_of_rows_and_of_other_types),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
