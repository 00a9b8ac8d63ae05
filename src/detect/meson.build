core_sources += files(
  'clusters.c',
  'detect.c',
  'finding.c',
  'groups.c',
  'ictal-peaks.c',
  'like.c',
  'runs.c',
  'seizures.c',
  'signature.c',
  'sweep.c',
)
