core_sources += files(
  'fft.c',
  'filter.c',
  'moving.c',
  'resampler.c',
  'welch.c',
)
