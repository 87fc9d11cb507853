# Debian keeps OpenBLAS's builds side by side.
openmp_blas = (dependency('openblas').get_variable('libdir', default_value: '/usr/lib')
  / '../openblas-openmp')
has_openmp_blas = import('fs').is_dir(openmp_blas)
base_environment = test_environment
if has_openmp_blas
  base_environment.set('IRF_OPENMP_BLAS', openmp_blas)
endif

foreach name : ['control_group', 'fork', 'process_limits', 'threads']
  program = executable('test_' + name, 'test_' + name + '.c', dependencies: program_test_dep)
  test(name, program, depends: irf_program, env: base_environment, suite: 'base', timeout: 180)
  if has_openmp_blas and name in ['fork', 'threads']
    test(name + '-openmp-blas', find_program('env'),
      args: ['LD_LIBRARY_PATH=' + openmp_blas, program],
      env: base_environment, suite: 'base', timeout: 180)
  endif
endforeach
