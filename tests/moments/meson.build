test('moments', executable('test_moments', 'test_moments.c',
    dependencies: [scene_dep, failing_allocation_dep]),
  env: test_environment, suite: 'moments', timeout: 300)
