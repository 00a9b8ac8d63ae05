programs = ['decisions', 'saving', 'work']
