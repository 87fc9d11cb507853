/* What a table's headings mean. */
#ifndef IRF_IO_SAMPLES_TABLE_VOCABULARY_H
#define IRF_IO_SAMPLES_TABLE_VOCABULARY_H

#include "io/samples/columns.h"

typedef struct irf_heading {
    irf_role role;
    int rank;  /* of two angles of a kind, the lower rank is the position: lat, not elevation */
    int doubt; /* of two of one rank, likewise: lat, then lat_d, then lat_m */
    irf_angle_style style;
    irf_name stem;       /* the heading without units and directions; may be empty */
    irf_angle_part part; /* which it would name beside an angle; IRF_PART_COUNT if none */
    bool is_right_ascension;
    bool is_label; /* an index, a time or an error estimate: a signal only if the user says so */
    bool may_be_label; /* as "point id" is, and "travel time" is not */
} irf_heading;

/* The rank of elevation and its like, which are angles only beside an azimuth. */
enum { IRF_RANK_DOUBTFUL = 3 };

irf_heading irf_parse_heading(const char *text);

#endif
