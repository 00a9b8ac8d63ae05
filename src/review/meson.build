core_sources += files(
  'average.c',
  'naming.c',
  'review.c',
)
