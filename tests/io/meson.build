io_test_dep = declare_dependency(dependencies: program_test_dep,
  link_with: static_library('test-files', 'files.c', dependencies: program_test_dep))

foreach name : ['numbers', 'tables', 'sample_formats', 'coefficients', 'limits', 'output',
                'allocation', 'version_1', 'published']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [io_test_dep] + (name == 'allocation' ? [failing_allocation_dep] : [])),
    env: test_environment, suite: 'io', timeout: 120)
endforeach

test('destinations', executable('test_destinations', 'test_destinations.c',
    dependencies: program_test_dep),
  depends: irf_program, env: test_environment, suite: 'io')

foreach name : ['models', 'fields', 'prior', 'model_allocation']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [io_test_dep] + (name == 'model_allocation' ? [failing_allocation_dep] : [])),
    depends: irf_program, env: test_environment, suite: 'io', timeout: 120)
endforeach

subdir('containers')
subdir('samples')
if get_option('fuzzers')
  subdir('fuzz')
endif
if get_option('interop')
  subdir('interop')
endif
