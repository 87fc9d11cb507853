#include "io/samples/angle_style.h"

#include <math.h>

static const struct {
    const char *noun, *words;
    double half_turn;
} units[] = {
    [IRF_ANGLES_DEFAULT] = {"", "", NAN},
    [IRF_ANGLES_DEGREES] = {"degrees",
                            "deg degs degree degrees d dd dms dm ddm dmm ddmm dddmm ddmmss dddmmss "
                            "degr degres degr\xC3\xA9 degr\xC3\xA9s grados graus graden ",
                            180},
    [IRF_ANGLES_RADIANS] = {"radians", "rad rads radian radians ", M_PI},
    [IRF_ANGLES_HOURS] = {"hours", "h hh hr hrs hour hours hourangle hms hhmm hhmmss ", 12},
    [IRF_ANGLES_ARCMINUTES] = {"arcminutes", "arcmin arcmins arcminute arcminutes amin ", 10800},
    [IRF_ANGLES_ARCSECONDS] = {"arcseconds", "arcsec arcsecs arcsecond arcseconds asec ", 648000},
    [IRF_ANGLES_GONS] = {"gons", "gon gons gradian gradians ", 200},
    /* A grad is a degree in German, and a gon in English. A minute may be one of arc or of time. */
    [IRF_ANGLES_UNKNOWN] =
        {"",
         "grad grads grade grades min mins minute minutes sec secs second "
         "seconds m mm cm km ft mi meter meters metre metres feet miles mas mrad "
         "urad mdeg udeg millidegree millidegrees microdegree microdegrees "
         "milliradian milliradians turn turns rev cycles semicircle semicircles "
         "mil mils px pixels pi ",
         NAN},
};

static const char packed_words[] = "dms dm ddm dmm ddmm dddmm ddmmss dddmmss hms hhmm hhmmss ";
static const char minute_words[] = "m mm min mins minute minutes arcmin ";
static const char scale_words[] = "x times scaled milli micro centi nano pi sin cos ";
static const char negative_words[] = "negative neg minus ";

static const char qualifiers[] =
    "in of to the is are from decimal angle angular part station site geocentric geographic "
    "geodetic galactic ecliptic equatorial celestial planetocentric planetographic areocentric "
    "selenographic heliographic carrington magnetic geomagnetic spherical wgs nad etrs itrf epsg "
    "gda grs iau icrs fk j b gps positive pos negative neg minus plus increasing signed arc "
    "counter anti counterclockwise anticlockwise ccw center centre mean float double optional ";

double irf_half_turn(irf_angle_unit unit)
{
    return units[unit].half_turn;
}

const char *irf_unit_noun(irf_angle_unit unit)
{
    return units[unit].noun;
}

irf_angle_unit irf_unit_word(irf_span word)
{
    irf_angle_unit unit = IRF_ANGLES_UNKNOWN;
    while (unit != IRF_ANGLES_DEFAULT && !irf_is_one_of(word, units[unit].words))
        unit--;
    return unit;
}

unsigned irf_direction_word(irf_span word)
{
    static const char *const words[] = {"n north northward northwards nord norte ",
                                        "s south southward southwards sud sur süd ",
                                        "e east eastward eastwards ost est este ",
                                        "w west westward westwards western ouest oeste ovest "};
    for (unsigned i = 0; i < sizeof words / sizeof *words; i++)
        if (irf_is_one_of(word, words[i]))
            return 1U << i;
    /* O is east in German and west in French. An azimuth that runs clockwise mirrors the map. */
    return irf_is_one_of(word, "o clockwise cw ") ? IRF_UNCLEAR : 0;
}

bool irf_is_qualifier(irf_span word)
{
    return irf_is_one_of(word, qualifiers);
}

/* As in (0.01 deg), (deg*100) or latitudeE7. */
static bool is_scaled(const irf_words *words)
{
    static const char *const factors[] = {"0.1", "0.01", "0.00", "1e", "1E", "10"};
    const char *unit = words->text + strcspn(words->text, "([{/*");
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++)
        for (const char *found = unit; (found = strstr(found, factors[i])); found++)
            if (!irf_is_digit(found[-1]))
                return true;
    for (size_t i = 0; i < words->count; i++) {
        const irf_span word = words->items[i];
        if ((irf_span_is(word, "e") && *word.end >= '5' && *word.end <= '9') ||
            (i > 0 && irf_is_one_of(word, scale_words)))
            return true;
    }
    return false;
}

/* "West negative" is east. "E/W" says nothing, and "+W -E" is left to the user. */
static unsigned settle_direction(const irf_words *words, unsigned named)
{
    const char *unit = words->text + strcspn(words->text, "([{/");
    const bool negative = irf_has_word(words, negative_words);
    const bool has_sign = strpbrk(unit, "-<") && !strpbrk(unit, "0123456789");
    if (named == IRF_EAST_WEST || named == IRF_NORTH_SOUTH)
        return negative || strpbrk(unit, "+<>") || irf_has_word(words, "positive pos ")
                   ? IRF_UNCLEAR
                   : 0;
    const bool is_negated = negative || (words->text[0] == '-' && words->count > 0 &&
                                         words->items[0].start == words->text + 1);
    if ((named & (named - 1)) || (named && has_sign) || (!named && is_negated))
        return IRF_UNCLEAR;
    if (!negative || !named || named == IRF_UNCLEAR)
        return named;
    return named ^ (named & IRF_EAST_WEST ? IRF_EAST_WEST : IRF_NORTH_SOUTH);
}

static irf_angle_unit settle_unit(const irf_words *words, irf_span word)
{
    if (irf_is_one_of(word, "grad ") && irf_has_word(words, "l\xC3\xA4nge laenge breite "))
        return IRF_ANGLES_DEGREES;
    if (irf_has_word(words, "arc ") && irf_is_one_of(word, minute_words))
        return IRF_ANGLES_ARCMINUTES;
    if (irf_has_word(words, "arc ") && irf_is_one_of(word, "sec secs second seconds "))
        return IRF_ANGLES_ARCSECONDS;
    return irf_unit_word(word);
}

irf_angle_style irf_unit_style(const irf_words *words)
{
    irf_angle_style style = {.is_sexagesimal = irf_has_word(words, packed_words)};
    bool after_minutes = false;
    for (size_t i = 0; i < words->count; i++) {
        const irf_span word = words->items[i];
        const irf_angle_unit unit = settle_unit(words, word);
        const bool follows_whole =
            style.unit == IRF_ANGLES_DEGREES || style.unit == IRF_ANGLES_HOURS;
        if (follows_whole && irf_is_one_of(word, minute_words))
            style.is_sexagesimal = after_minutes = true;
        else if (after_minutes && (unit || irf_span_is(word, "s")))
            after_minutes = irf_is_one_of(word, minute_words);
        else if (unit)
            style.unit = !style.unit || style.unit == unit ? unit : IRF_ANGLES_UNKNOWN;
        else
            style.direction |= irf_direction_word(word);
    }
    if (irf_has_word(words, "counter anti "))
        style.direction &= ~(unsigned)IRF_UNCLEAR;
    style.direction = settle_direction(words, style.direction);
    if (is_scaled(words))
        style.unit = IRF_ANGLES_UNKNOWN;
    return style;
}

irf_angle_style irf_heading_style(const irf_words *words)
{
    /* A heading that is one letter, or a word such as hour, is a name. */
    if (words->count == 1 && words->name_count == 1 &&
        (irf_span_size(words->items[0]) == 1 ||
         irf_unit_word(words->items[0]) == IRF_ANGLES_UNKNOWN))
        return (irf_angle_style){.direction = irf_span_is(words->items[0], "w") ? IRF_UNCLEAR : 0};
    irf_angle_style style = irf_unit_style(words);
    for (size_t i = words->name_count; i < words->count && !style.unit; i++)
        if (!irf_is_qualifier(words->items[i]) && !irf_direction_word(words->items[i]))
            style.unit = IRF_ANGLES_UNKNOWN;
    return style;
}
