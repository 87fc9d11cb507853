io_sources += files(
  'fits_file.c',
  'hdf5_attributes.c',
  'hdf5_read.c',
  'hdf5_signals.c',
  'hdf5_sources.c',
  'hdf5_state.c',
  'hdf5_write.c',
  'netcdf_classic.c',
  'netcdf_read.c',
  'netcdf_write.c',
  'packing.c',
)
