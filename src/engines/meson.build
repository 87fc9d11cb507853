library_sources += files(
  'algebra.c',
  'blocks.c',
  'factor.c',
  'monitor.c',
  'dense/engine.c',
  'dense/sweep.c',
  'rings/coupling.c',
  'rings/engine.c',
  'rings/gram.c',
  'rings/sweep.c',
)
