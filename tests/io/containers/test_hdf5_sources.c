/* HDF5 datasets whose numbers lie in other files. */
#include "groups.h"
#include "makers.h"

enum { HALF = POINTS / 2 };

static void put_part(const char *path, size_t first, hsize_t count)
{
    const hid_t file = start_hdf5(path);
    put_dataset(file, "part", H5T_NATIVE_DOUBLE, count, 0, H5P_DEFAULT,
                make_points().values + first);
    end_hdf5(file);
}

/* Its values are the first `count` halves of the known ones, from files beside it. */
static void put_virtual(const char *path, hsize_t count, double fill_value)
{
    static const char *const sources[] = {"first.h5", "second.h5"};
    const hid_t file = start_samples(path), creation = H5Pcreate(H5P_DATASET_CREATE);
    const hid_t whole = H5Screate_simple(1, &(hsize_t){POINTS}, NULL),
                half = H5Screate_simple(1, &(hsize_t){HALF}, NULL);
    assert_true(H5Pset_fill_value(creation, H5T_NATIVE_DOUBLE, &fill_value) >= 0);
    for (hsize_t k = 0; k < count; k++) {
        assert_true(H5Sselect_hyperslab(whole, H5S_SELECT_SET, &(hsize_t){k * HALF}, NULL,
                                        &(hsize_t){HALF}, NULL) >= 0);
        assert_true(H5Pset_virtual(creation, whole, sources[k], "part", half) >= 0);
    }
    put_dataset(file, "values", H5T_NATIVE_DOUBLE, POINTS, 0, creation, NULL);
    assert_true(H5Sclose(half) >= 0 && H5Sclose(whole) >= 0 && H5Pclose(creation) >= 0);
    end_hdf5(file);
}

static void assert_spared(const char *input, const char *source)
{
    run_expecting(0, "cp %s before && ln -sf %s alias.h5", source, source);
    assert_mentions(run_expecting(1, "irf fit %s --lmax 1 -o %s", input, source).err,
                    "holds data of the input");
    run_expecting(1, "irf fit %s --lmax 1 --residuals alias.h5", input);
    run_expecting(1, "irf synth known.h5 --points %s -o %s", input, source);
    run_expecting(0, "cmp before %s", source);
}

static void a_virtual_dataset_needs_all_its_sources(void **state)
{
    (void)state;
    run_expecting(0, "mkdir data");
    put_virtual("data/virtual.h5", 2, 0);
    put_part("data/first.h5", 0, HALF);
    assert_mentions(samples_refusal("data/virtual.h5", NO_OPTIONS), "second.h5 is missing");
    end_hdf5(start_hdf5("data/second.h5"));
    assert_mentions(samples_refusal("data/virtual.h5", NO_OPTIONS), "second.h5 is missing");
    put_part("data/second.h5", HALF, HALF - 1);
    assert_mentions(samples_refusal("data/virtual.h5", NO_OPTIONS), "too short");
    put_part("data/second.h5", HALF, HALF);
    assert_known_fit("data/virtual.h5", 1e-9);
    assert_spared("data/virtual.h5", "data/second.h5");
    assert_mentions(run_expecting(1, "irf fit - --lmax 1 < data/virtual.h5").err, "give its name");
}

static void cells_with_no_source_are_refused_or_missing(void **state)
{
    (void)state;
    put_part("first.h5", 0, HALF);
    put_virtual("half.h5", 1, 0);
    assert_mentions(samples_refusal("half.h5", NO_OPTIONS), "not fully written");
    put_virtual("half.h5", 1, NAN);
    const irf_samples *samples = samples_in("half.h5", NO_OPTIONS);
    assert_int_equal(samples->count, HALF);
    assert_known_field(samples, 0, 1, 1e-13);
}

static void external_storage_must_be_whole(void **state)
{
    (void)state;
    const hid_t file = start_samples("stored.h5"), creation = H5Pcreate(H5P_DATASET_CREATE);
    assert_true(H5Pset_external(creation, "a.raw", 8, HALF * sizeof(double)) >= 0 &&
                H5Pset_external(creation, "b.raw", 0, H5F_UNLIMITED) >= 0);
    put_dataset(file, "values", H5T_NATIVE_DOUBLE, POINTS, 0, creation, make_points().values);
    assert_true(H5Pclose(creation) >= 0);
    end_hdf5(file);
    assert_known_fit("stored.h5", 1e-9);
    assert_spared("stored.h5", "b.raw");
    run_expecting(0, "truncate -s -1 b.raw");
    assert_mentions(samples_refusal("stored.h5", NO_OPTIONS), "b.raw, which is truncated");
    run_expecting(0, "rm a.raw");
    assert_mentions(samples_refusal("stored.h5", NO_OPTIONS), "a.raw, which is missing");
}

static void every_file_along_external_links_is_spared(void **state)
{
    (void)state;
    hid_t file = start_samples("linked.h5");
    assert_true(H5Lcreate_external("middle.h5", "link", file, "values", H5P_DEFAULT, H5P_DEFAULT) >=
                0);
    end_hdf5(file);
    assert_mentions(samples_refusal("linked.h5", NO_OPTIONS), "middle.h5, which is missing");
    file = start_hdf5("middle.h5");
    assert_true(H5Lcreate_external("raw.h5", "part", file, "link", H5P_DEFAULT, H5P_DEFAULT) >= 0);
    end_hdf5(file);
    put_part("raw.h5", 0, POINTS);
    assert_known_fit("linked.h5", 1e-9);
    assert_spared("linked.h5", "raw.h5");
    assert_spared("linked.h5", "middle.h5");
}

int test_hdf5_sources(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_virtual_dataset_needs_all_its_sources),
        cmocka_unit_test(cells_with_no_source_are_refused_or_missing),
        cmocka_unit_test(external_storage_must_be_whole),
        cmocka_unit_test(every_file_along_external_links_is_spared),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
