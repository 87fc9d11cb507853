library_sources += files(
  'create.c',
  'degree.c',
  'degree_pair.c',
  'order.c',
  'order_pair.c',
  'order_wrap.c',
  'partition.c',
  'table.c',
  'whole.c',
)
