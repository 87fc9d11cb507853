program_sources += files(
  'arguments.c',
  'completion.c',
  'console.c',
  'help.c',
  'interrupt.c',
  'loading.c',
  'manual.c',
  'progress.c',
  'suggest.c',
  'waiting.c',
)
