programs = ['cap', 'decisions', 'identity', 'saving', 'work']
