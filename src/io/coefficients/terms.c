#include "io/coefficients/terms.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/stream/number.h"

#include <irf/harmonics.h>
#include <math.h>

#define refuse_row(terms, row, error, format, ...)                                                 \
    irf_fail(error, IRF_INVALID, "%s, %s %zu: " format, (terms)->source, (terms)->row_noun, row,   \
             __VA_ARGS__)

irf_status irf_declare_degree(irf_terms *terms, double degree, size_t row, irf_error *error)
{
    if (!(degree >= 0) || degree != floor(degree))
        return refuse_row(terms, row, error, "the degree %.10g is not a whole number from 0 up",
                          degree);
    if (degree >= IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_TOO_LARGE,
                        "%s, %s %zu: the degree %.10g is above the limit of %d; leave out the "
                        "higher degrees",
                        terms->source, terms->row_noun, row, degree, IRF_MAX_BANDLIMIT - 1);
    terms->lmax = degree > terms->lmax ? (int)degree : terms->lmax;
    return IRF_OK;
}

static irf_status grow(irf_terms *terms, irf_error *error)
{
    const size_t capacity = 2 * terms->count + 16;
    const irf_status status = irf_check_memory(
        terms->source, (double)((capacity + terms->count) * sizeof(irf_term)) / sizeof(double),
        error);
    if (status != IRF_OK)
        return status;
    irf_term *items = irf_reallocate(terms->items, terms->count, capacity, sizeof *items);
    if (!items)
        return irf_out_of_memory(error);
    terms->items = items;
    terms->capacity = capacity;
    return IRF_OK;
}

irf_status irf_add_term(irf_terms *terms, double l, double m, irf_term term, irf_error *error)
{
    irf_status status = irf_declare_degree(terms, l, term.row, error);
    if (status != IRF_OK)
        return status;
    if (!(fabs(m) <= l) || m != floor(m))
        return refuse_row(terms, term.row, error,
                          "the order %.10g is not a whole number up to the degree, %.0f; a row "
                          "begins with the degree",
                          m, l);
    if (!isfinite(term.first) || !isfinite(term.second))
        return refuse_row(terms, term.row, error,
                          "the coefficient of degree %.0f and order %.0f is not a finite number", l,
                          m);
    if (terms->count == terms->capacity && (status = grow(terms, error)) != IRF_OK)
        return status;
    term.l = (int)l;
    term.m = (int)m;
    terms->items[terms->count++] = term;
    terms->has_negative_order |= m < 0;
    terms->signal_count = term.signal < terms->signal_count ? terms->signal_count : term.signal + 1;
    return IRF_OK;
}

/* Gravity models often leave out degree 1. */
static bool follows(const irf_terms *terms, const irf_term *last, const irf_term *next,
                    bool by_order)
{
    const bool next_degree = next->l == last->l + 1 || (last->l == 0 && next->l == 2);
    if (by_order)
        return next->m == last->m ? next_degree
                                  : last->l == terms->lmax && next->m == last->m + 1 &&
                                        (next->l == next->m || next->l == 2);
    if (next->l == last->l)
        return next->m == last->m + 1 || next->signal > 0;
    return next_degree && last->m == last->l &&
           next->m == (terms->has_negative_order ? -next->l : 0);
}

bool irf_terms_run_on(const irf_terms *terms, size_t first, bool by_order)
{
    for (size_t i = first + 1; i < terms->count; i++)
        if (!follows(terms, &terms->items[i - 1], &terms->items[i], by_order))
            return false;
    return true;
}

irf_status irf_check_terms_end(const irf_terms *terms, irf_error *error)
{
    /* A few rows are likelier typed than cut short. */
    enum { FEW = 10 };
    if (terms->count <= FEW)
        return IRF_OK;
    const irf_term *last = &terms->items[terms->count - 1];
    if (last->l == terms->lmax
            ? last->m == last->l || !irf_terms_run_on(terms, 0, false)
            : !irf_terms_run_on(terms, 0, false) && !irf_terms_run_on(terms, 0, true))
        return IRF_OK;
    return refuse_row(terms, last->row, error,
                      "the file is truncated: it ends at degree %d, order %d, before degree %d is "
                      "complete; fetch it again, or make it end with a whole degree",
                      last->l, last->m, terms->lmax);
}

/* `parts` holds NaN where no term has been placed yet. */
static irf_status place_term(const irf_terms *terms, const irf_term *term,
                             const irf_convention *convention, bool is_complex, double *parts,
                             irf_error *error)
{
    double *value = parts + 2 * irf_index(term->l, term->m);
    if (!isnan(value[0]))
        return refuse_row(terms, term->row, error,
                          "degree %d, order %d is given twice; keep one of the rows", term->l,
                          term->m);
    if (term->m < 0 && !is_complex)
        return refuse_row(terms, term->row, error,
                          "the order %d is negative, but the file is of real coefficients",
                          term->m);
    const double factor = convention ? irf_convention_factor(*convention, term->l, term->m) : 1;
    value[0] = term->first / factor;
    value[1] = term->m == 0 && !is_complex ? 0 : term->second / (convention ? -factor : 1);
    if (isinf(value[0]) || isinf(value[1]))
        return refuse_row(terms, term->row, error,
                          "the coefficient of degree %d is too large for double precision",
                          term->l);
    if (term->m > 0 && !is_complex) {
        double *mirror = parts + 2 * irf_index(term->l, -term->m);
        mirror[0] = term->m % 2 ? -value[0] : value[0];
        mirror[1] = term->m % 2 ? value[1] : -value[1];
    }
    return IRF_OK;
}

/* It is usual to leave out degrees 0 and 1, and no other. */
static void review_terms(const irf_terms *terms, bool is_complex, irf_notes *notes)
{
    size_t listed = 0;
    const irf_term *stray = NULL;
    for (const irf_term *term = terms->items; term < terms->items + terms->count; term++) {
        listed += term->l >= 2;
        if (!is_complex && term->m == 0 && !stray && fabs(term->second) > 1e-6 * fabs(term->first))
            stray = term;
    }
    const size_t degrees = terms->lmax < 2 ? 2 : (size_t)terms->lmax + 1;
    const size_t expected = terms->signal_count *
                            (is_complex ? degrees * degrees - 4 : degrees * (degrees + 1) / 2 - 3);
    if (listed < expected)
        irf_add_note(notes,
                     "%s leaves out %zu coefficients of degrees 2 to %d; they are taken as 0",
                     terms->source, expected - listed, terms->lmax);
    if (stray)
        irf_add_warning(notes,
                        "%s, %s %zu: order 0 of a real signal has no sine or imaginary part, so %g "
                        "is ignored",
                        terms->source, terms->row_noun, stray->row, stray->second);
}

irf_status irf_place_terms(const irf_terms *terms, const irf_convention *convention,
                           irf_coefficients *coefficients, irf_notes *notes, irf_error *error)
{
    if (terms->count == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no coefficients", terms->source);
    coefficients->bandlimit = terms->lmax + 1;
    coefficients->signal_count = terms->signal_count;
    const size_t size = 2 * irf_index(terms->lmax, terms->lmax) + 2,
                 total = size * terms->signal_count;
    irf_status status = irf_check_memory(terms->source, (double)total, error);
    if (status != IRF_OK)
        return status;
    if (!(coefficients->values = irf_allocate_uncleared(total, sizeof(double))))
        return irf_out_of_memory(error);
    double *parts = (double *)coefficients->values;
    for (size_t i = 0; i < total; i++)
        parts[i] = NAN;
    for (size_t i = 0; i < terms->count && status == IRF_OK; i++)
        status = place_term(terms, &terms->items[i], convention, coefficients->is_complex,
                            parts + terms->items[i].signal * size, error);
    for (size_t i = 0; i < total; i++)
        parts[i] = isnan(parts[i]) ? 0 : parts[i];
    if (status == IRF_OK)
        review_terms(terms, coefficients->is_complex, notes);
    return status;
}

void irf_terms_release(irf_terms *terms)
{
    irf_release(terms->items);
    terms->items = NULL;
}

/* The product may be a rounding away from the number that was divided to give `part`. */
static double undo_division(double part, double factor)
{
    const double product = part * factor;
    const double brief = irf_parse_number(irf_span_of(irf_print_number(product, 15).text)).value;
    return (brief / factor == part ? brief : product) + 0.0;
}

void irf_real_pair(irf_complex value, irf_convention convention, int l, int m, double pair[2])
{
    const double factor = irf_convention_factor(convention, l, m);
    memcpy(pair, &value, sizeof value);
    pair[0] = undo_division(pair[0], factor);
    pair[1] = m == 0 ? 0 : undo_division(pair[1], -factor);
}
