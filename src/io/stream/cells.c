#include "io/stream/cells.h"

static bool is_separator(char character)
{
    return irf_is_blank(character) || character == ',' || character == ';' || character == '|';
}

/* Of the quote that `text` starts with; NULL if it is not closed. Two in a row stand for one. */
static const char *closing_quote(irf_span text)
{
    for (const char *next = text.start + 1; next < text.end; next++)
        if (*next == '"' && (++next == text.end || *next != '"'))
            return next - 1;
    return NULL;
}

static const char *cell_end(const char *from, const char *end, char delimiter)
{
    if (delimiter != ' ') {
        const char *found = memchr(from, delimiter, (size_t)(end - from));
        return found ? found : end;
    }
    while (from < end && !irf_is_blank(*from))
        from++;
    return from;
}

/* Between delimiters a # begins a comment only after a number, since names may hold one. */
static void cut_comment(irf_cells *cells)
{
    const char *mark = memchr(cells->text.start, '#', irf_span_size(cells->text));
    if (!mark)
        return;
    const irf_span before = irf_trim((irf_span){cells->text.start, mark});
    if (before.end < mark && irf_parse_number(before).kind == IRF_CELL_NUMBER) {
        cells->text = before;
        cells->done = true;
    }
}

bool irf_next_cell(irf_cells *cells)
{
    if (cells->done)
        return false;
    irf_span *rest = &cells->rest;
    const bool blanks = cells->delimiter == ' ';
    if (blanks)
        *rest = irf_trim(*rest);
    while (rest->start < rest->end && irf_is_blank(*rest->start) &&
           *rest->start != cells->delimiter)
        rest->start++;
    const char *start = rest->start;
    const char *quote = start < rest->end && *start == '"' ? closing_quote(*rest) : NULL;
    const char *end = cell_end(quote ? quote : start, rest->end, cells->delimiter);
    cells->done = end == rest->end;
    rest->start = end + !cells->done;
    cells->text = irf_trim((irf_span){start, end});
    cells->quoted = quote && cells->text.end == quote + 1;
    if (cells->quoted)
        cells->text = irf_trim((irf_span){start + 1, quote});
    else if (!blanks)
        cut_comment(cells);
    else if (cells->text.start == cells->text.end || irf_is_comment(cells->text, NULL))
        return false;
    return true;
}

/* Numbers that some other delimiter separates, as in "1.5 2.5" or "1,". */
static bool is_run_of_numbers(irf_span text)
{
    irf_written_angle angle;
    if (irf_parse_direction(text) || irf_parse_angle(text, &angle))
        return false;
    for (const char *start = text.start, *end = start; start < text.end; start = end) {
        while (end < text.end && !is_separator(*end))
            end++;
        const irf_span word = {start, end};
        if (irf_classify_cell(word) == IRF_CELL_TEXT && !irf_parse_direction(word))
            return false;
        while (end < text.end && is_separator(*end))
            end++;
    }
    return true;
}

/* Tabs pad other delimiters and commas may be decimal, so neither counts if it leaves a run. */
static size_t count_numbers(irf_span line, char delimiter)
{
    const bool doubtful = delimiter == '\t' || delimiter == ',';
    size_t numbers = 0;
    for (irf_cells cells = irf_split(line, delimiter); irf_next_cell(&cells);) {
        const irf_cell_kind kind = irf_classify_cell(cells.text);
        numbers += kind == IRF_CELL_NUMBER;
        if (doubtful && kind == IRF_CELL_TEXT && !cells.quoted && is_run_of_numbers(cells.text))
            return 0;
    }
    return numbers;
}

char irf_find_delimiter(irf_span line, size_t *numbers)
{
    for (const char *delimiter = ";|\t,"; *delimiter; delimiter++) {
        irf_cells first = irf_split(line, *delimiter);
        if (irf_next_cell(&first) && !first.done && (*numbers = count_numbers(line, *delimiter)))
            return *delimiter;
    }
    *numbers = count_numbers(line, ' ');
    return ' ';
}

/* A quote opens a cell only right after a delimiter: elsewhere it may mean inches or seconds. */
static const char *open_quote(irf_span line)
{
    for (const char *next = line.start; (next = memchr(next, '"', (size_t)(line.end - next)));) {
        const bool opens = next == line.start || (is_separator(next[-1]) && next[-1] != ' ');
        const char *closing = closing_quote((irf_span){next, line.end});
        if (opens && !closing)
            return next;
        next = (closing && (opens || next[-1] == ' ') ? closing : next) + 1;
    }
    return NULL;
}

bool irf_is_unfinished(irf_span line)
{
    return open_quote(line) && !irf_is_comment(line, NULL);
}

bool irf_next_record(irf_lines *lines)
{
    enum { MAX_LINES_IN_CELL = 100 };
    if (!irf_next_line(lines))
        return false;
    while (irf_is_unfinished(lines->line))
        if (lines->joined == MAX_LINES_IN_CELL || !irf_extend_line(lines))
            return lines->status == IRF_OK &&
                   irf_refuse_line(lines, "a quote opens here and is not closed; close it");
    return true;
}

bool irf_is_empty_row(irf_span line)
{
    for (line = irf_trim(line); line.start < line.end; line.start++)
        if (!is_separator(*line.start) && *line.start != '"')
            return false;
    return true;
}

static bool is_opening(char character)
{
    return character == '(' || character == '[';
}

/* The length of the separator at the start of `text`; 0 if there is none. */
static size_t separator_size(irf_span text, char style)
{
    const char *next = text.start;
    while (next < text.end && (irf_is_blank(*next) || strchr(",;|", *next)))
        next++;
    const size_t size = (size_t)(next - text.start);
    const bool one_space = size == 1 && *text.start == ' ';
    const bool before_unit = next < text.end && is_opening(*next);
    return before_unit || (one_space && style == IRF_WIDE_GAPS) ? 0 : size;
}

/* A unit in brackets stays with its name. */
static bool next_typed_heading(irf_cells *cells)
{
    irf_span *rest = &cells->rest;
    *rest = irf_trim(*rest);
    rest->start += separator_size(*rest, cells->delimiter);
    const char *start = rest->start;
    for (bool enclosed = false; rest->start < rest->end; rest->start++) {
        if (!enclosed && separator_size(*rest, cells->delimiter))
            break;
        while (rest->start + 1 < rest->end && irf_is_blank(*rest->start))
            rest->start++;
        enclosed = is_opening(*rest->start) || (enclosed && !strchr(")]", *rest->start));
    }
    cells->text = (irf_span){start, rest->start};
    return start < rest->start;
}

bool irf_next_heading(irf_cells *cells)
{
    const bool typed = cells->delimiter == IRF_ANY_SEPARATOR || cells->delimiter == IRF_WIDE_GAPS;
    return typed ? next_typed_heading(cells) : irf_next_cell(cells);
}
