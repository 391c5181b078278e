"""Events by which the customer ends the contract, or keeps it."""
