"""Files from the grid operator: usage, as totals or half-hours."""
