library_sources += files(
  'arguments.c',
  'direct.c',
  'fft.c',
  'field.c',
  'kernels.c',
  'layout.c',
  'legendre.c',
  'nufft.c',
  'recurrence.c',
  'ring_product.c',
  'seeds.c',
  'tiles.c',
  'vectors.c',
  'window.c',
)

# One source, compiled for each instruction set; kernels.c chooses at run time. ISO C mode forbids
# fused multiply-adds unless contraction is asked for.
kernel_sources = files(
  'kernels/legendre_double.c', 'kernels/legendre_single.c', 'kernels/ring_double.c',
  'kernels/ring_single.c', 'kernels/spread.c')
kernel_sets = {'portable': ['-DIRF_LANES=2']}
if host_machine.cpu_family() == 'x86_64'
  kernel_sets += {
    'avx2': ['-DIRF_LANES=4', '-mavx2', '-mfma'],
    'avx512': ['-DIRF_LANES=8', '-mavx512f', '-mfma'],
  }
endif
foreach name, flags : kernel_sets
  library_kernels += static_library('irf-' + name, kernel_sources,
    c_args: flags + ['-DIRF_SET=' + name, '-ffp-contract=fast'],
    include_directories: includes,
    gnu_symbol_visibility: 'hidden',
    pic: true)
endforeach
