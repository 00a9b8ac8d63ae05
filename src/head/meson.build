core_sources += files(
  'backdrop.c',
  'forward.c',
  'head.c',
  'interpolation.c',
  'medium.c',
  'place-names.c',
  'reach.c',
  'sphere.c',
)
