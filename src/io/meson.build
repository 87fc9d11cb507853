io_sources = files(
  'assemble.c', 'coefficients.c', 'columns.c', 'convention.c', 'fits_file.c', 'formats.c',
  'hdf5_read.c', 'hdf5_state.c', 'hdf5_write.c', 'healpix_pixels.c', 'input.c', 'missing.c',
  'name.c', 'notes.c', 'output.c', 'positions.c', 'provenance.c', 'roles.c', 'samples.c', 'terms.c',
  'format/alm.c', 'format/freesurfer.c', 'format/hdf5.c', 'format/healpix.c', 'format/icgem.c',
  'format/shtools.c', 'format/table.c',
  'table/checks.c', 'table/guessed_roles.c', 'table/header.c', 'table/heading.c', 'table/layout.c',
  'table/named_roles.c', 'table/rows.c', 'table/write.c',
  'text/cells.c', 'text/lines.c', 'text/number.c', 'text/span.c')
application_sources += io_sources
