test('includes', find_program('check_includes.py'), args: meson.project_source_root(),
  suite: 'project')
