programs = ['review']
