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

static void add_style(irf_column *column, irf_angle_style style)
{
    if (!column->unit || column->unit == IRF_ANGLES_UNKNOWN)
        column->unit = style.unit ? style.unit : column->unit;
    if (style.direction)
        column->direction = !column->direction || column->direction == style.direction
                                ? style.direction
                                : IRF_UNCLEAR;
    column->is_sexagesimal |= style.is_sexagesimal;
}

/* West alone may be part of a title, so it is neither obeyed nor ignored. */
static irf_angle_style doubt_bare_direction(irf_angle_style style)
{
    if (!style.unit && (style.direction & IRF_BACKWARD))
        style.direction = IRF_UNCLEAR;
    return style;
}

void irf_name_columns(irf_span line, irf_header header, irf_columns *columns)
{
    irf_cells cells = irf_split(without_label(line), header.delimiter);
    for (size_t i = 0; i < header.count && i < columns->count && irf_next_heading(&cells); i++) {
        irf_span name = cells.text;
        if (irf_span_size(name) > 2 && *name.start == '"' && name.end[-1] == '"')
            name = (irf_span){name.start + 1, name.end - 1};
        columns->items[i].name = irf_span_name(name);
        const irf_heading heading = irf_parse_heading(columns->items[i].name.text);
        add_style(&columns->items[i],
                  heading.role ? heading.style : doubt_bare_direction(heading.style));
    }
}

static irf_angle_style style_of(irf_span cell)
{
    irf_words words;
    irf_split_words(irf_span_name(cell).text, &words);
    return irf_unit_style(&words);
}

/* In a line of units, a word that is not understood may be a unit or a direction. */
static bool has_strange_word(irf_span cell)
{
    irf_words words;
    irf_split_words(irf_span_name(cell).text, &words);
    for (size_t i = 0; i < words.count; i++)
        if (!irf_is_qualifier(words.items[i]) && !irf_direction_word(words.items[i]))
            return true;
    return false;
}

typedef struct unit_census {
    size_t cells, stated; /* all, and those that state a unit or a direction */
    size_t units[IRF_ANGLES_UNKNOWN + 1];
    bool runs_backward; /* one with the unit of an angle does */
} unit_census;

static unit_census count_units(irf_span line, char delimiter)
{
    unit_census census = {0};
    for (irf_cells cells = irf_split(line, delimiter); irf_next_heading(&cells); census.cells++) {
        const irf_angle_style style = style_of(cells.text);
        census.stated += style.unit || style.direction;
        census.units[style.unit]++;
        census.runs_backward |=
            style.unit && style.unit != IRF_ANGLES_UNKNOWN && (style.direction & IRF_BACKWARD);
    }
    return census;
}

bool irf_is_line_of_units(irf_span line, char delimiter)
{
    size_t count = 0;
    for (irf_cells cells = irf_split(line, delimiter); irf_next_cell(&cells);) {
        const irf_angle_unit unit = style_of(cells.text).unit;
        count += unit && unit != IRF_ANGLES_UNKNOWN &&
                 strcspn(irf_span_name(cells.text).text, "0123456789") >= irf_span_size(cells.text);
    }
    return count >= 2;
}

/* A typed line of units often skips columns. Then it gives a unit only if its units agree. */
static void read_loose_units(irf_span line, irf_columns *columns)
{
    const unit_census census = count_units(line, ' ');
    irf_angle_style style = {.direction = census.runs_backward ? IRF_UNCLEAR : 0};
    size_t mentions = 0;
    for (irf_angle_unit unit = IRF_ANGLES_DEGREES; unit < IRF_ANGLES_UNKNOWN; unit++)
        if (census.units[unit]) {
            style.unit = style.unit || unit == IRF_ANGLES_HOURS ? IRF_ANGLES_UNKNOWN : unit;
            mentions += census.units[unit];
        }
    for (size_t i = 0; i < columns->count && mentions >= 2; i++)
        add_style(&columns->items[i], style);
}

/* A comment must say something of two columns, or it may be a sentence. */
void irf_read_units(irf_span line, char delimiter, size_t heading_count, bool is_comment,
                    irf_columns *columns)
{
    const unit_census census = count_units(line, delimiter);
    if (census.cells != columns->count && census.cells != heading_count) {
        read_loose_units(line, columns);
        return;
    }
    const bool names_angles =
        !is_comment && census.units[IRF_ANGLES_DEGREES] + census.units[IRF_ANGLES_RADIANS] > 0;
    irf_cells cells = irf_split(line, delimiter);
    for (irf_column *column = columns->items; column < columns->items + columns->count &&
                                              census.stated > is_comment && irf_next_cell(&cells);
         column++) {
        irf_angle_style style = style_of(cells.text);
        if (!style.unit && !style.direction && names_angles && has_strange_word(cells.text))
            style.unit = IRF_ANGLES_UNKNOWN;
        add_style(column, census.stated > 1 ? style : doubt_bare_direction(style));
        /* A heading that spans degrees, minutes and seconds leaves the last two with only a unit.
         */
        if (!column->name.text[0] && style_of(cells.text).unit)
            column->name = irf_span_name(cells.text);
    }
}
