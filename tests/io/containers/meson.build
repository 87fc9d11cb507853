container_test_dep = declare_dependency(dependencies: io_test_dep,
  link_with: static_library('test-containers', 'makers.c', dependencies: io_test_dep))

foreach name : ['gzip', 'foreign', 'hdf5_layouts', 'hdf5_sources', 'healpix_maps', 'netcdf_reading',
                'netcdf_refusals', 'netcdf_writing', 'container_allocation']
  test(name, executable('test_' + name, 'test_' + name + '.c',
      dependencies: [container_test_dep]
        + (name == 'container_allocation' ? [failing_allocation_dep] : [])),
    depends: irf_program, env: test_environment, suite: 'io', timeout: 120)
endforeach
