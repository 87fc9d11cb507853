sanitized = get_option('b_sanitize') != 'none'
cli_test_dep = declare_dependency(
  link_with: static_library('test-tables', 'real_least_squares.c', 'tables.c',
    c_args: '-DIRF_SANITIZED=@0@'.format(sanitized.to_int()),
    dependencies: program_test_dep),
  dependencies: [program_test_dep, cc.find_library('util', required: false)])

foreach name : ['combinations', 'several_inputs', 'spectrum', 'fields', 'errors', 'weights', 'remedies',
    'commands', 'figures', 'head_related', 'outputs', 'reference', 'trust', 'usage']
  test(name, executable('test_' + name, 'test_' + name + '.c', dependencies: cli_test_dep),
    depends: irf_program, env: test_environment, suite: 'cli', timeout: 180)
endforeach

test_documents = executable('test_documents', 'test_documents.c', dependencies: cli_test_dep)
foreach page : ['README.md', 'docs/fitting.md', 'docs/fields.md', 'docs/uncertainty.md']
  test(page, test_documents, args: meson.project_source_root() / page,
    depends: irf_program, env: test_environment, suite: 'cli', timeout: 180)
endforeach

test('compare', executable('test_compare', 'test_compare.c', dependencies: program_test_dep),
  depends: irf_program, env: test_environment, suite: 'cli', timeout: 180)

test('program_allocation', executable('test_program_allocation', 'test_program_allocation.c',
    objects: irf_program.extract_all_objects(recursive: false), link_args: '-Wl,--wrap=main',
    dependencies: [program_test_dep, failing_allocation_dep, application_dep]),
  depends: irf_program, env: test_environment, suite: 'cli', timeout: 180)
