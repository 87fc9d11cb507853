application_sources += files('evidence.c', 'figure.c', 'notebook.c', 'race.c', 'sampled_basis.c',
  'study.c', 'subjects.c', 'table.c')
application_sources += files('bandlimit.c', 'coupling.c', 'ensemble.c', 'noise.c', 'oversampling.c',
  'patches.c', 'rates.c')
