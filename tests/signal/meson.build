programs = ['contact-montages', 'montage', 'mranc-cancelling', 'mranc-enhance', 'mranc-untidy', 'overview', 'suspects']
