#include "io/coefficients/terms.h"

#include "base/error.h"
#include "base/memory.h"

#include <irf/harmonics.h>
#include <math.h>

irf_status irf_declare_degree(irf_terms *terms, double degree, size_t row, irf_error *error)
{
    if (!(degree >= 0) || degree != floor(degree))
        return irf_refuse_row(terms, row, error, "the degree %.10g is not a whole number from 0 up",
                              degree);
    if (degree >= IRF_MAX_BANDLIMIT)
        return irf_fail(error, IRF_TOO_LARGE,
                        "%s, %s %zu: the degree %.10g is above the limit of %d; leave out the "
                        "higher degrees",
                        terms->source, terms->row_noun, row, degree, IRF_MAX_BANDLIMIT - 1);
    terms->lmax = degree > terms->lmax ? (int)degree : terms->lmax;
    return IRF_OK;
}

/* Returns `items` with room for one more, or NULL after setting `status`. */
static void *with_room(const char *source, void *items, size_t count, size_t *capacity, size_t size,
                       irf_status *status, irf_error *error)
{
    if (count < *capacity)
        return items;
    const size_t larger = 2 * count + 16;
    *status = irf_check_memory(source, (double)((larger + count) * size) / sizeof(double), error);
    if (*status != IRF_OK)
        return NULL;
    if ((items = irf_reallocate(items, count, larger, size)))
        *capacity = larger;
    else
        *status = irf_out_of_memory(error);
    return items;
}

irf_status irf_add_term(irf_terms *terms, double l, double m, size_t signal, size_t row,
                        irf_error *error)
{
    irf_status status = irf_declare_degree(terms, l, row, error);
    if (status != IRF_OK)
        return status;
    if (!(fabs(m) <= l) || m != floor(m))
        return irf_refuse_row(terms, row, error,
                              "the order %.10g is not a whole number up to the degree, %.0f; a row "
                              "begins with the degree",
                              m, l);
    irf_term *items = with_room(terms->source, terms->items, terms->count, &terms->capacity,
                                sizeof *items, &status, error);
    if (!items)
        return status;
    terms->items = items;
    items[terms->count++] = (irf_term){(int)l, (int)m, signal, row, terms->number_count, 0};
    terms->has_negative_order |= m < 0;
    return IRF_OK;
}

irf_status irf_add_number(irf_terms *terms, double number, irf_error *error)
{
    irf_status status = IRF_OK;
    double *numbers = with_room(terms->source, terms->numbers, terms->number_count,
                                &terms->number_capacity, sizeof *numbers, &status, error);
    if (!numbers)
        return status;
    terms->numbers = numbers;
    numbers[terms->number_count++] = number;
    terms->items[terms->count - 1].width++;
    return IRF_OK;
}

void irf_terms_release(irf_terms *terms)
{
    irf_release(terms->items);
    irf_release(terms->numbers);
    terms->items = NULL;
    terms->numbers = NULL;
}

/* Gravity models often leave out degree 1. */
static bool follows(const irf_terms *terms, const irf_term *last, const irf_term *next,
                    irf_sequence sequence)
{
    const bool next_degree = next->l == last->l + 1 || (last->l == 0 && next->l == 2);
    if (sequence == IRF_BY_ORDER)
        return next->m == last->m ? next_degree
                                  : last->l == terms->lmax && next->m == last->m + 1 &&
                                        (next->l == next->m || next->l == 2);
    if (sequence == IRF_ALTERNATING)
        return next->l == last->l ? next->m == (last->m > 0 ? -last->m : 1 - last->m)
                                  : next_degree && last->m == -last->l && next->m == 0;
    if (next->l == last->l)
        return next->m == last->m + 1;
    return next_degree && last->m == last->l &&
           next->m == (terms->has_negative_order ? -next->l : 0);
}

bool irf_terms_run_on(const irf_terms *terms, size_t first, irf_sequence sequence)
{
    for (size_t i = first + 1; i < terms->count; i++)
        if (!follows(terms, &terms->items[i - 1], &terms->items[i], sequence))
            return false;
    return true;
}

static irf_status refuse_truncated(const irf_terms *terms, double degree, const char *remedy,
                                   irf_error *error)
{
    const irf_term *last = &terms->items[terms->count - 1];
    return irf_refuse_row(terms, last->row, error,
                          "the file is truncated: it ends at degree %d, order %d, before degree "
                          "%.10g is complete; fetch it again, or make it end with a whole degree%s",
                          last->l, last->m, degree, remedy);
}

irf_status irf_check_terms_end(const irf_terms *terms, irf_error *error)
{
    /* A few rows are likelier typed than cut short. */
    enum { FEW = 10 };
    if (terms->count <= FEW)
        return IRF_OK;
    const irf_term *last = &terms->items[terms->count - 1];
    const bool at_top = last->l == terms->lmax;
    const bool broken =
        (irf_terms_run_on(terms, 0, IRF_BY_DEGREE) && !(at_top && last->m == last->l)) ||
        (irf_terms_run_on(terms, 0, IRF_ALTERNATING) && !(at_top && last->m == -last->l)) ||
        (irf_terms_run_on(terms, 0, IRF_BY_ORDER) && !at_top);
    return broken ? refuse_truncated(terms, terms->lmax,
                                     at_top ? "" : " and put that degree in its header", error)
                  : IRF_OK;
}

irf_status irf_check_declared_end(const irf_terms *terms, double degree, double order,
                                  irf_error *error)
{
    if (terms->count == 0)
        return irf_fail(error, IRF_INVALID, "%s is truncated: it has a header and no coefficients",
                        terms->source);
    /* Where a negative order is the sine term, the last order has two rows. */
    size_t missing = terms->has_negative_order && fmin(degree, order) > 0 ? 2 : 1;
    for (const irf_term *term = terms->items; term < terms->items + terms->count; term++) {
        if (term->l > degree)
            return irf_refuse_row(terms, term->row, error,
                                  "the degree %d is above the header's, %.10g; correct the header",
                                  term->l, degree);
        missing -= missing > 0 && term->l == degree && fabs((double)term->m) >= fmin(degree, order);
    }
    return missing ? refuse_truncated(terms, degree, " and put that degree in its header", error)
                   : IRF_OK;
}
