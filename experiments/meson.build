application_sources += files('spectral_radius.c')
