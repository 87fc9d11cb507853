io_sources = files('fields.c', 'foreign.c', 'formats.c', 'hdf5_format.c')
subdir('stream')
subdir('containers')
subdir('samples')
subdir('coefficients')
subdir('moments')
application_sources += io_sources
