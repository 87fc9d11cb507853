foreach name : ['direct', 'legendre', 'nufft', 'ring_product']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: wide_kernels_dep),
    env: test_environment, suite: 'harmonics', timeout: 300)
endforeach
