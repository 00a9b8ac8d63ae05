programs = ['atlas']
