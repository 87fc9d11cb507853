/* The library's engines, methods and partitions, as the choices of an option. An engine's or a
 * method's place in its list is its value in the enumeration. */
#ifndef IRF_CLI_OPTIONS_SOLVER_H
#define IRF_CLI_OPTIONS_SOLVER_H

#include <stddef.h>

const char *cli_engine_name(size_t index);
const char *cli_method_name(size_t index);

/* The paper's numbers, then the names. */
const char *cli_partition_name(size_t index);

#endif
