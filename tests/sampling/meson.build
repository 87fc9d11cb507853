grids_dep = declare_dependency(dependencies: scene_dep,
  link_with: static_library('test-grids', 'grids.c', dependencies: test_dep))

foreach name : ['area_weights', 'ring_path', 'ring_spectra']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [grids_dep, failing_allocation_dep]),
    env: test_environment, suite: 'sampling', timeout: 300)
endforeach
