core_sources += files(
  'head.c',
  'interpolation.c',
  'medium.c',
  'reach.c',
  'sphere.c',
)
