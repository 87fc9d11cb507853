program_test_dep = declare_dependency(dependencies: test_dep,
  link_with: static_library('test-program', 'program.c', dependencies: test_dep))
