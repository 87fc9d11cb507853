program_sources += files('arguments.c', 'commands.c', 'console.c', 'help.c', 'interrupt.c', 'main.c',
  'completion.c', 'manual.c', 'progress.c', 'suggest.c')
program_sources += files('convert.c', 'file_options.c', 'fit.c', 'fit_outputs.c', 'fit_summary.c',
  'new_samples.c', 'outputs.c', 'plot.c', 'sample.c', 'solver_options.c', 'synth.c', 'waiting.c')
program_sources += files('compare.c', 'experiment_outputs.c', 'reproduce.c')
program_sources += files('study.c')
