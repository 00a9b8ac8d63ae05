complete -c beamview -l demo -d 'Open a synthetic recording with planted spikes'
complete -c beamview -l model -r -d 'Judge waves by this model'
complete -c beamview -l version -d 'Print the version'
complete -c beamview -l help -d 'List the options'
