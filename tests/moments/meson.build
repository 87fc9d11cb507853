test('moments', executable('test_moments', 'test_moments.c',
    dependencies: [scene_dep, failing_allocation_dep]),
  env: test_environment, suite: 'moments', timeout: 300)

mpi = dependency('mpi', language: 'c', required: false, include_type: 'system')
mpi_example = not mpi.found() ? [] : [executable('moments_mpi', '../../examples/moments_mpi.c',
  dependencies: [test_dep, mpi])]
test('streams', executable('test_streams', 'test_streams.c', 'moment_files.c',
    dependencies: [cli_test_dep, failing_allocation_dep]),
  args: mpi_example, depends: irf_program, env: test_environment, suite: 'moments', timeout: 300)
test('docs/large.md', test_documents, args: meson.project_source_root() / 'docs/large.md',
  depends: irf_program, env: test_environment, suite: 'moments', timeout: 180)
