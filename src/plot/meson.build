application_sources += files('figure.c', 'gnuplot.c', 'map.c', 'quote.c', 'save.c', 'sheets.c')
