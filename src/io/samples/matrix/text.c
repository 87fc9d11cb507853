#include "io/samples/matrix/text.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/formats.h"
#include "io/samples/matrix/placement.h"
#include "io/samples/table/record.h"
#include "io/samples/table/remarks.h"
#include "io/samples/table/vocabulary.h"
#include "io/stream/cells.h"

#include <stdint.h>

enum { ROWS_TO_RECOGNISE = 16, MOST_TITLES = 100 };

/* All the cells, coordinates too. A first row that lacks its corner is given one. */
typedef struct text_matrix {
    irf_lines lines;
    char delimiter;
    double *cells;
    size_t size, capacity, rows, width;
    irf_name corner;
    bool corner_is_label;               /* it is text, or is not there */
    size_t titles, title_width;         /* how many lines were skipped, and the cells in the last */
    size_t numeric_title_line;          /* that last one, if it holds a number */
    size_t empty_line;                  /* the first that has only delimiters */
    size_t backward_lines[2];           /* as a table's */
    size_t open_rows;                   /* how many end with a delimiter */
    irf_column_record edges[2], inside; /* the first column, the first row and the rest */
} text_matrix;

static bool append(text_matrix *matrix, double value)
{
    irf_lines *lines = &matrix->lines;
    if (matrix->size == matrix->capacity) {
        const size_t capacity = 2 * matrix->capacity + 256;
        if ((lines->status =
                 irf_check_memory(lines->input->name, 1.5 * (double)capacity, lines->error)))
            return false;
        double *cells = irf_reallocate(matrix->cells, matrix->size, capacity, sizeof *cells);
        if (!cells) {
            lines->status = irf_out_of_memory(lines->error);
            return false;
        }
        matrix->cells = cells;
        matrix->capacity = capacity;
    }
    matrix->cells[matrix->size++] = value;
    return true;
}

static bool read_cells(text_matrix *matrix)
{
    const size_t line = matrix->lines.number, start = matrix->size;
    irf_span text = irf_trim(matrix->lines.line);
    /* A tab may stand for an empty corner, or for a missing value. */
    text.start = matrix->lines.line.start;
    text.end = matrix->delimiter == '\t' ? matrix->lines.line.end : text.end;
    matrix->open_rows += matrix->delimiter != ' ' && text.end[-1] == matrix->delimiter;
    for (irf_cells cells = irf_split(text, matrix->delimiter); !cells.done;) {
        const bool is_first = matrix->size == start;
        irf_column_record *record = is_first            ? &matrix->edges[0]
                                    : matrix->rows == 0 ? &matrix->edges[1]
                                                        : &matrix->inside;
        irf_number plain;
        double value = NAN;
        if (irf_next_plain_number(&cells, &plain)) {
            value = irf_record_number(record, &plain, line);
        } else if (!irf_next_cell(&cells)) {
            break;
        } else if (matrix->size == 0 && irf_classify_cell(cells.text) == IRF_CELL_TEXT) {
            matrix->corner = irf_span_name(cells.text);
            matrix->corner_is_label = true;
        } else {
            value = irf_record_cell(record, cells.text, line);
        }
        if (!append(matrix, value))
            return false;
    }
    return true;
}

static bool read_row(text_matrix *matrix)
{
    const size_t start = matrix->size;
    if (!read_cells(matrix))
        return false;
    const size_t width = matrix->size - start;
    if (matrix->rows == 1 && width == matrix->width + 1 && !matrix->corner_is_label) {
        if (!append(matrix, NAN))
            return false;
        memmove(matrix->cells + 1, matrix->cells, (matrix->size - 1) * sizeof(double));
        matrix->cells[0] = NAN;
        matrix->corner_is_label = true;
        matrix->edges[0].directions &= ~matrix->edges[1].directions;
    } else if (matrix->rows > 0 && width != matrix->width) {
        return irf_refuse_line(
            &matrix->lines,
            "the row has %zu cells, but those before it have %zu; complete it, or "
            "write NaN for what is missing",
            width, matrix->width);
    }
    matrix->width = width;
    matrix->rows++;
    return true;
}

/* Above the first row, a line that is not mostly numbers is a title. */
static bool skip_title(text_matrix *matrix)
{
    size_t numbers, width = 0, texts = 0;
    const irf_span line = matrix->lines.line;
    matrix->delimiter = irf_find_delimiter(line, &numbers);
    for (irf_cells cells = irf_split(line, (char)(numbers ? matrix->delimiter : IRF_ANY_SEPARATOR));
         irf_next_heading(&cells); width++)
        texts += irf_classify_cell(cells.text) == IRF_CELL_TEXT;
    if (texts == 0 || (numbers > texts && numbers >= 2))
        return false;
    matrix->titles++;
    matrix->title_width = width;
    matrix->numeric_title_line = numbers > 0 ? matrix->lines.number : 0;
    return true;
}

/* Returns whether the line is a row. */
static bool look_at_line(text_matrix *matrix)
{
    const irf_lines *lines = &matrix->lines;
    if (irf_is_empty_row(lines->line)) {
        if (irf_span_size(irf_trim(lines->line)) > 0 ||
            memchr(lines->line.start, '\t', irf_span_size(lines->line)))
            irf_remember(&matrix->empty_line, lines->number);
        return false;
    }
    if (!irf_is_comment(lines->line, NULL) && (matrix->rows > 0 || !skip_title(matrix)))
        return true;
    for (int axis = 0; axis < 2 && matrix->rows == 0; axis++)
        if (irf_says_backward(lines->line, axis))
            irf_remember(&matrix->backward_lines[axis], lines->number);
    return false;
}

/* Some writers end each row with its delimiter. */
static void drop_last_column(text_matrix *matrix)
{
    const size_t width = --matrix->width;
    for (size_t row = 1; row < matrix->rows; row++)
        memmove(matrix->cells + row * width, matrix->cells + row * (width + 1),
                width * sizeof(double));
}

static void read_rows(text_matrix *matrix, size_t most_rows)
{
    irf_lines *lines = &matrix->lines;
    while (matrix->rows < most_rows && matrix->titles <= MOST_TITLES && irf_next_line(lines)) {
        /* The head of a file may end within a row. */
        if (most_rows != SIZE_MAX && !lines->terminated && matrix->rows >= 2)
            break;
        if (look_at_line(matrix) && !read_row(matrix))
            return;
    }
    if (matrix->rows > 0 && matrix->open_rows == matrix->rows && matrix->width > 1)
        drop_last_column(matrix);
}

static double coordinate(const text_matrix *matrix, int dimension, size_t i)
{
    return matrix->cells[(i + 1) * (dimension == 0 ? matrix->width : 1)];
}

static size_t coordinate_count(const text_matrix *matrix, int dimension)
{
    return (dimension == 0 ? matrix->rows : matrix->width) - 1;
}

/* Whether the coordinates all run one way, by steps that differ from the first by at most that
 * share of it. Longitudes may wrap around. */
static bool runs_on(const text_matrix *matrix, int dimension, double unevenness)
{
    double first = NAN;
    for (size_t i = 1; i < coordinate_count(matrix, dimension); i++) {
        const double step =
            remainder(coordinate(matrix, dimension, i) - coordinate(matrix, dimension, i - 1), 360);
        first = i == 1 ? step : first;
        if (!(step * first > 0 && fabs(step - first) <= unevenness * fabs(first)))
            return false;
    }
    return isfinite(coordinate(matrix, dimension, 0));
}

/* A number in the corner is a placeholder or, as gnuplot has it, a count; so more is asked then. */
static bool has_edges(const text_matrix *matrix)
{
    if (matrix->rows < 2 || matrix->width < 4 ||
        (matrix->titles && matrix->title_width == matrix->width) ||
        matrix->edges[0].counts[IRF_CONTENT_TEXT] || matrix->edges[1].counts[IRF_CONTENT_TEXT] ||
        !runs_on(matrix, 0, INFINITY) || !runs_on(matrix, 1, INFINITY))
        return false;
    if (matrix->corner_is_label)
        return true;
    const double corner = matrix->cells[0];
    const bool is_placeholder =
        corner == 0 || corner == (double)(matrix->width - 1) || corner <= -999;
    const bool is_plane = matrix->rows > 2 &&
                          corner == 2 * coordinate(matrix, 0, 0) - coordinate(matrix, 0, 1) &&
                          corner == 2 * coordinate(matrix, 1, 0) - coordinate(matrix, 1, 1);
    return matrix->rows > 2 &&
           (isnan(corner) || (is_placeholder && !is_plane && matrix->width > 4 &&
                              runs_on(matrix, 0, 0.05) && runs_on(matrix, 1, 0.05)));
}

/* As pandas and R number the rows and columns of an array that has no coordinates. */
static bool edges_are_indices(const text_matrix *matrix)
{
    const double first = coordinate(matrix, 0, 0);
    for (int k = 0; k < 2; k++)
        for (size_t i = 0; i < coordinate_count(matrix, k); i++)
            if (coordinate(matrix, k, i) != first + (double)i)
                return false;
    return first == 0 || first == 1;
}

/* Even if the rest is damaged, it is then no table, and to ask for roles would mislead. */
static bool has_top_edge(const text_matrix *matrix)
{
    return matrix->rows >= 2 && matrix->width > 4 && isnan(matrix->cells[0]) &&
           runs_on(matrix, 1, 0.05);
}

irf_status irf_is_text_matrix(const irf_input *input, const irf_column_request *request,
                              bool *found, irf_error *error)
{
    *found = request->extent || request->axes;
    if (*found || !request->wants_points)
        return IRF_OK;
    irf_input head = irf_input_head(input);
    text_matrix matrix = {.lines = irf_lines_open(&head, NULL)};
    read_rows(&matrix, ROWS_TO_RECOGNISE);
    *found = request->columns ? has_edges(&matrix) && !edges_are_indices(&matrix)
                              : has_edges(&matrix) || has_top_edge(&matrix);
    irf_lines_close(&matrix.lines);
    irf_release(matrix.cells);
    return matrix.lines.status == IRF_NO_MEMORY ? irf_out_of_memory(error) : IRF_OK;
}

static irf_status check_cells(const text_matrix *matrix, bool has_coordinates, irf_error *error)
{
    const char *source = matrix->lines.input->name;
    const irf_column_record *records[] = {&matrix->edges[0], &matrix->edges[1], &matrix->inside};
    size_t point_line = 0, comma_line = 0;
    bool ungrouped = false;
    for (size_t i = 0; i < sizeof records / sizeof(const irf_column_record *); i++) {
        for (irf_content content = has_coordinates && i < 2 ? IRF_CONTENT_DIRECTION
                                                            : IRF_CONTENT_ANGLE;
             content < IRF_CONTENT_COUNT; content++)
            if (records[i]->counts[content])
                return irf_fail(
                    error, IRF_INVALID,
                    "%s, line %zu: '%s' is not a number; correct it, or write NaN if it is missing",
                    source, records[i]->lines[content], records[i]->examples[content].text);
        irf_remember(&point_line, records[i]->point_line);
        irf_remember(&comma_line, records[i]->comma_line);
        ungrouped |= records[i]->ungrouped;
    }
    if (comma_line && (point_line || !ungrouped))
        return irf_fail(error, IRF_INVALID,
                        "%s, line %zu: a comma in a number could separate thousands; save the file "
                        "with decimal points and no separators",
                        source, comma_line);
    return IRF_OK;
}

/* The corner may name the rows' angle and then the columns', as lat\lon does. So may hemispheres.
 */
static void read_corner(const text_matrix *matrix, irf_listed_role stated[2])
{
    irf_span rest = irf_span_of(matrix->corner.text);
    for (int k = 0; k < 2; k++) {
        const irf_span name = {rest.start, rest.start + strcspn(rest.start, "\\/")};
        const irf_heading heading = irf_parse_heading(irf_span_name(name).text);
        const irf_column_record *edge = &matrix->edges[k];
        if (irf_is_angle(heading.role))
            stated[k] = (irf_listed_role){.role = heading.role, .style = heading.style};
        else if (heading.style.direction & IRF_BACKWARD)
            stated[k].style.direction = IRF_UNCLEAR;
        if (heading.is_right_ascension && !heading.style.unit)
            stated[k].style.unit = IRF_ANGLES_UNKNOWN;
        if (edge->directions)
            stated[k] = edge->directions & IRF_EAST_WEST
                            ? (irf_listed_role){.role = IRF_ROLE_LON, .style.direction = IRF_EAST}
                            : (irf_listed_role){.role = IRF_ROLE_LAT, .style.direction = IRF_NORTH};
        if (edge->units)
            stated[k].style.unit = (irf_angle_unit)__builtin_ctz(edge->units);
        rest.start = name.end + (name.end < rest.end);
    }
}

/* Moves the coordinates to `edges`, and closes up the values. */
static void split_off_edges(text_matrix *matrix, double *edges, irf_matrix_shape *shape)
{
    for (int k = 0; k < 2; k++) {
        shape->counts[k] = coordinate_count(matrix, k);
        shape->coordinates[k] = edges;
        for (size_t i = 0; i < shape->counts[k]; i++)
            *edges++ = coordinate(matrix, k, i);
    }
    for (size_t row = 0; row < shape->counts[0]; row++)
        memmove(matrix->cells + row * shape->counts[1],
                matrix->cells + (row + 1) * matrix->width + 1, shape->counts[1] * sizeof(double));
}

/* Whether row or column `index`, for dimension 1 or 0, rises or falls by even steps. */
static bool is_ramp(const text_matrix *matrix, int dimension, size_t index)
{
    const size_t count = dimension == 0 ? matrix->rows : matrix->width;
    const size_t stride = dimension == 0 ? matrix->width : 1;
    const double *cells = matrix->cells + index * (dimension == 0 ? 1 : matrix->width);
    const double step = cells[stride] - cells[0];
    for (size_t i = 1; i < count; i++)
        if (!(fabs(cells[i * stride] - cells[(i - 1) * stride] - step) < 1e-3 * fabs(step)))
            return false;
    return true;
}

/* Where places are told by counting, a row or a column too many or too few moves all the others. */
static irf_status check_bare(const text_matrix *matrix, irf_error *error)
{
    const char *source = matrix->lines.input->name;
    if (matrix->empty_line)
        return irf_fail(
            error, IRF_INVALID,
            "%s, line %zu: the row has only delimiters; fill it with NaN if it is a row "
            "of the grid, and otherwise remove it",
            source, matrix->empty_line);
    if (matrix->open_rows == matrix->rows)
        return irf_fail(
            error, IRF_INVALID,
            "%s: every row ends with a delimiter; write NaN after it if a column of the "
            "grid is missing, and otherwise remove it",
            source);
    if (matrix->numeric_title_line && matrix->title_width == matrix->width)
        return irf_fail(
            error, IRF_INVALID,
            "%s, line %zu: this has both text and numbers; correct it if it is a row of "
            "the grid, and otherwise begin it with #",
            source, matrix->numeric_title_line);
    for (int k = 0; k < 2 && matrix->rows > 1 && matrix->width > 1; k++)
        if (coordinate_count(matrix, k) >= 3 && is_ramp(matrix, k, 0) && !is_ramp(matrix, k, 1))
            return irf_fail(
                error, IRF_INVALID,
                "%s: the first %s runs by even steps, as indices or coordinates do, but "
                "--extent places only values; remove it",
                source, k == 0 ? "column" : "row");
    return IRF_OK;
}

static irf_status find_shape(text_matrix *matrix, const irf_column_request *request,
                             irf_columns *columns, irf_matrix_shape *shape, irf_error *error)
{
    const bool edges = has_edges(matrix), are_indices = edges && edges_are_indices(matrix);
    *shape = (irf_matrix_shape){.counts = {matrix->rows, matrix->width}};
    const irf_status status = check_cells(matrix, edges, error);
    if (status != IRF_OK)
        return status;
    if (!edges && !matrix->corner_is_label && request->extent)
        return check_bare(matrix, error);
    if (!edges)
        return !matrix->corner_is_label && !isnan(matrix->cells[0])
                   ? IRF_OK
                   : irf_fail(
                         error, IRF_INVALID,
                         "%s has no value in its first cell, but its first row and column are not "
                         "coordinates that run in order; sort them, or remove them and give "
                         "--extent",
                         columns->source);
    if (request->extent && !are_indices)
        return irf_fail(
            error, IRF_INVALID,
            "%s has coordinates in its first row and column; leave out --extent, and give "
            "--input-format matrix if it is then not recognised",
            columns->source);
    if (!(columns->storage[1] = irf_allocate(matrix->rows + matrix->width, sizeof(double))))
        return irf_out_of_memory(error);
    read_corner(matrix, shape->stated);
    memcpy(shape->backward_lines, matrix->backward_lines, sizeof shape->backward_lines);
    split_off_edges(matrix, columns->storage[1], shape);
    if (are_indices && (request->extent || !request->axes))
        *shape = (irf_matrix_shape){.counts = {shape->counts[0], shape->counts[1]}};
    return IRF_OK;
}

static irf_status make_columns(text_matrix *matrix, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    if (matrix->size == 0)
        return irf_fail(error, IRF_INVALID, "%s holds no rows of numbers", columns->source);
    irf_matrix_shape shape;
    irf_status status = find_shape(matrix, request, columns, &shape, error);
    if (status == IRF_OK)
        status = irf_make_columns(columns, 3, error);
    if (status != IRF_OK)
        return status;
    columns->items[0] = (irf_column){.role = IRF_ROLE_VALUE, .data = matrix->cells, .stride = 1};
    columns->row_count = shape.counts[0] * shape.counts[1];
    if (request->wants_points)
        status = irf_place_matrix(&shape, request, columns, error);
    return status == IRF_OK && request->field ? irf_select_fields(columns, 1, request->field, error)
                                              : status;
}

static irf_status read_columns(irf_input *input, const irf_column_request *request,
                               irf_columns *columns, irf_error *error)
{
    text_matrix matrix = {.lines = irf_lines_open(input, error)};
    read_rows(&matrix, SIZE_MAX);
    irf_lines_close(&matrix.lines);
    columns->storage[0] = matrix.cells;
    columns->row_noun = "cell";
    return matrix.lines.status == IRF_OK ? make_columns(&matrix, request, columns, error)
                                         : matrix.lines.status;
}

const irf_format irf_format_matrix = {
    .name = "matrix",
    .extensions = "",
    .summary = "samples on a grid as text, a line for each of its rows",
    .read_columns = read_columns,
};
