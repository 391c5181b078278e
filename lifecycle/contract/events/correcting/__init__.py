"""The event that strikes out a mistaken one."""
