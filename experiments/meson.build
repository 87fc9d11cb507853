application_sources += files('convergence.c', 'inference.c', 'problem.c', 'record.c', 'results.c',
  'spectral_radius.c', 'statistics.c')
application_sources += files('compare/comparison.c', 'compare/comparison_figure.c',
  'compare/printout.c')
application_sources += files('paper/claims.c', 'paper/closed_form.c', 'paper/evidence_text.c',
  'paper/experiment.c', 'paper/figures.c', 'paper/findings.c', 'paper/panels.c')
subdir('studies')
