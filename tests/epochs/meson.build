programs = ['background', 'bands', 'repeats', 'warnings']
