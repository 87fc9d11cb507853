#include "harmonics/field.h"

#include "base/memory.h"

#include <string.h>

bool irf_field_create(irf_field *field, int orders, int groups)
{
    /* The extra cache line keeps a walk down the orders from hitting the same cache sets. */
    *field = (irf_field){orders, groups, (size_t)groups * IRF_TILE + 8, NULL};
    field->values = irf_allocate_uncleared((size_t)orders * field->stride, sizeof(double));
    return field->values != NULL;
}

void irf_field_release(irf_field *field)
{
    irf_release(field->values);
    field->values = NULL;
}

void irf_field_clear(irf_field *field)
{
    memset(field->values, 0, (size_t)field->orders * field->stride * sizeof(double));
}
