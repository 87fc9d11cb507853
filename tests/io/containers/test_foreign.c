/* Formats that irf does not read are named, and those that it does not write are not imitated. */
#include "groups.h"
#include "makers.h"

#define BYTES(text) text, sizeof(text) - 1

static void each_is_named_with_its_way_in(void **state)
{
    (void)state;
    static const struct {
        size_t offset;
        const char *bytes;
        size_t size;
        const char *name, *way;
    } files[] = {
        {344, BYTES("n+1\0"), "NIfTI", "docs/python.md"},
        {4, BYTES("n+2\0\r\n"), "NIfTI", "/theta"},
        {0, BYTES("<?xml version=\"1.0\"?>\n<!DOCTYPE GIFTI"), "GIFTI", "irfsht"},
        {0, BYTES("<?xml version=\"1.0\"?>\n<kml>"), "XML", "table"},
        {0, BYTES("<!DOCTYPE html>"), "web page", "download"},
        {0, BYTES("MATLAB 5.0 MAT-file"), "MATLAB", "-v7.3"},
        {0, BYTES("\xEF\xBB\xBF {\n  \"lon\": [1]"), "JSON", "to_csv"},
        {0, BYTES("[[1, 2, 3],"), "JSON", "table"},
        {0, BYTES("PAR1\x15\x04"), "Parquet", "read_parquet"},
        {0, BYTES("DSBB%\0"), "Surfer", "grdconvert"},
        {0, BYTES("DSAA\r\n4 2"), "Surfer", "netCDF"},
        {0, BYTES("ncols 4\nnrows 2\n"), "Esri", "grdconvert"},
        {0, BYTES("II*\0"), "TIFF", "gdal_translate"},
        {0, BYTES("MM\0+"), "TIFF", "netCDF"},
        {0, BYTES("GRIB\0\0\0\2"), "GRIB", "cdo"},
        {0, BYTES("BZh91AY&SY"), "bzip2", "bunzip2"},
        {0, BYTES("\xFD\x37zXZ\0"), "xz", "xz -dc"},
        {257, BYTES("ustar\0"), "tar", "unpack"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        char bytes[512] = "";
        memcpy(bytes + files[i].offset, files[i].bytes, files[i].size);
        put_bytes("foreign", bytes, sizeof bytes);
        assert_mentions(samples_refusal("foreign", NO_OPTIONS), files[i].name);
        assert_mentions(coefficients_refusal("foreign"), files[i].way);
    }
    run_expecting(0, "{ head -c 344 /dev/zero; printf 'n+1\\0'; } | gzip > brain.nii.gz");
    assert_mentions(samples_refusal("brain.nii.gz", NO_OPTIONS), "NIfTI");
}

static void a_table_may_begin_like_one_of_them(void **state)
{
    (void)state;
    static const char *const tables[] = {"GRIB,lon,lat\n5,1,2\n", "PAR1,lon,lat\n5,1,2\n",
                                         "[height],lon,lat\n5,1,2\n"};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        assert_near(samples_in(put_text("t.csv", tables[i]),
                               (irf_sample_options){.columns = "value,lon,lat"})
                        ->values[0],
                    5, 0);
}

static void sofa_is_told_from_other_netcdf(void **state)
{
    (void)state;
    const int file = start_netcdf("ear.sofa", NC_NETCDF4);
    define(file, NULL, NC_NAT, "", "Conventions=SOFA");
    define(file, "SourcePosition", NC_DOUBLE, "M=4 C=3", "Units=degree, degree, metre");
    end_netcdf(file);
    assert_mentions(samples_refusal("ear.sofa", NO_OPTIONS), "SOFA format; see the recipe");
}

static void a_known_extension_never_gets_text(void **state)
{
    (void)state;
    put_known_grid("grid.nc", 0);
    run_expecting(0, "irf fit grid.nc --lmax 1 -o fit.txt");
    static const char *const refused[] = {"tif",     "TIFF",   "mat", "json",
                                          "parquet", "csv.gz", "png", "xlsx"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_mentions(run_expecting(1, "irf synth fit.txt --grid 30 -o x.%s", refused[i]).err,
                        "use .h5");
        assert_mentions(run_expecting(1, "irf fit grid.nc --lmax 1 -o x.%s", refused[i]).err,
                        "use .h5");
    }
    run_expecting(1, "irf synth fit.txt --grid 30 -o x.gfc");
    run_expecting(1, "irf convert fit.txt -o x.grd");
    run_expecting(1, "irf fit grid.nc --lmax 1 -o x.txt --residuals x.mat");
    assert_string_equal(run_shell("ls | grep '^x'").out, "");
    run_expecting(0, "irf synth fit.txt --grid 30 -o x.grd && irf synth fit.txt --grid 30 -o - | "
                     "gzip > x.csv.gz");
    assert_memory_equal(contents_of("x.grd", NULL), "CDF\2", 4);
    assert_known_fit("x.grd", 1e-9);
    assert_known_fit("x.csv.gz", 1e-9);
}

int test_foreign(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_is_named_with_its_way_in),
        cmocka_unit_test(a_table_may_begin_like_one_of_them),
        cmocka_unit_test(sofa_is_told_from_other_netcdf),
        cmocka_unit_test(a_known_extension_never_gets_text),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
