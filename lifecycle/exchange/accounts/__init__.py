"""Files for the accounts: the double entries and the plain lists."""
