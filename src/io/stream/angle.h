/* Angles in text, as people write them: 26.87°S, S 26.87, 26°52'12"S, -26:52:12 or 12h30m15s. */
#ifndef IRF_IO_STREAM_ANGLE_H
#define IRF_IO_STREAM_ANGLE_H

#include "io/stream/number.h"

typedef enum irf_angle_unit {
    IRF_ANGLES_DEFAULT,
    IRF_ANGLES_DEGREES,
    IRF_ANGLES_RADIANS,
    IRF_ANGLES_HOURS,
    IRF_ANGLES_ARCMINUTES,
    IRF_ANGLES_ARCSECONDS,
    IRF_ANGLES_GONS,
    IRF_ANGLES_UNKNOWN /* one is stated, but it is none of these */
} irf_angle_unit;

/* Bits of a set of directions. */
enum {
    IRF_NORTH = 1,
    IRF_SOUTH = 2,
    IRF_EAST = 4,
    IRF_WEST = 8,
    IRF_PLUS = 16,
    IRF_MINUS = 32,
    IRF_UNCLEAR = 64,
    IRF_NORTH_SOUTH = IRF_NORTH | IRF_SOUTH,
    IRF_EAST_WEST = IRF_EAST | IRF_WEST,
    IRF_BACKWARD = IRF_SOUTH | IRF_WEST | IRF_MINUS
};

typedef struct irf_written_angle {
    double value;        /* in the unit of its first part; negative to the south and the west */
    irf_angle_unit unit; /* of its first part, where a symbol says */
    unsigned direction;  /* its hemisphere, or 0 */
    char mark;           /* the decimal mark: '.', ',' or 0 */
    bool is_sexagesimal; /* it has minutes */
    bool ends_in_s;      /* 12s is 12 seconds if it follows 30m, and otherwise south */
    bool is_evident;     /* it cannot be a name such as N1, a time of day or a length such as 2m */
} irf_written_angle;

/* For text that is not a plain number. */
bool irf_parse_angle(irf_span text, irf_written_angle *angle);

/* The direction of a cell that holds nothing else, as N, west or - does; otherwise 0. */
unsigned irf_parse_direction(irf_span text);

/* As irf_parse_number tells it, but an evident angle is a number too. */
irf_cell_kind irf_classify_cell(irf_span text);

#endif
