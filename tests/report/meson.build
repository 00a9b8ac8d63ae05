programs = ['background', 'form', 'report']
