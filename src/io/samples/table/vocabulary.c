#include "io/samples/table/vocabulary.h"

#include "io/stream/span.h"

static const struct {
    irf_role role;
    int rank;
    const char *words;
} meanings[] = {
    {IRF_ROLE_LON, 0,
     "lon lons long longitude longitudes lng glon longitud l\xC3\xA4nge l\xC3\xA4ngengrad "},
    {IRF_ROLE_PHI, 1, "phi \xCF\x86 \xCF\x95 "},
    {IRF_ROLE_LON, 2, "azimuth azi az ra rightascension "},
    {IRF_ROLE_LAT, 0, "lat lats latitude latitudes glat latitud breite breitengrad "},
    {IRF_ROLE_COLAT, 1, "colat colatitude "},
    {IRF_ROLE_THETA, 2, "theta \xCE\xB8 "},
    {IRF_ROLE_LAT, IRF_RANK_DOUBTFUL, "elevation elev ele el dec declination "},
    {IRF_ROLE_COLAT, IRF_RANK_DOUBTFUL, "zenith polar "},
    {IRF_ROLE_X, 0, "x "},
    {IRF_ROLE_Y, 0, "y "},
    {IRF_ROLE_Z, 0, "z "},
    {IRF_ROLE_VALUE, 0, "value values val "},
    {IRF_ROLE_RE, 0, "re real "},
    {IRF_ROLE_IM, 0, "im imag imaginary "},
    {IRF_ROLE_WEIGHT, 0, "weight weights "},
    {IRF_ROLE_SIGMA, 0, "sigma sigmas \xCF\x83 "},
};

static const char labels[] =
    "id index idx row no nr number unnamed name station site pixel vertex time date year month day "
    "epoch timestamp flag error err uncertainty std stddev stdev sd ";
static const char degree_words[] = "deg degs degree degrees ";
static const char radian_words[] = "rad rads radian radians ";
/* These leave an angle's meaning as it is. */
static const char qualifiers[] =
    "in of e n east north dd decimal angle part station site geocentric "
    "geographic geodetic galactic wgs ";
/* With these it is not an angle that we can take as it stands. */
static const char foreign_units[] = "w west s south h hour hours gon arcmin arcsec m km ft ";

static bool is_letter(char character)
{
    return (irf_lower(character) >= 'a' && irf_lower(character) <= 'z') ||
           (unsigned char)character >= 0x80;
}

static bool next_word(irf_span *rest, irf_span *word)
{
    while (rest->start < rest->end && !is_letter(*rest->start))
        rest->start++;
    word->start = rest->start;
    /* decimalLatitude is two words. */
    for (bool after_small = false; rest->start < rest->end && is_letter(*rest->start);
         rest->start++) {
        const bool capital = irf_lower(*rest->start) != *rest->start;
        if (capital && after_small)
            break;
        after_small = !capital;
    }
    word->end = rest->start;
    return word->start < word->end;
}

static irf_heading look_up(irf_span word)
{
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++)
        if (irf_is_one_of(word, meanings[i].words))
            return (irf_heading){.role = meanings[i].role, .rank = meanings[i].rank};
    return (irf_heading){0};
}

/* Puts `mark` and blanks in place of a sign that would pass for letters. */
static bool replace_sign(char *text, const char *sign, char mark)
{
    bool found = false;
    for (char *place; (place = strstr(text, sign)); found = true)
        *(char *)memset(place, ' ', strlen(sign)) = mark;
    return found;
}

irf_heading irf_parse_heading(const char *text)
{
    irf_name name = irf_span_name(irf_span_of(text));
    irf_angle_unit unit =
        replace_sign(name.text, "\xC2\xB0", ' ') ? IRF_ANGLES_DEGREES : IRF_ANGLES_DEFAULT;
    (void)replace_sign(name.text, "\xC2\xA0", ' ');
    (void)replace_sign(name.text, "\xEF\xBC\x88", '(');
    (void)replace_sign(name.text, "\xEF\xBC\x89", ')');
    const char *bracket = name.text + strcspn(name.text, "([{/");
    char stem[sizeof name.text];
    irf_span rest = irf_span_of(name.text), word, last = {stem, stem}, joined = {stem, stem};
    bool foreign = false, some_label = false, all_labels = true;
    while (next_word(&rest, &word)) {
        foreign |= irf_is_one_of(word, foreign_units);
        some_label |= word.start < bracket && irf_is_one_of(word, labels);
        if (irf_is_one_of(word, degree_words)) {
            unit = IRF_ANGLES_DEGREES;
        } else if (irf_is_one_of(word, radian_words)) {
            unit = IRF_ANGLES_RADIANS;
        } else if (word.start < bracket && !irf_is_one_of(word, qualifiers)) {
            memcpy(stem + irf_span_size(joined), word.start, irf_span_size(word));
            joined.end += irf_span_size(word);
            all_labels &= irf_is_one_of(word, labels);
            last = word;
        }
    }
    irf_heading heading = look_up(joined);
    const irf_role ending = look_up(last).role;
    if (ending == IRF_ROLE_RE || ending == IRF_ROLE_IM)
        heading.role = ending;
    if (foreign && heading.role <= IRF_ROLE_THETA)
        heading.role = IRF_ROLE_NONE;
    heading.unit = unit;
    heading.may_be_label = heading.role == IRF_ROLE_NONE && (some_label || !text[0]);
    heading.is_label = heading.may_be_label && all_labels;
    return heading;
}
