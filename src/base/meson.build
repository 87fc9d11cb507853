library_sources += files('error.c', 'machine.c', 'memory.c', 'random.c', 'sized.c', 'version.c')
