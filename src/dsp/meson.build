core_sources += files(
  'fft.c',
  'filter.c',
  'welch.c',
)
