core_sources += files(
  'clusters.c',
  'detect.c',
  'finding.c',
  'groups.c',
  'like.c',
  'signature.c',
  'sweep.c',
)
