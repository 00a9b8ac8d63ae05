core_sources += files(
  'artefacts.c',
  'discharges.c',
  'examples.c',
  'excerpts.c',
  'fit.c',
  'labels.c',
  'results.c',
  'scenes.c',
  'train.c',
  'transplants.c',
)
