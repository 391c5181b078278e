"""Scenario files: reading them, playing them and checking what they expect."""
