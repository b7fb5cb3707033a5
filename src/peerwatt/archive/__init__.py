"""Packing results with their data, and checking and rerunning what was packed."""
