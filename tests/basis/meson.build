foreach name : ['real', 'spectra_and_derivatives']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: scene_dep),
    env: test_environment, suite: 'basis')
endforeach
