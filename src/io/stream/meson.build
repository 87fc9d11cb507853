io_sources += files(
  'cells.c',
  'input.c',
  'lines.c',
  'name.c',
  'notes.c',
  'number.c',
  'output.c',
  'span.c',
)
