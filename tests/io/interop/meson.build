test('interop', find_program('run.sh'), args: [meson.current_build_dir() / 'venv'],
  depends: irf_program, env: test_environment, suite: 'interop', timeout: 1200)
