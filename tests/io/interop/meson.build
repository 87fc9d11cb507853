test('interop', find_program('run.sh'),
  depends: irf_program, env: test_environment, suite: 'interop', timeout: 1200, priority: 10)
