programs = ['artefacts', 'detect', 'groups']
