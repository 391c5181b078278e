"""Reading the book for the console, exports and monitoring."""
