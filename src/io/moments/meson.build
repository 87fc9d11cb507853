io_sources += files('digest.c', 'read.c', 'set.c', 'text.c', 'write.c')
