foreach name : ['control_group', 'fork', 'process_limits', 'threads']
  program = executable('test_' + name, 'test_' + name + '.c',
    dependencies: [program_test_dep, scene_dep])
  test(name, program, depends: irf_program, env: test_environment, suite: 'base', timeout: 180)

  # Debian keeps OpenBLAS's builds side by side.
  openmp_build = dependency('openblas').get_variable('libdir') / '../openblas-openmp'
  if name in ['fork', 'threads'] and import('fs').is_dir(openmp_build)
    test(name + '-openmp-blas', find_program('env'),
      args: ['LD_LIBRARY_PATH=' + openmp_build, 'IRF_OPENMP_BLAS=1', program],
      env: test_environment, suite: 'base', timeout: 180)
  endif
endforeach
