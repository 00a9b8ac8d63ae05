programs = ['artefacts', 'detect', 'groups', 'seizures']
