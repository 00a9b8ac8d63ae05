complete -o default -W '--demo --model --version --help' beamview
