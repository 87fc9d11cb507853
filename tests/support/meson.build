program_test_dep = declare_dependency(dependencies: test_dep,
  link_with: static_library('test-program', 'program.c', dependencies: test_dep))
failing_allocation_dep = declare_dependency(sources: files('failing_allocation.c'),
  link_args: ['-Wl,--wrap=posix_memalign', '-Wl,--wrap=free'], dependencies: test_dep)
