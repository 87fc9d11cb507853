#include "io/samples/table/survey.h"

#include "base/error.h"
#include "io/samples/table/vocabulary.h"

#include <stdint.h>

enum { SURVEYED_ROWS = 1000, SURVEYED_BYTES = IRF_MAX_LINE_BYTES, TRACKED_COLUMNS = 64 };

/* How many lines above the first number a header may stand. */
enum { HEADER_REACH = 10000 };

typedef struct row_shape {
    size_t width, numeric_width, numbers;
    bool has_nan;
    uint64_t text; /* a bit for each of the first columns that holds text */
} row_shape;

typedef struct table_survey {
    irf_lines *lines;
    size_t last_line, first_numeric_line;
    bool has_unindented_row;
    uint64_t text; /* the columns in which most rows have text */
} table_survey;

bool irf_is_segment_header(irf_span line)
{
    if (line.start == line.end || *line.start++ != '>')
        return false;
    /* A row may begin with a bound, such as >100, which must not be lost. */
    const irf_span rest = irf_trim(line);
    if (rest.start == rest.end || !irf_is_digit(*rest.start))
        return true;
    size_t numbers;
    return rest.start > line.start && irf_find_delimiter(rest, &numbers) == ' ';
}

static bool is_content(irf_span line)
{
    return !irf_is_comment(line, NULL) && !irf_is_empty_row(line) && !irf_is_segment_header(line);
}

static row_shape shape_of(irf_span line, char delimiter)
{
    row_shape shape = {0};
    for (irf_cells cells = irf_split(line, delimiter); irf_next_cell(&cells); shape.width++) {
        const irf_cell_kind kind = irf_classify_cell(cells.text);
        shape.has_nan |= kind == IRF_CELL_MISSING && cells.text.start < cells.text.end;
        if (kind == IRF_CELL_NUMBER) {
            shape.numbers++;
            shape.numeric_width = shape.width + 1;
        } else if (kind == IRF_CELL_TEXT && shape.width < TRACKED_COLUMNS) {
            shape.text |= (uint64_t)1 << shape.width;
        }
    }
    return shape;
}

char irf_row_delimiter(const irf_table_layout *layout, irf_span line)
{
    if (layout->delimiter != '\t')
        return layout->delimiter;
    size_t cells = 1, numbers;
    for (const char *next = line.start; next < line.end; next++)
        cells += *next == '\t';
    const bool spaced = cells < layout->width && irf_find_delimiter(line, &numbers) == ' ' &&
                        shape_of(line, ' ').width == layout->width;
    return spaced ? ' ' : '\t';
}

/* Each number votes for the delimiter of its line. Returns 0 if there are no numbers. */
static char elect_delimiter(table_survey *survey)
{
    irf_lines *lines = survey->lines;
    size_t votes[128] = {0}, rows = 0;
    int winner = 0;
    while (rows < SURVEYED_ROWS && lines->next < SURVEYED_BYTES && irf_next_record(lines)) {
        survey->last_line = lines->number;
        size_t numbers = 0;
        const int vote = is_content(lines->line) ? irf_find_delimiter(lines->line, &numbers) : 0;
        rows += numbers > 0;
        if (rows == 0)
            survey->first_numeric_line = lines->number + 1;
        survey->has_unindented_row |= numbers > 0 && *lines->line.start != '\t';
        if ((votes[vote] += numbers) > votes[winner])
            winner = vote;
    }
    irf_lines_rewind(lines);
    return (char)winner;
}

/* Rewinds after the last. */
static bool next_surveyed(const table_survey *survey)
{
    if (survey->lines->number < survey->last_line && irf_next_record(survey->lines))
        return true;
    irf_lines_rewind(survey->lines);
    return false;
}

/* The width that holds most numbers. */
static size_t usual_width(const row_shape *shapes, size_t count)
{
    size_t width = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        if (shapes[i].width == width)
            continue;
        size_t numbers = 0;
        for (size_t j = 0; j < count; j++)
            numbers += shapes[j].width == shapes[i].width ? shapes[j].numbers : 0;
        if (numbers >= most) {
            most = numbers;
            width = shapes[i].width;
        }
    }
    return width;
}

/* Returns whether all the rows that have no text are equally wide. */
static bool measure_rows(table_survey *survey, irf_table_layout *layout)
{
    row_shape shapes[SURVEYED_ROWS];
    size_t count = 0, usual = 0, texts[TRACKED_COLUMNS] = {0};
    while (next_surveyed(survey))
        if (count < SURVEYED_ROWS && is_content(survey->lines->line)) {
            shapes[count] = shape_of(survey->lines->line, layout->delimiter);
            count += shapes[count].numbers > 0;
        }
    layout->width = usual_width(shapes, count);
    layout->numeric_width = 0;
    bool regular = true;
    for (const row_shape *shape = shapes; shape < shapes + count; shape++) {
        if (shape->width != layout->width) {
            regular &= shape->text != 0;
            continue;
        }
        usual++;
        if (shape->numeric_width > layout->numeric_width)
            layout->numeric_width = shape->numeric_width;
        for (int column = 0; column < TRACKED_COLUMNS; column++)
            texts[column] += shape->text >> column & 1;
    }
    survey->text = 0;
    for (int column = 0; column < TRACKED_COLUMNS; column++)
        survey->text |= (uint64_t)(2 * texts[column] > usual) << column;
    return regular;
}

/* Tabs that merely indent rows, or line their columns up, are blanks if that makes the rows even.
 */
static void measure_table(table_survey *survey, irf_table_layout *layout)
{
    if ((measure_rows(survey, layout) && survey->has_unindented_row) || layout->delimiter != '\t')
        return;
    layout->delimiter = ' ';
    if (measure_rows(survey, layout))
        return;
    layout->delimiter = '\t';
    (void)measure_rows(survey, layout);
}

static bool names_position(irf_header header)
{
    return header.position_count >= 2 && !header.is_prose;
}

static int header_rank(irf_header header, bool is_comment)
{
    return 2 * names_position(header) + !is_comment;
}

/* The highest rank wins, and among equals the last. */
static void consider_header(irf_table_layout *layout, const irf_lines *lines)
{
    irf_span text;
    const bool is_comment = irf_is_comment(lines->line, &text);
    const irf_header header = irf_split_header(is_comment ? text : lines->line, layout->delimiter,
                                               layout->numeric_width, layout->width);
    const bool fits = header.count >= layout->numeric_width && header.count <= layout->width;
    const bool has_numbers = shape_of(text, layout->delimiter).numbers > 0;
    const int rank = header_rank(header, is_comment);
    const int standing =
        layout->header_line ? header_rank(layout->header, layout->header_is_comment) : -1;
    /* A header that does not fit its rows is kept only if it surely is one, to be refused later. */
    const bool wins =
        fits ? rank >= standing && (names_position(header) || !(has_numbers || header.is_prose))
             : rank > standing && names_position(header) &&
                   (!is_comment || header.count < layout->numeric_width);
    if (wins) {
        layout->header = header;
        layout->header_line = lines->number;
        layout->header_is_comment = is_comment;
        layout->units_line = 0;
    } else if (names_position(layout->header) && !has_numbers &&
               lines->number == layout->header_line + 1) {
        layout->units_line = lines->number;
    }
}

/* A line with numbers is a row, perhaps a damaged one, unless text stands where rows have none. */
static void find_first_row(const table_survey *survey, irf_table_layout *layout)
{
    const irf_lines *lines = survey->lines;
    while (next_surveyed(survey)) {
        if (lines->number + HEADER_REACH < survey->first_numeric_line ||
            irf_is_empty_row(lines->line) || irf_is_segment_header(lines->line))
            continue;
        const bool is_comment = irf_is_comment(lines->line, NULL);
        const row_shape shape = is_comment
                                    ? (row_shape){0}
                                    : shape_of(lines->line, irf_row_delimiter(layout, lines->line));
        const uint64_t stray_text = shape.text & ~survey->text;
        const bool after_header = layout->header_line && !layout->header_is_comment;
        /* The unit of a pure number is 1. */
        if (after_header && !layout->first_line && shape.numbers > 0 && stray_text &&
            irf_is_line_of_units(lines->line, layout->delimiter)) {
            layout->units_line = lines->number;
            continue;
        }
        const bool has_data = shape.numbers > 0 || (shape.has_nan && !stray_text);
        if (!has_data || stray_text)
            consider_header(layout, lines);
        if (layout->header_line == lines->number && !is_comment) {
            layout->first_line = layout->doubtful_line = 0;
            continue;
        }
        if (!has_data)
            continue;
        const size_t strays = (size_t)__builtin_popcountll(stray_text);
        const bool is_damaged = shape.width == layout->width && shape.numbers > strays;
        const bool is_title =
            !after_header && !is_damaged && ((stray_text & 1) || strays > shape.numbers);
        if (is_title)
            layout->doubtful_line = lines->number;
        else if (!layout->first_line)
            layout->first_line = lines->number;
        if (!stray_text && shape.width >= layout->numeric_width)
            break;
    }
}

irf_status irf_survey_table(irf_lines *lines, irf_table_layout *layout)
{
    table_survey survey = {.lines = lines};
    lines->hold = true;
    *layout = (irf_table_layout){.delimiter = elect_delimiter(&survey)};
    if (layout->delimiter) {
        measure_table(&survey, layout);
        find_first_row(&survey, layout);
    }
    irf_lines_rewind(lines);
    lines->hold = false;
    if (lines->status == IRF_OK && !layout->first_line)
        return irf_fail(lines->error, IRF_INVALID,
                        "%s holds no rows of numbers; a table has a row for each sample, such as "
                        "'lon lat value'",
                        lines->input->name);
    return lines->status;
}
