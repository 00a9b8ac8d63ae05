# These share the makers of sample files with the fuzz targets, so they are built here.
programs = []

samples = declare_dependency(
  link_with: static_library('samples', 'expect.c', 'samples.c', dependencies: support),
  dependencies: support,
)

foreach name : [
  'axes',
  'bids',
  'brainvision',
  'contacts',
  'edf',
  'eeglab',
  'electrodes',
  'file-names',
  'file-watch',
  'fingerprint',
  'labels',
  'live',
  'nihon-kohden',
  'persyst',
  'references',
  'text',
]
  program = executable('test-recording-' + name, 'test-@0@.c'.format(name), dependencies: samples)
  test('recording-' + name, program, env: test_environment, protocol: 'tap', timeout: 300)
endforeach
