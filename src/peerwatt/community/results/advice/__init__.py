"""Advice for a committee. `tables.py` works it out, and `words.py` says it."""
