"""What a book is worked by: its deployment, packs, settings and market figures."""
