programs = ['decisions', 'identity', 'saving', 'work']
