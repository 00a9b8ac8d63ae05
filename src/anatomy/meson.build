core_sources += files(
  'affine.c',
  'atlas.c',
  'mni.c',
  'regions.c',
  'template.c',
  'volume.c',
)
