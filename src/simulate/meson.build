core_sources += files(
  'grid-simulator.c',
  'other-head.c',
  'planting.c',
  'simulator.c',
)
