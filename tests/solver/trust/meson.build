foreach name : ['diagnosis', 'uncertainty', 'verdict']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [scene_dep, failing_allocation_dep]),
    env: test_environment, suite: 'solver', timeout: 300)
endforeach
