/* The gnuplot sources of plots/scripts, which the build compiles in. */
#ifndef IRF_PLOT_SCRIPTS_H
#define IRF_PLOT_SCRIPTS_H

typedef struct irf_script {
    const char *name; /* the file's, without ".gp" */
    const char *text;
} irf_script;

/* Ends with a NULL name. */
extern const irf_script irf_scripts[];

#endif
