library_sources += files('arguments.c', 'direct.c')
