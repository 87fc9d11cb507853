#include "io/table/header.h"

#include "io/table/heading.h"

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

static bool next_heading(irf_cells *cells)
{
    const bool typed = cells->delimiter == IRF_ANY_SEPARATOR || cells->delimiter == IRF_WIDE_GAPS;
    return typed ? next_typed_heading(cells) : irf_next_cell(cells);
}

/* As in "Columns: lon lat value". */
static irf_span without_label(irf_span line)
{
    const char *colon = memchr(line.start, ':', irf_span_size(line));
    if (colon && irf_is_one_of(irf_trim((irf_span){line.start, colon}), "columns fields format "))
        line.start = colon + 1;
    return line;
}

static irf_header measure(irf_span line, char delimiter, size_t most)
{
    irf_header header = {.delimiter = delimiter};
    size_t place = 0;
    for (irf_cells cells = irf_split(without_label(line), delimiter); next_heading(&cells);
         place++) {
        if (cells.text.start == cells.text.end)
            continue;
        header.count = place + 1;
        header.position_count +=
            irf_is_position(irf_parse_heading(irf_span_name(cells.text).text).role);
        header.is_prose |= place < most && irf_is_one_of(cells.text, IRF_PROSE_WORDS);
    }
    return header;
}

/* In "lon lat sea level" the words after the position all name the one column that is left. */
static bool ends_in_phrase(irf_span line, size_t width)
{
    irf_cells cells = irf_split(without_label(line), IRF_ANY_SEPARATOR);
    for (size_t place = 0; next_heading(&cells); place++) {
        const irf_role role = irf_parse_heading(irf_span_name(cells.text).text).role;
        if (place + 1 < width ? !irf_is_position(role) : role > IRF_ROLE_VALUE)
            return false;
    }
    return width >= 3;
}

irf_header irf_split_header(irf_span line, char delimiter, size_t least, size_t most)
{
    const char styles[] = {delimiter, IRF_ANY_SEPARATOR, IRF_WIDE_GAPS};
    /* Between blanks, "lat (deg)" would be two headings. */
    const bool units_apart =
        delimiter == ' ' && (memmem(line.start, irf_span_size(line), " (", 2) ||
                             memmem(line.start, irf_span_size(line), " [", 2));
    for (size_t i = units_apart; i < sizeof styles; i++) {
        const irf_header header = measure(line, styles[i], most);
        if (header.count >= least && header.count <= most)
            return header;
    }
    irf_header header = measure(line, IRF_ANY_SEPARATOR, most);
    if (delimiter == ' ' && header.count > most && ends_in_phrase(line, most)) {
        header.count = most;
        return header;
    }
    const irf_header like_rows = measure(line, delimiter, most);
    return !units_apart && like_rows.position_count >= header.position_count ? like_rows : header;
}

void irf_name_columns(irf_span line, irf_header header, bool units_only, irf_columns *columns)
{
    irf_cells cells = irf_split(without_label(line), header.delimiter);
    for (size_t i = 0; i < header.count && i < columns->count && next_heading(&cells); i++) {
        const irf_name name = irf_span_name(cells.text);
        if (!units_only)
            columns->items[i].name = name;
        if (columns->items[i].unit == IRF_ANGLES_DEFAULT)
            columns->items[i].unit = irf_parse_heading(name.text).unit;
    }
}
