"""Usage and prices in, an itemised bill out."""
