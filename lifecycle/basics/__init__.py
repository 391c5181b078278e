"""Yen, rounding, legal periods and business days: what every other floor stands on."""
