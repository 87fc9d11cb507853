#include "experiments/paper/panels.h"

const irf_panel irf_panels[IRF_PANEL_COUNT] = {
    {"a", "equiangular", "Equiangular", 991},
    {"b", "healpix", "HEALPix", 972},
    {"c", "random", "Random", 900},
    {"d", "optimal", "Optimal dimensionality", 450},
    {"e", "optimal", "Optimal dimensionality", 900},
    {"f", "optimal", "Optimal dimensionality", 1350},
};
