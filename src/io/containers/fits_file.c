#include "io/containers/fits_file.h"

#include "base/error.h"
#include "io/stream/number.h"

#include <math.h>
#include <stdlib.h>

enum { BLOCK = 2880 };

static const char version_key[] = "IRFVERS";

bool irf_is_fits(const irf_input *input)
{
    return irf_input_starts_with(input, "SIMPLE  =", 9);
}

irf_status irf_fits_status(const irf_fits *fits, irf_error *error)
{
    if (fits->code == 0)
        return IRF_OK;
    if (fits->code == MEMORY_ALLOCATION)
        return irf_out_of_memory(error);
    char cause[FLEN_STATUS];
    fits_get_errstatus(fits->code, cause);
    return irf_fail(error, IRF_INVALID, "%s is truncated, damaged or not FITS (CFITSIO: %s)",
                    fits->name, cause);
}

/* CFITSIO 4.2 allocates by an uninitialised count if a table's first cards are not as they must be.
 */
static irf_status check_table_cards(const irf_input *input, irf_error *error)
{
    static const char *const keys[] = {
        "BITPIX  =", "NAXIS   =", "NAXIS1  =", "NAXIS2  =", "PCOUNT  =", "GCOUNT  =", "TFIELDS ="};
    enum { KEY_COUNT = sizeof keys / sizeof *keys };
    for (size_t at = 0; at < input->size; at += BLOCK) {
        const char *card = (const char *)input->bytes + at;
        if (memcmp(card, "XTENSION", 8) != 0 || !memmem(card, IRF_FITS_CARD, "TABLE", 5))
            continue;
        for (int k = 0; k < KEY_COUNT; k++) {
            card += IRF_FITS_CARD;
            const char *comment = memchr(card, '/', IRF_FITS_CARD);
            irf_span value = {card, comment ? comment : card + IRF_FITS_CARD};
            const double count =
                irf_skip_prefix(&value, keys[k]) ? irf_parse_number(irf_trim(value)).value : NAN;
            if (!(count >= 0 &&
                  count <= (k == KEY_COUNT - 1 ? IRF_FITS_MAX_COLUMNS : (double)input->size)))
                return irf_fail(
                    error, IRF_INVALID,
                    "%s is truncated or damaged: a table's %.*s is missing or impossible",
                    input->name, (int)strcspn(keys[k], " "), keys[k]);
        }
    }
    return IRF_OK;
}

/* Every header is followed by the data that it describes, and the last of it ends the file. */
static irf_status check_length(irf_fits *fits, irf_error *error)
{
    LONGLONG header, data, end = 0;
    do {
        fits_get_hduaddrll(fits->file, &header, &data, &end, &fits->code);
        const double bytes = irf_fits_number(fits, "NAXIS1") * irf_fits_number(fits, "NAXIS2");
        if (end < data || (size_t)end > fits->size || bytes > (double)fits->size)
            return irf_fail(error, IRF_INVALID,
                            "%s is truncated: a header calls for more than its %zu bytes",
                            fits->name, fits->size);
        const double version = irf_fits_number(fits, version_key);
        if (version > IRF_NEWEST_FORMAT_VERSION)
            return irf_fail(error, IRF_INVALID, IRF_NEWER_FORMAT, fits->name, version);
    } while (irf_fits_next(fits));
    const size_t left = fits->size - (size_t)end;
    if (left > 0 && memcmp((const char *)fits->bytes + end, "XTENSION", left < 8 ? left : 8) == 0)
        return irf_fail(error, IRF_INVALID, "%s is truncated or damaged within a header",
                        fits->name);
    return irf_fits_status(fits, error);
}

irf_status irf_fits_open(irf_fits *fits, irf_input *input, irf_error *error)
{
    *fits = (irf_fits){.name = input->name};
    irf_status status = irf_input_load(input, error);
    if (status != IRF_OK)
        return status;
    /* CFITSIO reads whole blocks, even past the end of the memory. */
    if (input->size % BLOCK != 0)
        return irf_fail(error, IRF_INVALID,
                        "%s is truncated or not FITS: its length is not a multiple of %d bytes",
                        input->name, BLOCK);
    if ((status = check_table_cards(input, error)) != IRF_OK)
        return status;
    fits->bytes = (void *)input->bytes;
    fits->size = input->size;
    fits_open_memfile(&fits->file, "input", READONLY, &fits->bytes, &fits->size, 0, NULL,
                      &fits->code);
    if ((status = fits->code ? irf_fits_status(fits, error) : check_length(fits, error)) != IRF_OK)
        return status;
    int type = IMAGE_HDU;
    if (fits_movabs_hdu(fits->file, 2, &type, &fits->code) != 0 || type == IMAGE_HDU)
        return irf_fail(
            error, IRF_INVALID,
            "%s holds no FITS table: it is truncated, or is an image, which irf does not read",
            input->name);
    return IRF_OK;
}

bool irf_fits_next(irf_fits *fits)
{
    LONGLONG header, data, end = 0;
    int code = fits->code;
    fits_get_hduaddrll(fits->file, &header, &data, &end, &code);
    return code == 0 && (size_t)end < fits->size &&
           fits_movrel_hdu(fits->file, 1, NULL, &code) == 0;
}

void irf_fits_close(irf_fits *fits)
{
    int code = 0;
    if (fits->file)
        fits_close_file(fits->file, &code);
    fits->file = NULL;
    fits->code = fits->code ? fits->code : code;
    fits_clear_errmsg();
}

irf_name irf_fits_text(irf_fits *fits, const char *key)
{
    char text[FLEN_VALUE] = "";
    int code = fits->code;
    fits_read_key(fits->file, TSTRING, key, text, NULL, &code);
    return irf_span_name(irf_trim(irf_span_of(code ? "" : text)));
}

double irf_fits_number(irf_fits *fits, const char *key)
{
    return irf_parse_number(irf_span_of(irf_fits_text(fits, key).text)).value;
}

irf_name irf_fits_primary_text(irf_fits *fits, const char *key)
{
    int current = 1;
    fits_get_hdu_num(fits->file, &current);
    fits_movabs_hdu(fits->file, 1, NULL, &fits->code);
    const irf_name text = irf_fits_text(fits, key);
    fits_movabs_hdu(fits->file, current, NULL, &fits->code);
    return text;
}

/* A card holds 68 characters of text. Some are left for an ending that makes a name unique. */
irf_name irf_fits_ascii(const char *text)
{
    enum { LONGEST = 62 };
    irf_name ascii = {{0}};
    const irf_span span = irf_trim(irf_span_of(text));
    size_t size = 0, written = 0;
    for (const char *at = span.start; at < span.end; at++) {
        const unsigned char byte = (unsigned char)*at;
        if ((byte & 0xC0) == 0x80)
            continue;
        if ((written += byte == '\'' ? 2 : 1) > LONGEST)
            break;
        const bool is_micro = strncmp(at, "\xC2\xB5", 2) == 0 || strncmp(at, "\xCE\xBC", 2) == 0;
        ascii.text[size++] = (char)(byte <= '~' ? byte : is_micro ? 'u' : '_');
    }
    return irf_span_name(irf_trim(irf_span_of(ascii.text)));
}

irf_name irf_fits_column_key(const char *stem, size_t column)
{
    irf_name key;
    (void)snprintf(key.text, sizeof key.text, "%s%zu", stem, column + 1);
    return key;
}

irf_name irf_fits_column_name(irf_fits *fits, size_t column)
{
    return irf_fits_text(fits, irf_fits_column_key("TTYPE", column).text);
}

size_t irf_fits_column_size(irf_fits *fits, size_t column)
{
    int type = 0, code = fits->code;
    LONGLONG repeat = 0, width, rows = 0;
    fits_get_coltypell(fits->file, (int)column + 1, &type, &repeat, &width, &code);
    fits_get_num_rowsll(fits->file, &rows, &code);
    const bool numeric = type >= TBYTE && type <= TDOUBLE && type != TLOGICAL && type != TSTRING;
    return code == 0 && numeric ? (size_t)repeat * (size_t)rows : 0;
}

void irf_fits_read_column(irf_fits *fits, size_t column, size_t count, double *values)
{
    int type = 0, any_undefined;
    fits_get_coltype(fits->file, (int)column + 1, &type, NULL, NULL, &fits->code);
    /* Asked to look for undefined floats, CFITSIO takes infinities for them too. */
    const double undefined = type == TFLOAT || type == TDOUBLE ? 0 : NAN;
    fits_read_col_dbl(fits->file, (int)column + 1, 1, 1, (LONGLONG)count, undefined, values,
                      &any_undefined, &fits->code);
}

void irf_fits_create(irf_fits *fits, const char *name)
{
    *fits = (irf_fits){.name = name, .version = IRF_FORMAT_VERSION};
    fits_create_memfile(&fits->file, &fits->bytes, &fits->size, (size_t)64 * BLOCK, realloc,
                        &fits->code);
}

irf_status irf_fits_write(irf_fits *fits, irf_output *output, irf_error *error)
{
    LONGLONG header, data, end = 0;
    if (fits->code == 0)
        fits_flush_file(fits->file, &fits->code);
    if (fits->code == 0)
        fits_get_hduaddrll(fits->file, &header, &data, &end, &fits->code);
    irf_fits_close(fits);
    char cause[FLEN_STATUS];
    fits_get_errstatus(fits->code, cause);
    const irf_status status =
        fits->code ? irf_fail(error, IRF_IO, "cannot write %s (CFITSIO: %s)", fits->name, cause)
                   : irf_output_write(output, fits->bytes, (size_t)end, error);
    free(fits->bytes);
    return status;
}

void irf_fits_add_table(irf_fits *fits)
{
    fits_create_tbl(fits->file, BINARY_TBL, 0, 0, NULL, NULL, NULL, NULL, &fits->code);
    irf_fits_put_number(fits, version_key, fits->version, "irf format_version");
}

void irf_fits_add_column(irf_fits *fits, const char *name, const char *form)
{
    fits_insert_col(fits->file, INT_MAX, (char *)name, (char *)form, &fits->code);
}

void irf_fits_put_text(irf_fits *fits, const char *key, const char *text, const char *comment)
{
    fits_write_key_str(fits->file, key, text, comment, &fits->code);
}

void irf_fits_put_number(irf_fits *fits, const char *key, double value, const char *comment)
{
    if (value == floor(value) && fabs(value) <= INT_MAX)
        fits_write_key_lng(fits->file, key, (LONGLONG)value, comment, &fits->code);
    else if (isfinite(value))
        fits_write_key_dbl(fits->file, key, value, 16, comment, &fits->code);
}

void irf_fits_write_column(irf_fits *fits, size_t column, size_t first, size_t count,
                           const double *values)
{
    fits_write_col_dbl(fits->file, (int)column + 1, (LONGLONG)first + 1, 1, (LONGLONG)count,
                       (double *)values, &fits->code);
}
