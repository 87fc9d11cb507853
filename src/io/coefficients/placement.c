#include "io/coefficients/placement.h"

#include "base/error.h"
#include "base/memory.h"

#include <irf/harmonics.h>
#include <math.h>
#include <stdlib.h>

static size_t value_width(irf_row_layout layout)
{
    return irf_form_width(layout.form) * layout.signal_count;
}

static bool is_complex(irf_row_form form)
{
    return form == IRF_ROW_COMPLEX || form == IRF_ROW_COMPLEX_PAIR;
}

static bool is_paired(irf_row_form form)
{
    return form == IRF_ROW_PAIR || form == IRF_ROW_COMPLEX_PAIR;
}

/* Order 0 has no second term, so a row may end before it. */
static size_t needed_width(const irf_term *term, irf_row_layout layout, size_t width)
{
    return term->m == 0 && is_paired(layout.form) ? width - irf_form_width(layout.form) / 2 : width;
}

static bool row_has_sigma(const irf_terms *terms, const irf_term *term, irf_row_layout layout)
{
    const size_t width = value_width(layout), needed = needed_width(term, layout, 2 * width);
    for (size_t i = width; i < needed && i < term->width; i++)
        if (!(terms->numbers[term->start + i] >= 0) || isinf(terms->numbers[term->start + i]))
            return false;
    return term->width >= needed;
}

static const irf_term *row_without_sigma(const irf_terms *terms, irf_row_layout layout)
{
    for (size_t i = 0; i < terms->count; i++)
        if (!row_has_sigma(terms, &terms->items[i], layout))
            return &terms->items[i];
    return NULL;
}

bool irf_rows_have_sigma(const irf_terms *terms, irf_row_layout layout)
{
    return !row_without_sigma(terms, layout);
}

const irf_term *irf_row_wider_than(const irf_terms *terms, size_t width)
{
    for (size_t i = 0; i < terms->count; i++)
        if (terms->items[i].width > width)
            return &terms->items[i];
    return NULL;
}

void irf_find_sigma(const irf_terms *terms, irf_row_layout *layout, irf_notes *notes)
{
    const irf_term *without = row_without_sigma(terms, *layout);
    layout->has_sigma = !without;
    if (without && irf_row_wider_than(terms, value_width(*layout)))
        irf_add_warning(notes,
                        "%s: the columns after the coefficients are ignored; they are no standard "
                        "errors, since %s %zu lacks them or has a negative one",
                        terms->source, terms->row_noun, without->row);
}

static irf_status check_row(const irf_terms *terms, const irf_term *term, irf_row_layout layout,
                            irf_error *error)
{
    const size_t width = value_width(layout), total = layout.has_sigma ? 2 * width : width;
    if (term->width < needed_width(term, layout, total))
        return irf_refuse_row(terms, term->row, error,
                              "the row is short: it needs l, m and %zu more number%s", total,
                              total == 1 ? "" : "s");
    for (size_t i = 0; i < width && i < term->width; i++)
        if (!isfinite(terms->numbers[term->start + i]))
            return irf_refuse_row(
                terms, term->row, error,
                "the coefficient of degree %d and order %d is not a finite number", term->l,
                term->m);
    if (layout.has_sigma && !row_has_sigma(terms, term, layout))
        return irf_refuse_row(terms, term->row, error,
                              "an error of degree %d and order %d is negative or not finite",
                              term->l, term->m);
    if (term->m < 0 && is_paired(layout.form))
        return irf_refuse_row(terms, term->row, error,
                              "the order %d is negative, but these rows hold both terms of an "
                              "order from 0 up",
                              term->m);
    if (layout.convention && !irf_convention_reaches(*layout.convention, term->l))
        return irf_refuse_row(terms, term->row, error,
                              "unnormalized coefficients above degree %d are beyond the range of "
                              "double precision; use the model's normalised form",
                              IRF_MAX_UNNORMALIZED_BANDLIMIT - 1);
    return IRF_OK;
}

/* Where one number of a row goes: a part of a signal's L^2 complex values, and what divides it. */
typedef struct destination {
    size_t part;
    double factor; /* 0 if the number has no place */
} destination;

static void find_destinations(const irf_term *term, irf_row_layout layout, destination found[4])
{
    const int l = term->l, m = is_complex(layout.form) ? term->m : abs(term->m);
    const size_t part = 2 * irf_index(l, m), mirror = 2 * irf_index(l, -m);
    if (is_complex(layout.form)) {
        const double factor = layout.convention ? irf_complex_factor(*layout.convention, l, m) : 1;
        for (size_t k = 0; k < 2; k++) {
            found[k] = (destination){part + k, factor};
            found[2 + k] = (destination){mirror + k, m == 0 ? 0 : factor};
        }
        return;
    }
    const double factor = layout.convention ? irf_convention_factor(*layout.convention, l, m) : 1;
    found[1] = (destination){part + 1, m == 0 ? 0 : layout.convention ? -factor : 1};
    found[0] = term->m < 0 ? found[1] : (destination){part, factor};
}

/* `parts` holds NaN where nothing has been placed yet. */
static irf_status place_row(const irf_terms *terms, const irf_term *term, irf_row_layout layout,
                            bool is_sigma, double *parts, size_t size, irf_error *error)
{
    destination found[4];
    find_destinations(term, layout, found);
    const size_t width = irf_form_width(layout.form), skipped = is_sigma ? value_width(layout) : 0;
    for (size_t i = 0; i < value_width(layout); i++) {
        const destination to = found[i % width];
        if (to.factor == 0)
            continue;
        double *part = parts + (term->signal + i / width) * size + to.part;
        if (!isnan(*part))
            return irf_refuse_row(terms, term->row, error,
                                  "degree %d, order %d is given twice; keep one of the rows",
                                  term->l, term->m);
        *part =
            terms->numbers[term->start + skipped + i] / (is_sigma ? fabs(to.factor) : to.factor);
        if (isinf(*part))
            return irf_refuse_row(terms, term->row, error,
                                  "the coefficient of degree %d is too large for double precision",
                                  term->l);
    }
    return IRF_OK;
}

/* a_l,-m = (-1)^m conj(a_lm), and so their errors are the same. */
static void mirror_orders(double *parts, int bandlimit, bool is_sigma)
{
    for (int l = 1; l < bandlimit; l++) {
        for (int m = 1; m <= l; m++) {
            const double *value = parts + 2 * irf_index(l, m);
            double *mirror = parts + 2 * irf_index(l, -m);
            mirror[0] = !is_sigma && m % 2 ? -value[0] : value[0];
            mirror[1] = is_sigma || m % 2 ? value[1] : -value[1];
        }
    }
}

static irf_status place_all(const irf_terms *terms, irf_row_layout layout, bool is_sigma,
                            irf_coefficients *coefficients, irf_error *error)
{
    const size_t size = 2 * irf_signal_size(coefficients),
                 total = size * coefficients->signal_count;
    double *parts = irf_allocate_uncleared(total, sizeof *parts);
    if (!parts)
        return irf_out_of_memory(error);
    *(is_sigma ? &coefficients->sigma : &coefficients->values) = (irf_complex *)parts;
    for (size_t i = 0; i < total; i++)
        parts[i] = NAN;
    irf_status status = IRF_OK;
    for (size_t i = 0; i < terms->count && status == IRF_OK; i++)
        status = place_row(terms, &terms->items[i], layout, is_sigma, parts, size, error);
    for (size_t s = 0; !coefficients->is_complex && s < coefficients->signal_count; s++)
        mirror_orders(parts + s * size, coefficients->bandlimit, is_sigma);
    for (size_t i = 0; i < total; i++)
        parts[i] = isnan(parts[i]) ? 0 : parts[i];
    return status;
}

static size_t row_count(int lmin, int lmax, int mmax, irf_row_form form)
{
    size_t count = 0;
    for (int l = lmin; l <= lmax; l++)
        count += (size_t)(is_paired(form) ? 1 : 2) * (size_t)(l < mmax ? l : mmax) + 1;
    return count;
}

/* It is usual to leave out degrees 0 and 1, and no other. */
static void note_absent_terms(const irf_terms *terms, irf_row_layout layout, size_t signal_count,
                              irf_notes *notes)
{
    const int lmin = terms->lmin > 2 ? terms->lmin : 2;
    size_t listed = 0;
    int mmax = 0;
    for (const irf_term *term = terms->items; term < terms->items + terms->count; term++) {
        listed += term->l >= lmin ? layout.signal_count : 0;
        mmax = abs(term->m) > mmax ? abs(term->m) : mmax;
    }
    const size_t expected = signal_count * row_count(lmin, terms->lmax, terms->lmax, layout.form);
    if (listed >= expected)
        return;
    if (listed == signal_count * row_count(lmin, terms->lmax, mmax, layout.form))
        irf_add_note(notes, "%s ends at order %d; the higher orders are taken as 0", terms->source,
                     mmax);
    else
        irf_add_note(notes,
                     "%s leaves out %zu coefficients of degrees %d to %d; they are taken as 0",
                     terms->source, expected - listed, lmin, terms->lmax);
}

static void warn_of_stray_sine(const irf_terms *terms, irf_row_layout layout, irf_notes *notes)
{
    for (const irf_term *term = terms->items; term < terms->items + terms->count; term++) {
        const double *numbers = terms->numbers + term->start;
        for (size_t i = 1; term->m == 0 && i < value_width(layout) && i < term->width; i += 2) {
            if (fabs(numbers[i]) > 1e-6 * fabs(numbers[i - 1])) {
                irf_add_warning(notes,
                                "%s, %s %zu: order 0 of a real signal has no sine or imaginary "
                                "part, so %g is ignored",
                                terms->source, terms->row_noun, term->row, numbers[i]);
                return;
            }
        }
    }
}

irf_status irf_place_terms(const irf_terms *terms, irf_row_layout layout,
                           irf_coefficients *coefficients, irf_notes *notes, irf_error *error)
{
    if (terms->count == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no coefficients", terms->source);
    coefficients->bandlimit = terms->lmax + 1;
    coefficients->signal_count = terms->items[terms->count - 1].signal + layout.signal_count;
    coefficients->is_complex = is_complex(layout.form);
    irf_status status = IRF_OK;
    for (size_t i = 0; i < terms->count && status == IRF_OK; i++)
        status = check_row(terms, &terms->items[i], layout, error);
    const size_t total = irf_signal_size(coefficients) * coefficients->signal_count;
    if (status == IRF_OK)
        status = irf_check_memory(terms->source, (double)total * (layout.has_sigma ? 4 : 2), error);
    if (status == IRF_OK)
        status = place_all(terms, layout, false, coefficients, error);
    if (status == IRF_OK && layout.has_sigma)
        status = place_all(terms, layout, true, coefficients, error);
    if (status != IRF_OK)
        return status;
    note_absent_terms(terms, layout, coefficients->signal_count, notes);
    if (layout.form == IRF_ROW_PAIR)
        warn_of_stray_sine(terms, layout, notes);
    return IRF_OK;
}
