/* What words say of how an angle is measured: its unit, and the way in which it grows. */
#ifndef IRF_IO_SAMPLES_ANGLE_STYLE_H
#define IRF_IO_SAMPLES_ANGLE_STYLE_H

#include "io/samples/words.h"
#include "io/stream/angle.h"

/* Zero is an angle of which nothing is said. */
typedef struct irf_angle_style {
    irf_angle_unit unit;
    unsigned direction;  /* IRF_EAST, IRF_WEST, IRF_NORTH, IRF_SOUTH, IRF_UNCLEAR or 0 */
    bool is_sexagesimal; /* as in (h m s) or (ddmm) */
} irf_angle_style;

/* A word in brackets that is not understood may be a unit, so it makes the unit unknown. */
irf_angle_style irf_heading_style(const irf_words *words);

/* For words that name nothing, such as a cell in a line of units. Others are passed over. */
irf_angle_style irf_unit_style(const irf_words *words);

/* The unit that a word names, or the direction; 0 if it names none. */
irf_angle_unit irf_unit_word(irf_span word);
unsigned irf_direction_word(irf_span word);

/* Whether the word leaves an angle's meaning as it is, as "geocentric" does. */
bool irf_is_qualifier(irf_span word);

/* 180 degrees in a known unit. */
double irf_half_turn(irf_angle_unit unit);

/* For messages: "degrees", "hours" and so on. */
const char *irf_unit_noun(irf_angle_unit unit);

#endif
