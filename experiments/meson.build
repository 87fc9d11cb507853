application_sources += files('spectral_radius.c')
application_sources += files('convergence.c', 'problem.c', 'statistics.c', 'paper/panels.c')
application_sources += files('record.c', 'results.c', 'compare/comparison.c', 'compare/figure.c',
  'compare/table.c', 'paper/claims.c', 'paper/closed_form.c', 'paper/evidence_text.c',
  'paper/experiment.c', 'paper/figures.c', 'paper/findings.c')
subdir('studies')
