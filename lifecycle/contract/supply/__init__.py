"""The supply: how it starts, changes, renews, stops and ends."""
