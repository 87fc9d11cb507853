if cc.get_id() != 'clang'
  error('The fuzzers need clang: CC=clang meson setup build-fuzz -Dfuzzers=true')
endif

sanitizers = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all', '-g']
instrumented_io = static_library('irf-instrumented-io', io_sources,
  c_args: sanitizers, dependencies: [internal_dep, file_dependencies])

fuzzer = executable('fuzz', 'harness.c', 'coefficients.c', 'containers.c', 'moments.c', 'samples.c',
  c_args: sanitizers, link_args: sanitizers + ['-Wl,--wrap=posix_memalign'],
  link_with: instrumented_io, dependencies: [internal_dep, file_dependencies])

# Each test replays the seeds. docs/testing.md says how to fuzz.
foreach parser : ['table', 'matrix', 'npy', 'freesurfer', 'shtools', 'complex', 'dov', 'bshc', 'icgem',
                  'grace', 'cof', 'shc', 'pds', 'prior', 'gzip', 'netcdf_header', 'netcdf',
                  'moments']
  test('seeds_' + parser, fuzzer, suite: 'fuzz',
    args: ['--parser=' + parser, '-runs=0', meson.current_source_dir() / 'seeds' / parser])
endforeach
