core_sources += files(
  'clusters.c',
  'detect.c',
  'finding.c',
  'groups.c',
  'like.c',
  'sweep.c',
)
