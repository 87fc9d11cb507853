foreach name : ['real']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: scene_dep),
    env: test_environment, suite: 'basis')
endforeach
