/* What a table's headings mean. */
#ifndef IRF_IO_SAMPLES_TABLE_VOCABULARY_H
#define IRF_IO_SAMPLES_TABLE_VOCABULARY_H

#include "io/samples/columns.h"

typedef struct irf_heading {
    irf_role role;
    int rank; /* of two angles of a kind, the lower rank is the position: lat, not elevation */
    irf_angle_unit unit;
    bool is_label; /* an index, a time or an error estimate: a signal only if the user says so */
    bool may_be_label; /* as "point id" is, and "travel time" is not */
} irf_heading;

/* The rank of elevation and its like, which are angles only beside an azimuth. */
enum { IRF_RANK_DOUBTFUL = 3 };

irf_heading irf_parse_heading(const char *text);

#endif
