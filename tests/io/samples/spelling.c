#include "spelling.h"

#include <stdio.h>

double dipole_field(double lon, double lat)
{
    return 10 + 3 * sin(lat * DEGREE) +
           cos(lat * DEGREE) * (2 * cos(lon * DEGREE) + sin(lon * DEGREE));
}

/* Hundredths of a degree, which are whole seconds. The first lies where only a sign before a zero
 * tells the hemisphere. */
static void place_sample(int index, double *lon, double *lat)
{
    *lon = index == 0 ? -0.5 : (index * 13751 % 36000 - 18000) / 100.0;
    *lat = index == 0 ? -0.25 : (index * 443 - 8837) / 100.0;
}

static void put_part(FILE *file, double angle, char part)
{
    const double seconds = round(fabs(angle) * 36000) / 10;
    if (part == 'd' || part == 'm')
        (void)fprintf(file, "%02d", part == 'd' ? (int)seconds / 3600 : (int)seconds / 60 % 60);
    else
        (void)fprintf(file, "%07.4f", part == 's' ? fmod(seconds, 60) : fmod(seconds / 60, 60));
}

static void put_field(FILE *file, const char *name, int index)
{
    double lon, lat;
    place_sample(index, &lon, &lat);
    const double east = fmod(lon + 360, 360);
    const struct {
        const char *name;
        double number;
        const char *text;
    } fields[] = {
        {"lon", lon, NULL},
        {"lat", lat, NULL},
        {"v", dipole_field(lon, lat), NULL},
        {"i", index + 1, NULL},
        {"e", east, NULL},
        {"w", 360 - east, NULL},
        {"s", -lat, NULL},
        {"co", 90 - lat, NULL},
        {"h", east / 15, NULL},
        {"phi", east * DEGREE, NULL},
        {"th", (90 - lat) * DEGREE, NULL},
        {"rlat", lat * DEGREE, NULL},
        {"|lon|", fabs(lon), NULL},
        {"|lat|", fabs(lat), NULL},
        {"ns", 0, lat < 0 ? "S" : "N"},
        {"ew", 0, lon < 0 ? "W" : "E"},
        {"NS", 0, lat < 0 ? "South" : "North"},
        {"EW", 0, lon < 0 ? "West" : "East"},
        {"a-", 0, lat < 0 ? "-" : ""},
        {"o-", 0, lon < 0 ? "-" : ""},
        {"a+", 0, lat < 0 ? "-" : "+"},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (strcmp(name, fields[i].name) == 0) {
            (void)(fields[i].text ? fputs(fields[i].text, file)
                                  : fprintf(file, "%.12g", fields[i].number));
            return;
        }
    require(strlen(name) == 2 && strchr("aoh", name[0]) && strchr("dmsf", name[1]), "{%s}", name);
    put_part(file, name[0] == 'a' ? lat : name[0] == 'o' ? lon : east / 15, name[1]);
}

const char *spell_table(const char *head, const char *row)
{
    FILE *file = fopen("table.txt", "w");
    require(file, "cannot write table.txt");
    (void)fprintf(file, "%s%s", head, head[0] ? "\n" : "");
    for (int index = 0; index < SPELLED_COUNT; index++) {
        for (const char *next = row; *next; next++) {
            char name[8];
            if (*next == '{' && sscanf(next, "{%7[^}]", name) == 1) {
                put_field(file, name, index);
                next += strlen(name) + 1;
            } else {
                (void)fputc(*next, file);
            }
        }
        (void)fputc('\n', file);
    }
    require(fclose(file) == 0, "cannot write table.txt");
    return "table.txt";
}

bool are_the_spelled_samples(const irf_samples *samples)
{
    bool same = samples->count == SPELLED_COUNT && samples->signal_count == 1;
    for (int p = 0; p < SPELLED_COUNT && same; p++) {
        double lon, lat;
        place_sample(p, &lon, &lat);
        same = fabs(samples->theta[p] - (90 - lat) * DEGREE) < 1e-9 &&
               fabs(remainder(samples->phi[p] - lon * DEGREE, 2 * M_PI)) < 1e-9 &&
               fabs(samples->values[p] - dipole_field(lon, lat)) < 1e-9;
    }
    return same;
}

program_run fit_dipole(const char *path, const char *options)
{
    return run_shell("irf fit %s --lmax 1 --norm schmidt -o - %s", path, options);
}

void assert_dipole(program_run run, double scale)
{
    static const double rows[] = {0, 0, 10, 0, 1, 0, 3, 0, 1, 1, 2, 1};
    require(run.status == 0, "%s", run.err);
    const char *next = run.out;
    while (*next == '#')
        next = strchr(next, '\n') + 1;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char *end;
        const double found = strtod(next, &end), expected = rows[i] * (i % 4 < 2 ? 1 : scale);
        require(end > next && fabs(found - expected) < 1e-6 * scale, "%s%s", run.err, run.out);
        next = end;
    }
}

const char *remedy_after(const char *message, const char *phrase)
{
    static char remedy[300];
    const char *start = strstr(message, phrase);
    require(start && (start = strstr(start, "--")), "no option after '%s' in %s", phrase, message);
    size_t size = strcspn(start, " ") + 1;
    size += strcspn(start + size, " ;)\n");
    (void)snprintf(remedy, sizeof remedy, "%.*s", (int)size - (start[size - 1] == ','), start);
    return remedy;
}
