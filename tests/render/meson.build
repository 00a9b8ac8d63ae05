programs = ['comparing', 'contact-maps', 'drawing']
