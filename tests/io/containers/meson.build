container_test_dep = declare_dependency(dependencies: io_test_dep,
  link_with: static_library('test-makers', 'makers.c', dependencies: io_test_dep))

groups = ['foreign', 'gzip', 'hdf5_layouts', 'hdf5_sources', 'healpix_maps', 'netcdf_fitting',
          'netcdf_reading', 'netcdf_refusals', 'netcdf_writing']
group_sources = ['main.c']
foreach name : groups
  group_sources += 'test_' + name + '.c'
endforeach
test_containers = executable('test_containers', group_sources, dependencies: container_test_dep)
foreach name : groups
  test(name, test_containers, args: name,
    depends: irf_program, env: test_environment, suite: 'io', timeout: 120)
endforeach

test('container_allocation', executable('test_container_allocation', 'test_container_allocation.c',
    dependencies: [container_test_dep, failing_allocation_dep]),
  depends: irf_program, env: test_environment, suite: 'io', timeout: 120)
