# A sanitized library loads only into a program that was itself built so, which Python was not.
if get_option('b_sanitize') == 'none'
  test('python', find_program('run.sh'), depends: [irf_program, python_library],
    env: test_environment, suite: 'python', timeout: 600, priority: 5)
endif
