spelling_dep = declare_dependency(dependencies: io_test_dep,
  link_with: static_library('test-spelling', 'spelling.c', dependencies: io_test_dep))

foreach name : ['positions', 'matrices', 'components', 'chunks']
  test('sample_' + name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [spelling_dep] + (name == 'chunks' ? [failing_allocation_dep] : [])),
    depends: irf_program, env: test_environment, suite: 'io', timeout: 180)
endforeach
