foreach name : [
    'bases',
    'condition',
    'contract',
    'gap',
    'iterations',
    'least_squares',
    'many_signals',
    'masks',
    'properties',
    'smooth',
    'spin',
  ]
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: scene_dep),
    env: test_environment, suite: 'solver', timeout: 300)
endforeach
test('allocations', executable('test_allocations', 'test_allocations.c',
    dependencies: [scene_dep, failing_allocation_dep]),
  env: test_environment, suite: 'solver', timeout: 300)
subdir('trust')
