programs = ['edf-writer']
