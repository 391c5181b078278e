"""Events by which the retailer or the grid operator stops supply."""
