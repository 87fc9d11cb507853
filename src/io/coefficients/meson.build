io_sources += files(
  'alm.c',
  'coefficients.c',
  'convention.c',
  'hdf5.c',
  'icgem.c',
  'provenance.c',
  'shtools.c',
  'terms.c',
)
