/* Damaged and oversized files are refused, within 1 GB of address space. */
#include "files.h"

#include <fitsio.h>
#include <hdf5.h>
#include <sys/resource.h>
#include <unistd.h>

/* The cap is on top of what is mapped at the start, since sanitizers and BLAS threads reserve a
 * great deal. */
static int enter_with_little_memory(void **state)
{
    char pages[64] = "";
    FILE *mapped = fopen("/proc/self/statm", "r");
    if (!mapped || !fgets(pages, sizeof pages, mapped) || fclose(mapped) != 0)
        return -1;
    const rlim_t cap = strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) + (1 << 30);
    struct rlimit limit = {0};
    (void)getrlimit(RLIMIT_AS, &limit);
    limit.rlim_cur = cap < limit.rlim_cur ? cap : limit.rlim_cur;
    return setrlimit(RLIMIT_AS, &limit) != 0 || enter_scratch_folder(state);
}

static void a_line_of_a_gigabyte(void **state)
{
    (void)state;
    static const char *const heads[] = {"", "lon lat value\\n1 2 3\\n", "0 0 1 0\\n",
                                        "end_of_head\\n"};
    for (size_t i = 0; i < COUNT_OF(heads); i++) {
        char command[200];
        (void)snprintf(command, sizeof command,
                       "printf '%s'; head -c 1073741824 /dev/zero | tr '\\0' 1", heads[i]);
        FILE *pipe = popen(command, "r");
        require(pipe && dup2(fileno(pipe), STDIN_FILENO) >= 0, "no pipe");
        assert_mentions(i < 2 ? samples_refusal("-", NO_OPTIONS) : coefficients_refusal("-"),
                        "limit of 16 MB");
        require(freopen("/dev/null", "r", stdin), "cannot close the pipe");
        /* The writer is cut off, so the line was not read to its end. */
        assert_int_not_equal(pclose(pipe), 0);
    }
    assert_int_equal(truncate(put_text("zeros", "1 2 3"), 1 << 30), 0);
    assert_mentions(samples_refusal("zeros", NO_OPTIONS), "zero byte");
}

static void every_truncation_is_refused(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        size_t step, spare; /* `spare` bytes at the end carry nothing */
        bool is_samples;
    } files[] = {{"v1/real.txt", 1, 1, false},   {"v1/complex.txt", 1, 1, false},
                 {"v1/real.h5", 97, 0, false},   {"v1/real.fits", 160, 0, false},
                 {"v1/samples.h5", 97, 0, true}, {"v1/map.fits", 160, 0, true},
                 {"v1/surface.surf", 1, 7, true}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        size_t size;
        const char *bytes = contents_of(source_file(files[i].name), &size);
        for (size_t kept = 0; kept < size - files[i].spare; kept += files[i].step) {
            put_bytes("cut", bytes, kept);
            assert_mentions(
                files[i].is_samples
                    ? samples_refusal("cut", (irf_sample_options){.content = IRF_READ_POINTS})
                    : coefficients_refusal("cut"),
                "cut");
        }
    }
}

static const char *rows_up_to(const char *head, const char *key, int rows, bool by_order)
{
    FILE *stream = fopen("cut", "w");
    require(stream, "cannot write");
    (void)fputs(head, stream);
    for (int outer = 0; outer <= 6; outer++)
        for (int inner = by_order ? outer : 0; inner <= (by_order ? 6 : outer) && rows-- > 0;
             inner++)
            (void)fprintf(stream, "%s%d %d 1 0\n", key, by_order ? inner : outer,
                          by_order ? outer : inner);
    (void)fclose(stream);
    return "cut";
}

static void models_that_break_off_are_refused(void **state)
{
    (void)state;
    const char head[] = "max_degree 6\nend_of_head\n";
    assert_mentions(coefficients_refusal(rows_up_to("", "", 20, false)), "truncated");
    assert_mentions(coefficients_refusal(rows_up_to(head, "gfc ", 21, false)), "truncated");
    assert_mentions(coefficients_refusal(rows_up_to(head, "gfc ", 20, true)), "truncated");
    assert_int_equal(coefficients_in(rows_up_to("", "", 21, false), NO_FLAGS)->bandlimit, 6);
    assert_int_equal(coefficients_in(rows_up_to(head, "gfc ", 28, true), NO_FLAGS)->bandlimit, 7);
}

static void a_billion_vertices(void **state)
{
    (void)state;
    static const char surface[] = "\xFF\xFF\xFE\n\n\x3B\x9A\xCA\x00\0\0\0\1 and nothing more";
    assert_mentions(samples_refusal(put_bytes("lh.huge", surface, sizeof surface), NO_OPTIONS),
                    "claims 1000000000 vertices");
}

/* Changes one card of a FITS file's first table. */
static const char *with_card(const char *name, const char *key, const char *value)
{
    size_t size;
    char *bytes = (char *)contents_of(source_file(name), &size), card[32];
    char *place = memmem(bytes, size, key, strlen(key));
    require(place, "no %s", key);
    memcpy(place, card, (size_t)snprintf(card, sizeof card, "%-8s= %20s", key, value));
    return put_bytes("changed.fits", bytes, size);
}

static void a_degree_of_a_billion(void **state)
{
    (void)state;
    static const char *const files[] = {
        "1000000000 0 1 0\n", "0 0 1 0\n1000000000 5 1 1\n", "# irf coefficients\n# lmax: 1e9\n",
        "max_degree 1000000000\nend_of_head\n", "end_of_head\ngfc 1000000000 0 1 0\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_mentions(coefficients_refusal(put_text("c", files[i])),
                        "1000000000 is above the limit of 4095");
    assert_mentions(
        coefficients_refusal(put_text("c", "# irf coefficients\n# lmax: 4095\n0 0 1 0\n")),
        "truncated");
    fitsfile *file;
    int code = 0;
    fits_create_diskfile(&file, "alm.fits", &code);
    fits_create_tbl(file, BINARY_TBL, 0, 3, (char *[]){"index", "real", "imag"},
                    (char *[]){"K", "D", "D"}, NULL, NULL, &code);
    fits_write_col_dbl(file, 1, 1, 1, 1, (double[]){1.000000001e18}, &code);
    fits_close_file(file, &code);
    assert_mentions(coefficients_refusal("alm.fits"), "above the limit of 4095");
    assert_mentions(coefficients_refusal(with_card("v1/real.fits", "NAXIS2", "1000000000")),
                    "truncated");
}

static void fits_of_an_impossible_shape(void **state)
{
    (void)state;
    static const char *const cards[][2] = {
        {"NAXIS1", "-1"}, {"NAXIS2", "'x'"}, {"TFIELDS", "4000000000000000000"}};
    for (size_t i = 0; i < COUNT_OF(cards); i++)
        assert_mentions(
            samples_refusal(with_card("v1/map.fits", cards[i][0], cards[i][1]), NO_OPTIONS),
            cards[i][0]);
}

/* With no data, however large its shape. */
static const char *hdf5_with(const char *name, hid_t type, int rank, hsize_t extent)
{
    const hid_t file = H5Fcreate("odd.h5", H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(rank, (hsize_t[]){extent, 2, 2}, NULL);
    const hid_t dataset =
        H5Dcreate2(file, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    if (extent <= 4)
        assert_true(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, (double[16]){0}) >= 0);
    assert_true(H5Dclose(dataset) >= 0 && H5Sclose(space) >= 0 && H5Fclose(file) >= 0);
    return "odd.h5";
}

static void hdf5_of_the_wrong_shape_or_type(void **state)
{
    (void)state;
    const irf_sample_options points = {.content = IRF_READ_POINTS};
    assert_mentions(samples_refusal(hdf5_with("theta", H5T_C_S1, 1, 4), points), "wrong type");
    assert_mentions(samples_refusal(hdf5_with("theta", H5T_NATIVE_DOUBLE, 3, 4), points),
                    "wrong shape");
    assert_mentions(samples_refusal(hdf5_with("theta", H5T_NATIVE_DOUBLE, 0, 4), points),
                    "wrong shape");
    assert_mentions(samples_refusal(hdf5_with("theta", H5T_NATIVE_DOUBLE, 1, 1e12), points),
                    "not fully written");
    assert_mentions(samples_refusal(hdf5_with("theta", H5T_NATIVE_DOUBLE, 1, 4), points),
                    "/phi is missing");
    assert_mentions(samples_refusal(hdf5_with("lat", H5T_NATIVE_DOUBLE, 1, 4), points),
                    "no /theta");
    assert_mentions(coefficients_refusal(hdf5_with("coefficients", H5T_NATIVE_DOUBLE, 1, 4)),
                    "must be complex");
    assert_mentions(coefficients_refusal(hdf5_with("coefficients", H5T_NATIVE_DOUBLE, 1, 3)),
                    "wrong shape");
    assert_mentions(coefficients_refusal(hdf5_with("coefficients", H5T_NATIVE_DOUBLE, 1, 1e18)),
                    "not fully written");
}

static void a_newer_format_version(void **state)
{
    (void)state;
    const char newer[] = "format_version 3, which is newer";
    assert_ok(try_saving_samples("odd.h5", samples_in(source_file("v1/samples.h5"), NO_OPTIONS),
                                 NULL, NULL));
    const hid_t file = H5Fopen("odd.h5", H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t version = H5Aopen(file, "format_version", H5P_DEFAULT);
    assert_true(H5Awrite(version, H5T_NATIVE_INT, (int[]){3}) >= 0);
    assert_true(H5Aclose(version) >= 0 && H5Fclose(file) >= 0);
    assert_mentions(samples_refusal("odd.h5", NO_OPTIONS), newer);
    assert_mentions(coefficients_refusal("odd.h5"), newer);
    assert_mentions(
        coefficients_refusal(put_text("c", "# irf coefficients\n# format_version: 3\n")), newer);
    assert_mentions(coefficients_refusal(with_card("v1/real.fits", "IRFVERS", "3")), newer);
    assert_mentions(samples_refusal(with_card("v1/map.fits", "IRFVERS", "3"), NO_OPTIONS), newer);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_of_a_gigabyte),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(models_that_break_off_are_refused),
        cmocka_unit_test(a_billion_vertices),
        cmocka_unit_test(a_degree_of_a_billion),
        cmocka_unit_test(hdf5_of_the_wrong_shape_or_type),
        cmocka_unit_test(fits_of_an_impossible_shape),
        cmocka_unit_test(a_newer_format_version),
    };
    return cmocka_run_group_tests(tests, enter_with_little_memory, leave_scratch_folder);
}
