programs = ['anatomy-pictures', 'comparing', 'contact-maps', 'drawing', 'page-rows']
