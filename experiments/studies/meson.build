application_sources += files('evidence.c', 'notebook.c', 'race.c', 'sampled_basis.c', 'study.c',
  'study_figure.c', 'study_table.c', 'subjects.c')
application_sources += files('bandlimit.c', 'coupling.c', 'ensemble.c', 'noise.c', 'oversampling.c',
  'patch_gains.c', 'rates.c', 'spin_fields.c')
