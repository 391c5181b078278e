"""Files in and out: spreadsheets, the grid operator's usage, the bank's debits and the books of account."""
