library_sources += files(
  'condition.c',
  'covariance.c',
  'deviation.c',
  'freedom.c',
  'inverse_root.c',
  'perturbation.c',
  'smooth.c',
  'uncertainty.c',
  'verdict.c',
)
