programs = ['filter']
