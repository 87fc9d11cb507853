program_sources += files('choice.c', 'fit.c', 'held.c', 'residuals.c', 'sum.c', 'walk.c')
