destination = 'irfsht'
if get_option('python')
  destination = import('python').find_installation().get_install_dir(pure: false) / 'irfsht'
  install_subdir('irfsht', install_dir: destination, strip_directory: true,
    exclude_directories: ['__pycache__', 'compat/__pycache__'])
endif

# The package calls libirf through ctypes, so one build serves every version of Python.
python_library = shared_library('irfsht', 'relay.c',
  link_whole: libirf.get_static_lib(),
  include_directories: includes,
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  install: get_option('python'),
  install_dir: destination)
