library_sources += files(
  'basis.c',
  'derivatives.c',
  'polar_cap.c',
  'real.c',
  'scalar.c',
  'scalar_map.c',
  'spectrum.c',
  'transform.c',
)
