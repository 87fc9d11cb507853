library_sources += files(
  'equiangular.c',
  'fibonacci.c',
  'gauss.c',
  'geometry.c',
  'healpix.c',
  'optimal.c',
  'orbit.c',
  'random.c',
  'ring_placement.c',
  'schemes.c',
)
