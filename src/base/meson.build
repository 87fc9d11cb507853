library_sources += files(
  'address_space.c',
  'control_group.c',
  'error.c',
  'machine.c',
  'memory.c',
  'parallel.c',
  'random.c',
  'room.c',
  'sized.c',
  'version.c',
  'work.c',
)
