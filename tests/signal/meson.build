programs = ['cleaning', 'contact-montages', 'decimated', 'missing', 'montage', 'mranc-cancelling', 'mranc-enhance', 'mranc-untidy', 'overview', 'suspects']
