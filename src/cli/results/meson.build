program_sources += files(
  'deviations.c',
  'experiment_outputs.c',
  'field_words.c',
  'new_samples.c',
  'outputs.c',
)
