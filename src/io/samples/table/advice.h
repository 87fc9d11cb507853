/* The --columns that a message suggests, made from the table itself so that it can be copied. */
#ifndef IRF_IO_SAMPLES_TABLE_ADVICE_H
#define IRF_IO_SAMPLES_TABLE_ADVICE_H

#include "io/samples/table/table.h"

/* For where no list can be made. It follows the flag. */
#define IRF_ROLES_IN_ORDER "(one for each column, in order, from the roles that --help lists)"

typedef struct irf_advice {
    char text[256];
} irf_advice;

typedef struct irf_role_change {
    const irf_column *column; /* NULL ends a list */
    const char *role;
} irf_role_change;

/* The flag with the roles that the columns have now, but for the changes. */
irf_advice irf_advise_columns(const irf_table *table, const irf_role_change *changes);

/* The same, where one angle's role gains a suffix such as "west" or "deg". */
irf_advice irf_advise_suffix(const irf_table *table, const irf_column *angle, const char *suffix);

#endif
