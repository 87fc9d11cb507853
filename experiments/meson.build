application_sources += files('spectral_radius.c')
application_sources += files('convergence.c', 'problem.c', 'statistics.c', 'paper/panels.c')
