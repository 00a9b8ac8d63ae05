programs = ['simulator']
