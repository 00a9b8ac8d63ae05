programs = ['contact-montages', 'decimated', 'montage', 'mranc-cancelling', 'mranc-enhance', 'mranc-untidy', 'overview', 'suspects']
