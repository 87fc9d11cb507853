/* The roles that the user gives to columns, with --columns and --field. */
#ifndef IRF_IO_SAMPLES_ROLES_H
#define IRF_IO_SAMPLES_ROLES_H

#include "io/samples/columns.h"

/* A role as --columns gives it: lat, east or lon_west_rad. */
typedef struct irf_listed_role {
    irf_role role; /* IRF_ROLE_COUNT if there is none of that name */
    irf_component component;
    irf_angle_style style;
    bool is_right_ascension;
} irf_listed_role;

irf_listed_role irf_parse_role(irf_span word);

/* Gives the column that role, and any unit and direction that it states. */
void irf_give_role(irf_column *column, irf_listed_role listed);

/* As in --columns. */
const char *irf_role_name(irf_role role);
const char *irf_component_name(irf_component component);

/* The role that a --columns list gives to the column at `place`. */
irf_listed_role irf_role_at(const char *list, size_t place);

/* How many columns of a valid --columns list have a role from `first` to `last`. */
size_t irf_count_listed(const char *list, irf_role first, irf_role last);

irf_status irf_apply_listed_roles(irf_columns *columns, const irf_column_request *request,
                                  irf_error *error);

/* Why these roles make no samples; NULL if they do. Having no positions or no values is allowed. */
const char *irf_role_conflict(const size_t counts[IRF_ROLE_COUNT]);

/* Likewise, from how many signals are each component. */
const char *irf_component_conflict(const size_t counts[IRF_COMPONENT_COUNT]);

/* Makes the columns that `field` names the only signals, in that order. Its numbers count from 1
 * among the first `count` columns. The signals are copies, added after the other columns. */
irf_status irf_select_fields(irf_columns *columns, size_t count, const char *field,
                             irf_error *error);

#endif
