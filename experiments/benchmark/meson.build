benchmark_runner = executable('irf-benchmark', 'runner.c', 'timed_fit.c',
  dependencies: application_dep)
stream_runner = executable('irf-benchmark-stream', 'stream.c', dependencies: application_dep)
benchmark_programs = [benchmark_runner, stream_runner, irf_program]

# `ninja benchmark` is Meson's own target: it runs what benchmark() declares, and no test does.
benchmark_python = find_program('python3', required: false)
if benchmark_python.found() and not meson.is_subproject()
  benchmark_arguments = [files('../peers/benchmark.py'), '--build', meson.project_build_root()]
  if meson.version().version_compare('>=0.62')
    benchmark('peers', benchmark_python, args: benchmark_arguments, depends: benchmark_programs,
      timeout: 0, verbose: true)
  else
    benchmark('peers', benchmark_python, args: benchmark_arguments, depends: benchmark_programs,
      timeout: 0)
  endif
endif
