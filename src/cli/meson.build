# A command is a file here, or a folder. frame parses and talks, options has the groups of options
# that commands share, and results makes and saves what they write.
program_sources += files(
  'commands.c',
  'compare.c',
  'convert.c',
  'main.c',
  'plot.c',
  'reproduce.c',
  'sample.c',
  'spectrum.c',
  'study.c',
  'synth.c',
)
subdir('accumulate')
subdir('fit')
subdir('stream')
subdir('frame')
subdir('options')
subdir('results')
