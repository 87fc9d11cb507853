program_sources += files('command.c', 'resume.c')
