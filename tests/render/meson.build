programs = ['anatomy-pictures', 'comparing', 'contact-maps', 'drawing', 'map-series', 'map-styles', 'page-rows']
