/* Numbers in text, read and written alike in every locale. */
#ifndef IRF_IO_STREAM_NUMBER_H
#define IRF_IO_STREAM_NUMBER_H

#include "io/stream/span.h"

typedef enum irf_cell_kind {
    IRF_CELL_NUMBER,  /* perhaps infinite */
    IRF_CELL_MISSING, /* empty, NaN, NA and the like */
    IRF_CELL_TEXT
} irf_cell_kind;

typedef struct irf_number {
    irf_cell_kind kind;
    double value;        /* correctly rounded; NaN unless a number */
    char mark;           /* the decimal mark: '.', ',' or 0 */
    bool may_be_grouped; /* like 12,345, where the mark could separate thousands */
    bool in_degrees;     /* a degree sign follows it */
} irf_number;

/* Takes either decimal mark, and Fortran's D for the exponent. */
irf_number irf_parse_number(irf_span text);

typedef struct irf_numeral {
    char text[40];
} irf_numeral;

/* As printf's %.*g, with 1 to 17 digits; 17 give any double back. */
irf_numeral irf_print_number(double value, int digits);

/* With 15 digits if they give the double back, and otherwise with 17. */
irf_numeral irf_print_shortest(double value);

/* As printf's %.16e. */
irf_numeral irf_print_scientific(double value);

#endif
