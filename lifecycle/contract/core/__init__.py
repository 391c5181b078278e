"""What a contract is made of: facts, effects, the snapshot, and the step in which they meet."""
