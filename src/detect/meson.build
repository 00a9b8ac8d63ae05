core_sources += files(
  'clusters.c',
  'detect.c',
  'finding.c',
  'groups.c',
  'like.c',
  'runs.c',
  'signature.c',
  'sweep.c',
)
