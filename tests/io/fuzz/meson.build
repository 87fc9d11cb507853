if cc.get_id() != 'clang'
  error('The fuzzers need clang: CC=clang meson setup build-fuzz -Dfuzzers=true')
endif

sanitizers = ['-fsanitize=fuzzer,address,undefined', '-fno-sanitize-recover=all', '-g']
instrumented_io = static_library('irf-instrumented-io', io_sources,
  c_args: sanitizers, dependencies: [internal_dep, file_dependencies])

# Each test replays the seeds. docs/formats.md says how to fuzz.
foreach format : ['table', 'shtools', 'icgem', 'freesurfer']
  fuzzer = executable('fuzz_' + format, 'harness.c',
    c_args: sanitizers + ['-DFUZZED_FORMAT="@0@"'.format(format)],
    link_args: sanitizers + ['-Wl,--wrap=posix_memalign'],
    link_with: instrumented_io, dependencies: [internal_dep, file_dependencies])
  test('seeds_' + format, fuzzer, suite: 'fuzz',
    args: ['-runs=0', meson.current_source_dir() / 'seeds' / format])
endforeach
