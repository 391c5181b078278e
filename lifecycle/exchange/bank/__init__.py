"""Files to and from the bank: debit requests, their results, and receipts."""
