project('irf', 'c',
  version: '1.0.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'])

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DIRF_VERSION="@0@"'.format(meson.project_version()),
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', language: 'c')

# OpenBLAS comes first: GSL brings its own slow CBLAS, and the first one loaded wins.
library_dependencies = [
  dependency('openblas'),
  dependency('lapacke'),
  dependency('gsl'),
  dependency('fftw3'),
  dependency('openmp'),
  dependency('threads'),
  cc.find_library('m'),
]

public_includes = include_directories('src/include')
includes = [public_includes, include_directories('src', '.')]

# Each folder adds its files to one of these lists.
library_sources = []
library_kernels = []
application_sources = []
program_sources = []

subdir('src/base')
subdir('src/harmonics')
subdir('src/basis')
subdir('src/partitions')
subdir('src/sampling')
subdir('src/engines')
subdir('src/solver')
subdir('samplers')

libirf = both_libraries('irf', library_sources,
  link_whole: library_kernels,
  include_directories: includes,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  install: not meson.is_subproject())

# A project that has irf as a subproject links the library in, and needs nothing further down.
irf_dep = declare_dependency(
  link_with: libirf.get_static_lib(),
  include_directories: public_includes,
  dependencies: library_dependencies)
meson.override_dependency('irf', irf_dep)
if meson.is_subproject()
  subdir_done()
endif

file_dependencies = [
  dependency('hdf5-serial', 'hdf5'),
  dependency('netcdf'),
  dependency('cfitsio'),
  dependency('zlib'),
]

subdir('src/io')
subdir('src/plot')
subdir('plots')
subdir('experiments')
subdir('src/cli')

# The program and the tests link statically, which lets them use src/base.
internal_dep = declare_dependency(dependencies: irf_dep, include_directories: includes)

# Everything between the library and the command line: formats, plotting and experiments.
application_dep = declare_dependency(
  link_with: static_library('irf-application', application_sources,
    dependencies: [internal_dep, file_dependencies]),
  dependencies: [internal_dep, file_dependencies])

irf_program = executable('irf', program_sources, dependencies: application_dep, install: true)

run_target('reproduce', command: [irf_program, 'reproduce', '-o', meson.project_source_root()])
run_target('studies', command: [irf_program, 'study', 'all', '-o', meson.project_source_root()])

subdir('experiments/benchmark')
subdir('packaging')
subdir('tests')
