programs = ['background', 'warnings']
