# NAME.gp is compiled into the program, and drawn by irf_figure_begin(figure, "NAME", ...).
plot_scripts = files('scripts/style.gp')
plot_scripts += files('scripts/convergence.gp', 'scripts/partitions.gp', 'scripts/point_sets.gp',
  'scripts/compare.gp')
plot_scripts += files('scripts/samples.gp', 'scripts/signal.gp')
plot_scripts += files('scripts/study.gp', 'scripts/study_bandlimit.gp', 'scripts/study_coupling.gp',
  'scripts/study_ensemble.gp', 'scripts/study_noise.gp', 'scripts/study_oversampling.gp',
  'scripts/study_patches.gp', 'scripts/study_rates.gp', 'scripts/study_spin.gp')

# The table of all the scripts above.
application_sources += custom_target('scripts.c',
  input: plot_scripts,
  output: 'scripts.c',
  command: [find_program('embed_scripts.py'), '@OUTPUT@', '@INPUT@'])
