"""Events from the application to the first day of supply."""
