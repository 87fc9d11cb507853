# irf/ holds the public headers of release 1.0, and is never edited. Today's are kept out of reach.
test('release-1.0-library',
  executable('test_release_1_0_library', 'test_old_caller.c',
    link_with: libirf.get_shared_lib(),
    include_directories: ['.', '../..'],
    dependencies: [cmocka, dl, cc.find_library('m')]),
  env: test_environment, suite: 'project')

test('release-1.0-program',
  executable('test_release_1_0_program', 'test_old_scripts.c', dependencies: program_test_dep,
    implicit_include_directories: false),
  depends: irf_program, env: test_environment, suite: 'project', timeout: 300)
