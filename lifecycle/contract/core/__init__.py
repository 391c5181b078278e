"""What a contract is made of: facts, effects, the snapshot, and the turn in which they meet."""
