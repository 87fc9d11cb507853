library_sources += files(
  'basis.c',
  'derivatives.c',
  'packed_layout.c',
  'polar_cap.c',
  'real.c',
  'scalar.c',
  'scalar_map.c',
  'spectrum.c',
  'spin.c',
  'transform.c',
)
