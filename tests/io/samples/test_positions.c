/* Positions as people write them. Each table is read rightly, or is refused with a remedy, which is
 * then followed. */
#include "spelling.h"

typedef struct spelling {
    const char *head, *row;
} spelling;

#define WEST "{w},{lat},{v}"
#define PLAIN "{lon},{lat},{v}"

static void the_program_fits_each_kind(void **state)
{
    (void)state;
    static const spelling kinds[] = {
        {"lat,NS,lon,EW,value", "{|lat|},{ns},{|lon|},{ew},{v}"},
        {"lat lon value", "{|lat|} {ns} {|lon|} {ew} {v}"},
        {"lat,lon,value", "{|lat|}°{ns},{|lon|}°{ew},{v}"},
        {"lat\tlon\tvalue", "{ad}°{am}'{as}\"{ns}\t{od}°{om}'{os}\"{ew}\t{v}"},
        {"lat_deg,lat_min,lon_deg,lon_min,value", "{a-}{ad},{af},{o-}{od},{of},{v}"},
        {"lon,lat,value\ndegW,degN,K", WEST},
        {"lon (°W),lat (°N),value", WEST},
        {"RA (h),Dec (deg),value", "{h},{lat},{v}"},
        {"ra dec flux", "{hd}:{hm}:{hs} {a+}{ad}:{am}:{as} {v}"},
        {"", "> track {i}\n{lon}\t{lat}\t{v}"},
        {"\"lon\" \"lat\" \"temp\"", "\"{i}\" {lon} {lat} {v}"},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        assert_dipole(fit_dipole(spell_table(kinds[i].head, kinds[i].row), ""), 1);
}

static void other_spellings_give_the_same_samples(void **state)
{
    (void)state;
    static const spelling spellings[] = {
        {"lat,lon,value", "{ns}{|lat|},{ew}{|lon|},{v}"},
        {"lat,lon,value", "{|lat|}° {NS},{|lon|}° {EW},{v}"},
        {"lat lon value", "{ns} {|lat|} {ew} {|lon|} {v}"},
        {"lat,lon,value,ns,ew", "{|lat|},{|lon|},{v},{ns},{ew}"},
        {"Latitude,N/S,Longitude,E/W,Temp", "{|lat|},{ns}.,{|lon|},{ew}.,{v}"},
        {"lat,lat_dir,lon,lon_dir,value", "{|lat|},{NS},{|lon|},{EW},{v}"},
        {"lat,hemisphere,lon,value", "{|lat|},{NS}ern,{lon},{v}"},
        {"lat,lon,hemisphere,value", "{lat},{e},{ns}H,{v}"},
        {"lat,lon,wind,value", "{lat},{lon},{ns},{v}"},
        {"", "{|lat|}{ns} {|lon|}{ew} {v}"},
        {"", "{ad} {am} {as} {ns} {od} {om} {os} {ew} {v}"},
        {"lat,lon,value", "{a-}{ad}:{am}:{as},{o-}{od}:{om}:{os},{v}"},
        {"lat,lon,value", "{ad} {am} {as} {ns},{od} {om} {os} {ew},{v}"},
        {"lat,lon,value", "{ad}-{am}-{as}{ns},{od}-{om}-{os}{ew},{v}"},
        {"lat,lon,value", "{ad}°{af}′{ns},{od}°{of}′{ew},{v}"},
        {"lat,lon,value", "{ad}d{am}m{as}s{ns},{od}d{om}m{os}s{ew},{v}"},
        {"lat,lon,value", "\"{ad}°{am}'{as}\"\"{ns}\",\"{od}°{om}'{os}\"\"{ew}\",{v}"},
        {"lat lon value", "{ad}° {am}' {as}\" {ns} {od}° {om}' {os}\" {ew} {v}"},
        {"latd,latm,lats,lond,lonm,lons,value", "{a-}{ad},{am},{as},{o-}{od},{om},{os},{v}"},
        {"LatDeg,LatMin,LatHem,LonDeg,LonMin,LonHem,T", "{ad},{af},{ns},{od},{of},{ew},{v}"},
        {"lat,min,sec,lon,min,sec,value", "{a-}{ad},{am},{as},{o-}{od},{om},{os},{v}"},
        {"lon_w,lat,value", WEST},
        {"WLONG,NLAT,value", WEST},
        {"West longitude,Latitude,value", WEST},
        {"lon (positive west),lat,value", WEST},
        {"lon [deg W],lat [deg S],value", "{w},{s},{v}"},
        {"lon,lat,value\n°W,°S,K", "{w},{s},{v}"},
        {"lon,lat,value\ndegrees_west,degrees_north,1", WEST},
        {"lon,lat,value\n---,---,---\ndegrees west,degN,K", WEST},
        {"lon,lat,value\n\nh,degS,K", "{h},{s},{v}"},
        {"lon,lat,value\nfloat,float,float\nrad,rad,K", "{phi},{rlat},{v}"},
        {"Longitude_W,Latitude_N,v", "{|lon|}{ew},{lat},{v}"},
        {"RAh,DEdeg,flux", "{h},{lat},{v}"},
        {"RAJ2000,DEJ2000,flux", "{hd} {hm} {hs},{a+}{ad} {am} {as},{v}"},
        {"_RAJ2000,_DEJ2000,flux", "{e},{lat},{v}"},
        {"ra dec flux", "{hd}h{hm}m{hs}s {a+}{ad}d{am}m{as}s {v}"},
        {"ra,dec,flux", "{hd}ʰ{hm}ᵐ{hs}ˢ,{a+}{ad}°{am}′{as}″,{v}"},
        {"RAh,RAm,RAs,DE-,DEd,DEm,DEs,flux", "{hd},{hm},{hs},{a+},{ad},{am},{as},{v}"},
        {"\"\",\"lon\",\"lat\",\"t\"", "\"{i}\"," PLAIN},
        {"lon lat t", "station{i} {lon} {lat} {v}"},
        {"# West Pacific longitude survey\nlon,lat,value", PLAIN},
        {"# from 30 degrees south, and longitude 120 W\nlon,lat,value", PLAIN},
        {"# west_bounding_longitude = -180; south latitude: -90\nlon,lat,value", PLAIN},
        {"# longitudes are positive east, negative west\nlon,lat,value", PLAIN},
        {"# latitude: south is negative; v is positive southward\nlon,lat,value", PLAIN},
        {"# South latitudes and West longitudes are negative\nlon,lat,value", PLAIN},
        {"# high-latitude South Atlantic; latitude measured by the U.S. Navy\nlon,lat,value",
         PLAIN},
        {"# from 70°0' W to 10.0 deg W\nlon,lat,value", PLAIN},
        {"# units: deg deg W/m2, deg/s\nlon,lat,value", PLAIN},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        const char *path = spell_table(spellings[i].head, spellings[i].row);
        require(are_the_spelled_samples(samples_in(path, NO_OPTIONS)) && !warned()[0], "%s\n%s\n%s",
                spellings[i].head, spellings[i].row, warned());
    }
}

/* The remedy follows `phrase` in the message. */
typedef struct question {
    spelling table;
    const char *phrase;
} question;

static void the_remedy_of_a_question_gives_the_right_fit(void **state)
{
    (void)state;
    static const question questions[] = {
        {{"ra,dec,value", "{h},{lat},{v}"}, "from 0 to 24"},
        {{"X,Y,Z,temp", "{lon},{lat},{i},{v}"}, "ranges of longitude and latitude"},
        {{"x,y,z", "{lat},{lon},{v}"}, "ranges of longitude and latitude"},
        {{"lat,lon,value,a,b", "{|lat|},{|lon|},{v},{ns},{ew}"}, "hemispheres; if so"},
        {{"lat,,lon,,value", "{a-}{ad},{af},{o-}{od},{of},{v}"}, "hemispheres; if so"},
        {{"# longitudes are positive west\nlon,lat,value", WEST}, "grow to the west"},
        {{"# we sailed to the degrees west\nlon,lat,value", PLAIN}, "if to the east"},
        {{"# latitude is positive south\nlon,lat,value", "{lon},{s},{v}"}, "grow to the south"},
        {{"-lon,lat,value", WEST}, "if to the west"},
        {{"LON_DEGW,LAT_DEGS,T", "{w},{s},{v}"}, "if to the south"},
        {{"lon (+W -E),lat,value", WEST}, "if to the west"},
        {{"phi,theta,value", "{e},{co},{v}"}, "probably in degrees"},
        {{"lon,lat,value\nград.,deg,K", PLAIN}, "if it is degrees"},
        {{"lon (grad),lat (grad),value", PLAIN}, "if it is degrees"},
    };
    for (const question *asked = questions; asked < questions + COUNT_OF(questions); asked++) {
        const char *path = spell_table(asked->table.head, asked->table.row);
        const char *remedy = remedy_after(samples_refusal(path, NO_OPTIONS), asked->phrase);
        assert_dipole(fit_dipole(path, remedy), 1);
    }
}

static void the_remedy_of_a_warning_gives_the_right_fit(void **state)
{
    (void)state;
    static const question warnings[] = {
        {{"lon,lat,value", "{h},{lat},{v}"}, "if they are hours"},
        {{"lon,lat,value", "{phi},{rlat},{v}"}, "probably radians"},
        {{"lon,lat,value", "{phi},{lat},{v}"}, "they alone are radians"},
    };
    for (const question *warning = warnings; warning < warnings + COUNT_OF(warnings); warning++) {
        const char *path = spell_table(warning->table.head, warning->table.row);
        (void)samples_in(path, NO_OPTIONS);
        assert_dipole(fit_dipole(path, remedy_after(warned(), warning->phrase)), 1);
    }
}

/* These messages name a role, or a kind of role, and leave the list to the user. */
static void named_roles_give_the_right_samples(void **state)
{
    (void)state;
    static const struct {
        spelling table;
        const char *phrase, *columns;
    } cases[] = {
        {{"azimuth (rad),elevation (rad),value", "{phi},{th},{v}"},
         "a colatitude (use the role colat_rad",
         "lon,colat_rad,value"},
        {{"lon,lat,value", "{e},{co},{v}"}, "use the role colat ", "lon,colat,value"},
        {{"phi,theta,value", "{phi},{rlat},{v}"}, "use the role lat_rad", "phi,lat_rad,value"},
        {{"lon,lat,value", "{lat},{lon},{v}"}, "swapped", "lat,lon,value"},
        {{"ra (h),dec,value", "{e},{lat},{v}"}, "ra_deg", "ra_deg,dec,value"},
        {{"west,north,value", WEST}, "lon_west", "lon_west,lat,value"},
        {{"a,b,c\n# a runs west", WEST}, "lon_west", "lon_west,lat,value"},
        {{"西经,北纬,值", WEST}, "lon_west", "lon_west,lat,value"},
        {{"lat,is_south,lon,v", "{|lat|},{a-}1,{lon},{v}"}, "write them as N and S", NULL},
        {{"lon (rad),lat,v", "{phi},{lat},{v}"}, "lon_rad and lat_deg", "lon_rad,lat_deg,value"},
        {{"degW,degN,K", WEST}, "lon_west", "lon_west,lat,value"},
        {{"lat,lat,lon,lon,value\ndeg,min,deg,min,K", "{a-}{ad},{af},{o-}{od},{of},{v}"},
         "--columns",
         "lat,lat_min,lon,lon_min,value"},
        {{"", "{hd}:{hm}:{hs} {a+}{ad}:{am}:{as} {v}"}, "--columns", "ra,dec,value"},
        {{"", "{h} {lat} {v}"}, "ra_hours", "ra_hours,dec,value"},
        {{"R.A.,Dec.,flux", "{h},{lat},{v}"}, "from 0 to 24", "ra_hours,dec,value"},
        {{"lat,lat_sign,lon,value", "{|lat|},{a-}1,{lon},{v}"}, "write them as N and S", NULL},
        {{"lat,hemisphere,lon,value", "{|lat|},{ns}H,{lon},{v}"}, "write them as N and S", NULL},
        {{"lat,lon,quadrant,value", "{|lat|},{|lon|},{ns}{ew},{v}"}, "write them as", NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = spell_table(cases[i].table.head, cases[i].table.row);
        assert_mentions(samples_refusal(path, NO_OPTIONS), cases[i].phrase);
        const irf_sample_options options = {.columns = cases[i].columns};
        require(!options.columns || are_the_spelled_samples(samples_in(path, options)), "%s",
                options.columns);
    }
}

static void columns_keep_what_the_header_says_of_units(void **state)
{
    (void)state;
    const irf_sample_options options = {.columns = "lon,lat,value"};
    assert_true(are_the_spelled_samples(samples_in(spell_table("lon (°W),lat,v", WEST), options)));
    assert_true(are_the_spelled_samples(
        samples_in(spell_table("RA (h),Dec (deg),v", "{h},{lat},{v}"), options)));
}

static void a_remark_on_the_direction_is_never_ignored(void **state)
{
    (void)state;
    static const char *const heads[] = {
        "# longitude: degrees west\nlon lat value",
        "# lon: degrees W\nlon lat value",
        "# longitude increases towards the west\nlon lat value",
        "# POSITIVE_LONGITUDE_DIRECTION = WEST\nlon lat value",
        "# west longitudes, 0 to 360\nlon lat value",
        "# longitudes (east negative)\nlon lat value",
        "degW degN K\nlon lat value",
        "# lon lat value\n# deg W deg N K",
        "lon lat value\ndeg W  deg N  K",
        "# column 1: longitude (°W)\n# column 2: latitude\n# column 3: value",
    };
    for (size_t i = 0; i < COUNT_OF(heads); i++)
        assert_mentions(samples_refusal(spell_table(heads[i], "{w} {lat} {v}"), NO_OPTIONS),
                        "lon_west");
    assert_mentions(
        samples_refusal(spell_table("# 2: latitude (deg S)", "{lon} {s} {v}"), NO_OPTIONS),
        "lon,lat_south");
}

static void a_repeated_extreme_is_suspected(void **state)
{
    (void)state;
    static const char *const fills[] = {"88888", "-9999", "99999.9", "-32768", "1e+20", "60000"};
    for (size_t i = 0; i < COUNT_OF(fills); i++) {
        FILE *file = fopen("fill.csv", "w");
        (void)fputs("lon,lat,value\n", file);
        for (int row = 0; row < 60; row++) {
            const double lon = row * 137.51 - 360 * floor(row * 137.51 / 360), lat = 2.9 * row - 86;
            (void)(row % 15 ? fprintf(file, "%.2f,%.2f,%.4f\n", lon, lat,
                                      15000 * (dipole_field(lon, lat) - 10))
                            : fprintf(file, "%.2f,%.2f,%s\n", lon, lat, fills[i]));
        }
        assert_int_equal(fclose(file), 0);
        (void)samples_in("fill.csv", NO_OPTIONS);
        assert_string_equal(remedy_after(warned(), "missing data") + strlen("--missing "),
                            fills[i]);
        if (i > 0)
            continue;
        const program_run run = fit_dipole("fill.csv", "--missing 88888 > fit.txt");
        assert_int_equal(run.status, 0);
        const irf_coefficients *fitted = coefficients_in("fit.txt", NO_FLAGS);
        assert_near(creal(fitted->values[0]), 0, 1e-3);
        assert_near(creal(fitted->values[2]), 45000 * sqrt(4 * M_PI / 3), 1e-3);
    }
}

static void a_sparse_column_is_named_as_the_cause(void **state)
{
    (void)state;
    const char *path = spell_table("lon,lat,depth,gap\n0,90,13,1\n0,0,12,2\n90,0,11,3", PLAIN ",");
    const program_run run = fit_dipole(path, "");
    assert_int_not_equal(run.status, 0);
    assert_mentions(run.err, "gap is missing in 40 of 43");
    assert_dipole(fit_dipole(path, remedy_after(run.err, "leave it out")), 1);
}

static void a_damaged_column_is_not_left_out_silently(void **state)
{
    (void)state;
    put_text("a.csv", "lon;lat;a;b\n1;2;1 234,5;7\n3;4;2 000;8\n50;60;3;9\n");
    assert_int_equal(samples_in("a.csv", NO_OPTIONS)->signal_count, 1);
    assert_mentions(warned(), "line 2: a is no signal");
}

static void a_table_without_values_says_so(void **state)
{
    (void)state;
    const char *path = spell_table("region,site,latitude,longitude", "{NS},Alpha,{lat},{lon}");
    assert_mentions(fit_dipole(path, "").err, "gives positions but no values");
}

static void names_stay_text_in_a_spreadsheet(void **state)
{
    (void)state;
    (void)spell_table("lon,lat,=SUM(A1),@b,Δg", PLAIN ",{v},{v}");
    run_expecting(0, "irf fit table.txt --lmax 1 -o fit.h5 && irf synth fit.h5 --grid 90 -o a.csv");
    const char *text = contents_of("a.csv", NULL);
    assert_mentions(text, "SUM(A1)");
    assert_false(strstr(text, ",=") || strstr(text, ",\"=") || strstr(text, ",@") ||
                 strstr(text, ",\"@"));
    assert_string_equal(samples_in("a.csv", NO_OPTIONS)->names[2].text, "Δg");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_fits_each_kind),
        cmocka_unit_test(other_spellings_give_the_same_samples),
        cmocka_unit_test(the_remedy_of_a_question_gives_the_right_fit),
        cmocka_unit_test(the_remedy_of_a_warning_gives_the_right_fit),
        cmocka_unit_test(named_roles_give_the_right_samples),
        cmocka_unit_test(columns_keep_what_the_header_says_of_units),
        cmocka_unit_test(a_remark_on_the_direction_is_never_ignored),
        cmocka_unit_test(a_repeated_extreme_is_suspected),
        cmocka_unit_test(a_sparse_column_is_named_as_the_cause),
        cmocka_unit_test(a_damaged_column_is_not_left_out_silently),
        cmocka_unit_test(a_table_without_values_says_so),
        cmocka_unit_test(names_stay_text_in_a_spreadsheet),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder);
}
