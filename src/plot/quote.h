/* Users' text as gnuplot string constants. gnuplot runs back quotes inside a string, and whatever
 * follows a newline, so every byte that could mean something is written in octal. */
#ifndef IRF_PLOT_QUOTE_H
#define IRF_PLOT_QUOTE_H

#include <stdio.h>

/* Text to show. Control characters and bytes that are not UTF-8, which would spoil an SVG file,
 * become spaces and question marks. */
void irf_quote_label(FILE *stream, const char *text);

/* The last part of `path`, as a file in the working folder. It starts with "./", since gnuplot
 * takes a leading `<` or `|` for a command. */
void irf_quote_file_name(FILE *stream, const char *path);

#endif
