programs = ['train']
