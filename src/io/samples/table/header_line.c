#include "io/samples/table/header_line.h"

#include "io/samples/table/vocabulary.h"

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
    for (irf_cells cells = irf_split(without_label(line), delimiter); irf_next_heading(&cells);
         place++) {
        if (cells.text.start == cells.text.end)
            continue;
        header.count = place + 1;
        /* This is far too long to fit, and looking up each word of it would be slow. */
        if (place > 2 * most + 16)
            continue;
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
    for (size_t place = 0; irf_next_heading(&cells); place++) {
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

void irf_name_columns(irf_span line, irf_header header, irf_columns *columns)
{
    irf_cells cells = irf_split(without_label(line), header.delimiter);
    for (size_t i = 0; i < header.count && i < columns->count && irf_next_heading(&cells); i++) {
        columns->items[i].name = irf_span_name(cells.text);
        columns->items[i].unit = irf_parse_heading(columns->items[i].name.text).unit;
    }
}

static irf_angle_unit unit_of(irf_span cell)
{
    return irf_parse_heading(irf_span_name(cell).text).unit;
}

/* Adds the units that the cells state to `mentions`, and returns how many cells there are. */
static size_t count_units(irf_span line, char delimiter, size_t mentions[IRF_ANGLES_RADIANS + 1])
{
    size_t count = 0;
    for (irf_cells cells = irf_split(line, delimiter); irf_next_cell(&cells); count++)
        mentions[unit_of(cells.text)]++;
    return count;
}

/* It must have a unit for both angles, or it may be a sentence. A typed line of units often skips
 * columns; then it counts only if its units agree. */
void irf_read_units(irf_span line, char delimiter, irf_columns *columns)
{
    size_t in_cells[IRF_ANGLES_RADIANS + 1] = {0}, in_words[IRF_ANGLES_RADIANS + 1] = {0};
    const bool aligned = count_units(line, delimiter, in_cells) == columns->count;
    (void)count_units(line, ' ', in_words);
    const size_t *mentions = aligned ? in_cells : in_words;
    const size_t degrees = mentions[IRF_ANGLES_DEGREES], radians = mentions[IRF_ANGLES_RADIANS];
    if (degrees + radians < 2 || (!aligned && degrees && radians))
        return;
    irf_cells cells = irf_split(line, delimiter);
    for (irf_column *column = columns->items; column < columns->items + columns->count; column++) {
        irf_angle_unit unit = degrees ? IRF_ANGLES_DEGREES : IRF_ANGLES_RADIANS;
        if (aligned && irf_next_cell(&cells))
            unit = unit_of(cells.text);
        column->unit = column->unit ? column->unit : unit;
    }
}
