/* Real coefficients as pyshtools keeps them in netCDF: the square variables `coeffs` and perhaps
 * `errors`, with C_lm at [l][m] and S_lm at [m - 1][l]. Their attributes state the convention. */
#include "base/error.h"
#include "base/memory.h"
#include "io/coefficients/placement.h"
#include "io/coefficients/provenance.h"
#include "io/containers/hdf5_signals.h"
#include "io/containers/netcdf_classic.h"
#include "io/containers/netcdf_file.h"
#include "io/formats.h"

#include <irf/harmonics.h>
#include <math.h>

/* pyshtools' attributes, and our names for the same facts. */
static const struct {
    const char *attribute, *fact;
} model_attributes[] = {{"GM", "gravity_constant"}, {"r0", "radius"},  {"omega", "rotation_rate"},
                        {"epoch", "epoch"},         {"year", "epoch"}, {"title", "modelname"}};

enum { MODEL_ATTRIBUTES = sizeof model_attributes / sizeof *model_attributes };

static bool has_coefficients(irf_netcdf *file)
{
    const irf_netcdf_variable values = irf_netcdf_describe(file, irf_netcdf_find(file, "coeffs"));
    return values.rank == 2 &&
           strcmp(irf_netcdf_dimension_name(file, values.dimensions[0]).text, "degree") == 0 &&
           strcmp(irf_netcdf_dimension_name(file, values.dimensions[1]).text, "order") == 0;
}

/* netCDF-4 is HDF5, which opens without reading the whole file. */
static irf_status find_in_hdf5(const irf_input *input, bool *found)
{
    irf_input view = *input;
    irf_hdf5 *file = irf_hdf5_open_input(&view);
    *found = irf_hdf5_has(file, "/coeffs", NULL) && irf_hdf5_has(file, "/degree", NULL) &&
             irf_hdf5_has(file, "/order", NULL);
    return irf_hdf5_finish(file, IRF_OK, NULL);
}

static irf_status find_in_classic(const irf_input *input, bool *found)
{
    irf_netcdf file;
    const irf_status status = irf_netcdf_peek(&file, input, NULL);
    *found = status == IRF_OK && has_coefficients(&file);
    return irf_netcdf_finish(&file, status, NULL);
}

/* A damaged file is left to the format of its container. */
static irf_status recognise(const irf_input *input, bool *found, irf_error *error)
{
    irf_status status = IRF_OK;
    if (input->is_file || input->complete)
        status = irf_is_hdf5(input)             ? find_in_hdf5(input, found)
                 : irf_is_classic_netcdf(input) ? find_in_classic(input, found)
                                                : IRF_OK;
    return status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static void read_fact(irf_netcdf *file, int variable, const char *attribute, const irf_fact *fact,
                      irf_coefficients *coefficients)
{
    if (fact->type == IRF_FACT_TEXT) {
        const irf_name text = irf_netcdf_text(file, variable, attribute);
        if (text.text[0])
            irf_parse_fact(coefficients, fact, irf_span_of(text.text));
    } else if (!isnan(irf_netcdf_number(file, variable, attribute))) {
        irf_set_fact(coefficients, fact, irf_netcdf_number(file, variable, attribute));
    }
}

static irf_status read_attributes(irf_netcdf *file, int values, int errors,
                                  irf_coefficients *coefficients, irf_error *error)
{
    coefficients->fit.stop_reason = irf_parse_stop_reason(
        irf_span_of(irf_netcdf_text(file, IRF_NETCDF_GLOBAL, "stop_reason").text));
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++)
        read_fact(file, IRF_NETCDF_GLOBAL, fact->name, fact, coefficients);
    for (size_t i = 0; i < MODEL_ATTRIBUTES; i++)
        read_fact(file, values, model_attributes[i].attribute,
                  irf_find_fact(irf_span_of(model_attributes[i].fact)), coefficients);
    read_fact(file, errors, "error_kind", irf_find_fact(irf_span_of("error_kind")), coefficients);
    const irf_name name = irf_netcdf_text(file, values, "long_name");
    const irf_name unit = irf_netcdf_text(file, values, "units");
    const irf_status status =
        irf_set_label(&coefficients->names, 1, 0, irf_span_of(name.text), error);
    return status == IRF_OK
               ? irf_set_label(&coefficients->units, 1, 0, irf_span_of(unit.text), error)
               : status;
}

/* csphase is -1 with the Condon-Shortley phase, and 1 without. */
static irf_status read_convention(irf_netcdf *file, int values,
                                  const irf_coefficient_request *request,
                                  irf_coefficients *coefficients, irf_error *error)
{
    const irf_name norm = irf_netcdf_text(file, values, "normalization");
    const double phase = irf_netcdf_number(file, values, "csphase");
    irf_convention stated = {.csphase = phase == -1};
    if ((norm.text[0] && !irf_parse_norm(norm.text, &stated.norm)) ||
        (!isnan(phase) && fabs(phase) != 1))
        return irf_fail(error, IRF_INVALID,
                        "%s: coeffs has the normalization '%s' and csphase %g; they must be 4pi, "
                        "schmidt, ortho or unnorm, and 1 or -1",
                        file->name, norm.text, phase);
    irf_coefficient_request with_phase = *request;
    with_phase.options.convention.csphase |= stated.csphase;
    return irf_settle_convention(file->name, stated, &with_phase, coefficients, error);
}

static size_t place_of(size_t side, int l, int m, bool is_sine)
{
    return is_sine ? (size_t)(m - 1) * side + (size_t)l : (size_t)l * side + (size_t)m;
}

/* `squares` holds the values, and then the errors or NULL. */
static irf_status gather(irf_terms *terms, double *const squares[2], irf_error *error)
{
    const size_t side = (size_t)terms->lmax + 1;
    irf_status status = IRF_OK;
    for (int l = 0; l <= terms->lmax; l++) {
        for (int m = 0; m <= l && status == IRF_OK; m++) {
            status = irf_add_term(terms, l, m, 0, (size_t)l, error);
            for (int k = 0; k < 4 && squares[k / 2] && status == IRF_OK; k++)
                status = irf_add_number(
                    terms, k % 2 && m == 0 ? 0 : squares[k / 2][place_of(side, l, m, k % 2)],
                    error);
        }
    }
    return status;
}

static bool is_square(const irf_netcdf_variable *variable, size_t side)
{
    return variable->holds_numbers && variable->rank == 2 && side > 0 &&
           variable->lengths[0] == side && variable->lengths[1] == side;
}

static irf_status read_squares(irf_netcdf *file, const irf_coefficient_request *request,
                               irf_coefficients *coefficients, irf_error *error)
{
    const int ids[] = {irf_netcdf_find(file, "coeffs"), irf_netcdf_find(file, "errors")};
    const irf_netcdf_variable variables[] = {irf_netcdf_describe(file, ids[0]),
                                             irf_netcdf_describe(file, ids[1])};
    const size_t side = variables[0].lengths[0];
    const irf_row_layout layout = {IRF_ROW_PAIR, 1, ids[1] >= 0, &coefficients->convention};
    if (!has_coefficients(file) || !is_square(&variables[0], side) ||
        (layout.has_sigma && !is_square(&variables[1], side)))
        return irf_fail(error, IRF_INVALID,
                        "%s: coeffs and any errors must be squares of real numbers, by degree and "
                        "order; save other coefficients as text, with pyshtools' to_file",
                        file->name);
    irf_terms terms = {.source = file->name, .row_noun = "degree"};
    double *squares[2] = {0};
    irf_status status = irf_declare_degree(&terms, (double)side - 1, side - 1, error);
    if (status == IRF_OK)
        status = read_attributes(file, ids[0], ids[1], coefficients, error);
    if (status == IRF_OK)
        status = read_convention(file, ids[0], request, coefficients, error);
    for (int k = 0; k <= layout.has_sigma && status == IRF_OK; k++)
        if (!(squares[k] = irf_netcdf_get(file, &variables[k])))
            status = irf_out_of_memory(error);
    if (status == IRF_OK)
        status = gather(&terms, squares, error);
    if (status == IRF_OK)
        status = irf_place_terms(&terms, layout, coefficients, request->notes, error);
    irf_release(squares[0]);
    irf_release(squares[1]);
    irf_terms_release(&terms);
    return status;
}

static irf_status read_coefficients(irf_input *input, const irf_coefficient_request *request,
                                    irf_coefficients *coefficients, irf_error *error)
{
    irf_netcdf file;
    irf_status status = irf_netcdf_open(&file, input, error);
    if (status == IRF_OK)
        status = read_squares(&file, request, coefficients, error);
    return irf_netcdf_finish(&file, status, error);
}

static void write_fact(irf_netcdf *file, int variable, const char *attribute, const irf_fact *fact,
                       const irf_coefficients *coefficients)
{
    if (!irf_has_fact(coefficients, fact))
        return;
    if (fact->type == IRF_FACT_TEXT)
        irf_netcdf_set_text(file, variable, attribute, irf_print_fact(coefficients, fact).text);
    else
        irf_netcdf_set_numbers(file, variable, attribute, 1,
                               &(double){irf_get_fact(coefficients, fact)});
}

static int add_square(irf_netcdf *file, const char *name, const int dimensions[2],
                      const irf_coefficients *coefficients, irf_convention convention)
{
    const int id = irf_netcdf_add_variable(file, name, 2, dimensions);
    irf_netcdf_set_text(file, id, "normalization",
                        convention.norm == IRF_NORM_UNNORMALIZED ? "unnorm"
                                                                 : irf_norm_name(convention.norm));
    irf_netcdf_set_integer(file, id, "csphase", convention.csphase ? -1 : 1);
    if (irf_has_names(coefficients->units, 1))
        irf_netcdf_set_text(file, id, "units", coefficients->units->text);
    for (size_t i = 0; i < MODEL_ATTRIBUTES; i++)
        write_fact(file, id, model_attributes[i].attribute,
                   irf_find_fact(irf_span_of(model_attributes[i].fact)), coefficients);
    return id;
}

/* Sets `ids` to the variables degree, order, coeffs and errors. */
static void define(irf_netcdf *file, const irf_coefficients *coefficients,
                   irf_convention convention, int ids[4])
{
    static const char *const axes[] = {"degree", "order"};
    int dimensions[2];
    for (int k = 0; k < 2; k++) {
        dimensions[k] = irf_netcdf_add_dimension(file, axes[k], (size_t)coefficients->bandlimit);
        ids[k] = irf_netcdf_add_integers(file, axes[k], dimensions[k]);
    }
    ids[2] = add_square(file, "coeffs", dimensions, coefficients, convention);
    if (irf_has_names(coefficients->names, 1))
        irf_netcdf_set_text(file, ids[2], "long_name", coefficients->names->text);
    if (coefficients->sigma) {
        ids[3] = add_square(file, "errors", dimensions, coefficients, convention);
        /* Without this attribute pyshtools drops the errors. */
        irf_netcdf_set_text(file, ids[3], "error_kind", irf_error_kind(coefficients));
    }
    if (coefficients->fit.stop_reason != IRF_STOP_NONE)
        irf_netcdf_set_text(file, IRF_NETCDF_GLOBAL, "stop_reason",
                            irf_stop_reason_name(coefficients->fit.stop_reason));
    const irf_fact *fact;
    for (size_t i = 0; (fact = irf_fact_at(i)); i++)
        write_fact(file, IRF_NETCDF_GLOBAL, fact->name, fact, coefficients);
}

static void fill_square(double *square, const irf_coefficients *coefficients, bool is_sigma,
                        irf_convention convention)
{
    const irf_complex *values = is_sigma ? coefficients->sigma : coefficients->values;
    for (int l = 0; l < coefficients->bandlimit; l++) {
        for (int m = 0; m <= l; m++) {
            double pair[2];
            (is_sigma ? irf_sigma_pair : irf_real_pair)(values[irf_index(l, m)], convention, l, m,
                                                        pair);
            for (int k = 0; k <= (m > 0); k++)
                square[place_of((size_t)coefficients->bandlimit, l, m, k)] = pair[k];
        }
    }
}

static irf_status write_coefficients(irf_output *output, const irf_coefficients *coefficients,
                                     const irf_convention *convention, irf_error *error)
{
    double *square = irf_allocate(irf_signal_size(coefficients), sizeof *square);
    if (!square)
        return irf_out_of_memory(error);
    irf_netcdf file;
    int ids[4] = {0};
    irf_netcdf_create(&file, output->path);
    define(&file, coefficients, *convention, ids);
    for (int l = 0; l < coefficients->bandlimit; l++)
        square[l] = l;
    irf_netcdf_put(&file, ids[0], square);
    irf_netcdf_put(&file, ids[1], square);
    for (int is_sigma = 0; is_sigma <= (coefficients->sigma != NULL); is_sigma++) {
        fill_square(square, coefficients, is_sigma, *convention);
        irf_netcdf_put(&file, ids[2 + is_sigma], square);
    }
    irf_release(square);
    return irf_netcdf_write(&file, IRF_OK, output, error);
}

const irf_format irf_format_shtools_netcdf = {
    .name = "shtools-netcdf",
    .extensions = ".nc ",
    .summary = "coefficients as pyshtools' netCDF",
    .real_only = true,
    .takes_convention = true,
    .limits = &(const irf_coefficient_limits){.scalar_only = true, .one_signal = true},
    .recognise = recognise,
    .read_coefficients = read_coefficients,
    .write_coefficients = write_coefficients,
};
