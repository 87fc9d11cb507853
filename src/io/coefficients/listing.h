/* What the text formats of coefficients share: lines of numbers, and rows that begin with l and m.
 */
#ifndef IRF_IO_COEFFICIENTS_LISTING_H
#define IRF_IO_COEFFICIENTS_LISTING_H

#include "io/coefficients/placement.h"
#include "io/stream/cells.h"

/* A failure of any function here stands in `lines.status`. */
typedef struct irf_listing {
    irf_lines lines;
    irf_terms terms;
    bool has_complex_cells; /* like 1+2j; each cell is then two numbers */
} irf_listing;

irf_listing irf_listing_open(irf_input *input, irf_error *error);

/* Returns `status`. */
irf_status irf_listing_close(irf_listing *listing, irf_status status);

/* Ends a look at the head of an input, in which only a lack of memory is a failure. */
irf_status irf_end_recognition(irf_listing *listing, irf_error *error);

/* As irf_next_line, past comments and empty lines. */
bool irf_next_entry(irf_lines *lines);

/* The cells of a line, by its own delimiter. */
irf_cells irf_cells_of(irf_span line);

enum { IRF_LEADING_NUMBERS = 8 };

/* The numbers with which a line begins. */
typedef struct irf_number_line {
    size_t count;
    bool is_whole_line;                      /* no text follows them */
    irf_number numbers[IRF_LEADING_NUMBERS]; /* the first of them; NaN past `count` */
} irf_number_line;

irf_number_line irf_numbers_of(irf_span line);

/* Goes on to the next line that holds numbers alone. */
bool irf_next_number_line(irf_lines *lines, irf_number_line *found);

static inline bool irf_is_count(irf_number number)
{
    return number.value >= 0 && number.value < INT_MAX && number.value == (int)number.value;
}

/* Whether the line begins with a degree and an order. */
bool irf_is_row(const irf_number_line *line);

/* As Python and MATLAB print them: 1.5e+00-2e-01j, (1+2j), 3i. */
bool irf_parse_complex(irf_span text, double parts[2]);

/* Adds the row whose l, m and numbers are the rest of `cells`. Text may follow the second number.
 */
bool irf_read_row(irf_listing *listing, irf_cells *cells);

/* Adds each remaining entry as a row. */
bool irf_read_rows(irf_listing *listing);

/* Refuses a row whose `key` marks a rate or a periodic term. Returns false. */
bool irf_refuse_time_variable(irf_lines *lines, irf_span key);

/* Refuses a line of headings that names the columns in another order than l, m, C, S. */
bool irf_check_headings(irf_lines *lines, irf_span line);

/* Whether `text` holds `word`, in any letter case. */
bool irf_mentions(irf_span text, const char *word);

/* The numbers of one row, each after `separator`: those of every signal, and then any errors. */
void irf_write_row_numbers(FILE *stream, const irf_coefficients *coefficients, irf_row_form form,
                           irf_convention convention, int l, int m, const char *separator);

/* The order after `m` in 0, 1, -1, 2, -2 and so on. */
static inline int irf_alternate_order(int m)
{
    return m > 0 ? -m : 1 - m;
}

#endif
