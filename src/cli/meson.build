program_sources += files('arguments.c', 'commands.c', 'console.c', 'help.c', 'interrupt.c', 'main.c',
  'completion.c', 'manual.c', 'progress.c', 'suggest.c')
