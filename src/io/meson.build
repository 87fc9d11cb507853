application_sources += files(
  'convention.c', 'hdf5_read.c', 'hdf5_state.c', 'hdf5_write.c', 'input.c', 'notes.c', 'output.c')
