/* Hands a study's file to its gnuplot script. Table T is the block $T, and the variable T_C is the
 * number of its column C. */
#include "experiments/studies/notebook.h"

#include "base/error.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LINE_LIMIT = 16, COLUMN_LIMIT = 20, FINDING_WIDTH = 128, METHOD_WIDTH = 146 };

static const double WIDTH = 8; /* inches */

/* Stands for infinity, which gnuplot would take for a gap. */
static const double NEVER = 1e30;

static const irf_study *find_study(irf_hdf5 *file)
{
    char name[32];
    irf_hdf5_get_text(file, "/", "study", name, sizeof name);
    for (size_t i = 0; irf_study_at(i); i++)
        if (strcmp(name, irf_study_name(i)) == 0)
            return irf_study_at(i);
    return NULL;
}

/* A text attribute as an array of lines, broken at spaces. */
static void add_paragraph(irf_figure *figure, irf_hdf5 *file, const char *name, size_t width)
{
    char text[IRF_STUDY_TEXT_CAPACITY];
    irf_hdf5_get_text(file, "/", name, text, sizeof text);
    const char *lines[LINE_LIMIT] = {text};
    size_t count = 1;
    for (char *rest = text; strlen(rest) > width && count < LINE_LIMIT; lines[count++] = ++rest) {
        rest = memrchr(rest, ' ', width);
        /* "L = 15" and "Seed 1" stay together. */
        while (rest && rest > lines[count - 1] && strchr("=0123456789", rest[1]))
            rest = memrchr(lines[count - 1], ' ', (size_t)(rest - lines[count - 1]));
        if (!rest)
            break;
        *rest = '\0';
    }
    irf_figure_texts(figure, name, lines, count);
}

static void add_table(irf_figure *figure, const irf_study_table *table)
{
    const size_t width = irf_study_table_width(table);
    for (size_t j = 0; j < width; j++) {
        char variable[64];
        int length = 0;
        const char *column = irf_study_table_column(table, j, &length);
        (void)snprintf(variable, sizeof variable, "%s_%.*s", table->layout.name, length, column);
        irf_figure_number(figure, variable, (double)j + 1);
    }
    irf_figure_block(figure, "%s", table->layout.name);
    const double *cell = table->rows;
    for (size_t i = 0; i < table->count; i++) {
        double row[COLUMN_LIMIT];
        for (size_t j = 0; j < width; j++, cell++)
            row[j] = isinf(*cell) ? NEVER : *cell;
        irf_figure_row(figure, row, width);
    }
}

irf_status irf_draw_study(irf_hdf5 *file, irf_figure *figure, irf_error *error)
{
    *figure = (irf_figure){0};
    const irf_study *study = find_study(file);
    irf_status status = irf_hdf5_status(file, error);
    if (status != IRF_OK)
        return status;
    if (!study)
        return irf_fail(error, IRF_INVALID,
                        "the file holds a study that this irf does not know; use a newer release");
    irf_figure_begin(figure, study->script, WIDTH, study->figure_height);
    figure->family = "study";
    irf_figure_number(figure, "figure_width", WIDTH);
    irf_figure_number(figure, "figure_height", study->figure_height);
    irf_figure_number(figure, "never", NEVER);
    irf_figure_number(figure, "max_passes", (double)irf_hdf5_get_integer(file, "/", "max_passes"));
    irf_figure_text(figure, "question", study->question);
    irf_figure_texts(figure, "sampler_names", irf_study_samplers, IRF_STUDY_SAMPLER_COUNT);
    add_paragraph(figure, file, "finding", FINDING_WIDTH);
    add_paragraph(figure, file, "method", METHOD_WIDTH);

    irf_study_table tables[IRF_STUDY_TABLE_LIMIT] = {0};
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT && study->tables[i].name && status == IRF_OK; i++) {
        tables[i].layout = study->tables[i];
        status = irf_study_table_read(&tables[i], file, error);
        add_table(figure, &tables[i]);
    }
    if (status == IRF_OK && study->draw_more)
        status = study->draw_more(figure, tables, error);
    for (int i = 0; i < IRF_STUDY_TABLE_LIMIT; i++)
        irf_study_table_release(&tables[i]);
    return status;
}
