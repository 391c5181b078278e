"""Runs Japanese low-voltage electricity contracts by their supply terms."""
