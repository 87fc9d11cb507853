foreach name : ['inference', 'reproduction', 'statistics', 'verdicts']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: program_test_dep),
    depends: irf_program, env: test_environment, suite: 'experiments', timeout: 300)
endforeach
test('benchmark logic', find_program('python3'), args: files('test_benchmark.py'),
  suite: 'experiments')
foreach name : ['spectral_radius', 'studies']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [program_test_dep, failing_allocation_dep]),
    depends: irf_program, env: test_environment, suite: 'experiments', timeout: 600)
endforeach
