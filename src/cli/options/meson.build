program_sources += files(
  'coefficients.c',
  'derivatives.c',
  'files.c',
  'samples.c',
  'solver.c',
)
