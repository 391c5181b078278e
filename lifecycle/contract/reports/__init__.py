"""Questions about a contract. None of them changes it."""
