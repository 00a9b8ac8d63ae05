core_sources += files(
  'block.c',
  'candidates.c',
  'classifier.c',
  'features-space.c',
  'features-time.c',
  'features.c',
  'grid-fit.c',
  'scale.c',
  'sensors.c',
)
