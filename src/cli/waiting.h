/* How OpenMP's threads wait for one another. */
#ifndef IRF_CLI_WAITING_H
#define IRF_CLI_WAITING_H

/* GCC's OpenMP spins for milliseconds at each barrier, which makes a fit ten times slower when
 * other jobs share the cores. It reads the limit from the environment before `main`. So unless the
 * user has chosen, this sets a short one and starts the program again. It returns if there is no
 * need or no way. */
void cli_restart_with_short_spins(char *const *words);

#endif
