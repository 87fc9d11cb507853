/* Names that suggest a component of a field: east, uwnd, Q_STOKES. */
#ifndef IRF_IO_SAMPLES_COMPONENT_NAMES_H
#define IRF_IO_SAMPLES_COMPONENT_NAMES_H

#include "io/samples/columns.h"

typedef struct irf_named_component {
    irf_component component;
    bool is_plain; /* as irf heads its own columns: east, q2 or residual_u */
} irf_named_component;

irf_named_component irf_parse_component(const char *name);

/* Whether these look like the eastward and northward components that a name such as u leaves open.
 */
bool irf_are_wind_names(const char *first, const char *second);

#endif
