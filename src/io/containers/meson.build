io_sources += files(
  'fits_file.c',
  'hdf5_read.c',
  'hdf5_signals.c',
  'hdf5_state.c',
  'hdf5_write.c',
)
