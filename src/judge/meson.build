core_sources += files(
  'artefacts.c',
  'block.c',
  'candidates.c',
  'features-space.c',
  'features-time.c',
  'features.c',
  'field-artefacts.c',
  'grid-fit.c',
  'heartbeat.c',
  'judgement.c',
  'model-file.c',
  'model.c',
  'scale.c',
  'sensors.c',
  'wording.c',
)

core_sources += gnome.compile_resources(
  'model-resource',
  '../../resources/model.gresource.xml',
  source_dir: '../../resources',
  c_name: 'bv_model',
)
