programs = ['judgement', 'model']
