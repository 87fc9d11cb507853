library_sources += files(
  'gap.c',
  'nearest.c',
)
