"""The outbox, and getting its letters out by email and by post."""
