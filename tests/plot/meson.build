test('plot', executable('test_plot', 'test_plot.c', dependencies: [program_test_dep, failing_allocation_dep]),
  env: test_environment, suite: 'plot')
