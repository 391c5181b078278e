"""The work on a book: it owns the transactions and the clock. Start reading at `book`."""
