"""Events that bring usage or a charge."""
