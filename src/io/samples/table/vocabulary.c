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
    {IRF_ROLE_LON, 2, "azimuth azi az ra raj rightascension "},
    {IRF_ROLE_LAT, 0, "lat lats latitude latitudes glat latitud breite breitengrad "},
    {IRF_ROLE_COLAT, 1, "colat colatitude "},
    {IRF_ROLE_THETA, 2, "theta \xCE\xB8 "},
    {IRF_ROLE_LAT, IRF_RANK_DOUBTFUL, "elevation elev ele el dec de dej decj decl declination "},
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
/* These leave any heading's meaning as it is. */
static const char fillers[] =
    "in of e n east north dd decimal angle part station site geocentric geographic geodetic "
    "galactic wgs deg degs degree degrees rad rads radian radians ";

static const char *const part_words[IRF_PART_COUNT] = {
    "m mm min mins minute minutes arcmin ", "s ss sec secs second seconds arcsec ",
    "hem hemi hemis hemisphere quadrant ns ew nors eorw "};
/* These may head a column of hemispheres, or one of something else. */
static const char side_words[] = "dir direction ref sign indicator ";

static irf_heading look_up(irf_span word)
{
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++)
        if (irf_is_one_of(word, meanings[i].words))
            return (irf_heading){.role = meanings[i].role, .rank = meanings[i].rank};
    return (irf_heading){0};
}

static irf_angle_part find_part(const irf_words *words)
{
    if ((irf_has_word(words, "n north ") && irf_has_word(words, "s south ")) ||
        (irf_has_word(words, "e east ") && irf_has_word(words, "w west ")))
        return IRF_PART_HEMISPHERE;
    irf_angle_part part = 0;
    while (part < IRF_PART_COUNT && !irf_has_word(words, part_words[part]))
        part++;
    return part;
}

static bool describes_an_angle(irf_span word)
{
    bool found = irf_unit_word(word) || irf_direction_word(word) || irf_is_qualifier(word) ||
                 irf_is_one_of(word, side_words);
    for (irf_angle_part part = 0; part < IRF_PART_COUNT; part++)
        found |= irf_is_one_of(word, part_words[part]);
    return found;
}

static void join(irf_name *name, irf_span word)
{
    const size_t used = strlen(name->text);
    (void)snprintf(name->text + used, sizeof name->text - used, "%.*s", (int)irf_span_size(word),
                   word.start);
}

/* lon_west is a longitude, but sigma_h is not the samples' sigma: only an angle is known by its
 * stem. */
static void find_role(irf_heading *heading, irf_span whole, irf_span last)
{
    const irf_heading plain = look_up(whole), described = look_up(irf_span_of(heading->stem.text));
    const irf_role ending = look_up(last).role;
    const bool is_described = !plain.role && irf_is_angle(described.role);
    heading->role = ending == IRF_ROLE_RE || ending == IRF_ROLE_IM ? ending
                    : is_described                                 ? described.role
                                                                   : plain.role;
    heading->rank = is_described ? described.rank : plain.rank;
    heading->doubt = !is_described ? 0 : heading->part == IRF_PART_COUNT ? 1 : 2;
    /* Beside latd and latm, lats is no plural. */
    if (irf_is_one_of(whole, "lats lons ")) {
        heading->stem.text[3] = '\0';
        heading->part = IRF_PART_SECONDS;
        heading->doubt = 2;
    }
}

irf_heading irf_parse_heading(const char *text)
{
    irf_words words;
    irf_split_words(text, &words);
    irf_heading heading = {.style = irf_heading_style(&words),
                           .is_right_ascension =
                               irf_has_word(&words, "ra raj ascension rightascension ")};
    heading.part = heading.style.is_sexagesimal ? IRF_PART_COUNT : find_part(&words);
    irf_name whole = {""};
    irf_span last = irf_span_of("");
    bool some_label = false, all_labels = true;
    for (const irf_span *word = words.items; word < words.items + words.name_count; word++) {
        some_label |= irf_is_one_of(*word, labels);
        if (irf_is_one_of(*word, fillers))
            continue;
        all_labels &= irf_is_one_of(*word, labels);
        join(&whole, last = *word);
        if (!describes_an_angle(*word))
            join(&heading.stem, *word);
    }
    find_role(&heading, irf_span_of(whole.text), last);
    heading.is_right_ascension |= irf_span_is(irf_span_of(whole.text), "ra");
    heading.may_be_label = heading.role == IRF_ROLE_NONE && (some_label || !text[0]);
    heading.is_label = heading.may_be_label && all_labels;
    return heading;
}
