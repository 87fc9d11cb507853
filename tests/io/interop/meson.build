test('interop', find_program('run.sh'),
  depends: [irf_program, python_library], env: test_environment,
  suite: 'interop', timeout: 1200, priority: 10)
