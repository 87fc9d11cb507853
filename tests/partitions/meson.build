foreach name : ['partitions', 'patches']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: test_dep),
    env: test_environment, suite: 'partitions')
endforeach
