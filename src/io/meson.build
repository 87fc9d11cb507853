io_sources = files('fields.c', 'foreign.c', 'formats.c', 'hdf5_format.c')
subdir('stream')
subdir('containers')
subdir('samples')
subdir('coefficients')
application_sources += io_sources
