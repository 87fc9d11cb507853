library_sources += files(
  'real.c',
)
