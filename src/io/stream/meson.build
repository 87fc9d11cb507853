io_sources += files(
  'angle.c',
  'cells.c',
  'destination.c',
  'gzip.c',
  'input.c',
  'lines.c',
  'name.c',
  'notes.c',
  'number.c',
  'output.c',
  'span.c',
)
