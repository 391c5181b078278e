"""Money at the bank: direct debits, and receipts that match no contract."""
