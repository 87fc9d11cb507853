program_sources += files(
  'advice.c',
  'command.c',
  'inputs.c',
  'joined_samples.c',
  'options.c',
  'outputs.c',
  'solve.c',
  'summary.c',
  'uncertainty.c',
  'weights.c',
)
