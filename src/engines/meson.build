library_sources += files(
  'algebra.c',
  'factor.c',
  'monitor.c',
  'dense/engine.c',
  'dense/sweep.c',
  'rings/blocks.c',
  'rings/coupling.c',
  'rings/engine.c',
  'rings/gram.c',
  'rings/sweep.c',
)
