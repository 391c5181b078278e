"""The daily run, and the timers and workers that wake it."""
