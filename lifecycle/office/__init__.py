"""The back office: it owns the transactions and the clock. Start reading at `backoffice`."""
