io_sources = files('formats.c', 'hdf5_format.c')
subdir('stream')
subdir('containers')
subdir('samples')
subdir('coefficients')
application_sources += io_sources
