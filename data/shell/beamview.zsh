#compdef beamview
_arguments \
    '--demo[Open a synthetic recording with planted spikes]' \
    '--model=[Judge waves by this model]:file:_files' \
    '--version[Print the version]' \
    '--help[List the options]' \
    '*:recording:_files'
