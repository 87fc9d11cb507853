/* The set-up of the paper's convergence figure. */
#ifndef IRF_EXPERIMENTS_PAPER_PANELS_H
#define IRF_EXPERIMENTS_PAPER_PANELS_H

#include <stddef.h>

/* The choices are built-in partitions 0 to 3. */
enum { IRF_PAPER_BANDLIMIT = 15, IRF_PAPER_SEED = 1, IRF_PANEL_COUNT = 6, IRF_CHOICE_COUNT = 4 };

typedef struct irf_panel {
    const char *letter;
    const char *sampler;
    const char *title; /* the scheme's name in print */
    size_t samples;
} irf_panel;

extern const irf_panel irf_panels[IRF_PANEL_COUNT];

#endif
