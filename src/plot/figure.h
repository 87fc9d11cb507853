/* A figure: a script from plots/scripts, with the variables and data blocks that it reads.
 *
 *     irf_figure figure;
 *     irf_figure_begin(&figure, "convergence", 7.0, 4.5);
 *     irf_figure_text(&figure, "heading", file_name);
 *     irf_figure_block(&figure, "curve%d", 1);
 *     for (...)
 *         IRF_FIGURE_ROW(&figure, pass, error);
 *     status = irf_figure_save(&figure, "convergence.png", error);
 *     irf_figure_release(&figure);
 *
 * Building cannot fail on the way: saving reports what went wrong. The script runs after style.gp
 * and sets no terminal or output. Names are the program's own, never a user's. */
#ifndef IRF_PLOT_FIGURE_H
#define IRF_PLOT_FIGURE_H

#include "io/stream/output.h"

#include <stdbool.h>

typedef struct irf_figure {
    const char *script;
    const char *family;   /* a script that several figures share, run before it; may be NULL */
    double width, height; /* inches; the text is 9 points */
    FILE *data;           /* gnuplot definitions, in a nameless temporary file */
    int cause;            /* errno, if that could not be made */
    bool in_block;
} irf_figure;

void irf_figure_begin(irf_figure *figure, const char *script, double width, double height);

/* Harmless on all zeros. */
void irf_figure_release(irf_figure *figure);

/* Variables. A whole number is an integer to gnuplot, which matters when dividing. Text may be a
 * user's, with any bytes: show it with `noenhanced`, and never pass it to `eval`. */
void irf_figure_number(irf_figure *figure, const char *name, double value);
void irf_figure_text(irf_figure *figure, const char *name, const char *text);

/* Arrays, which gnuplot counts from 1; `|name|` is their size. `count` must be above 0. */
void irf_figure_numbers(irf_figure *figure, const char *name, const double *values, size_t count);
void irf_figure_texts(irf_figure *figure, const char *name, const char *const *texts, size_t count);

/* Starts the data block `$name`, which lasts until the next block or variable. */
void irf_figure_block(irf_figure *figure, const char *name_format, ...)
    __attribute__((format(printf, 2, 3)));

/* A row of the block, to 8 digits. A value that is not finite is a gap. */
void irf_figure_row(irf_figure *figure, const double *values, size_t count);
#define IRF_FIGURE_ROW(figure, ...)                                                                \
    irf_figure_row(figure, (const double[]){__VA_ARGS__},                                          \
                   sizeof((const double[]){__VA_ARGS__}) / sizeof(double))

/* Lifts the pen: the next row starts a new line, or a new scan of a surface. */
void irf_figure_break(irf_figure *figure);

/* Ends the block's current `index`, the first of which is 0. An index must not be empty. */
void irf_figure_next_index(irf_figure *figure);

/* Closes the open block. Saving does this itself. */
void irf_figure_end_block(irf_figure *figure);

/* Says, before long work, whether the extension is .svg, .png or .pdf ("-" is SVG on standard
 * output). */
irf_status irf_check_figure_name(const char *path, irf_error *error);

/* Says whether gnuplot is there, and if not, what to install. */
irf_status irf_check_gnuplot(irf_error *error);

/* Draws into an open output, in the format of its extension. The caller commits it. */
irf_status irf_figure_write(irf_figure *figure, irf_output *output, irf_error *error);

/* The same, to a file that is replaced only on success. */
irf_status irf_figure_save(irf_figure *figure, const char *path, irf_error *error);

/* Writes a script and its data, for one folder, that draw `image` there again. */
irf_status irf_figure_write_sources(irf_figure *figure, const char *image, irf_output *script,
                                    irf_output *data, irf_error *error);

enum {
    IRF_FIGURE_SVG = 1,
    IRF_FIGURE_PNG = 2,
    IRF_FIGURE_PDF = 4,
    IRF_FIGURE_SOURCES = 8, /* NAME.gp and NAME.dat: `gnuplot NAME.gp` there draws NAME.svg again */
    IRF_FIGURE_ALL = 15
};

/* Saves FOLDER/NAME.svg and so on, for each of `parts`. The sources come first, so that they are
 * there even without gnuplot; the images are replaced together or not at all. */
irf_status irf_figure_save_as(irf_figure *figure, const char *folder, const char *name,
                              unsigned parts, irf_error *error);

#endif
