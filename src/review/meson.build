core_sources += files(
  'average.c',
  'moments.c',
  'naming.c',
  'regrouping.c',
  'review.c',
  'seizure-review.c',
)
