test('samplers', executable('test_samplers', 'test_samplers.c', dependencies: test_dep),
  env: test_environment, suite: 'samplers')
