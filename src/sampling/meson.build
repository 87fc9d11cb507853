library_sources += files(
  'area/bands.c',
  'area/cells.c',
  'area/density.c',
  'area/quadrature.c',
  'area/spacing.c',
  'area/weights.c',
  'gap.c',
  'nearest.c',
  'parallels.c',
)
