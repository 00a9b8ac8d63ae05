core_sources += files(
  'fft.c',
  'filter.c',
  'resampler.c',
  'welch.c',
)
