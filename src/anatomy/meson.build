core_sources += files(
  'affine.c',
  'atlas.c',
  'mni.c',
  'regions.c',
  'spaces.c',
  'template.c',
  'volume.c',
)
