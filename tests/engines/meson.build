foreach name : ['sweeps', 'synthesis']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: scene_dep),
    env: test_environment, suite: 'engines', timeout: 300)
endforeach
