"""Entering facts in the book, and erasing personal data from it."""
