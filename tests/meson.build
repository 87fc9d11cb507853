cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

# Tests run side by side, where a spinning OpenMP barrier would wait out whole time slices.
test_environment = environment({
  'OMP_WAIT_POLICY': 'passive',
  'IRF_PROGRAM': irf_program.full_path(),
  'IRFSHT_LIBRARY': python_library.full_path(),
  'IRF_SOURCE': meson.project_source_root(),
})
if get_option('reference_data') != ''
  test_environment.set('IRF_REFERENCE_DATA', get_option('reference_data'))
endif
test_dep = declare_dependency(dependencies: [application_dep, cmocka],
  include_directories: include_directories('.'))

subdir('support')
subdir('base')
subdir('harmonics')
subdir('basis')
subdir('partitions')
subdir('sampling')
subdir('engines')
subdir('solver')
subdir('samplers')
subdir('io')
subdir('plot')
subdir('experiments')
subdir('cli')
subdir('moments')
subdir('python')
subdir('project')
