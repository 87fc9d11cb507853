test('includes', find_program('check_includes.py'), args: meson.project_source_root(),
  suite: 'project')
test('calls', find_program('check_calls.py'), args: libirf.get_static_lib(), suite: 'project')

python3 = find_program('python3')
test('fetch', python3, args: files('../data/test_fetch.py'), env: test_environment, suite: 'project')
test('count-tests', python3, args: files('test_count_tests.py'), suite: 'project')

dl = cc.find_library('dl', required: false)
test('blas', executable('test_blas', 'test_blas.c', dependencies: [test_dep, dl]),
  env: test_environment, suite: 'project')
test('blas-shared',
  executable('test_blas_shared', 'test_blas.c',
    link_with: libirf.get_shared_lib(),
    include_directories: [public_includes, '..'],
    dependencies: [cmocka, dl]),
  env: test_environment, suite: 'project')

user_compiler = cc.cmd_array()
if get_option('b_sanitize') != 'none'
  user_compiler += '-fsanitize=@0@'.format(get_option('b_sanitize'))
endif
installed_environment = test_environment
installed_environment.set('CC', ' '.join(user_compiler))
installed_environment.set('IRF_BUILD', meson.project_build_root())
installed_environment.set('IRF_PREFIX', get_option('prefix'))
installed_environment.set('IRF_LIBDIR', get_option('libdir'))
test('installed', executable('test_installed', 'test_installed.c', dependencies: program_test_dep),
  depends: [irf_program, libirf.get_shared_lib(), libirf.get_static_lib(), self_descriptions],
  env: installed_environment, suite: 'project', timeout: 120)

subdir('release_1_0')
