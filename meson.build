project('irf',
  version: '1.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=release'])

# Name all that the library lacks at once: one who builds it through pip has no ./bootstrap.
# OpenBLAS comes first: GSL brings its own slow CBLAS, and the first one loaded wins.
missing = add_languages('c', native: false, required: false) ? [] : ['gcc', 'libc6-dev']
library_dependencies = []
foreach name : ['openblas', 'lapacke', 'gsl', 'fftw3']
  found = dependency(name, required: false)
  library_dependencies += found
  missing += found.found() ? [] : 'lib@0@-dev'.format(name)
endforeach
if missing.length() > 0
  missing += find_program('pkg-config', required: false).found() ? [] : 'pkg-config'
  error('please install these packages (Debian\'s names):', ' '.join(missing))
endif

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DIRF_VERSION="@0@"'.format(meson.project_version()),
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', language: 'c')
library_dependencies += [dependency('openmp'), dependency('threads'), cc.find_library('m')]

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
  install: not meson.is_subproject() and not get_option('python'))

# A project that has irf as a subproject links the library in, and needs nothing further down.
irf_dep = declare_dependency(
  link_with: libirf.get_static_lib(),
  include_directories: public_includes,
  dependencies: library_dependencies)
meson.override_dependency('irf', irf_dep)
if meson.is_subproject()
  subdir_done()
endif

subdir('python')
if get_option('python')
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
