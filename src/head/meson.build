core_sources += files(
  'forward.c',
  'head.c',
  'interpolation.c',
  'medium.c',
  'reach.c',
  'sphere.c',
)
