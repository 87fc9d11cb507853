#include "plot/figure.h"

#include "plot/quote.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>

void irf_figure_begin(irf_figure *figure, const char *script, double width, double height)
{
    *figure = (irf_figure){.script = script, .width = width, .height = height, .data = tmpfile()};
    if (!figure->data)
        figure->cause = errno;
}

void irf_figure_release(irf_figure *figure)
{
    if (figure->data)
        (void)fclose(figure->data);
    *figure = (irf_figure){0};
}

__attribute__((format(printf, 2, 3))) static void put(irf_figure *figure, const char *format, ...)
{
    if (!figure->data)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(figure->data, format, arguments);
    va_end(arguments);
}

static void put_number(irf_figure *figure, double value, int digits)
{
    if (isfinite(value))
        put(figure, "%.*g", digits, value);
    else
        put(figure, "NaN");
}

static void put_text(irf_figure *figure, const char *text)
{
    if (figure->data)
        irf_quote_label(figure->data, text);
}

void irf_figure_end_block(irf_figure *figure)
{
    if (figure->in_block)
        put(figure, "END\n");
    figure->in_block = false;
}

void irf_figure_number(irf_figure *figure, const char *name, double value)
{
    irf_figure_end_block(figure);
    put(figure, "%s = ", name);
    put_number(figure, value, 15);
    put(figure, "\n");
}

void irf_figure_text(irf_figure *figure, const char *name, const char *text)
{
    irf_figure_end_block(figure);
    put(figure, "%s = ", name);
    put_text(figure, text);
    put(figure, "\n");
}

static void begin_array(irf_figure *figure, const char *name, size_t count)
{
    irf_figure_end_block(figure);
    put(figure, "array %s[%zu] = [", name, count);
}

void irf_figure_numbers(irf_figure *figure, const char *name, const double *values, size_t count)
{
    begin_array(figure, name, count);
    for (size_t i = 0; i < count; i++) {
        put_number(figure, values[i], 15);
        put(figure, i + 1 < count ? ", " : "]\n");
    }
}

void irf_figure_texts(irf_figure *figure, const char *name, const char *const *texts, size_t count)
{
    begin_array(figure, name, count);
    for (size_t i = 0; i < count; i++) {
        put_text(figure, texts[i]);
        put(figure, i + 1 < count ? ", " : "]\n");
    }
}

void irf_figure_block(irf_figure *figure, const char *name_format, ...)
{
    char name[64];
    va_list arguments;
    va_start(arguments, name_format);
    (void)vsnprintf(name, sizeof name, name_format, arguments);
    va_end(arguments);
    irf_figure_end_block(figure);
    put(figure, "$%s << END\n", name);
    figure->in_block = true;
}

void irf_figure_row(irf_figure *figure, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        put_number(figure, values[i], 8);
        put(figure, i + 1 < count ? " " : "\n");
    }
}

void irf_figure_break(irf_figure *figure)
{
    put(figure, "\n");
}

void irf_figure_next_index(irf_figure *figure)
{
    put(figure, "\n\n");
}
