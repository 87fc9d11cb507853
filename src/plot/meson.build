application_sources += files('figure.c', 'gnuplot.c', 'map.c', 'panels.c', 'picture.c', 'quote.c', 'save.c', 'sheets.c')
