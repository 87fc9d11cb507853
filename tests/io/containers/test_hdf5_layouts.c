/* HDF5 samples as other programs lay them out and describe them. */
#include "groups.h"
#include "makers.h"

#include "io/containers/hdf5_file.h"
#include "io/formats.h"
#include "io/samples/columns.h"

static hid_t start_known(const char *path)
{
    const hid_t file = start_samples(path);
    put_vector(file, "values", make_points().values);
    return file;
}

/* MATLAB stores its columns as rows, after a block of 512 bytes. */
static const char *put_matlab(const char *first_name)
{
    const known_points points = make_points();
    double values[2][POINTS];
    for (int p = 0; p < POINTS; p++)
        values[1][p] = -2 * (values[0][p] = points.values[p]);
    const hid_t creation = H5Pcreate(H5P_FILE_CREATE);
    assert_true(H5Pset_userblock(creation, 512) >= 0);
    const hid_t file = H5Fcreate("a.mat", H5F_ACC_TRUNC, creation, H5P_DEFAULT);
    put_dataset(file, first_name, H5T_NATIVE_DOUBLE, 1, POINTS, H5P_DEFAULT, points.theta);
    put_dataset(file, "phi", H5T_NATIVE_DOUBLE, 1, POINTS, H5P_DEFAULT, points.phi);
    if (strcmp(first_name, "theta") == 0)
        put_dataset(file, "values", H5T_NATIVE_DOUBLE, 2, POINTS, H5P_DEFAULT, values);
    end_hdf5(file);
    assert_true(H5Pclose(creation) >= 0);
    run_expecting(0, "printf 'MATLAB 7.3 MAT-file' | dd of=a.mat conv=notrunc");
    return "a.mat";
}

static void vectors_and_signals_may_lie_lengthwise(void **state)
{
    (void)state;
    assert_mentions(samples_refusal(put_matlab("th"), NO_OPTIONS),
                    "MATLAB file with no variable theta");
    const irf_samples *samples = samples_in(put_matlab("theta"), NO_OPTIONS);
    assert_true(samples->count == POINTS && samples->signal_count == 2);
    assert_known_field(samples, 0, 1, 1e-13);
    assert_known_field(samples, 1, -2, 1e-13);
    assert_known_fit("a.mat", 1e-9);
}

static void the_parts_of_a_complex_number_are_known_by_name(void **state)
{
    (void)state;
    static const char *const names[][2] = {{"real", "imag"}, {"Re", "Im"}, {"r", "i"}};
    float pairs[POINTS][2];
    for (int p = 0; p < POINTS; p++)
        pairs[p][1] = -(pairs[p][0] = (float)p + 1);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const hid_t file = start_samples("complex.h5"),
                    type = H5Tcreate(H5T_COMPOUND, sizeof *pairs);
        assert_true(H5Tinsert(type, names[i][1], 0, H5T_NATIVE_FLOAT) >= 0 &&
                    H5Tinsert(type, names[i][0], sizeof(float), H5T_NATIVE_FLOAT) >= 0);
        put_dataset(file, "values", type, POINTS, 0, H5P_DEFAULT, pairs);
        assert_true(H5Tclose(type) >= 0);
        end_hdf5(file);
        const irf_samples *samples = samples_in("complex.h5", NO_OPTIONS);
        assert_true(samples->is_complex && samples->values[4] == -3 && samples->values[5] == 3);
    }
}

static void names_may_be_a_list(void **state)
{
    (void)state;
    const double values[POINTS][2] = {{1, 2}};
    for (int is_fixed = 0; is_fixed < 2; is_fixed++) {
        const hid_t file = start_samples("named.h5"), type = H5Tcopy(H5T_C_S1);
        put_dataset(file, "values", H5T_NATIVE_DOUBLE, POINTS, 2, H5P_DEFAULT, values);
        assert_true(H5Tset_size(type, is_fixed ? 5 : H5T_VARIABLE) >= 0);
        put_attribute(file, "/", "signal_names", type, 2,
                      is_fixed ? (const void *)"depthage\0" : (const char *[]){"depth", "age"});
        assert_true(H5Tclose(type) >= 0);
        end_hdf5(file);
        assert_string_equal(samples_in("named.h5", NO_OPTIONS)->names[0].text, "depth");
        assert_near(samples_in("named.h5", (irf_sample_options){.field = "age"})->values[0], 2, 0);
    }
}

static void another_programs_version_is_not_ours(void **state)
{
    (void)state;
    for (int spelling = 0; spelling < 3; spelling++) {
        const hid_t file = start_known("other.h5");
        if (spelling == 0)
            put_text_attribute(file, "/", "format_version", "4.2.1");
        else
            put_attribute(file, "/", "format_version", H5T_NATIVE_INT, spelling == 1 ? 0 : 2,
                          (int[]){7, 1});
        end_hdf5(file);
        assert_known_field(samples_in("other.h5", NO_OPTIONS), 0, 1, 1e-13);
    }
}

/* The version of a dataset's layout is the byte before its class, address and size. */
static void a_newer_library_is_named_as_the_cause(void **state)
{
    (void)state;
    const hid_t file = start_known("newer.h5"), dataset = H5Dopen2(file, "values", H5P_DEFAULT);
    const uint64_t place[] = {H5Dget_offset(dataset), POINTS * sizeof(double)};
    assert_true(H5Dclose(dataset) >= 0);
    end_hdf5(file);
    size_t size;
    char *bytes = (char *)contents_of("newer.h5", &size),
         *found = memmem(bytes, size, place, sizeof place);
    require(found && found[-2] == 3, "the layout is not where it was expected");
    found[-2] = 5;
    assert_mentions(samples_refusal(put_bytes("newer.h5", bytes, size), NO_OPTIONS),
                    "/values was written by a newer HDF5");
    bytes[8] = 4;
    assert_mentions(samples_refusal(put_bytes("newer.h5", bytes, size), NO_OPTIONS), "newer HDF5");
}

static void packing_and_fill_values_are_applied(void **state)
{
    (void)state;
    const known_points points = make_points();
    short packed[POINTS] = {-32767, -5, 30000};
    for (int p = 3; p < POINTS; p++)
        packed[p] = (short)lround((points.values[p] - 5) * 1000);
    const hid_t file = start_samples("packed.h5");
    put_dataset(file, "values", H5T_NATIVE_SHORT, POINTS, 0, H5P_DEFAULT, packed);
    put_attribute(file, "values", "scale_factor", H5T_NATIVE_DOUBLE, 0, &(double){1e-3});
    put_attribute(file, "values", "add_offset", H5T_NATIVE_INT, 1, &(int){5});
    put_attribute(file, "values", "_FillValue", H5T_NATIVE_SHORT, 0, &packed[0]);
    put_text_attribute(file, "values", "missing_value", "-5");
    put_attribute(file, "values", "valid_max", H5T_NATIVE_SHORT, 0, &(short){20000});
    put_text_attribute(file, "values", "units", "K");
    end_hdf5(file);
    const irf_samples *samples = samples_in("packed.h5", NO_OPTIONS);
    assert_int_equal(samples->dropped_missing, 3);
    assert_string_equal(samples->units[0].text, "K");
    assert_known_field(samples, 0, 1, 5e-4);
}

static void packing_that_is_no_number_is_refused(void **state)
{
    (void)state;
    const hid_t file = start_known("odd.h5");
    put_text_attribute(file, "values", "scale_factor", "one half");
    end_hdf5(file);
    assert_mentions(samples_refusal("odd.h5", NO_OPTIONS), "scale_factor of /values");
}

static void our_layout_in_netcdf_drops_unwritten_cells(void **state)
{
    (void)state;
    known_points points = make_points();
    points.values[7] = NC_FILL_DOUBLE;
    static const int modes[] = {NC_NETCDF4, 0};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const int file = start_netcdf("masked.nc", modes[i]);
        define(file, "theta", NC_DOUBLE, "n=40", "");
        define(file, "phi", NC_DOUBLE, "n", "");
        define(file, "values", NC_FLOAT, "n", "");
        fill(file, "theta", points.theta);
        fill(file, "phi", points.phi);
        fill(file, "values", points.values);
        end_netcdf(file);
        const irf_samples *samples = samples_in("masked.nc", NO_OPTIONS);
        assert_int_equal(samples->dropped_missing, 1);
        assert_known_field(samples, 0, 1, 1e-6);
    }
}

static const char *put_angles(const char *theta_unit, double offset, double factor,
                              const char *phi_unit, double direction)
{
    known_points points = make_points();
    for (int p = 0; p < POINTS; p++) {
        points.theta[p] = offset + factor * points.latitude[p];
        points.phi[p] = direction * points.longitude[p];
    }
    const hid_t file = start_hdf5("angles.h5");
    put_vector(file, "theta", points.theta);
    put_vector(file, "phi", points.phi);
    put_vector(file, "values", points.values);
    put_text_attribute(file, "theta", "units", theta_unit);
    put_text_attribute(file, "phi", "units", phi_unit);
    end_hdf5(file);
    return "angles.h5";
}

static void the_units_of_angles_are_obeyed(void **state)
{
    (void)state;
    assert_known_field(samples_in(put_angles("degrees", 90, -1, "deg", 1), NO_OPTIONS), 0, 1,
                       1e-13);
    assert_known_field(
        samples_in(put_angles("degrees_north", 0, 1, "degrees_west", -1), NO_OPTIONS), 0, 1, 1e-13);
    assert_known_field(samples_in(put_angles("degree", 90, -1, "rad", DEGREE), NO_OPTIONS), 0, 1,
                       1e-13);
    assert_mentions(samples_refusal(put_angles("K", 90, -1, "deg", 1), NO_OPTIONS), "units 'K'");
    assert_mentions(samples_refusal(put_angles("degrees_east", 90, -1, "deg", 1), NO_OPTIONS),
                    "colatitude");
}

static void fields_keep_their_kind_units_and_frame(void **state)
{
    (void)state;
    known_points points = make_points();
    double values[6 * POINTS];
    for (int i = 0; i < 6 * POINTS; i++)
        values[i] = i;
    irf_name units[6] = {{"K"}, {"uK"}};
    for (irf_field_kind kind = IRF_FIELD_SCALAR; kind <= IRF_FIELD_POLARISED; kind++) {
        const irf_samples written = {.count = POINTS,
                                     .theta = points.theta,
                                     .phi = points.phi,
                                     .signal_count = 6,
                                     .kind = kind,
                                     .values = values,
                                     .units = units,
                                     .frame = {"G"}};
        assert_ok(try_saving_samples("kind.h5", &written, NULL, NULL));
        const irf_samples *read = samples_in("kind.h5", NO_OPTIONS);
        assert_true(read->kind == kind && read->signal_count == 6);
        assert_memory_equal(read->values, values, sizeof values);
        assert_string_equal(read->units[1].text, "uK");
        assert_string_equal(read->frame.text, "G");
        irf_hdf5 *file = irf_hdf5_open("kind.h5");
        assert_int_equal(irf_hdf5_get_integer(file, "/", "format_version"), kind ? 2 : 1);
        irf_hdf5_close(file);
    }
    const hid_t file = start_known("spin.h5");
    put_attribute(file, "/", "spin", H5T_NATIVE_INT, 0, &(int){3});
    end_hdf5(file);
    assert_mentions(samples_refusal("spin.h5", NO_OPTIONS), "spin 3");
}

static void check_chunks(const char *path)
{
    const known_points points = make_points();
    irf_input input;
    assert_ok(irf_input_open(&input, path, NULL));
    irf_column_request request = {.wants_points = true, .wants_values = true, .most_rows = 16};
    for (bool has_more = true; has_more;) {
        irf_columns columns = {.source = path};
        assert_ok(irf_format_hdf5.read_columns(&input, &request, &columns, NULL));
        assert_int_equal(columns.row_count, request.first_row < 32 ? 16 : 8);
        const irf_column *theta = irf_find_column(&columns, IRF_ROLE_THETA, IRF_ROLE_THETA);
        for (size_t row = 0; row < columns.row_count; row++) {
            assert_near(irf_cell(theta, row), points.theta[request.first_row + row], 0);
            assert_near(irf_cell(&columns.items[1], row),
                        -2 * points.values[request.first_row + row], 0);
        }
        request.first_row += columns.row_count;
        has_more = columns.has_more;
        irf_columns_release(&columns);
    }
    assert_int_equal(request.first_row, POINTS);
    irf_input_close(&input);
}

static void rows_come_a_chunk_at_a_time(void **state)
{
    (void)state;
    check_chunks(put_matlab("theta"));
    assert_ok(try_saving_samples("rows.h5", samples_in("a.mat", NO_OPTIONS), NULL, NULL));
    check_chunks("rows.h5");
}

int test_hdf5_layouts(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectors_and_signals_may_lie_lengthwise),
        cmocka_unit_test(the_parts_of_a_complex_number_are_known_by_name),
        cmocka_unit_test(names_may_be_a_list),
        cmocka_unit_test(another_programs_version_is_not_ours),
        cmocka_unit_test(a_newer_library_is_named_as_the_cause),
        cmocka_unit_test(packing_and_fill_values_are_applied),
        cmocka_unit_test(packing_that_is_no_number_is_refused),
        cmocka_unit_test(our_layout_in_netcdf_drops_unwritten_cells),
        cmocka_unit_test(the_units_of_angles_are_obeyed),
        cmocka_unit_test(fields_keep_their_kind_units_and_frame),
        cmocka_unit_test(rows_come_a_chunk_at_a_time),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
