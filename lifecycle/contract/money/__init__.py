"""The account: usage, bills, fees, invoices and payments."""
