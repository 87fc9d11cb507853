library_sources += files(
  'derivatives.c',
  'real.c',
  'spectrum.c',
)
