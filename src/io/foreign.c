#include "io/foreign.h"

#include "base/error.h"

#define RECIPE "see the recipe in docs/python.md for the Python package irfsht"
#define AS_HDF5 "save /theta, /phi (radians) and /values in HDF5"
#define AS_TABLE "save the samples as a table with the columns lon, lat and value"

const char irf_sofa_advice[] =
    "holds head-related responses in the SOFA format; " RECIPE ", or take the directions from its "
    "SourcePosition and " AS_TABLE;

static const char nifti[] = "is a NIfTI image, which holds no directions; " RECIPE
                            ", or load it and its .bvec file with nibabel and " AS_HDF5;
static const char gifti[] = "is a GIFTI surface; " RECIPE ", or make it a FreeSurfer surface with "
                            "mris_convert";
static const char tiff[] = "is a TIFF image; if it is a map in longitude and latitude, make it "
                           "netCDF: gdal_translate -of netCDF FILE map.nc";
static const char surfer[] = "is a Surfer grid; if it is in longitude and latitude, make it "
                             "netCDF: gmt grdconvert FILE -Gmap.nc -fg";
static const char surfer_text[] =
    "is a Surfer grid in text; if it is in longitude and latitude, make it netCDF: gdal_translate "
    "-of netCDF -a_srs EPSG:4326 FILE map.nc";
static const char esri[] = "is an Esri ASCII grid; if it is in longitude and latitude, make it "
                           "netCDF: gmt grdconvert FILE -Gmap.nc -fg";
static const char grib[] = "is GRIB; make it netCDF: cdo -f nc copy FILE map.nc";
static const char json[] = "is JSON; " AS_TABLE ", as pandas does with read_json and to_csv";
static const char picture[] = "is a picture, not data; " AS_TABLE;

#define AT(offset, bytes) offset, bytes, sizeof(bytes) - 1
#define PIPE(name, tool)                                                                           \
    "is compressed by " name "; unpack it, or pipe it in: " tool " FILE | irf ... -"

static const struct {
    size_t offset;
    const char *bytes;
    size_t size;
    const char *advice;
} signatures[] = {
    {AT(0, "\x1F\x8B"), PIPE("gzip twice over", "gunzip -c")},
    {AT(0, "\x1F\x9D"), PIPE("compress", "gunzip -c")},
    {AT(4, "1AY&SY"), PIPE("bzip2", "bunzip2 -c")},
    {AT(0, "\xFD\x37zXZ\0"), PIPE("xz", "xz -dc")},
    {AT(0, "\x28\xB5\x2F\xFD"), PIPE("Zstandard", "zstd -dc")},
    {AT(257, "ustar\0"), "is a tar archive; unpack it"},
    {AT(257, "ustar  \0"), "is a tar archive; unpack it"},
    {AT(0, "PK\x03\x04"),
     "is a spreadsheet or a zip archive, as NumPy's .npz is; save it as CSV, or unpack it"},
    {AT(0, "\xD0\xCF\x11\xE0"), "is a spreadsheet; save it as CSV"},
    {AT(0, "\xFF\xFF\xFF"), "is FreeSurfer data but no triangle surface; convert it to a table"},
    {AT(344, "n+1\0"), nifti},
    {AT(344, "ni1\0"), nifti},
    {AT(4, "n+2\0"), nifti},
    {AT(4, "ni2\0"), nifti},
    {AT(0, "mrtrix image\n"), "is an MRtrix image; make it NIfTI with mrconvert, and " RECIPE},
    {AT(128, "DICM\2\0"), "is DICOM; make it NIfTI with dcm2niix, and " RECIPE},
    {AT(0, "MATLAB 5.0 MAT-file"),
     "is a MATLAB file of a version before 7.3; save theta, phi (radians) and values with "
     "save -v7.3, or " AS_TABLE},
    {AT(0, "PAR1\x15"), "is Parquet; " AS_TABLE ", as pandas does with read_parquet and to_csv"},
    {AT(0, "ARROW1\0"),
     "is Arrow (Feather); " AS_TABLE ", as pandas does with read_feather and to_csv"},
    {AT(0, "DSBB"), surfer},
    {AT(0, "DSRB\4\0"), surfer},
    {AT(0, "DSAA\n"), surfer_text},
    {AT(0, "DSAA\r"), surfer_text},
    {AT(0, "II*\0"), tiff},
    {AT(0, "MM\0*"), tiff},
    {AT(0, "II+\0"), tiff},
    {AT(0, "MM\0+"), tiff},
    {AT(0, "\x0E\x03\x13\x01"), "is HDF4; make it netCDF: gdal_translate -of netCDF FILE map.nc"},
    {AT(0, "\0\0\x27\x0A"), "is a shapefile; " AS_TABLE ", as ogr2ogr -f CSV does"},
    {AT(0, "SQLite format 3\0"), "is an SQLite database or a GeoPackage; " AS_TABLE},
    {AT(0, "\x80\x04\x95"), "is a Python pickle; " AS_TABLE},
    {AT(0, "\x80\x05\x95"), "is a Python pickle; " AS_TABLE},
    {AT(0, "\x89PNG"), picture},
    {AT(0, "\xFF\xD8\xFF"), picture},
    {AT(0, "%PDF-"), picture},
};

static bool has_near_start(const irf_input *input, const char *text)
{
    return memmem(input->bytes, input->size < 1024 ? input->size : 1024, text, strlen(text));
}

/* A table's header may begin with a bracket too, but not with one of these pairs. */
static bool is_json(irf_span text)
{
    const bool is_list = irf_skip_prefix(&text, "[");
    if (!is_list && !irf_skip_prefix(&text, "{"))
        return false;
    text = irf_trim(text);
    if (irf_span_size(text) == 0)
        return true;
    const char next = *text.start;
    return next == '"' ||
           (is_list && (next == '{' || next == '[' || next == '-' || irf_is_digit(next)));
}

static const char *find_advice(const irf_input *input)
{
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (input->size >= signatures[i].offset + signatures[i].size &&
            memcmp(input->bytes + signatures[i].offset, signatures[i].bytes, signatures[i].size) ==
                0)
            return signatures[i].advice;
    /* Its eighth byte is the edition, which sets it apart from a header that begins with the word.
     */
    if (irf_input_starts_with(input, "GRIB", 4) && input->size > 7 && input->bytes[7] <= 2)
        return grib;
    const char *start = (const char *)input->bytes;
    irf_span text = irf_trim((irf_span){start, start + (input->size < 1024 ? input->size : 1024)});
    if ((irf_input_starts_with(input, "ncols", 5) && has_near_start(input, "\nnrows")) ||
        (irf_input_starts_with(input, "NCOLS", 5) && has_near_start(input, "\nNROWS")))
        return esri;
    /* A terminal's colour codes begin with an escape and a bracket. */
    if (is_json(text) && *start != '\x1B')
        return json;
    if (irf_skip_prefix(&text, "<!DOCTYPE html") || irf_skip_prefix(&text, "<html"))
        return "is a web page, not data; its download may have failed";
    if (irf_skip_prefix(&text, "<?xml") || irf_skip_prefix(&text, "<GIFTI"))
        return has_near_start(input, "GIFTI") ? gifti : "is XML; " AS_TABLE;
    return NULL;
}

irf_status irf_refuse_foreign(const irf_input *input, irf_error *error)
{
    const char *advice = input->size ? find_advice(input) : NULL;
    return advice ? irf_fail(error, IRF_INVALID, "%s %s", input->name, advice) : IRF_OK;
}

bool irf_is_reserved_extension(irf_span extension)
{
    return irf_is_one_of(
        extension,
        ".nc .nc4 .cdf .netcdf .grd .grib .grib2 .grb .grb2 .tif .tiff .geotiff .h4 .hdf4 .he5 "
        ".zarr "
        ".shp .gpkg .geojson .kml .kmz .gfc .shc .cof .dov .bshc .surf .fts "
        ".npy .npz .pkl .pickle .mat .rds .rdata .sav .parquet .feather .arrow .json .xml .yaml "
        ".yml .xls .xlsx .ods .sqlite .nii .gii .mgh .mgz .mif .sofa .vtk .vtp .ply .obj .stl "
        ".png .jpg .jpeg .gif .pdf .svg .eps .html .gz .bz2 .xz .zst .zip .tar .tgz ");
}
