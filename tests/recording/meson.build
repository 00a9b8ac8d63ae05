# These share the makers of sample files with the fuzz targets, so they are built here.
programs = []

samples = declare_dependency(
  link_with: static_library('samples', 'dense-samples.c', 'expect.c', 'image-samples.c', 'samples.c', dependencies: support),
  dependencies: support,
)

foreach name : [
  'axes',
  'bids',
  'brainvision',
  'contact-anatomy',
  'contacts',
  'curry',
  'edf',
  'edf-header',
  'edf-status',
  'eeglab',
  'egi-raw',
  'electrodes',
  'fif',
  'file-names',
  'file-watch',
  'fingerprint',
  'formats',
  'labels',
  'live',
  'mff',
  'nihon-kohden',
  'persyst',
  'references',
  'text',
]
  program = executable('test-recording-' + name, 'test-@0@.c'.format(name), dependencies: samples)
  test('recording-' + name, program, env: test_environment, protocol: 'tap', depends: cli, timeout: 300)
endforeach
