/* The roles that the user gives to columns, with --columns and --field. */
#ifndef IRF_IO_SAMPLES_ROLES_H
#define IRF_IO_SAMPLES_ROLES_H

#include "io/samples/columns.h"

/* As in --columns. */
const char *irf_role_name(irf_role role);

/* How many columns of a valid --columns list have a role from `first` to `last`. */
size_t irf_count_listed(const char *list, irf_role first, irf_role last);

irf_status irf_apply_listed_roles(irf_columns *columns, const irf_column_request *request,
                                  irf_error *error);

/* Why these roles make no samples; NULL if they do. Having no positions or no values is allowed. */
const char *irf_role_conflict(const size_t counts[IRF_ROLE_COUNT]);

/* Makes the columns that `field` names the only signals, in that order. Its numbers count from 1
 * among the first `count` columns. The signals are copies, added after the other columns. */
irf_status irf_select_fields(irf_columns *columns, size_t count, const char *field,
                             irf_error *error);

#endif
