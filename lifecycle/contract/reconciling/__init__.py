"""Bringing what was posted, sent and filed into line with a replay. Start reading at `reconcile`."""
