program_test_dep = declare_dependency(dependencies: test_dep,
  link_with: static_library('test-program', 'program.c', dependencies: test_dep))
failing_allocation_dep = declare_dependency(sources: files('failing_allocation.c'),
  link_args: ['-Wl,--wrap=posix_memalign', '-Wl,--wrap=free'], dependencies: test_dep)
scene_dep = declare_dependency(dependencies: test_dep,
  link_with: static_library('test-scene', 'oracle.c', 'scene.c', 'spin_oracle.c', dependencies: test_dep))

# The kernels with eight lanes, as for AVX-512, but in instructions that any processor runs.
wide_kernels_dep = declare_dependency(dependencies: scene_dep, sources: files('kernel_sets.c'),
  link_with: static_library('test-wide-kernels', kernel_sources,
    c_args: ['-DIRF_LANES=8', '-DIRF_SET=wide', '-Wno-psabi'], include_directories: includes))
