"""Notices as customers get them: their wording, and the ways in which they go out."""
