# What `meson install` gives besides the program and the libraries.
install_subdir('../src/include/irf', install_dir: get_option('includedir'))

import('pkgconfig').generate(libirf,
  description: 'Spherical harmonic coefficients from samples at arbitrary points')

documents = get_option('datadir') / 'doc' / 'irf'
install_data('../README.md', '../LICENSE', '../CITATION.cff', install_dir: documents)
install_subdir('../docs', install_dir: documents)
install_subdir('../examples', install_dir: documents)

# The program writes these two itself, from its table of commands.
self_descriptions = []
if meson.can_run_host_binaries()
  self_descriptions += custom_target('manual',
    output: 'irf.1',
    command: [irf_program, '--manual'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1')
  self_descriptions += custom_target('completion',
    output: 'irf.bash',
    command: [irf_program, '--completion'],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions')
endif
