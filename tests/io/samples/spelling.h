/* One set of samples of 10 + 3 z + 2 x + y, written in whatever way a template says. Its real
 * Schmidt coefficients C00, C10, C11 and S11 are 10, 3, 2 and 1. */
#ifndef IRF_TESTS_IO_SAMPLES_SPELLING_H
#define IRF_TESTS_IO_SAMPLES_SPELLING_H

#include "io/files.h"

enum { SPELLED_COUNT = 40 };

/* In degrees. */
double dipole_field(double lon, double lat);

/* Writes `head`, if it is not empty, and `row` for each sample, to table.txt, and returns that
 * name. A row has fields in braces: lon lat v      longitude from -180, latitude, value    i the
 * row's number from 1 e w s co       degrees east and west from 0, degrees south, colatitude h phi
 * th rlat  hours; longitude, colatitude and latitude in radians |lon| |lat|    without signs ns ew,
 * NS EW  hemispheres; in full ad am as af    the latitude's degrees, minutes and seconds, and its
 * minutes with a fraction od om os of, hd hm hs hf   the same for the longitude, and for it in
 * hours a- o- a+       the sign of the latitude or the longitude if negative; the former's always
 */
const char *spell_table(const char *head, const char *row);

/* Whether they are the spelled samples. */
bool are_the_spelled_samples(const irf_samples *samples);

/* Runs `irf fit` with degree 1 on the file, with further options. */
program_run fit_dipole(const char *path, const char *options);

/* Fails the test unless that run gave the dipole, times `scale`. */
void assert_dipole(program_run run, double scale);

/* The option that a message suggests after `phrase`, with its value, until the next call. */
const char *remedy_after(const char *message, const char *phrase);

#endif
