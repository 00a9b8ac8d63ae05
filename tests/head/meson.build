programs = ['interpolation', 'medium', 'sphere']
